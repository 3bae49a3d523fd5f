package robsat

import (
	"context"

	"github.com/robsat/robsat/internal/events"
	"github.com/robsat/robsat/internal/events/measure"
	"github.com/robsat/robsat/internal/events/weak"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

var preferences = map[Preference]*events.Preference{
	Egalitarian: {Left: 1, Right: 1}, LeftBest: {Left: 1}, RightBest: {Right: 1}, LeastRegret: {Worst: true}, SexEqual: {Left: 1, Right: -1, Gap: true},
}

// withEvents solves a market with ties, or against a strike or a withdrawal.
func (s *solving) withEvents(ctx context.Context, m *market.Market) error {
	o, result := s.options, &s.result
	s.enter(SearchPhase)
	if m.HasTies() {
		var err error
		if result.AsListed, err = baseline(ctx, m.AsListed(), result.Against); err != nil {
			return err
		}
	}
	engine := events.New(m, events.Config{
		Against: result.Against, MinPairs: o.MinPairs, Prefer: preferences[o.Prefer],
		Backend: o.Backend, NoPresolve: o.NoPresolve, MaxLiterals: o.MaxLiterals,
		Heuristics: o.Heuristics, HeuristicOnly: o.HeuristicOnly, Seed: o.Seed, Warn: s.warn,
		Moved: func(b events.Bounds, by string) {
			s.record(Event{Phase: SearchPhase, Lower: b.Lower, Upper: b.Upper, Pairs: b.Pairs, PairsBound: b.PairsBound, By: by})
		},
	})
	defer engine.Close()
	outcome, err := engine.Solve(ctx)
	if err != nil {
		return err
	}
	result.Status, result.Matching, result.PreferProved = statusOf(outcome.Matching != nil, outcome.Finished), outcome.Matching, outcome.PreferProved
	result.BackendAsked = engine.BackendAsked()
	result.B, result.LowerBound, result.PairsBound = outcome.Upper, outcome.Lower, outcome.PairsBound
	if result.LeftOptimalB, result.RightOptimalB = Unmeasured, Unmeasured; outcome.Matching == nil {
		result.B = Impossible
	}
	return nil
}

func baseline(ctx context.Context, strict *market.Market, against market.Event) (*Baseline, error) {
	matching := strict.LeftOptimal()
	if against == market.Break {
		poset := rotation.Build(strict)
		return &Baseline{len(matching), repair.NewCosts(poset).Robustness(poset.Prefix(0))}, nil
	}
	measured, err := measure.New(weak.New(strict), matching, nil, measuringWork/4).Measure(ctx, against, 0)
	return &Baseline{len(matching), measured.Upper}, err
}
