package plugins_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/genetic"
	"github.com/robsat/robsat/plugins/localsearch"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

func played(name string) plugins.Command {
	return plugins.Command{Label: name, Args: []string{testenv.Must(os.Executable()), name}, StartTimeout: time.Minute}
}

func alone(t *testing.T, h plugins.Heuristic) *robsat.Result {
	return testenv.Must(robsat.Solve(t.Context(), oracle.Paper(t), robsat.Options{HeuristicOnly: true, Heuristics: []plugins.Heuristic{h}}))
}

func TestABrokenPluginCostsOneWarning(t *testing.T) {
	for name, want := range map[string]string{
		"exits": `no licence`, "hangs": "did not answer within", "babbles": `printed "hello"`, "never ends": "handshake",
		"other version": "another protocol version", "lies": "claimed b = 1 for a set with b = 5", "open set": "not closed",
		"no rotation": "rotation -7", "floods": "flooded", "huge": "larger than max", "panics": "panic: oops", "dies": "it ",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			command := played(name)
			if name == "hangs" {
				command.StartTimeout = 100 * time.Millisecond
			}
			result := alone(t, command)
			if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], want) || strings.Contains(result.Warnings[0], "\n") || result.B != 3 {
				t.Errorf("got b = %d and %q, want one line with %q", result.B, result.Warnings, want)
			}
			if run := result.Heuristics[0]; run.Outcome != robsat.HeuristicFailed || run.Err == nil {
				t.Errorf("its account is %+v", run)
			}
		})
	}
}

func TestTheLogHasAPanicsStack(t *testing.T) {
	log := testenv.Must(os.Create(filepath.Join(t.TempDir(), "log")))
	command := played("panics")
	command.Log = log
	alone(t, command)
	testenv.Must(0, log.Close())
	if got := string(testenv.Must(os.ReadFile(log.Name()))); !strings.Contains(got, "panic: oops") || !strings.Contains(got, "broken_test.go:") {
		t.Errorf("the log is %q", got)
	}
}

func TestAStartedPluginServesOneSearchAndThenStartsAgain(t *testing.T) {
	command, stop, err := played("panics").Started(t.Context())
	testenv.Must(0, err)
	defer stop()
	command.Args = played("exits").Args
	for _, want := range []string{"oops", "no licence"} {
		if got := alone(t, command).Warnings; len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// recorder is a host that notes each offer.
type recorder struct {
	costs   *repair.Costs
	offered func()

	mu   sync.Mutex
	sets []rotation.Set
	best int
}

func newTask(costs *repair.Costs, seed uint64, offered func()) (*plugins.Task, *recorder) {
	r := &recorder{costs: costs, offered: offered, best: 1000}
	return &plugins.Task{Host: r, Costs: costs, Seed: seed}, r
}

func (r *recorder) Bounds() (lower, upper int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return 1, r.best
}

func (r *recorder) Offer(set rotation.Set) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	b := r.costs.Robustness(set)
	r.sets, r.best = append(r.sets, slices.Clone(set)), min(r.best, b)
	r.offered()
	return b, r.costs.Order().Validate(set)
}

func TestAPluginThatIgnoresStopIsKilled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	task, _ := newTask(repair.NewCosts(rotation.Build(oracle.Paper(t))), 0, cancel)
	if err := played("deaf").Search(ctx, task); err != nil {
		t.Error(err)
	}
}

func TestAPluginHearsEverythingEvenAbove4MiB(t *testing.T) {
	testenv.Slow(t)
	const rotations = 500_000 // at over 13 bytes each
	predecessors, spans := make([][]int32, rotations), []repair.Span{{Producer: rotation.None, Pairs: 2}}
	for r := range int32(rotations - 1) {
		predecessors[r+1], spans = []int32{r}, append(spans, repair.Span{Producer: r, Eliminator: r + 1, Pairs: 2})
	}
	task, _ := newTask(testenv.Must(repair.CostsOfSpans(testenv.Must(rotation.NewOrder(predecessors)), spans)), 7, func() {})
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	command := played("echoes")
	command.Options = map[string]int{"n": 1}
	if err := command.Search(ctx, task); err == nil || !strings.Contains(err.Error(), "500000 spans, seed 7, deadline true, options 7 bytes") {
		t.Errorf("got %v", err)
	}
}

