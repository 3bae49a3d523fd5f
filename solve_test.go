package robsat_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/genetic"
	"github.com/robsat/robsat/plugins/localsearch"
	"github.com/robsat/robsat/rotation"
)

// embedded shares workers among the subtests, which would otherwise each start their own.
func embedded(t *testing.T) backends.Backend {
	backend := new(gophersat.Backend)
	t.Cleanup(backend.Close)
	return backend
}

// ways returns the ways in which a bound can be decided.
func ways(t *testing.T) map[string]robsat.Options {
	backend := embedded(t)
	return map[string]robsat.Options{
		"splitting":   {},
		"lazy rows":   {Backend: backend},
		"no presolve": {Backend: backend, NoPresolve: true},
	}
}

func checkOptimal(t *testing.T, s oracle.Sample, options robsat.Options) *robsat.Result {
	t.Helper()
	result, breakups := testenv.Must(robsat.Solve(t.Context(), s.Market, options)), max(options.Breakups, 1)
	want := oracle.Optimum(s.Stable, breakups)
	if want == oracle.Unrepairable {
		if result.Status != robsat.Infeasible || result.Matching != nil {
			t.Fatalf("got %+v, want infeasible", result)
		}
		return result
	}
	if result.Status != robsat.Optimal || result.B != want || result.LowerBound != want {
		t.Fatalf("got %s with %d <= b <= %d, want b = %d", result.Status, result.LowerBound, result.B, want)
	}
	if !oracle.Has(s.Stable, result.Matching) || oracle.Robustness(s.Stable, result.Matching, breakups) != want {
		t.Fatalf("%v is no stable matching with b = %d", result.Matching, want)
	}
	return result
}

func TestSolveMatchesTheOracle(t *testing.T) {
	for name, options := range ways(t) {
		t.Run(name, func(t *testing.T) {
			oracle.Each(t, 400, func(t *testing.T, s oracle.Sample) { checkOptimal(t, s, options) })
		})
	}
}

func TestThePapersModelMatchesTheOracle(t *testing.T) {
	backend := embedded(t)
	oracle.Each(t, 160, func(t *testing.T, s oracle.Sample) {
		for _, noPresolve := range []bool{false, true} {
			options := robsat.Options{Backend: backend, Model: robsat.PaperModel, NoPresolve: noPresolve}
			if encode.FitsPaper(rotation.Build(s.Market), 0) == nil {
				checkOptimal(t, s, options)
			} else if _, err := robsat.Solve(t.Context(), s.Market, options); !errors.Is(err, encode.ErrLeftCapacity) {
				t.Fatalf("a many-to-many market gave %v", err)
			}
		}
	})
}

func TestSeveralBreakupsMatchTheOracle(t *testing.T) {
	backend, statuses := embedded(t), map[robsat.Status]int{}
	oracle.Each(t, 200, func(t *testing.T, s oracle.Sample) {
		for _, options := range []robsat.Options{{Breakups: 2}, {Breakups: 2, NoPresolve: true}, {Breakups: 3}} {
			options.Backend = backend
			statuses[checkOptimal(t, s, options).Status]++
		}
	})
	if statuses[robsat.Optimal] == 0 {
		t.Errorf("the samples test little: %v", statuses)
	}
}

func TestPreferMatchesTheOracle(t *testing.T) {
	all := ways(t)
	all["two break-ups, split"] = robsat.Options{Breakups: 2}
	all["two break-ups"] = robsat.Options{Backend: embedded(t), Breakups: 2}
	oracle.Each(t, 120, func(t *testing.T, s oracle.Sample) {
		for name, options := range all {
			breakups := max(options.Breakups, 1)
			least := oracle.Optimum(s.Stable, breakups)
			optima := slices.DeleteFunc(slices.Clone(s.Stable), func(m market.Matching) bool { return oracle.Robustness(s.Stable, m, breakups) != least })
			for _, options.Prefer = range preferences {
				result := checkOptimal(t, s, options)
				for _, other := range optima {
					if result.Matching != nil && (!result.PreferProved || secondCost(s.Market, other, options.Prefer) < secondCost(s.Market, result.Matching, options.Prefer)) {
						t.Fatalf("%s, %s: %v beats %v", name, options.Prefer, other, result.Matching)
					}
				}
			}
		}
	})
}

var preferences = []robsat.Preference{robsat.Egalitarian, robsat.LeftBest, robsat.RightBest, robsat.LeastRegret, robsat.SexEqual}

func secondCost(m *market.Market, matching market.Matching, preference robsat.Preference) int {
	left, right, worst := 0, 0, 0
	for _, p := range matching {
		l, r := oracle.Rank(m, market.Left, p.Left, p.Right), oracle.Rank(m, market.Right, p.Right, p.Left)
		left, right, worst = left+l, right+r, max(worst, l, r)
	}
	return map[robsat.Preference]int{
		robsat.Egalitarian: left + right, robsat.LeftBest: left, robsat.RightBest: right,
		robsat.LeastRegret: worst, robsat.SexEqual: max(left-right, right-left),
	}[preference]
}

