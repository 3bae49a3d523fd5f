// Package stable has the stable matchings of strict lists as sets of rotations, alike for two sides and for one pool.
package stable

import (
	"iter"

	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/roommates"
	"github.com/robsat/robsat/rotation"
)

// poset is what a [rotation.Poset] and a [roommates.Poset] have in common.
type poset interface {
	Len() int
	FixedPairs() int
	Matching(rotation.Set) market.Matching
	SetOf(market.Matching) (rotation.Set, error)
	Validate(rotation.Set) error
}

// Matchings is all those of a market.
type Matchings struct {
	poset
	Costs *repair.Costs
	Pairs []rotation.StablePair
	// Sets yields the set of each, and reuses it.
	Sets iter.Seq[rotation.Set]
}

// Of returns a market's stable matchings, or a [*roommates.OddRingsError] for a pool that has none.
func Of(m *market.Market) (*Matchings, error) {
	if !m.IsPool() {
		p := rotation.Build(m)
		return &Matchings{poset: p, Costs: repair.NewCosts(p), Pairs: p.Pairs(), Sets: p.ClosedSets()}, nil
	}
	p, err := roommates.Build(m)
	if err != nil {
		return nil, err
	}
	return &Matchings{poset: p, Costs: p.Costs, Pairs: p.Pairs, Sets: p.Sets()}, nil
}

// Any returns one of the matchings, which all have the same size.
func (all *Matchings) Any() market.Matching {
	for set := range all.Sets {
		return all.Matching(set)
	}
	return nil
}

// ExtremeBs returns the b of the matching that is best for each side. A pool has no such matchings.
func (all *Matchings) ExtremeBs() (left, right int) {
	order := all.Costs.Order()
	return all.Costs.Robustness(order.Prefix(0)), all.Costs.Robustness(order.Prefix(order.Len()))
}
