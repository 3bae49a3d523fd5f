package rotation

import (
	"errors"
	"slices"

	"github.com/robsat/robsat/market"
)

// StablePair is a pair that some stable matching has.
type StablePair struct {
	market.Pair
	Producer, Eliminator int32 // rotations, or None
	LeftRank, RightRank  int32 // the rank, from 1, that each member gives to the other
}

// Fixed reports whether the pair is in every stable matching.
func (p StablePair) Fixed() bool { return p.Producer == None && p.Eliminator == None }

// In reports whether the pair is in the matching of the closed set s.
func (p StablePair) In(s Set) bool {
	return (p.Producer == None || s[p.Producer]) && (p.Eliminator == None || !s[p.Eliminator])
}

// Poset is a market's rotations, their order, and the pairs that they produce and eliminate. It never changes.
type Poset struct {
	*Order
	market *market.Market
	pairs  []StablePair
}

// Market returns the market that the poset was built from.
func (p *Poset) Market() *market.Market { return p.market }

// Pairs returns every stable pair: first those of the left-optimal matching, then those that each rotation produces in
// turn. The caller must not change the slice.
func (p *Poset) Pairs() []StablePair { return p.pairs }

// FixedPairs returns the number of pairs that are in every stable matching.
func (p *Poset) FixedPairs() int {
	fixed := 0
	for _, pair := range p.pairs {
		if pair.Fixed() {
			fixed++
		}
	}
	return fixed
}

// Matching returns the stable matching of the closed set s.
func (p *Poset) Matching(s Set) market.Matching {
	matching := market.Matching{}
	for _, pair := range p.pairs {
		if pair.In(s) {
			matching = append(matching, pair.Pair)
		}
	}
	slices.SortFunc(matching, market.Pair.Compare)
	return matching
}

// SetOf returns the closed set of a stable matching, and an error for any other matching.
func (p *Poset) SetOf(matching market.Matching) (Set, error) {
	has := make(map[market.Pair]bool, len(matching))
	for _, pair := range matching {
		has[pair] = true
	}
	// A maximal member of the set has all the pairs that it produced in the matching.
	s := make(Set, p.Len())
	var changed []int32
	for _, pair := range p.pairs {
		if pair.Producer != None && !s[pair.Producer] && has[pair.Pair] {
			changed = p.Toggle(s, pair.Producer, changed[:0])
		}
	}
	if !slices.Equal(p.Matching(s), slices.SortedFunc(slices.Values(matching), market.Pair.Compare)) {
		return nil, errors.New("the matching is not stable")
	}
	return s, nil
}
