// Package placement sums up a matching as those who run an allocation see it: who got which choice, and which seats are
// empty. It also lays that out as the tables that people are sent.
package placement

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/robsat/robsat/market"
)

// Placement is a matching, agent by agent.
type Placement struct {
	Market *market.Market
	// Partners holds, by side and agent, the partners and the ranks that the agent gives them, the best first.
	Partners [2][][]Partner
	Teams    market.Teams
	rulings  Rulings
}

// Partner is a partner with its rank, and the one that it gives in return. Whoever is not on a list has the rank 0.
type Partner struct{ Agent, Rank, Back int }

// Rulings are what a coordinator has decided.
type Rulings interface {
	Withdrawn(side market.Side, agent int) bool
	Pinned(market.Pair) bool
	// Choice is which choice a pair was on the left agent's form, or 0.
	Choice(market.Pair) int
}

type noRulings struct{ *market.Market }

func (noRulings) Withdrawn(market.Side, int) bool { return false }

func (n noRulings) Pinned(p market.Pair) bool { return n.IsPinned(p) }

func (n noRulings) Choice(p market.Pair) int {
	return Tier(n.Market, p.Left, slices.Index(n.Choices(market.Left, p.Left), int32(p.Right)))
}

// Tier returns which choice a position of a left agent's list is. A tie counts as one, so the second may have the rank 4.
func Tier(m *market.Market, left, position int) (choice int) {
	for i := range position + 1 {
		if m.Rank(market.Left, left, i) == i+1 {
			choice++
		}
	}
	return choice
}

// New takes a matching, whose pairs need not be acceptable.
func New(m *market.Market, matching market.Matching) Placement {
	teams, _ := m.Teams(matching) // there are none if it is no matching
	return Under(noRulings{m}, m, matching).With(teams)
}

// Allocation is pairs under some rulings.
type Allocation interface {
	Rulings
	Pairs() market.Matching
	Teams() market.Teams
}

// Of takes the market with its lists as they were given.
func Of(a Allocation, given *market.Market) Placement {
	return Under(a, given, a.Pairs()).With(a.Teams())
}

// With adds what has become of the projects with a minimum.
func (p Placement) With(teams market.Teams) Placement {
	p.Teams = teams
	return p
}

// Under is New for a market whose lists are as they were given, before some rulings.
func Under(rulings Rulings, m *market.Market, matching market.Matching) Placement {
	p := Placement{Market: m, rulings: rulings}
	p.Partners = [2][][]Partner{make([][]Partner, m.Size(market.Left)), make([][]Partner, m.Size(market.Right))}
	for _, pair := range matching {
		byLeft, byRight := m.Ranks(pair)
		if byLeft == 0 {
			byLeft = p.RankOf(market.Left, pair.Left, pair.Right)
			byRight = p.RankOf(market.Right, pair.Right, pair.Left)
		}
		p.Partners[market.Left][pair.Left] = append(p.Partners[market.Left][pair.Left], Partner{pair.Right, byLeft, byRight})
		p.Partners[market.Right][pair.Right] = append(p.Partners[market.Right][pair.Right], Partner{pair.Left, byRight, byLeft})
	}
	for _, agents := range p.Partners {
		for _, partners := range agents {
			slices.SortStableFunc(partners, func(a, b Partner) int {
				return cmp.Compare(cmp.Or(a.Rank, unlisted), cmp.Or(b.Rank, unlisted))
			})
		}
	}
	return p
}

const unlisted = math.MaxInt32

// RankOf returns the rank that an agent gives to another, or 0.
func (p Placement) RankOf(side market.Side, agent, other int) int {
	if at := slices.Index(p.Market.Choices(side, agent), int32(other)); at >= 0 {
		return p.Market.Rank(side, agent, at)
	}
	return 0
}

// Agents yields those of a side who have not withdrawn.
func (p Placement) Agents(side market.Side) iter.Seq[int] {
	return func(yield func(int) bool) {
		for agent := range p.Partners[side] {
			if !p.rulings.Withdrawn(side, agent) && !yield(agent) {
				return
			}
		}
	}
}

