package robsat

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/robsat/robsat/internal/poset/closure"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/rotation"
)

// Repaired is a stable matching that replaces another.
type Repaired struct {
	Matching     market.Matching
	Cost         int // the pairs that are lost besides those that had to go
	Lost, Gained market.Matching
}

// NoRepairError says that every stable matching has at least one of the broken pairs.
type NoRepairError struct {
	Fixed []market.Pair // those of them that are in every stable matching; empty if only their combination fails
}

func (e *NoRepairError) Error() string {
	if len(e.Fixed) > 0 {
		return "a broken pair is in every stable matching"
	}
	return "no stable matching avoids all the broken pairs at once"
}

// Repair returns the stable matching of the same market that has none of the broken pairs, and keeps the most pairs of
// the given stable matching. Of equally near ones it takes the best for the left side. It fails with an
// [*UnstableError] or a [*NoRepairError].
func Repair(ctx context.Context, m *market.Market, matching market.Matching, broken []market.Pair) (*Repaired, error) {
	poset, _, err := locate(m, matching)
	if err != nil {
		return nil, err
	}
	if len(broken) == 0 || len(market.Matching(broken).Without(matching)) > 0 {
		return nil, errors.New("there must be a pair to break, and each must be in the matching")
	}
	isBroken := setOf(broken)
	repaired, err := nearest(ctx, poset, matching, func(p market.Pair) bool { return isBroken[p] })
	if err != nil || !slices.ContainsFunc(repaired.Matching, func(p market.Pair) bool { return isBroken[p] }) {
		return repaired, err
	}
	failure := &NoRepairError{}
	for _, pair := range poset.Pairs() {
		if pair.Fixed() && isBroken[pair.Pair] {
			failure.Fixed = append(failure.Fixed, pair.Pair)
		}
	}
	return nil, failure
}

// Change is a change to a market.
type Change struct {
	Strike        []market.Pair // these become unacceptable
	WithdrawLeft  []int         // these agents leave
	WithdrawRight []int
}

// Rematch returns the stable matching of a changed market that keeps the most pairs of the given matching, which need
// not be stable. There always is one. Agents keep their indices.
func Rematch(ctx context.Context, m *market.Market, matching market.Matching, change Change) (*Repaired, error) {
	if _, err := m.BlockingPairs(matching); err != nil {
		return nil, err
	}
	if err := change.validate(m); err != nil {
		return nil, err
	}
	struck, left, right := setOf(change.Strike), setOf(change.WithdrawLeft), setOf(change.WithdrawRight)
	gone := func(p market.Pair) bool { return struck[p] || left[p.Left] || right[p.Right] }
	// Taking a pair off the left agent's list is enough to make it unacceptable.
	var sides [2][]market.Agent
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			choices := slices.Clone(m.Choices(side, a))
			if side == market.Left {
				choices = slices.DeleteFunc(choices, func(r int32) bool { return gone(market.Pair{Left: a, Right: int(r)}) })
			}
			sides[side] = append(sides[side], market.Agent{Name: m.Name(side, a), Capacity: m.Capacity(side, a), Choices: choices})
		}
	}
	changed, err := market.New(sides[market.Left], sides[market.Right])
	if err != nil {
		return nil, err
	}
	return nearest(ctx, rotation.Build(changed), matching, gone)
}

func (c Change) validate(m *market.Market) error {
	agents := [2][]int{slices.Clone(c.WithdrawLeft), slices.Clone(c.WithdrawRight)}
	for side := market.Left; side <= market.Right; side++ {
		for _, pair := range c.Strike {
			agents[side] = append(agents[side], pair.Agent(side))
		}
		for _, a := range agents[side] {
			if a < 0 || a >= m.Size(side) {
				return fmt.Errorf("the %s side has no agent %d", side, a)
			}
		}
	}
	return nil
}

func setOf[T comparable](members []T) map[T]bool {
	set := make(map[T]bool, len(members))
	for _, member := range members {
		set[member] = true
	}
	return set
}

// nearest returns the stable matching with the fewest unwanted pairs and, after that, the most pairs of the old one.
func nearest(ctx context.Context, poset *rotation.Poset, old market.Matching, unwanted func(market.Pair) bool) (*Repaired, error) {
	had := setOf(old)
	set, err := closure.Cheapest(ctx, poset.Order, closure.PairCost(poset, func(p rotation.StablePair) int {
		switch {
		case unwanted(p.Pair):
			return len(old) + 1
		case had[p.Pair]:
			return -1
		}
		return 0
	}))
	if err != nil {
		return nil, err
	}
	matching := poset.Matching(set)
	r := &Repaired{Matching: matching, Lost: old.Without(matching), Gained: matching.Without(old)}
	slices.SortFunc(r.Lost, market.Pair.Compare)
	for _, pair := range r.Lost {
		if !unwanted(pair) {
			r.Cost++
		}
	}
	return r, nil
}
