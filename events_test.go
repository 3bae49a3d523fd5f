package robsat_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/genetic"
	"github.com/robsat/robsat/plugins/localsearch"
)

func eachEvent(t *testing.T, count int, check func(t *testing.T, s *oracle.Tied, against market.Event)) {
	t.Helper()
	oracle.EachTied(t, count, func(t *testing.T, s *oracle.Tied) {
		for _, against := range oracle.Events {
			t.Run(string(against), func(t *testing.T) { check(t, s, against) })
		}
	})
}

func checkEventOptimum(t *testing.T, s *oracle.Tied, options robsat.Options) *robsat.Result {
	t.Helper()
	result := testenv.Must(robsat.Solve(t.Context(), s.Market, options))
	contenders := s.Contenders(options.MinPairs)
	for _, other := range contenders {
		if result.PairsBound < len(other) || len(result.Warnings) > 0 {
			t.Fatalf("the bound on pairs is %d, but there are %d; %q", result.PairsBound, len(other), result.Warnings)
		}
	}
	want := s.Optimum(options.Against, options.MinPairs)
	if want == oracle.Unrepairable {
		if result.Status != robsat.Infeasible || result.Matching != nil {
			t.Fatalf("got %+v, want infeasible", result)
		}
		return result
	}
	if result.Status != robsat.Optimal || result.B != want || result.LowerBound != want {
		t.Fatalf("got %s and %d <= b <= %d, want b = %d", result.Status, result.LowerBound, result.B, want)
	}
	if !oracle.Has(contenders, result.Matching) || s.Robustness(result.Matching, options.Against) != want {
		t.Fatalf("%v does not stand as well as %v, with b = %d", result.Matching, contenders[0], want)
	}
	if wanted := oracle.Wanted(s.Market, result.Matching); result.Wanted != len(wanted) || result.WantedBound != len(wanted) {
		t.Fatalf("%v are called wanted, of at least %d; they are %v", result.Wanted, result.WantedBound, wanted)
	}
	return result
}

func TestSolveWithTiesMatchesTheOracle(t *testing.T) {
	backend := embedded(t)
	eachEvent(t, 90, func(t *testing.T, s *oracle.Tied, against market.Event) {
		for _, noPresolve := range []bool{false, true} {
			for _, minPairs := range []*int{nil, new(0), new(max(s.MostPairs()-1, 0)), new(s.MostPairs() + 1)} {
				checkEventOptimum(t, s, robsat.Options{Against: against, MinPairs: minPairs, Backend: backend, NoPresolve: noPresolve})
			}
		}
	})
}

func TestHeuristicsWithTiesReachTheOptimum(t *testing.T) {
	all := []plugins.Heuristic{localsearch.New(localsearch.Defaults()), genetic.New(genetic.Defaults()), genetic.NewHybrid(genetic.HybridDefaults())}
	for _, h := range all {
		runs, missed := 0, 0
		eachEvent(t, 12, func(t *testing.T, s *oracle.Tied, against market.Event) {
			result := testenv.Must(robsat.Solve(t.Context(), s.Market, robsat.Options{Against: against, HeuristicOnly: true, Heuristics: []plugins.Heuristic{h}}))
			optimal := oracle.Has(s.Contenders(nil), result.Matching) && result.B == s.Optimum(against, nil)
			if !s.IsStable(result.Matching) || s.Robustness(result.Matching, against) != result.B || len(result.Warnings) > 0 || result.Status == robsat.Optimal && !optimal {
				t.Errorf("%s gave %+v", h.Name(), result)
			}
			runs++
			if !optimal {
				missed++
			}
		})
		if 20*missed > runs {
			t.Errorf("%s missed the optimum in %d of %d runs", h.Name(), missed, runs)
		}
	}
}

func ranksOf(m *market.Market, matching market.Matching) (sums [2]int, worst int) {
	for _, p := range matching {
		for side := market.Left; side <= market.Right; side++ {
			rank := oracle.Rank(m, side, p.Agent(side), p.Agent(side.Other()))
			sums[side], worst = sums[side]+rank, max(worst, rank)
		}
	}
	return sums, worst
}

