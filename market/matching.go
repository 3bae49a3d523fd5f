package market

import (
	"cmp"
	"slices"
)

// Pair is a left agent and a right agent, each by its index.
type Pair struct {
	Left, Right int
}

// Agent returns the pair's member on a side.
func (p Pair) Agent(side Side) int {
	if side == Left {
		return p.Left
	}
	return p.Right
}

// Compare orders pairs by their left agent, then by their right one.
func (p Pair) Compare(q Pair) int {
	return cmp.Or(cmp.Compare(p.Left, q.Left), cmp.Compare(p.Right, q.Right))
}

// Matching is a set of pairs. Those that this module returns are in the order of [Pair.Compare]; those that it is
// given may be in any order.
type Matching []Pair

// Without returns the pairs of m that other does not have. Their number is the distance from m to other.
func (m Matching) Without(other Matching) Matching {
	drop := make(map[Pair]bool, len(other))
	for _, p := range other {
		drop[p] = true
	}
	return slices.DeleteFunc(slices.Clone(m), func(p Pair) bool { return drop[p] })
}

// Unmatched returns the agents of a side that have no partner in the matching.
func (m *Market) Unmatched(side Side, matching Matching) []int {
	matched := make([]bool, m.Size(side))
	for _, p := range matching {
		matched[p.Agent(side)] = true
		if m.isPool {
			matched[p.Agent(side.Other())] = true
		}
	}
	var unmatched []int
	for a, has := range matched {
		if !has {
			unmatched = append(unmatched, a)
		}
	}
	return unmatched
}
