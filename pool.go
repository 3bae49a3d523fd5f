package robsat

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/robsat/robsat/internal/poset/search"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/roommates"
	"github.com/robsat/robsat/rotation"
)

// fitsPool refuses what is not defined, or not built, for roommates.
func (o Options) fitsPool() error {
	var asked string
	switch {
	case cmp.Or(o.Against, market.Break) != market.Break:
		asked = "the event " + string(o.Against)
	case o.Breakups > 1:
		asked = "several break-ups at once"
	case o.Model == PaperModel:
		asked = "the paper's model"
	case len(o.Heuristics) > 0:
		asked = "heuristics"
	case o.Prefer != "":
		asked = "a preference among the most robust matchings"
	case o.MinPairs != nil:
		asked = "a least number of pairs"
	default:
		return nil
	}
	return optionsError{fmt.Errorf("roommates are solved against one break-up, without %s", asked)}
}

func (s *solving) inPool(ctx context.Context, m *market.Market) error {
	result := &s.result
	result.LeftOptimalB, result.RightOptimalB = Unmeasured, Unmeasured
	s.enter(PosetPhase)
	poset, err := roommates.Build(m)
	if odd, ok := errors.AsType[*roommates.OddRingsError](err); ok {
		result.Status, result.B, result.OddRings = Infeasible, Impossible, odd.Rings
		return nil
	}
	if err != nil {
		return err
	}
	s.enter(SearchPhase)
	engine := search.NewForPool(poset, s.rotationsConfig())
	defer engine.Close()
	outcome, err := engine.Minimise(ctx)
	if err != nil {
		return err
	}
	result.Status, result.B, result.LowerBound = statusOf(true, outcome.Finished), outcome.B, outcome.Lower
	result.Rotations, result.FixedPairs = poset.Len(), poset.FixedPairs()
	result.BackendAsked = engine.BackendAsked()
	result.Matching = poset.Matching(outcome.Set)
	result.PairsBound = len(result.Matching)
	return nil
}

// measureInPool takes a stable matching.
func measureInPool(ctx context.Context, m *market.Market, matching market.Matching) (*roommates.Poset, rotation.Set, repair.Distances, error) {
	poset, err := roommates.Build(m)
	if err != nil {
		return nil, nil, repair.Distances{}, err
	}
	set, err := poset.SetOf(matching)
	if err != nil {
		return nil, nil, repair.Distances{}, err
	}
	distances, err := poset.Costs.Distances(ctx, set)
	return poset, set, distances, err
}

func checkInPool(ctx context.Context, m *market.Market, matching market.Matching, _ CheckOptions) (*Assessment, error) {
	poset, set, distances, err := measureInPool(ctx, m, matching)
	if err != nil {
		return nil, err
	}
	return assess(poset.Pairs, set, distances), nil
}

func repairInPool(ctx context.Context, m *market.Market, matching market.Matching, broken []market.Pair) (*Repaired, error) {
	if len(broken) > 1 {
		return nil, fmt.Errorf("a repair among roommates covers one break-up, not %d", len(broken))
	}
	poset, set, distances, err := measureInPool(ctx, m, matching)
	if err != nil {
		return nil, err
	}
	isBroken := func(p market.Pair) bool { return p == broken[0] || p == broken[0].Reversed() }
	pair := poset.Pairs[slices.IndexFunc(poset.Pairs, func(p rotation.StablePair) bool { return isBroken(p.Pair) })]
	if pair.Fixed() {
		return nil, &NoRepairError{Fixed: broken}
	}
	root := pair.Producer
	if distances.Of(repair.Down, pair.Eliminator) < distances.Of(repair.Up, pair.Producer) {
		root = pair.Eliminator
	}
	return newRepaired(poset.Matching(set), poset.Matching(poset.Flipped(set, root)), isBroken, true), nil
}

func infoOfPool(ctx context.Context, m *market.Market) (*Summary, error) {
	s := &Summary{LeftOptimalB: Unmeasured, RightOptimalB: Unmeasured}
	poset, err := roommates.Build(m)
	if odd, ok := errors.AsType[*roommates.OddRingsError](err); ok {
		s.Unsolvable = odd
		return s, nil
	}
	if err != nil {
		return nil, err
	}
	s.Rotations, s.FixedPairs, s.StablePairs = poset.Len(), poset.FixedPairs(), len(poset.Pairs)
	s.Pairs = len(poset.Matching(poset.Near(make(rotation.Set, poset.Len()))))
	s.PairsBound = s.Pairs
	const work = 500_000_000
	for range poset.Sets() {
		s.StableMatchings++
		if s.StableMatchings*int64(poset.Len()+100) > work || ctx.Err() != nil {
			s.StableMatchings = 0
			break
		}
	}
	return s, ctx.Err()
}

func enumerateInPool(ctx context.Context, m *market.Market, visit func(market.Matching, int) bool) error {
	poset, err := roommates.Build(m)
	if err != nil {
		return err
	}
	for set := range poset.Sets() {
		if ctx.Err() != nil || !visit(poset.Matching(set), poset.Costs.Robustness(set)) {
			break
		}
	}
	return ctx.Err()
}
