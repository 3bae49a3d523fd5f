// Package robsat finds the most robust stable matching and proves it optimal.
//
// A stable matching is a (1,b)-supermatch if, whichever of its pairs breaks up, another stable matching without that
// pair loses at most b other pairs. [Solve] finds the one with the least b, [Check] measures a given one, and [Repair]
// and [Rematch] say who moves. Markets come from package formats or from a [market.Builder].
//
// Every function is safe to call from several goroutines.
package robsat

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/poset/closure"
	"github.com/robsat/robsat/internal/poset/search"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/rotation"
)

// Solve returns the stable matching with the least b.
//
// The end of the context is no error: once the poset is built, Solve then returns promptly with the best answer so far,
// and leaves nothing running. A failure of the backend is a [*backends.Error].
func Solve(ctx context.Context, m *market.Market, options Options) (*Result, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	run := solving{options: options, began: time.Now(), last: Event{Upper: Impossible}}
	run.enter(PosetPhase)
	poset := rotation.Build(m)
	if options.Model == PaperModel {
		if err := encode.FitsPaper(poset, options.MaxLiterals); err != nil {
			return nil, err
		}
	}
	run.enter(SearchPhase)
	s := search.New(poset, run.config())
	defer s.Close()
	outcome, err := s.Minimise(ctx)
	if err != nil {
		return nil, err
	}
	result := &run.result
	if options.Prefer != "" && outcome.Finished && outcome.Set != nil {
		run.enter(PreferPhase)
		if outcome.Set, result.PreferProved, err = s.Prefer(ctx, goal(poset, options.Prefer), outcome.Set, outcome.B); err != nil {
			return nil, err
		}
	}
	result.Status, result.B, result.LowerBound = statusOf(outcome), outcome.B, outcome.Lower
	result.poset, result.Rotations, result.FixedPairs = poset, poset.Len(), poset.FixedPairs()
	result.LeftOptimalB, result.RightOptimalB = outcome.Extremes[market.Left], outcome.Extremes[market.Right]
	if outcome.Set == nil {
		return result, nil
	}
	result.Matching = poset.Matching(outcome.Set)
	if blocking, err := m.BlockingPairs(result.Matching); err != nil || len(blocking) > 0 {
		return nil, fmt.Errorf("internal error: the matching that was found is not stable: %v", cmp.Or[any](err, len(blocking)))
	}
	return result, nil
}

func statusOf(outcome search.Outcome) Status {
	switch {
	case outcome.Set != nil && outcome.Finished:
		return Optimal
	case outcome.Set != nil:
		return Feasible
	case outcome.Finished:
		return Infeasible
	}
	return Unknown
}

// solving is the bookkeeping of one call to Solve.
type solving struct {
	options Options
	began   time.Time
	last    Event
	result  Result
}

func (s *solving) enter(phase Phase) {
	s.record(Event{Phase: phase, Lower: s.last.Lower, Upper: s.last.Upper})
}

func (s *solving) record(e Event) {
	e.Elapsed = time.Since(s.began)
	s.last, s.result.Events = e, append(s.result.Events, e)
	if s.options.Progress != nil {
		s.options.Progress(e)
	}
}

func (s *solving) config() search.Config {
	o := s.options
	return search.Config{
		Backend: o.Backend, Paper: o.Model == PaperModel, NoPresolve: o.NoPresolve, MaxLiterals: o.MaxLiterals,
		Threads: cmp.Or(o.Threads, min(runtime.GOMAXPROCS(0), 2)), Breakups: o.Breakups,
		Heuristics: o.Heuristics, HeuristicDelay: o.HeuristicDelay, HeuristicOnly: o.HeuristicOnly, Seed: o.Seed,
		Moved: func(lower, upper int, by string) {
			s.record(Event{Phase: s.last.Phase, Lower: lower, Upper: upper, By: by})
		},
		Warn: func(heuristic string, err error) {
			s.result.Warnings = append(s.result.Warnings, fmt.Sprintf("heuristic %s: %v", heuristic, err))
		},
	}
}

func goal(poset *rotation.Poset, preference Preference) search.Goal {
	switch preference {
	case LeftBest:
		return search.Sum(closure.RankSum(poset, 1, 0))
	case RightBest:
		return search.Sum(closure.RankSum(poset, 0, 1))
	case LeastRegret:
		return search.Regret(poset.Pairs())
	case SexEqual:
		return search.Gap(closure.RankSum(poset, 1, -1))
	}
	return search.Sum(closure.RankSum(poset, 1, 1))
}
