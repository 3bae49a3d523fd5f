package market

import (
	"cmp"
	"fmt"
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
	}
	var unmatched []int
	for a, has := range matched {
		if !has {
			unmatched = append(unmatched, a)
		}
	}
	return unmatched
}

// PairError says why a pair cannot be in a matching: it is not acceptable, it is repeated, or it overfills an agent.
type PairError struct {
	Index  int // of the pair in the matching
	Reason string
}

func (e *PairError) Error() string { return e.Reason }

// BlockingPairs returns the acceptable pairs outside the matching whose members would both strictly rather be together. The
// matching is stable when there are none. If it is no matching of this market, the error is a [*PairError].
func (m *Market) BlockingPairs(matching Matching) ([]Pair, error) {
	bar, held, err := m.bars(matching)
	if err != nil {
		return nil, err
	}
	var blocking []Pair
	for l, agent := range m.agents[Left] {
		for i, r := range agent.Choices {
			if i+1 >= bar[Left][l] {
				break
			}
			if rank := m.RankAtChoice(l, i); rank != 0 && rank < bar[Right][r] && !held.has(l, i+1) {
				blocking = append(blocking, Pair{l, int(r)})
			}
		}
	}
	return blocking, nil
}

// heldRanks is the ranks of each left agent's partners. Most have one, which is kept out of the slow map.
type heldRanks struct {
	first  []int
	others map[[2]int]bool
}

func (h heldRanks) add(left, rank int) {
	if h.first[left] == 0 {
		h.first[left] = rank
	} else {
		h.others[[2]int{left, rank}] = true
	}
}

func (h heldRanks) has(left, rank int) bool {
	return h.first[left] == rank || h.others[[2]int{left, rank}]
}

// bars validates a matching and returns, for each agent, the rank that a new partner would have to beat. A tie has the
// rank of its first position, so positions can be compared with that as ranks can.
func (m *Market) bars(matching Matching) (bar [2][]int, held heldRanks, err error) {
	var partners [2][]int
	for side := Left; side <= Right; side++ {
		bar[side], partners[side] = make([]int, m.Size(side)), make([]int, m.Size(side))
	}
	held = heldRanks{first: make([]int, m.Size(Left)), others: make(map[[2]int]bool)}
	for i, p := range matching {
		if p.Left < 0 || p.Left >= m.Size(Left) || p.Right < 0 || p.Right >= m.Size(Right) {
			return bar, held, &PairError{i, fmt.Sprintf("the pair (%d, %d) names an agent that the market does not have", p.Left, p.Right)}
		}
		var rank [2]int
		if rank[Left], rank[Right] = m.positions(p); rank[Left] == 0 {
			return bar, held, &PairError{i, fmt.Sprintf("%q and %q do not both list each other", m.Name(Left, p.Left), m.Name(Right, p.Right))}
		}
		if held.has(p.Left, rank[Left]) {
			return bar, held, &PairError{i, fmt.Sprintf("%q and %q are paired twice", m.Name(Left, p.Left), m.Name(Right, p.Right))}
		}
		held.add(p.Left, rank[Left])
		for side := Left; side <= Right; side++ {
			a := p.Agent(side)
			if partners[side][a]++; partners[side][a] > m.Capacity(side, a) {
				return bar, held, &PairError{i, fmt.Sprintf("%q has more partners than its capacity of %d", m.Name(side, a), m.Capacity(side, a))}
			}
			bar[side][a] = max(bar[side][a], m.Rank(side, a, rank[side]-1))
		}
	}
	for side, agents := range m.agents {
		for a, agent := range agents {
			if partners[side][a] < agent.Capacity {
				bar[side][a] = len(agent.Choices) + 1
			}
		}
	}
	return bar, held, nil
}
