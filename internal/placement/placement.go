// Package placement sums up a matching as those who run an allocation see it: who got which choice, and which seats are
// empty.
package placement

import (
	"iter"
	"slices"

	"github.com/robsat/robsat/market"
)

// Placement is a matching, agent by agent.
type Placement struct {
	Market *market.Market
	// Partners holds, by side and agent, the partners and the ranks that the agent gives them, the best first.
	Partners [2][][]Partner
}

// Partner is a partner with its rank.
type Partner struct{ Agent, Rank int }

// New takes a matching of acceptable pairs.
func New(m *market.Market, matching market.Matching) Placement {
	p := Placement{m, [2][][]Partner{make([][]Partner, m.Size(market.Left)), make([][]Partner, m.Size(market.Right))}}
	for _, pair := range matching {
		byLeft, byRight := m.Ranks(pair)
		p.Partners[market.Left][pair.Left] = append(p.Partners[market.Left][pair.Left], Partner{pair.Right, byLeft})
		p.Partners[market.Right][pair.Right] = append(p.Partners[market.Right][pair.Right], Partner{pair.Left, byRight})
	}
	for _, agents := range p.Partners {
		for _, partners := range agents {
			slices.SortStableFunc(partners, func(a, b Partner) int { return a.Rank - b.Rank })
		}
	}
	return p
}

// Free returns an agent's free seats.
func (p Placement) Free(side market.Side, agent int) int {
	return p.Market.Capacity(side, agent) - len(p.Partners[side][agent])
}

// Load returns how many students a supervisor has.
func (p Placement) Load(supervisor int) (load int) {
	for _, project := range p.Market.Supervisors()[supervisor].Projects {
		load += len(p.Partners[market.Right][project])
	}
	return load
}

// FullSupervisors counts those who are at their limit.
func (p Placement) FullSupervisors() (full int) {
	for v, supervisor := range p.Market.Supervisors() {
		if p.Load(v) >= supervisor.Limit {
			full++
		}
	}
	return full
}

// Room returns the free seats of a right agent that its supervisor could fill.
func (p Placement) Room(right int) int {
	room := p.Free(market.Right, right)
	if v, supervised := p.Market.SupervisorOf(right); supervised {
		room = min(room, p.Market.Supervisors()[v].Limit-p.Load(v))
	}
	return room
}

// EmptySeats returns how many more left agents the right side could take.
func (p Placement) EmptySeats() (empty int) {
	for right := range p.Partners[market.Right] {
		empty += p.Free(market.Right, right)
	}
	for v, supervisor := range p.Market.Supervisors() {
		beyondLimit := p.Load(v) - supervisor.Limit
		for _, project := range supervisor.Projects {
			beyondLimit += p.Free(market.Right, project)
		}
		empty -= max(beyondLimit, 0)
	}
	return empty
}

// Worst returns the rank of an agent's worst partner, or 0.
func (p Placement) Worst(side market.Side, agent int) int {
	if partners := p.Partners[side][agent]; len(partners) > 0 {
		return partners[len(partners)-1].Rank
	}
	return 0
}

// Choice returns which choice a rank is to a left agent. A tie counts as one choice, so the second may have the rank 4.
func (p Placement) Choice(left, rank int) (choice int) {
	for i := range rank {
		if p.Market.Rank(market.Left, left, i) == i+1 {
			choice++
		}
	}
	return choice
}

// Choices counts, from index 1, the pairs that are a left agent's first choice, its second, and so on.
func (p Placement) Choices() []int {
	counts := []int{0}
	for left, partners := range p.Partners[market.Left] {
		for _, partner := range partners {
			choice := p.Choice(left, partner.Rank)
			counts = append(counts, make([]int, max(choice+1-len(counts), 0))...)
			counts[choice]++
		}
	}
	return counts
}

// Better yields the positions in an agent's list of those whom it would strictly rather have, best first.
func (p Placement) Better(side market.Side, agent int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, other := range p.Market.Choices(side, agent) {
			if p.Free(side, agent) <= 0 && p.Market.Rank(side, agent, i) >= p.Worst(side, agent) {
				return
			}
			held := slices.ContainsFunc(p.Partners[side][agent], func(partner Partner) bool { return partner.Agent == int(other) })
			if !held && !yield(i) {
				return
			}
		}
	}
}
