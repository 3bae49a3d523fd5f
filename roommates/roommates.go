// Package roommates is package rotation for one pool, in which anyone may pair with anyone.
//
// A pool has everyone on both sides, and its stable matchings are that market's symmetric ones. The mirror of the rotation that
// eliminates (a, x) is the one that produces (x, a), and a closed set is symmetric when it has exactly one of each rotation and
// its mirror. On such a set, the repair up from a rotation loses as many pairs as that down from its mirror, so the distances of
// package repair are those of the pool.
package roommates

import (
	"errors"
	"slices"

	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// OddRingsError says that a pool has no stable matching.
type OddRingsError struct {
	// Rings are the proof. In each, everyone prefers the next to the one before. Without one person of each ring, the pool has a
	// stable matching.
	Rings [][]int
}

func (e *OddRingsError) Error() string { return "the pool has no stable matching" }

// Poset holds the rotations in which a pool's stable matchings differ. Their numbering depends on the pool alone, and does not
// change between releases, because exported files refer to it. It never changes.
type Poset struct {
	Costs  *repair.Costs
	Mirror []int32 // by rotation
	// Pairs holds every stable pair once. Its repair up is worse for its right member, and that down for its left one.
	Pairs []rotation.StablePair

	grouped []int32 // the rotations, with those together that arcs connect
}

// Build returns the poset of a pool from [market.NewPool], or an [*OddRingsError].
func Build(m *market.Market) (*Poset, error) {
	if !m.IsPool() {
		return nil, errors.New("the market has two sides, and is no pool")
	}
	doubled := rotation.Build(m)
	mirror := mirrors(doubled)
	if rings := oddRings(doubled, mirror); rings != nil {
		return nil, &OddRingsError{rings}
	}
	return narrow(doubled, mirror, afterOwnMirror(doubled.Order, mirror))
}

func mirrors(doubled *rotation.Poset) []int32 {
	producer := make(map[market.Pair]int32)
	for _, pair := range doubled.Pairs() {
		producer[pair.Pair] = pair.Producer
	}
	mirror := make([]int32, doubled.Len())
	for _, pair := range doubled.Pairs() {
		if pair.Eliminator != rotation.None {
			mirror[pair.Eliminator] = producer[pair.Reversed()]
		}
	}
	return mirror
}

// oddRings returns the people of each rotation that is its own mirror.
func oddRings(doubled *rotation.Poset, mirror []int32) (rings [][]int) {
	next := make(map[int]int)
	for _, pair := range doubled.Pairs() {
		if r := pair.Eliminator; r != rotation.None && mirror[r] == r {
			next[pair.Left] = pair.Right
		}
	}
	for first := range doubled.Market().Size(market.Left) {
		var ring []int
		for person := first; ; {
			following, isInRing := next[person]
			if !isInRing {
				break
			}
			ring = append(ring, person)
			delete(next, person)
			person = following
		}
		if ring != nil {
			rings = append(rings, ring)
		}
	}
	return rings
}

// afterOwnMirror marks the rotations that no symmetric set has. It follows 64 of them in each pass over the order.
func afterOwnMirror(order *rotation.Order, mirror []int32) []bool {
	isOut := make([]bool, order.Len())
	before := make([]uint64, order.Len()) // which of the current 64 precede each rotation
	for first := int32(0); int(first) < order.Len(); first += 64 {
		clear(before)
		for r := first; int(r) < order.Len(); r++ {
			if r-first < 64 {
				before[r] = 1 << (r - first)
			}
			for _, q := range order.Predecessors(r) {
				before[r] |= before[q]
			}
			if bit := mirror[r] - first; bit >= 0 && bit < 64 {
				isOut[r] = before[r]>>bit&1 == 1
			}
		}
	}
	return isOut
}

// narrow leaves out the rotations that no symmetric set has, and their mirrors, which all have.
func narrow(doubled *rotation.Poset, mirror []int32, isOut []bool) (*Poset, error) {
	isFree := func(r int32) bool { return !isOut[r] && !isOut[mirror[r]] }
	number := map[int32]int32{rotation.None: rotation.None}
	var predecessors [][]int32
	for r := range int32(doubled.Len()) {
		number[r] = rotation.None
		if !isFree(r) {
			continue
		}
		number[r] = int32(len(predecessors))
		var before []int32
		for _, q := range doubled.Predecessors(r) {
			if isFree(q) {
				before = append(before, number[q])
			}
		}
		predecessors = append(predecessors, before)
	}
	order, err := rotation.NewOrder(predecessors)
	if err != nil {
		return nil, err
	}
	p := &Poset{grouped: grouped(order)}
	for r := range int32(doubled.Len()) {
		if isFree(r) {
			p.Mirror = append(p.Mirror, number[mirror[r]])
		}
	}
	var spans []repair.Span
	for _, pair := range doubled.Pairs() {
		neverProduced := pair.Producer != rotation.None && isOut[pair.Producer]
		alwaysEliminated := pair.Eliminator != rotation.None && isOut[mirror[pair.Eliminator]]
		if neverProduced || alwaysEliminated {
			continue
		}
		pair.Producer = number[pair.Producer]
		pair.Eliminator = number[pair.Eliminator]
		if !pair.Fixed() {
			spans = append(spans, repair.Span{Producer: pair.Producer, Eliminator: pair.Eliminator, Pairs: 1})
		}
		if pair.Left < pair.Right {
			p.Pairs = append(p.Pairs, pair)
		}
	}
	slices.SortFunc(p.Pairs, func(a, b rotation.StablePair) int { return a.Compare(b.Pair) })
	p.Costs, err = repair.CostsOfSpans(order, spans)
	return p, err
}

func grouped(order *rotation.Order) (all []int32) {
	isSeen := make([]bool, order.Len())
	add := func(rotations ...int32) {
		for _, r := range rotations {
			if !isSeen[r] {
				isSeen[r] = true
				all = append(all, r)
			}
		}
	}
	done := 0
	for r := range int32(order.Len()) {
		for add(r); done < len(all); done++ {
			add(order.Predecessors(all[done])...)
			add(order.Successors(all[done])...)
		}
	}
	return all
}