func TestPreferWithTiesMatchesTheOracle(t *testing.T) {
	backend := embedded(t)
	eachEvent(t, 24, func(t *testing.T, s *oracle.Tied, against market.Event) {
		for _, goal := range []robsat.Preference{robsat.Egalitarian, robsat.LeftBest, robsat.RightBest, robsat.LeastRegret, robsat.SexEqual} {
			cost := func(matching market.Matching) int {
				sums, worst := ranksOf(s.Market, matching)
				return map[robsat.Preference]int{
					robsat.Egalitarian: sums[0] + sums[1], robsat.LeftBest: sums[0], robsat.RightBest: sums[1],
					robsat.LeastRegret: worst, robsat.SexEqual: max(sums[0]-sums[1], sums[1]-sums[0]),
				}[goal]
			}
			result := checkEventOptimum(t, s, robsat.Options{Against: against, Prefer: goal, Backend: backend})
			for _, other := range s.Contenders(nil) {
				if !result.PreferProved || cost(other) < cost(result.Matching) && s.Robustness(other, against) == result.B {
					t.Fatalf("%s: %v (proved: %v) loses to %v", goal, result.Matching, result.PreferProved, other)
				}
			}
		}
	})
}

func TestNoSwapIsLeftThatWouldHelp(t *testing.T) {
	testenv.Slow(t)
	backend := embedded(t)
	eachEvent(t, 150, func(t *testing.T, s *oracle.Tied, against market.Event) {
		if !s.Market.HasTies() {
			return
		}
		result := checkEventOptimum(t, s, robsat.Options{Against: against, Backend: backend})
		had, _ := ranksOf(s.Market, result.Matching)
		for _, other := range s.Contenders(nil) {
			sums, _ := ranksOf(s.Market, other)
			samePeople := slices.EqualFunc(other, result.Matching, func(p, q market.Pair) bool { return p.Left == q.Left })
			sameSeats := slices.Equal(s.Market.Unmatched(market.Right, other), s.Market.Unmatched(market.Right, result.Matching))
			isSwap := samePeople && sameSeats && oracle.Distance(other, result.Matching) <= 2
			if isSwap && sums[0] < had[0] && sums[1] <= had[1] && s.Robustness(other, against) <= result.B {
				t.Fatalf("%v is a swap away from %v", result.Matching, other)
			}
		}
	})
}

func TestCheckAndRepairWithTiesMatchTheOracle(t *testing.T) {
	eachEvent(t, 90, func(t *testing.T, s *oracle.Tied, against market.Event) {
		matching := s.Stable[len(s.Stable)/2]
		checked := testenv.Must(robsat.Check(t.Context(), s.Market, matching, robsat.CheckOptions{Against: against, MaxB: []*int{nil, new(0), new(2)}[len(s.Stable)%3]}))
		if want := s.Robustness(matching, against); checked.B != want || checked.LowerBound != want {
			t.Fatalf("got %d <= b <= %d, want %d", checked.LowerBound, checked.B, want)
		}
		for _, e := range checked.Events {
			want, repairs := s.Cost(matching, against, e.Pair), s.Repairs(oracle.Gone(against, e.Pair), against == market.Break)
			if against == market.Strike && want == oracle.Unrepairable && e.LowerBound == robsat.Impossible {
				continue // a pin
			}
			repaired, err := repairAfter(t, s.Market, matching, against, e.Pair)
			if failure, ok := errors.AsType[*robsat.NoRepairError](err); ok && len(failure.Fixed) == 1 && want == oracle.Unrepairable && e.LowerBound == robsat.Impossible {
				continue
			}
			lost, gained := e.Repair()
			listed := slices.SortedFunc(slices.Values(append(matching.Without(lost), gained...)), market.Pair.Compare)
			if err != nil || e.Cost != want || e.LowerBound != want || !oracle.Has(repairs, listed) {
				t.Fatalf("%v: got %v, %+v, want %d", e.Pair, err, e, want)
			}
			if repaired.Cost != want || !repaired.Proved || !oracle.Has(repairs, repaired.Matching) {
				t.Fatalf("%v: got %+v, want %d", e.Pair, repaired, want)
			}
		}
	})
}

