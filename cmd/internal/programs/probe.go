package programs

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/robsat/robsat/cmd/internal/config"
)

// PluginStatus says where a plugin is from, and whether it answers.
type PluginStatus struct {
	Name    string   `json:"name"`
	Source  origin   `json:"source"`
	Command []string `json:"command"`
	Answers *bool    `json:"answers"` // null if it was not started
	Problem string   `json:"problem,omitempty"`
}

// ProbeAll starts the named plugins, or without names all that are known, to see whether they answer.
func (f Finder) ProbeAll(ctx context.Context, named []string) []PluginStatus {
	all := named
	if len(all) == 0 {
		all = f.pluginNames()
	}
	statuses := make([]PluginStatus, len(all))
	var probes sync.WaitGroup
	for i, name := range all {
		probes.Go(func() { statuses[i] = f.probe(ctx, name, len(named) > 0) })
	}
	probes.Wait()
	return statuses
}

func (f Finder) pluginNames() []string {
	others := slices.Collect(maps.Keys(f.Config.Plugins))
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		entries, _ := os.ReadDir(dir) // PATH often has folders that do not exist
		for _, entry := range entries {
			name, ok := strings.CutPrefix(entry.Name(), pluginPrefix)
			if runtime.GOOS == "windows" {
				name = strings.TrimSuffix(name, filepath.Ext(name))
			}
			if ok && filepath.IsAbs(dir) && !slices.Contains(config.Bundled(), name) {
				others = append(others, name)
			}
		}
	}
	slices.Sort(others)
	return append(config.Bundled(), slices.Compact(others)...)
}

func (f Finder) probe(ctx context.Context, name string, named bool) PluginStatus {
	command, from, err := f.findPlugin(name)
	status := PluginStatus{Name: name, Source: from, Command: command.Args}
	// A key of the file can itself be a path, so only what is bundled or on PATH is started unasked.
	installed := from == bundled || from == onPath
	if f.Config.Untrusted && !named && !installed {
		status.Problem = "not started, since " + f.Config.Path + " only lies in this folder: name it, or pass --config " + f.Config.Path
		return status
	}
	if err == nil {
		err = command.Probe(ctx)
	}
	status.Answers = new(err == nil)
	if err != nil {
		status.Problem = err.Error()
	}
	return status
}