// Nobody is the partner of an agent who has none.
const Nobody = -1

// PlacesOf returns a left agent's partners, or else Nobody, so that each gets a row in a table.
func (p Placement) PlacesOf(left int) []Partner {
	if len(p.Partners[market.Left][left]) == 0 {
		return []Partner{{Agent: Nobody}}
	}
	return p.Partners[market.Left][left]
}

// PartnerName returns the name of an agent, or "" for Nobody.
func (p Placement) PartnerName(side market.Side, agent int) string {
	if agent == Nobody {
		return ""
	}
	return p.Market.Name(side, agent)
}

// Size counts those of a side who have not withdrawn.
func (p Placement) Size(side market.Side) (size int) {
	for range p.Agents(side) {
		size++
	}
	return size
}

// Unplaced returns the names of those of a side who have no partner, and have not withdrawn.
func (p Placement) Unplaced(side market.Side) []string {
	names := []string{}
	for agent := range p.Agents(side) {
		if len(p.Partners[side][agent]) == 0 {
			names = append(names, p.Market.Name(side, agent))
		}
	}
	return names
}

// Names returns those of some agents.
func Names(m *market.Market, side market.Side, agents []int) []string {
	names := make([]string, len(agents))
	for i, agent := range agents {
		names[i] = m.Name(side, agent)
	}
	return names
}

// Students returns the names of the partners of some right agents.
func (p Placement) Students(rights ...int) []string {
	names := []string{}
	for _, right := range rights {
		for _, partner := range p.Partners[market.Right][right] {
			names = append(names, p.Market.Name(market.Left, partner.Agent))
		}
	}
	return names
}

// SupervisorName returns the name of a right agent's supervisor, or "". The agent may be Nobody.
func (p Placement) SupervisorName(right int) string {
	if right < 0 {
		return ""
	}
	if v, supervised := p.Market.SupervisorOf(right); supervised {
		return p.Market.Supervisors()[v].Name
	}
	return ""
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

// openSeats returns the free seats of a right agent, unless it is closed.
func (p Placement) openSeats(right int) int {
	if has(p.Teams.Closed, right) {
		return 0
	}
	return p.Free(market.Right, right)
}

func has(rising []int, project int) bool {
	_, found := slices.BinarySearch(rising, project)
	return found
}

// Room returns the free seats of a right agent that runs, and that its supervisor could fill.
func (p Placement) Room(right int) int {
	room := p.openSeats(right)
	if v, supervised := p.Market.SupervisorOf(right); supervised {
		room = min(room, p.Market.Supervisors()[v].Limit-p.Load(v))
	}
	return room
}

// EmptySeats returns how many more left agents the right side could take.
func (p Placement) EmptySeats() (empty int) {
	for right := range p.Partners[market.Right] {
		empty += p.openSeats(right)
	}
	for v, supervisor := range p.Market.Supervisors() {
		beyondLimit := p.Load(v) - supervisor.Limit
		for _, project := range supervisor.Projects {
			beyondLimit += p.openSeats(project)
		}
		empty -= max(beyondLimit, 0)
	}
	return empty
}

// Worst returns the rank of the worst partner that an agent has chosen itself, or 0.
func (p Placement) Worst(side market.Side, agent int) (worst int) {
	for _, partner := range p.Partners[side][agent] {
		if partner.Back != 0 && !p.rulings.Pinned(side.Pair(agent, partner.Agent)) {
			worst = max(worst, partner.Rank)
		}
	}
	return worst
}

// Choice returns which choice a rank is to a left agent, or 0 if it is none.
func (p Placement) Choice(left, rank int) int {
	if rank == 0 {
		return 0
	}
	return p.rulings.Choice(market.Pair{Left: left, Right: int(p.Market.Choices(market.Left, left)[rank-1])})
}

// Choices counts, from index 1, the pairs that are a left agent's first choice, its second, and so on. Index 0 counts
// those that are none of its choices.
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