func repairAfter(t *testing.T, m *market.Market, matching market.Matching, against market.Event, hit market.Pair) (*robsat.Repaired, error) {
	if against == market.Break {
		return robsat.Repair(t.Context(), m, matching, []market.Pair{hit})
	}
	return robsat.Rematch(t.Context(), m, matching, map[market.Event]robsat.Change{
		market.Strike: {Strike: []market.Pair{hit}}, market.WithdrawLeft: {WithdrawLeft: []int{hit.Left}}, market.WithdrawRight: {WithdrawRight: []int{hit.Right}},
	}[against])
}

func TestSeveralChangesWithTiesMatchTheOracle(t *testing.T) {
	oracle.EachTied(t, 150, func(t *testing.T, s *oracle.Tied) {
		stable := s.Stable[0]
		if len(stable) < 3 {
			return
		}
		first, last := stable[0], stable[len(stable)-1]
		gone := func(p market.Pair) bool { return p == first || p.Left == last.Left || p.Right == stable[1].Right }
		for _, old := range []market.Matching{stable, stable[1:], stable[:1]} {
			old = append(slices.Clip(old), market.Matching(s.Market.Pins()).Without(old)...)
			change := robsat.Change{Strike: []market.Pair{first}, WithdrawLeft: []int{last.Left}, WithdrawRight: []int{stable[1].Right}}
			repaired := testenv.Must(robsat.Rematch(t.Context(), s.Market, old, change))
			if want := s.Least(old, gone, false); repaired.Cost != want || !repaired.Proved || !oracle.Has(s.Repairs(gone, false), repaired.Matching) {
				t.Fatalf("from %v: got %+v, want %d", old, repaired, want)
			}
		}
		want := s.Least(stable, func(p market.Pair) bool { return p == first || p == last }, true)
		repaired, err := robsat.Repair(t.Context(), s.Market, stable, []market.Pair{first, last})
		if (err != nil) != (want == oracle.Unrepairable) || err == nil && repaired.Cost != want {
			t.Fatalf("two breaks: got %+v, %v, want %d", repaired, err, want)
		}
		if failure, ok := errors.AsType[*robsat.NoRepairError](err); ok {
			fixed := slices.DeleteFunc([]market.Pair{first, last}, func(p market.Pair) bool { return !oracle.Fixed(s.Stable, p) })
			if failure.Undecided || len(failure.Fixed) != len(fixed) || len(market.Matching(fixed).Without(failure.Fixed)) > 0 {
				t.Fatalf("two breaks: got %+v, and %v are fixed", failure, fixed)
			}
		}
	})
}

func TestInfoAndEnumerateWithTiesMatchTheOracle(t *testing.T) {
	eachEvent(t, 60, func(t *testing.T, s *oracle.Tied, against market.Event) {
		var listed []market.Matching
		err := robsat.EnumerateAgainst(t.Context(), s.Market, against, func(matching market.Matching, b int) bool {
			if !s.IsStable(matching) || oracle.Has(listed, matching) || b != s.Robustness(matching, against) {
				t.Fatalf("%v with b = %d is wrong, or comes twice", matching, b)
			}
			listed = append(listed, matching)
			return true
		})
		info := testenv.Must(robsat.Info(t.Context(), s.Market))
		if err != nil || len(listed) != len(s.Stable) || int(info.StableMatchings) != len(s.Stable) || info.Pairs != s.MostPairs() || info.PairsBound != info.Pairs {
			t.Fatalf("got %v, %d matchings and %+v, want %d", err, len(listed), info, len(s.Stable))
		}
	})
}

func TestWithdrawalsOnStrictListsMatchTheMinimumCut(t *testing.T) {
	for seed := range uint64(testenv.Seeds(8)) {
		for _, m := range []*market.Market{
			testenv.Must(generate.Uniform(25, seed)), testenv.Must(generate.ManyToMany(12, 3, seed)), testenv.Must(generate.Sparse(40, 10, 3, 4, seed)),
		} {
			matching := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{})).Matching
			for _, against := range oracle.Events[1:] {
				for _, e := range testenv.Must(robsat.Check(t.Context(), m, matching, robsat.CheckOptions{Against: against})).Events {
					if want := testenv.Must(repairAfter(t, m, matching, against, e.Pair)).Cost; e.Cost != want || e.LowerBound != want {
						t.Fatalf("seed %d, %s at %v: got %d..%d, want %d", seed, against, e.Pair, e.LowerBound, e.Cost, want)
					}
				}
			}
		}
	}
}