func TestALongTMPDIR(t *testing.T) {
	dir := filepath.Join(t.TempDir(), strings.Repeat("long", 30))
	if err := os.Mkdir(dir, 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", dir)
	if err := played("deaf").Probe(t.Context()); err != nil {
		t.Error(err)
	}
}

func checkReachesTheOptimum(t *testing.T, path string) {
	if result := alone(t, plugins.Command{Label: "example", Args: []string{path}, StartTimeout: time.Minute}); result.B != 1 || len(result.Warnings) > 0 {
		t.Errorf("got b = %d and %q", result.B, result.Warnings)
	}
}

func TestTheGoExample(t *testing.T) {
	checkReachesTheOptimum(t, testenv.Build(t, "examples/annealing-plugin"))
}

func TestThePythonExample(t *testing.T) {
	testenv.Slow(t)
	if exec.Command("/usr/bin/python3", "-c", "import grpc, google.protobuf").Run() != nil {
		testenv.Missing(t, "python3-grpcio or python3-protobuf")
	}
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	checkReachesTheOptimum(t, "../examples/python-plugin/plugin.py")
}

func bundled(published bool, patience int) []plugins.Heuristic {
	ls, ga, hybrid := localsearch.Defaults(), genetic.Defaults(), genetic.HybridDefaults()
	ls.Published, ga.Published, hybrid.Published = published, published, published
	ls.Patience, ga.Patience, hybrid.Patience = patience, patience, patience
	return []plugins.Heuristic{localsearch.New(ls), genetic.New(ga), genetic.NewHybrid(hybrid)}
}

func TestTheBundledHeuristicsSolveSmallMarkets(t *testing.T) {
	for _, h := range bundled(false, 1000) {
		oracle.Each(t, 40, func(t *testing.T, s oracle.Sample) {
			result := testenv.Must(robsat.Solve(t.Context(), s.Market, robsat.Options{HeuristicOnly: true, Heuristics: []plugins.Heuristic{h}}))
			if want := oracle.Optimum(s.Stable, 1); result.B != want || (result.Status == robsat.Optimal) != (want <= 1) {
				t.Errorf("%s: got %s with b = %d, want %d", h.Name(), result.Status, result.B, want)
			}
		})
	}
}

func TestTheBundledHeuristicsRepeatThemselves(t *testing.T) {
	costs := repair.NewCosts(rotation.Build(testenv.Must(generate.Planted(40, 120, 1))))
	for _, h := range append(bundled(true, 200), bundled(false, 200)...) {
		var runs []string
		for _, seed := range []uint64{1, 1, 2} {
			task, host := newTask(costs, seed, func() {})
			if err := h.Search(t.Context(), task); err != nil {
				t.Fatal(err)
			}
			runs = append(runs, fmt.Sprint(host.sets))
		}
		if runs[0] != runs[1] || runs[0] == runs[2] {
			t.Errorf("%s: the offers do not follow from the seed", h.Name())
		}
	}
}

func TestPluginsWithTies(t *testing.T) {
	m := testenv.Must(generate.Cohort(20, 7, 3, 4, 1))
	solve := func(example string) *robsat.Result {
		command := plugins.Command{Label: "example", Args: []string{testenv.Build(t, example)}, StartTimeout: time.Minute}
		return testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{HeuristicOnly: true, Heuristics: []plugins.Heuristic{command}}))
	}
	old, climbing := solve("examples/annealing-plugin"), solve("examples/climbing-plugin")
	if len(old.Warnings) != 1 || !strings.Contains(old.Warnings[0], "only rotations") {
		t.Errorf("a plugin for rotations gave %q", old.Warnings)
	}
	helped := slices.ContainsFunc(climbing.Events, func(e robsat.Event) bool { return e.By == "example" })
	if !helped || len(climbing.Warnings) > 0 {
		t.Errorf("got %+v", climbing)
	}
	command := plugins.Command{Label: "example", Args: []string{testenv.Build(t, "examples/climbing-plugin")}, StartTimeout: time.Minute}
	if warnings := alone(t, command).Warnings; len(warnings) != 1 || !strings.Contains(warnings[0], "only ties") {
		t.Errorf("on rotations it gave %q", warnings)
	}
}
