package market

import (
	"slices"

	"github.com/robsat/robsat/internal/base/seats"
)

// LeftOptimal returns the stable matching that is best for every left agent, by Gale and Shapley's deferred acceptance.
// Ties are broken as listed. Under a supervisor without a list there may be no best one, and earlier left agents come first.
func (m *Market) LeftOptimal() Matching {
	if m.HasLimits() {
		return m.deferredUnderLimits()
	}
	table := seats.New(m.Size(Right), func(r int) (int, int) { return m.Capacity(Right, r), len(m.Choices(Right, r)) })
	proposed := make([]int32, m.Size(Left))

	// propose fills one seat of l, then the seat of whoever that displaces, and so on.
	propose := func(l int) {
		for int(proposed[l]) < len(m.Choices(Left, l)) {
			i := int(proposed[l])
			proposed[l]++
			r := m.Choices(Left, l)[i]
			rank := m.RankAtChoice(l, i)
			if !table.Wants(r, rank) {
				continue
			}
			dropped := table.Take(r, rank)
			if dropped == 0 {
				return
			}
			l = int(m.Choices(Right, int(r))[dropped-1])
		}
	}
	for l, agent := range m.agents[Left] {
		for range min(agent.Capacity, len(agent.Choices)) {
			propose(l)
		}
	}

	matching := make(Matching, 0, m.Size(Left))
	for l, agent := range m.agents[Left] {
		first := len(matching)
		for i, r := range agent.Choices[:proposed[l]] {
			if table.Holds(r, m.RankAtChoice(l, i)) {
				matching = append(matching, Pair{l, int(r)})
			}
		}
		slices.SortFunc(matching[first:], Pair.Compare)
	}
	return matching
}
