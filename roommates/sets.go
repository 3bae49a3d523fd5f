package roommates

import (
	"errors"
	"iter"
	"slices"

	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/rotation"
)

// Len returns the number of rotations. Each and its mirror count as two.
func (p *Poset) Len() int { return len(p.Mirror) }

// FixedPairs returns the number of pairs that are in every stable matching.
func (p *Poset) FixedPairs() (fixed int) {
	for _, pair := range p.Pairs {
		if pair.Fixed() {
			fixed++
		}
	}
	return fixed
}

// Matching returns the stable matching of a symmetric set.
func (p *Poset) Matching(s rotation.Set) market.Matching {
	matching := market.Matching{}
	for _, pair := range p.Pairs {
		if pair.In(s) {
			matching = append(matching, pair.Pair)
		}
	}
	return matching
}

// Validate returns an error unless a set is closed and symmetric.
func (p *Poset) Validate(s rotation.Set) error {
	if err := p.Costs.Order().Validate(s); err != nil {
		return err
	}
	for r, mirror := range p.Mirror {
		if s[r] == s[mirror] {
			return errors.New("the set does not have exactly one of a rotation and its mirror")
		}
	}
	return nil
}

// SetOf returns the set of a stable matching, whose pairs may be either way round, and an error for any other matching.
func (p *Poset) SetOf(matching market.Matching) (rotation.Set, error) {
	has := make(map[market.Pair]bool)
	for _, pair := range matching.BothWays() {
		has[pair] = true
	}
	s := make(rotation.Set, p.Len())
	for _, pair := range p.Pairs {
		if has[pair.Pair] && pair.Producer != rotation.None {
			p.add(s, pair.Producer)
		}
		if has[pair.Pair] && pair.Eliminator != rotation.None {
			p.add(s, p.Mirror[pair.Eliminator])
		}
	}
	found := p.Matching(s)
	if p.Validate(s) != nil || len(found) != len(matching) ||
		slices.ContainsFunc(found, func(pair market.Pair) bool { return !has[pair] }) {
		return nil, errors.New("the matching is not stable")
	}
	return s, nil
}

// add puts a rotation and its predecessors into a closed set, and returns those that are new.
func (p *Poset) add(s rotation.Set, r int32) []int32 {
	if s[r] {
		return nil
	}
	return p.Costs.Order().Toggle(s, r, nil)
}

// Flipped returns the symmetric set that is nearest to a given one among those that differ from it in a rotation.
func (p *Poset) Flipped(s rotation.Set, r int32) rotation.Set {
	s = slices.Clone(s)
	for _, changed := range p.Costs.Order().Toggle(s, r, nil) {
		s[p.Mirror[changed]] = !s[changed]
	}
	return s
}

// Near returns a symmetric set that resembles a closed one, and is that one if it is symmetric. It follows the set through one
// connected part of the order after another, since a mixture of a good set and its mirror image is seldom good.
func (p *Poset) Near(closed rotation.Set) rotation.Set {
	s := make(rotation.Set, p.Len())
	for _, r := range p.grouped {
		switch {
		case s[r] || s[p.Mirror[r]]:
		case closed[r]:
			p.add(s, r)
		default:
			p.add(s, p.Mirror[r])
		}
	}
	return s
}

// Sets yields every symmetric set. No choice leads to a dead end, because no rotation here precedes its mirror. It reuses the
// set that it yields, which the caller must not change or keep.
func (p *Poset) Sets() iter.Seq[rotation.Set] {
	return func(yield func(rotation.Set) bool) { p.complete(make(rotation.Set, p.Len()), 0, yield) }
}

func (p *Poset) complete(s rotation.Set, r int32, yield func(rotation.Set) bool) (goOn bool) {
	for int(r) < len(s) && (s[r] || s[p.Mirror[r]]) {
		r++
	}
	if int(r) == len(s) {
		return yield(s)
	}
	for _, choice := range []int32{r, p.Mirror[r]} {
		added := p.add(s, choice)
		if !p.complete(s, r+1, yield) {
			return false
		}
		for _, q := range added {
			s[q] = false
		}
	}
	return true
}
