// Package config reads config.toml. The file of that name at the root of the repository documents every key.
package config

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends/external"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins/genetic"
	"github.com/robsat/robsat/plugins/localsearch"
	"github.com/robsat/robsat/term"
)

// Config is every setting.
type Config struct {
	Solver     Solver             `toml:"solver"`
	Input      Input              `toml:"input"`
	Limits     Limits             `toml:"limits"`
	Heuristics Heuristics         `toml:"heuristics"`
	Plugins    map[string]Plugin  `toml:"plugins"`
	Backends   map[string]Backend `toml:"backends"`

	// Path is the file that was read, or "".
	Path string
	// Untrusted says that the file merely lay in the current directory, so that it may start no program unasked.
	Untrusted bool
}

// Solver is the [solver] table.
type Solver struct {
	TimeLimit time.Duration `toml:"time_limit"`
	Seed      uint64        `toml:"seed"`
	Against   string        `toml:"against"`
	Prefer    string        `toml:"prefer"`
	PlaceRest bool          `toml:"place_rest"`
	Backend   string        `toml:"backend"`
	Model     string        `toml:"model"`
	Presolve  bool          `toml:"presolve"`
	Splitting bool          `toml:"splitting"`
	Threads   int           `toml:"threads"`
}

// Limits is the [limits] table.
type Limits struct {
	Agents        int   `toml:"agents"`
	Entries       int64 `toml:"entries"`
	Nesting       int   `toml:"nesting"`
	UnpackedBytes int64 `toml:"unpacked_bytes"`
	Literals      int   `toml:"literals"`
}

// OfInput returns the limits on what is read.
func (l Limits) OfInput() formats.Limits {
	return formats.Limits{Agents: l.Agents, Entries: l.Entries, Nesting: l.Nesting, UnpackedBytes: l.UnpackedBytes}
}

// Heuristics is the [heuristics] table.
type Heuristics struct {
	Run          []string            `toml:"run"`
	Delay        time.Duration       `toml:"delay"`
	BusyDelay    time.Duration       `toml:"busy_delay"`
	StartTimeout time.Duration       `toml:"start_timeout"`
	LS           localsearch.Options `toml:"ls"`
	GA           genetic.Options     `toml:"ga"`
	Hybrid       genetic.Options     `toml:"hybrid"`
}

// Plugin is a table under [plugins].
type Plugin struct {
	Command []string       `toml:"command"`
	Options map[string]any `toml:"options"`
}

// Backend is a table under [backends].
type Backend struct {
	Command      []string `toml:"command"`
	Format       string   `toml:"format"`
	ProofCommand []string `toml:"proof_command"`
}

// Embedded is the name of the backend that needs no other program.
const Embedded = "gophersat"

// Bundled returns the names of the heuristics that are part of robsat.
func Bundled() []string { return []string{"ls", "ga", "hybrid"} }

// BackendNames returns the backends that can be chosen: the embedded one, the presets and those that are declared.
func (c Config) BackendNames() []string {
	all := []string{Embedded}
	for _, preset := range external.Presets() {
		all = append(all, preset.Label)
	}
	for _, name := range slices.Sorted(maps.Keys(c.Backends)) {
		if !slices.Contains(all, name) {
			all = append(all, name)
		}
	}
	return all
}

// Settings returns those that a term's workbook would hold, and the limits.
func (c Config) Settings() term.Settings {
	s, _ := c.Input.Settings() // they have been validated
	s.Limits = c.Limits.OfInput()
	s.Seed = c.Solver.Seed
	s.Against = market.Event(c.Solver.Against)
	s.Prefer = robsat.Preference(c.Solver.Prefer)
	s.PlaceRest = c.Solver.PlaceRest
	return s
}

// Defaults returns the settings that apply without a file.
func Defaults() Config {
	input := formats.DefaultLimits()
	return Config{
		Solver: Solver{Seed: 1, Backend: Embedded, Model: string(robsat.CompactModel), Presolve: true, Splitting: true},
		Input: Input{
			Ties:              string(formats.TiesListed),
			Unacceptable:      []string{},
			Unlisted:          "none",
			Duplicates:        string(formats.DuplicatesError),
			UnknownNames:      "error",
			SupervisorColumns: []string{},
			Nouns:             []string{},
			Left:              Side{Rows: []string{}, Columns: []string{}},
			Right:             Side{Rows: []string{}, Columns: []string{}},
		},
		Limits: Limits{input.Agents, input.Entries, input.Nesting, input.UnpackedBytes, encode.DefaultMaxLiterals},
		Heuristics: Heuristics{
			Run: []string{"ls", "ga"}, Delay: 40 * time.Millisecond, BusyDelay: 5 * time.Second, StartTimeout: 5 * time.Second,
			LS: localsearch.Defaults(), GA: genetic.Defaults(), Hybrid: genetic.HybridDefaults(),
		},
	}
}

// validate reports each value that has the right type and no meaning.
func (c Config) validate(report func(key string, err error)) {
	report("solver.model", robsat.Options{Model: robsat.Model(c.Solver.Model)}.Validate())
	report("solver.against", robsat.Options{Against: market.Event(c.Solver.Against)}.Validate())
	report("solver.prefer", robsat.Options{Prefer: robsat.Preference(c.Solver.Prefer)}.Validate())
	c.Input.validate(report)
	report("heuristics.ls", c.Heuristics.LS.Validate())
	report("heuristics.ga", c.Heuristics.GA.Validate())
	report("heuristics.hybrid", c.Heuristics.Hybrid.Validate())
	if l := c.Limits; min(int64(l.Agents), l.Entries, int64(l.Nesting), l.UnpackedBytes, int64(l.Literals)) < 1 {
		report("limits", fmt.Errorf("each limit must be at least 1"))
	}
	if !slices.Contains(c.BackendNames(), c.Solver.Backend) {
		report("solver.backend", fmt.Errorf("%q is not one of %s", c.Solver.Backend, strings.Join(c.BackendNames(), ", ")))
	}
	for _, name := range Bundled() {
		if _, ok := c.Plugins[name]; ok {
			report("plugins."+name, fmt.Errorf("%s is bundled: its options go under [heuristics.%s]", name, name))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(c.Backends)) {
		backend := c.Backends[name]
		if len(backend.Command) == 0 || backend.Format == "" || name == Embedded {
			report("backends."+name, fmt.Errorf("a backend needs a command, a format, and another name than %s", Embedded))
		} else {
			_, err := encode.ParseFormat(backend.Format)
			report("backends."+name+".format", err)
		}
	}
}

// anchorPaths makes the relative paths of programs and tables start at the file's folder, wherever robsat is run.
func (c *Config) anchorPaths() {
	for _, path := range []*string{&c.Input.Supervisors, &c.Input.Decisions} {
		if *path != "" && !filepath.IsAbs(*path) {
			*path = filepath.Join(filepath.Dir(c.Path), *path)
		}
	}
	anchor := func(command []string) {
		if len(command) > 0 && strings.ContainsAny(command[0], `/\`) && !filepath.IsAbs(command[0]) {
			if path, err := filepath.Abs(filepath.Join(filepath.Dir(c.Path), command[0])); err == nil {
				command[0] = path
			}
		}
	}
	for i := range c.Heuristics.Run {
		anchor(c.Heuristics.Run[i:])
	}
	for _, plugin := range c.Plugins {
		anchor(plugin.Command)
	}
	for _, backend := range c.Backends {
		anchor(backend.Command)
		anchor(backend.ProofCommand)
	}
}