// The oracle's markets are too small to need splitting, so larger ones are held against the plain model.
func TestSplittingAgreesWithThePlainModel(t *testing.T) {
	plain := robsat.Options{Backend: embedded(t), NoPresolve: true}
	for seed := range uint64(testenv.Seeds(40)) {
		n := 30 + int(seed)
		m := testenv.Must(generate.Planted(n, n*(2+int(seed%3)), seed))
		if seed%4 == 3 {
			m = testenv.Must(generate.ManyToMany(n, 1+int(seed%3), seed))
		}
		plain.Prefer = preferences[seed%5]
		got, want := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{Prefer: plain.Prefer})), testenv.Must(robsat.Solve(t.Context(), m, plain))
		if got.Status != robsat.Optimal || got.B != want.B || secondCost(m, got.Matching, plain.Prefer) != secondCost(m, want.Matching, plain.Prefer) {
			t.Errorf("seed %d, %s: got %s b = %d, want b = %d and as good a matching", seed, plain.Prefer, got.Status, got.B, want.B)
		}
	}
}

func TestConcurrentCallsReturnTheSameMatching(t *testing.T) {
	m := testenv.Must(generate.Planted(100, 400, 1))
	want := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{Threads: 1}))
	var all sync.WaitGroup
	for seed := range uint64(testenv.Seeds(4)) {
		all.Go(func() {
			got := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{Threads: 1 + int(seed), Seed: seed, Heuristics: []plugins.Heuristic{
				localsearch.New(localsearch.Defaults()), genetic.New(genetic.Defaults()),
			}}))
			if got.Status != robsat.Optimal || !slices.Equal(got.Matching, want.Matching) {
				t.Errorf("seed %d: another matching, with b = %d against %d", seed, got.B, want.B)
			}
		})
	}
	all.Wait()
}

// Without cancellation these would run for hours, and the test would time out.
func TestCancellingReturnsTheBestSoFar(t *testing.T) {
	m := testenv.Must(generate.Planted(600, 3000, 1))
	for name, options := range ways(t) {
		for _, after := range []int{1, 4} {
			ctx, cancel := context.WithCancel(t.Context())
			events := 0
			options.Progress = func(robsat.Event) {
				events++
				if events == after {
					cancel()
				}
			}
			result := testenv.Must(robsat.Solve(ctx, m, options))
			checked := testenv.Must(robsat.Check(t.Context(), m, result.Matching, robsat.CheckOptions{}))
			cancel()
			if result.Status != robsat.Feasible || !checked.Stable || checked.B != result.B || result.LowerBound < 1 {
				t.Errorf("%s: got %s with %d <= b <= %d, checked as %d", name, result.Status, result.LowerBound, result.B, checked.B)
			}
		}
	}
}

type liar func(*encode.Model) encode.Assignment

func (liar) Name() string { return "liar" }

func (l liar) Solve(_ context.Context, model *encode.Model) (encode.Assignment, error) {
	return l(model), nil
}

func TestALyingBackendIsCaught(t *testing.T) {
	for name, backend := range map[string]liar{
		"always unsatisfiable": func(*encode.Model) encode.Assignment { return nil },
		"all false":            func(m *encode.Model) encode.Assignment { return make(encode.Assignment, m.Vars) },
		"too short":            func(*encode.Model) encode.Assignment { return encode.Assignment{true} },
	} {
		for _, noPresolve := range []bool{false, true} {
			result, err := robsat.Solve(t.Context(), testenv.Must(generate.Planted(60, 200, 1)), robsat.Options{Backend: backend, NoPresolve: noPresolve})
			if _, ok := errors.AsType[*backends.Error](err); !ok {
				t.Errorf("%s: got %+v, %v", name, result, err)
			}
		}
	}
}

func TestBrokenHeuristicsCostOneWarningEach(t *testing.T) {
	m := oracle.Paper(t)
	result := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{HeuristicOnly: true, Heuristics: []plugins.Heuristic{
		plugins.Func("panics", func(context.Context, *plugins.Task) error { panic("oops") }),
		plugins.Func("open", func(_ context.Context, task *plugins.Task) error {
			_, first := task.Offer(rotation.Set{false, false, false, false, false, true})
			_, second := task.Offer(nil)
			return errors.Join(first, second)
		}),
	}}))
	if len(result.Warnings) != 2 || result.Status != robsat.Feasible || result.B != 3 {
		t.Errorf("got %+v, want two warnings and the right-optimal matching", result)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	ls := []plugins.Heuristic{localsearch.New(localsearch.Defaults())}
	for i, options := range []robsat.Options{
		{Prefer: "nicest"}, {Model: "mine"}, {Breakups: -1}, {Breakups: 2, Model: robsat.PaperModel},
		{Breakups: 2, Heuristics: ls}, {HeuristicOnly: true},
		{Against: "flood"}, {MinPairs: new(-1)}, {Against: market.Strike, Breakups: 2}, {Against: market.Strike, Model: robsat.PaperModel},
		{HeuristicOnly: true, Heuristics: ls, Prefer: robsat.LeftBest},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			if _, err := robsat.Solve(t.Context(), oracle.Paper(t), options); !errors.Is(err, robsat.ErrOptions) {
				t.Errorf("%+v gave %v", options, err)
			}
		})
	}
}

// These are too large for the oracle, and large enough to split on.
func TestSplittingAgreesWithTheBackendOnSeveralBreakups(t *testing.T) {
	backend := embedded(t)
	for seed := range uint64(testenv.Seeds(16)) {
		m, breakups := testenv.Must(generate.Planted(20+2*int(seed), 40+5*int(seed), seed)), 2+int(seed%4/3)
		split := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{Breakups: breakups}))
		learnt := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{Breakups: breakups, Backend: backend}))
		if split.Status != learnt.Status || split.B != learnt.B {
			t.Errorf("seed %d: splitting gave %s with b = %d, and the backend %s with %d", seed, split.Status, split.B, learnt.Status, learnt.B)
		}
	}
}
