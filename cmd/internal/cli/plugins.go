package cli

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/cmd/internal/config"
)

type pluginStatus struct {
	Name    string   `json:"name"`
	Source  origin   `json:"source"`
	Command []string `json:"command"`
	Answers *bool    `json:"answers"` // null if it was not started
	Problem string   `json:"problem,omitempty"`
}

func (a *app) pluginsCommand() *cobra.Command {
	var configPath string
	cmd := &cobra.Command{
		Use:   "plugins [NAME|PATH ...]",
		Short: "List the heuristics, and say whether each answers",
		Long: `List the bundled heuristics, those in config.toml and each robsat-plugin-NAME on PATH,
or only those that are named. Each is started to see whether it answers.`,
		Example: "  robsat plugins\n  robsat plugins ./my-heuristic",
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if a.config, err = config.Load(configPath); err != nil {
				return err
			}
			all := args
			if len(all) == 0 {
				all = a.pluginNames()
			}
			statuses := make([]pluginStatus, len(all))
			var probes sync.WaitGroup
			for i, name := range all {
				probes.Go(func() { statuses[i] = a.probe(cmd.Context(), name, len(args) > 0) })
			}
			probes.Wait()
			if a.json {
				return a.printJSON(map[string]any{"plugins": statuses})
			}
			a.printRows("name\tsource\tstatus", len(statuses), func(i int) string { return statuses[i].row() }, "--json has them all")
			return nil
		},
	}
	configFlag(cmd, &configPath)
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) pluginNames() []string {
	others := slices.Collect(maps.Keys(a.config.Plugins))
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

func (a *app) probe(ctx context.Context, name string, named bool) pluginStatus {
	command, from, err := a.findPlugin(name)
	status := pluginStatus{Name: name, Source: from, Command: command.Args}
	// A key of the file can itself be a path, so only what is bundled or on PATH is started unasked.
	if a.config.Untrusted && !named && from != bundled && from != onPath {
		status.Problem = "not started, since " + a.config.Path + " only lies in this folder: name it, or pass --config " + a.config.Path
		return status
	}
	if err == nil {
		err = command.Probe(ctx)
	}
	if status.Answers = new(err == nil); err != nil {
		status.Problem = err.Error()
	}
	return status
}

func (s pluginStatus) row() string {
	state := s.Problem
	if s.Answers != nil && *s.Answers {
		state = "answers"
	} else if s.Answers != nil {
		state = "does not answer: " + s.Problem
	}
	return strings.Trim(strconv.Quote(s.Name), `"`) + "\t" + string(s.Source) + "\t" + state
}
