package robsat

import (
	"context"
	"iter"

	"github.com/robsat/robsat/internal/poset/count"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// Summary describes a market's stable matchings.
type Summary struct {
	Pairs       int // in each stable matching
	FixedPairs  int // in all of them
	StablePairs int // in at least one
	Rotations   int

	// StableMatchings is their number, or 0 if counting them would take more than about a second or pass 2^53.
	StableMatchings int64

	LeftOptimalB, RightOptimalB int
}

// Info describes a market's stable matchings without searching them.
func Info(ctx context.Context, m *market.Market) (*Summary, error) {
	poset := rotation.Build(m)
	costs := repair.NewCosts(poset)
	s := &Summary{
		Pairs: len(poset.Matching(poset.Prefix(0))), FixedPairs: poset.FixedPairs(), StablePairs: len(poset.Pairs()),
		Rotations: poset.Len(), StableMatchings: count.ClosedSets(ctx, poset.Order),
		LeftOptimalB: costs.Robustness(poset.Prefix(0)), RightOptimalB: costs.Robustness(poset.Prefix(poset.Len())),
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return s, nil
}

// Enumerate yields every stable matching with its robustness, the left-optimal one first, in constant memory.
func Enumerate(m *market.Market) iter.Seq2[market.Matching, int] {
	return func(yield func(market.Matching, int) bool) {
		poset := rotation.Build(m)
		costs := repair.NewCosts(poset)
		for set := range poset.ClosedSets() {
			if !yield(poset.Matching(set), costs.Robustness(set)) {
				return
			}
		}
	}
}