func TestALongCheckOfWithdrawalsEndsWithItsContext(t *testing.T) {
	testenv.Slow(t)
	m := testenv.Must(generate.Uniform(1500, 1))
	matching := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{})).Matching
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := robsat.Check(ctx, m, matching, robsat.CheckOptions{Against: market.WithdrawLeft}); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}

func TestARunWithTiesRepeatsItselfAndSurvivesCancelling(t *testing.T) {
	m := testenv.Must(generate.Cohort(30, 10, 3, 4, 1))
	options := robsat.Options{Against: market.WithdrawLeft, Heuristics: []plugins.Heuristic{localsearch.New(localsearch.Defaults()), genetic.New(genetic.Defaults())}}
	first, second := testenv.Must(robsat.Solve(t.Context(), m, options)), testenv.Must(robsat.Solve(t.Context(), m, options))
	if !slices.Equal(first.Matching, second.Matching) || first.Status != robsat.Optimal {
		t.Errorf("got %+v, then %+v", first, second)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	early := testenv.Must(robsat.Solve(ctx, m, options))
	if checked := testenv.Must(robsat.Check(t.Context(), m, early.Matching, robsat.CheckOptions{Against: options.Against})); !checked.Stable || checked.B > early.B {
		t.Errorf("got %+v, checked as %+v", early, checked)
	}
}

func TestBrokenHeuristicsWithTiesCostOneWarningEach(t *testing.T) {
	offering := func(name string, times int, matching func(*plugins.EventTask) market.Matching) plugins.Heuristic {
		return plugins.EventFunc(name, func(_ context.Context, task *plugins.EventTask) error {
			for range times {
				_ = task.Offer(matching(task)) // the host has to notice by itself
			}
			return nil
		})
	}
	m := testenv.Must(generate.Cohort(30, 10, 3, 4, 1))
	result := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{HeuristicOnly: true, Heuristics: []plugins.Heuristic{
		plugins.Func("rotations", func(context.Context, *plugins.Task) error { return nil }),
		plugins.EventFunc("panics", func(context.Context, *plugins.EventTask) error { panic("oops") }),
		offering("unstable", 2, func(task *plugins.EventTask) market.Matching { return task.Start[1:] }),
		offering("strange", 1, func(*plugins.EventTask) market.Matching { return market.Matching{{Left: -1}} }),
		offering("floods", 200, func(task *plugins.EventTask) market.Matching { return task.Start }),
	}}))
	for i, want := range []string{"only rotations", "panic: oops", "blocking pair", "no matching", "flooded"} {
		if len(result.Warnings) != 5 || !strings.Contains(result.Warnings[i], want) {
			t.Fatalf("got %q, want %q", result.Warnings, want)
		}
	}
}

func TestALyingBackendIsCaughtWithTies(t *testing.T) {
	for name, backend := range map[string]liar{
		"always unsatisfiable": func(*encode.Model) encode.Assignment { return nil },
		"all false":            func(m *encode.Model) encode.Assignment { return make(encode.Assignment, m.Vars) },
	} {
		result, err := robsat.Solve(t.Context(), testenv.Must(generate.Cohort(30, 10, 3, 4, 1)), robsat.Options{Backend: backend})
		if _, ok := errors.AsType[*backends.Error](err); !ok {
			t.Errorf("%s: got %+v, %v", name, result, err)
		}
	}
}

func TestASearchThatEndsBeforeItHasMeasuredSaysSo(t *testing.T) {
	testenv.Slow(t)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result := testenv.Must(robsat.Solve(ctx, testenv.Must(generate.Planted(3000, 15000, 1)), robsat.Options{Against: market.Strike}))
	if !result.NotMeasured || result.B != len(result.Matching)-1 || result.Status != robsat.Feasible {
		t.Errorf("got b = %d, %s, and not measured: %v", result.B, result.Status, result.NotMeasured)
	}
}
