// Package lottery puts a market's agents in an order that depends only on their names and a seed. A search that is given
// that market cannot favour anyone for their place in a file, however it goes about its work.
package lottery

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/robsat/robsat/market"
)

// Draw is a market in its drawn order, with the ways there and back.
type Draw struct {
	Market           *market.Market
	ToDrawn, ToGiven Renumbering
}

// Renumbering holds, by side and agent, the agent's index in another market. The zero value changes nothing.
type Renumbering [2][]int

// None returns the draw that leaves a market as it is.
func None(m *market.Market) Draw { return Draw{Market: m} }

// New orders each side, and each tie, by lot. An agent's lot depends on no other agent, so those who stay when someone
// leaves keep their order.
func New(m *market.Market, seed uint64) Draw {
	var d Draw
	for side := market.Left; side <= market.Right; side++ {
		d.ToGiven[side] = Order(m, side, seed)
		d.ToDrawn[side] = make([]int, m.Size(side))
		for drawn, given := range d.ToGiven[side] {
			d.ToDrawn[side][given] = drawn
		}
	}
	var agents [2][]market.Agent
	var ties []market.Tie
	for side := market.Left; side <= market.Right; side++ {
		for drawn, given := range d.ToGiven[side] {
			choices := make([]int32, 0, len(m.Choices(side, given)))
			for tier := range m.Tiers(side, given) {
				from := len(choices)
				for _, choice := range tier {
					choices = append(choices, int32(d.ToDrawn[side.Other()][choice]))
				}
				if len(tier) > 1 {
					slices.Sort(choices[from:])
					ties = append(ties, market.Tie{Side: side, Agent: drawn, From: from, To: len(choices)})
				}
			}
			agents[side] = append(agents[side], market.Agent{
				Name: m.Name(side, given), Capacity: m.Capacity(side, given), Choices: choices,
			})
		}
	}
	d.Market, _ = market.NewTied(agents[market.Left], agents[market.Right], ties) // they are a valid market's
	d.Market, _ = d.Market.WithSupervisors(d.supervisors(m))
	d.Market, _ = d.Market.WithPins(d.ToDrawn.Matching(m.Pins()))
	return d
}

// supervisors returns those who have projects, in the drawn order of their first.
func (d Draw) supervisors(given *market.Market) (drawn []market.Supervisor) {
	index := make(map[int]int)
	for project, original := range d.ToGiven[market.Right] {
		v, supervised := given.SupervisorOf(original)
		if !supervised {
			continue
		}
		if _, seen := index[v]; !seen {
			index[v] = len(drawn)
			drawn = append(drawn, given.Supervisors()[v])
			drawn[index[v]].Projects = nil
		}
		drawn[index[v]].Projects = append(drawn[index[v]].Projects, project)
	}
	return drawn
}

// Ticket returns an agent's lot, of which the lowest comes first. It must stay the same in every release, since people
// break their ties by it again for each command.
func Ticket(seed uint64, side market.Side, name string) uint64 {
	sum := sha256.Sum256(append(binary.BigEndian.AppendUint64([]byte{byte(side)}, seed), name...))
	return binary.BigEndian.Uint64(sum[:])
}

// Order returns a side's agents by lot.
func Order(m *market.Market, side market.Side, seed uint64) []int {
	agents := make([]int, m.Size(side))
	tickets := make([]uint64, m.Size(side))
	for a := range agents {
		agents[a] = a
		tickets[a] = Ticket(seed, side, m.Name(side, a))
	}
	slices.SortFunc(agents, func(a, b int) int { return cmp.Compare(tickets[a], tickets[b]) })
	return agents
}

// Pair renumbers a pair. An index that is no agent's stays as it is, for whoever checks the pair to refuse.
func (r Renumbering) Pair(p market.Pair) market.Pair {
	renumbered := func(side market.Side) int {
		if a := p.Agent(side); 0 <= a && a < len(r[side]) {
			return r[side][a]
		}
		return p.Agent(side)
	}
	return market.Pair{Left: renumbered(market.Left), Right: renumbered(market.Right)}
}

// Matching renumbers and sorts a matching. Nil stays nil.
func (r Renumbering) Matching(matching market.Matching) market.Matching {
	renumbered := slices.Clone(matching)
	for i, p := range matching {
		renumbered[i] = r.Pair(p)
	}
	slices.SortFunc(renumbered, market.Pair.Compare)
	return renumbered
}
