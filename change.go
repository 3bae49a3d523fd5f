package robsat

import (
	"context"
	"fmt"
	"slices"

	"github.com/robsat/robsat/internal/graph/flow"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/rotation"
)

// Change is a change to a market.
type Change struct {
	Strike        []market.Pair // these become unacceptable
	WithdrawLeft  []int         // these agents leave
	WithdrawRight []int
	// CapacityLeft and CapacityRight hold new capacities, by agent.
	CapacityLeft, CapacityRight map[int]int
}

// Rematch is [Repairer.Rematch] with the default settings.
func Rematch(ctx context.Context, m *market.Market, matching market.Matching, change Change) (*Repaired, error) {
	return Repairer{}.Rematch(ctx, m, matching, change)
}

// Rematch returns the stable matching of a changed market that keeps the most pairs of the given matching. There always is
// one. The given matching may be from an earlier state of the market: unstable, over some capacity, or with pairs that are
// not acceptable. Agents keep their indices.
func (r Repairer) Rematch(ctx context.Context, m *market.Market, matching market.Matching, change Change) (*Repaired, error) {
	if err := change.validate(m, matching); err != nil {
		return nil, err
	}
	m, ruledOut := change.withCapacities(m), change.rulesOut()
	isImpossible := func(p market.Pair) bool {
		rank, _ := m.Ranks(p)
		return rank == 0 || m.Capacity(market.Left, p.Left) == 0 || m.Capacity(market.Right, p.Right) == 0
	}
	possible := slices.DeleteFunc(slices.Clone(matching), isImpossible)
	var found *Repaired
	var err error
	if m.HasTies() {
		found, err = r.nearestWithTies(ctx, m, possible, ruledOut, false)
	} else {
		found, err = nearest(ctx, rotation.Build(m.Without(ruledOut)), possible, ruledOut)
	}
	if err != nil {
		return nil, err
	}
	repaired := newRepaired(matching, found.Matching, func(p market.Pair) bool { return ruledOut(p) || isImpossible(p) }, found.Proved)
	repaired.Cost -= excess(m, slices.DeleteFunc(possible, ruledOut))
	return repaired, nil
}

// excess counts the fewest pairs that have to go for want of seats.
func excess(m *market.Market, matching market.Matching) int {
	var seats [2][]int32
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			seats[side] = append(seats[side], int32(min(m.Capacity(side, a), len(matching))))
		}
	}
	return len(matching) - flow.MostPairs(seats, func(add func(left, right int)) {
		for _, pair := range matching {
			add(pair.Left, pair.Right)
		}
	})
}

// Apply returns the changed market, ready for the next change, and a matching of m as one of that market. Those who have
// withdrawn are not in it, so the others have new indices.
func (c Change) Apply(m *market.Market, matching market.Matching) (*market.Market, market.Matching, error) {
	if err := c.validate(m, matching); err != nil {
		return nil, nil, err
	}
	ruledOut := c.rulesOut()
	m = c.withCapacities(m).Without(ruledOut)
	var builder market.Builder
	for side, withdrawn := range map[market.Side]map[int]bool{market.Left: setOf(c.WithdrawLeft), market.Right: setOf(c.WithdrawRight)} {
		for agent := range m.Size(side) {
			if !withdrawn[agent] {
				builder.AddTied(side, m.Name(side, agent), m.Capacity(side, agent), namedTiers(m, side, agent)...)
			}
		}
	}
	changed, err := builder.Market()
	if err != nil {
		return nil, nil, err
	}
	renumbered := market.Matching{}
	for _, pair := range slices.DeleteFunc(slices.Clone(matching), ruledOut) {
		left, _ := changed.Find(market.Left, m.Name(market.Left, pair.Left))
		right, _ := changed.Find(market.Right, m.Name(market.Right, pair.Right))
		renumbered = append(renumbered, market.Pair{Left: left, Right: right})
	}
	return changed, renumbered, nil
}

func namedTiers(m *market.Market, side market.Side, agent int) (tiers [][]string) {
	for tier := range m.Tiers(side, agent) {
		names := make([]string, len(tier))
		for i, other := range tier {
			names[i] = m.Name(side.Other(), int(other))
		}
		tiers = append(tiers, names)
	}
	return tiers
}

func (c Change) withCapacities(m *market.Market) *market.Market {
	return m.WithCapacities(market.Left, c.CapacityLeft).WithCapacities(market.Right, c.CapacityRight)
}

func (c Change) rulesOut() func(market.Pair) bool {
	struck, left, right := setOf(c.Strike), setOf(c.WithdrawLeft), setOf(c.WithdrawRight)
	return func(p market.Pair) bool { return struck[p] || left[p.Left] || right[p.Right] }
}

func (c Change) validate(m *market.Market, matching market.Matching) error {
	agents := [2][]int{slices.Clone(c.WithdrawLeft), slices.Clone(c.WithdrawRight)}
	for side, capacities := range []map[int]int{c.CapacityLeft, c.CapacityRight} {
		for _, pair := range c.Strike {
			agents[side] = append(agents[side], pair.Agent(market.Side(side)))
		}
		for agent, capacity := range capacities {
			if agents[side] = append(agents[side], agent); capacity < 0 {
				return fmt.Errorf("the capacity %d is negative", capacity)
			}
		}
		for _, a := range agents[side] {
			if a < 0 || a >= m.Size(market.Side(side)) {
				return fmt.Errorf("the %s side has no agent %d", market.Side(side), a)
			}
		}
	}
	seen := make(map[market.Pair]bool, len(matching))
	for i, p := range matching {
		if seen[p] || p.Left < 0 || p.Left >= m.Size(market.Left) || p.Right < 0 || p.Right >= m.Size(market.Right) {
			return &market.PairError{Index: i, Reason: fmt.Sprintf("the pair (%d, %d) is given twice, or names an agent that the market does not have", p.Left, p.Right)}
		}
		seen[p] = true
	}
	return nil
}
