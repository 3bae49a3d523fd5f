package draft

import (
	"iter"
	"strconv"
	"strings"

	"github.com/robsat/robsat/market"
)

// This file has what the writers share.

// About is what a market's files said besides the market.
type About struct {
	Nouns  [2]string
	Labels []string   // of the left table's other columns
	Cells  [][]string // by left agent, one for each label
}

// Spelled returns every agent's name as a format writes it.
func Spelled(m *market.Market, spell func(string) string) (names [2][]string) {
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			names[side] = append(names[side], spell(m.Name(side, a)))
		}
	}
	return names
}

// SpelledTie returns the names of tied choices between brackets.
func SpelledTie(tier []int32, names []string, open, separator, end string) string {
	tied := make([]string, len(tier))
	for i, choice := range tier {
		tied[i] = names[choice]
	}
	return open + strings.Join(tied, separator) + end
}

func noTiers(func([]int32) bool) {}

// OwnTiers is [market.Market.Tiers], but empty for a project whose list is its supervisor's.
func OwnTiers(m *market.Market, side market.Side, agent int) iter.Seq[[]int32] {
	if side == market.Left {
		return m.Tiers(side, agent)
	}
	if v, supervised := m.SupervisorOf(agent); supervised && m.Supervisors()[v].HasList {
		return noTiers
	}
	return m.Tiers(side, agent)
}

// SupervisorsTiers returns a supervisor's list, which may be empty.
func SupervisorsTiers(m *market.Market, v market.Supervisor) iter.Seq[[]int32] {
	if !v.HasList || len(v.Projects) == 0 {
		return noTiers
	}
	return m.Tiers(market.Right, v.Projects[0])
}

// SupervisorName returns the name of an agent's supervisor, or "".
func SupervisorName(m *market.Market, side market.Side, agent int) string {
	if side == market.Left {
		return ""
	}
	if v, supervised := m.SupervisorOf(agent); supervised {
		return m.Supervisors()[v].Name
	}
	return ""
}

// LimitCell returns a supervisor's limit as a table has it.
func LimitCell(v market.Supervisor) string {
	if v.Limit == market.NoLimit {
		return ""
	}
	return strconv.Itoa(v.Limit)
}
