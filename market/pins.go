package market

import (
	"fmt"
	"maps"
	"slices"
)

// WithPins returns the market in which some further pairs are agreed beforehand, whatever the lists say. Every stable matching
// has them, and nothing parts them but the withdrawal of one of the two. Pins that do not fit in their seats are a [*PairError].
//
// A pinned pair comes first on both its lists, which is all that it takes without supervisors' limits.
func (m *Market) WithPins(pins []Pair) (*Market, error) {
	if m.isPool && len(pins) > 0 {
		return nil, ErrPool
	}
	if len(pins) == 0 {
		return m, nil
	}
	changed := *m
	changed.pins = make(map[Pair]bool)
	maps.Copy(changed.pins, m.pins)
	changed.supervisors = slices.Clone(m.supervisors)
	for v, supervisor := range m.supervisors {
		changed.supervisors[v].HasList = supervisor.HasList && supervisor.Limit < NoLimit // without one, it is each project's own
	}
	for side := Left; side <= Right; side++ {
		changed.agents[side] = slices.Clone(m.agents[side])
		changed.shared[side] = slices.Clone(m.shared[side])
	}
	for i, pin := range pins {
		if pin.Left < 0 || pin.Left >= m.Size(Left) || pin.Right < 0 || pin.Right >= m.Size(Right) {
			return nil, &PairError{i, fmt.Sprintf("the pair (%d, %d) names an agent that the market does not have", pin.Left, pin.Right)}
		}
	}
	// The order of the pins must not show in the lists, or it would steer the search.
	for _, pin := range slices.SortedFunc(slices.Values(pins), m.compareNames) {
		changed.pin(pin)
	}
	changed.ranks = newRightRanks(changed.agents[Left], changed.agents[Right])
	earlier := Matching(m.Pins()).Without(pins)
	if _, err := changed.standingOf(append(earlier, pins...)); err != nil {
		fault := err.(*PairError) //nolint:errorlint // it returns no other
		return nil, &PairError{max(fault.Index-len(earlier), 0), fault.Reason}
	}
	return &changed, nil
}

func (m *Market) compareNames(p, q Pair) int {
	return slices.Compare([]string{m.Name(Left, p.Left), m.Name(Right, p.Right)}, []string{m.Name(Left, q.Left), m.Name(Right, q.Right)})
}

// Pins returns the pairs that are agreed beforehand, in order.
func (m *Market) Pins() []Pair { return slices.SortedFunc(maps.Keys(m.pins), Pair.Compare) }

// IsPinned reports whether a pair is agreed beforehand.
func (m *Market) IsPinned(p Pair) bool { return m.pins != nil && m.pins[p] }

func (m *Market) pin(p Pair) {
	m.pins[p] = true
	student, project := int32(p.Left), int32(p.Right)
	if !m.listIsSupervisors(Right, p.Right) {
		m.relist(Left, p.Left, []int32{project}, []int32{project}, nil)
		m.relist(Right, p.Right, []int32{student}, []int32{student}, nil)
		return
	}
	// A supervisor's list keeps its order, which holds at the other projects if this one withdraws.
	dropped := []int32{project}
	if !slices.Contains(m.Choices(Right, p.Right), student) {
		for _, sibling := range m.supervisors[m.supervisorOf[p.Right]].Projects {
			m.relist(Right, sibling, nil, nil, []int32{student})
			dropped = append(dropped, int32(sibling))
		}
	}
	m.relist(Left, p.Left, []int32{project}, dropped, nil)
}

// relist drops some of an agent's choices, and then puts a tier before the rest and one after.
func (m *Market) relist(side Side, agent int, first, dropped, last []int32) {
	tiers := [][]int32{first}
	for tier := range m.Tiers(side, agent) {
		tiers = append(tiers, slices.DeleteFunc(slices.Clone(tier), func(choice int32) bool { return slices.Contains(dropped, choice) }))
	}
	var choices, numbers []int32
	for n, tier := range append(tiers, last) {
		choices = append(choices, tier...)
		numbers = append(numbers, slices.Repeat([]int32{int32(n + 1)}, len(tier))...)
	}
	m.agents[side][agent].Choices = choices
	if m.shared[side] != nil {
		m.shared[side][agent] = nil
	}
	m.shareRanks(side, agent, choices, numbers)
}
