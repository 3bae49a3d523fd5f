package term

import (
	"fmt"

	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/problem"
)

// Teams says how the allocation leaves the projects that have a minimum. The rest do not count towards one.
func (a *Allocation) Teams() market.Teams { return a.teams() }

// minimumsIn returns the minimums that stand, in a market that has the decided capacities. A project without seats needs none.
func (t *Term) minimumsIn(m *market.Market) (map[int]int, error) {
	minimums := map[int]int{}
	for project := range m.Size(market.Right) {
		minimum, capacity := m.Minimum(project), m.Capacity(market.Right, project)
		last, isDecided := t.minimums[project]
		if isDecided {
			minimum = *t.Decisions[last].Number
		}
		if capacity == 0 {
			minimum = 0
		}
		if minimum > capacity {
			d := t.Decisions[max(last, t.capacities[market.Right][project])]
			return nil, d.errorf("%s would have the minimum %d, which is above its capacity of %d: change both",
				message.Quote(d.Right), minimum, capacity)
		}
		minimums[project] = minimum
	}
	return minimums, nil
}

// warnOfClosing offers to let each team run short that an old matching had, and that a repair has closed.
func (r *Repair) warnOfClosing(old market.Matching) {
	staying := map[int]int{}
	for _, pair := range old {
		if r.isAcceptable(pair) && !r.Withdrawn(market.Left, pair.Left) {
			staying[pair.Right]++
		}
	}
	for _, project := range r.Teams().Closed {
		if staying[project] == 0 {
			continue
		}
		r.closesTeam = true
		name, minimum := r.Market.Name(market.Right, project), r.Market.Minimum(project)
		closes := problem.Warnf(problem.TeamCloses, "%s closes, since it would fall below its minimum of %d", message.Quote(name), minimum)
		closes.Fact("name", name)
		if staying[project] < minimum {
			closes.Remedy(fmt.Sprintf("let it run with %d", staying[project]), fmt.Sprintf("minimum=%s=%d", name, staying[project]))
		} else { // its members are drawn away, and it is not known how many would be
			closes.Remedy("let it run however few it has", "minimum="+name+"=0")
		}
		r.warn(closes)
	}
}
