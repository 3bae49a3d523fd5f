package market

import (
	"fmt"
	"iter"
	"slices"
)

// Tie says that an agent likes its Choices[From:To] equally.
type Tie struct {
	Side     Side
	Agent    int
	From, To int
}

// NewTied is [New] for lists with ties, which must not overlap. Stable then means weakly stable: no pair outside a
// matching would both be strictly better off together.
func NewTied(left, right []Agent, ties []Tie) (*Market, error) {
	given := [2][]Agent{left, right}
	// New drops repeated choices, so each choice's tier is noted first.
	type list struct{ choices, tiers []int32 }
	tied := make(map[[2]int]list)
	for _, tie := range ties {
		if !tie.fits(given) {
			return nil, fmt.Errorf("the tie %+v is not part of any list", tie)
		}
		key := [2]int{int(tie.Side), tie.Agent}
		if _, ok := tied[key]; !ok {
			choices := given[tie.Side][tie.Agent].Choices
			tied[key] = list{slices.Clone(choices), make([]int32, len(choices))}
		}
		for i, tier := range tied[key].tiers[tie.From:tie.To] {
			if tier != 0 {
				return nil, fmt.Errorf("the tie %+v overlaps another", tie)
			}
			tied[key].tiers[tie.From+i] = int32(tie.From + 1)
		}
	}
	m, err := New(left, right)
	if err != nil {
		return nil, err
	}
	for key, l := range tied {
		m.shareRanks(Side(key[0]), key[1], l.choices, l.tiers)
	}
	return m, nil
}

func (t Tie) fits(agents [2][]Agent) bool {
	if t.Side != Left && t.Side != Right || t.Agent < 0 || t.Agent >= len(agents[t.Side]) {
		return false
	}
	return 0 <= t.From && t.From <= t.To && t.To <= len(agents[t.Side][t.Agent].Choices)
}

// shareRanks ranks an agent's choices, which are some of those given. Those with the same tier, unless 0, are tied.
func (m *Market) shareRanks(side Side, agent int, given, tiers []int32) {
	choices := m.Choices(side, agent)
	ranks := make([]int32, 0, len(choices))
	hasTie := false
	previous := int32(0)
	for i, choice := range given {
		if len(ranks) == len(choices) || choice != choices[len(ranks)] {
			continue
		}
		rank := int32(len(ranks) + 1)
		if tiers[i] != 0 && tiers[i] == previous {
			rank, hasTie = ranks[len(ranks)-1], true
		}
		ranks = append(ranks, rank)
		previous = tiers[i]
	}
	if !hasTie {
		return
	}
	if m.shared[side] == nil {
		m.shared[side] = make([][]int32, m.Size(side))
	}
	m.shared[side][agent] = ranks
}

// HasTies reports whether some list has a tie.
func (m *Market) HasTies() bool { return m.shared[Left] != nil || m.shared[Right] != nil }

// Rank returns the rank that an agent gives to Choices(side, agent)[i]: one more than the number of choices that it
// likes strictly better.
func (m *Market) Rank(side Side, agent, i int) int {
	if lists := m.shared[side]; lists != nil && lists[agent] != nil {
		return int(lists[agent][i])
	}
	return i + 1
}

// Tiers yields an agent's list in groups of equal rank, best first. The caller must not change them.
func (m *Market) Tiers(side Side, agent int) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		choices := m.Choices(side, agent)
		from := 0
		for to := 1; to <= len(choices); to++ {
			if to < len(choices) && m.Rank(side, agent, to) == from+1 {
				continue
			}
			if !yield(choices[from:to]) {
				return
			}
			from = to
		}
	}
}

// AsListed returns the market with each tie broken in the order of its list.
func (m *Market) AsListed() *Market {
	if !m.HasTies() {
		return m
	}
	strict := *m
	strict.shared = [2][][]int32{}
	return &strict
}
