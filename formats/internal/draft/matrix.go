package draft

import (
	"cmp"
	"math"
	"slices"

	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// Matrix is a table of ranks or scores. Along one of its two axes lie the agents whose opinions it holds.
type Matrix struct {
	Labels [2][]string // of the rows, and of the columns
	Places [2][]source.Place
	Values [][]float64 // NaN where a pair is unacceptable
	Seats  []Capacity  // from a column of capacities
}

// The axes of a matrix.
const (
	ByRow    = 0
	ByColumn = 1
)

// Value returns the number that an agent along an axis gives to another.
func (m *Matrix) Value(axis, agent, other int) float64 {
	if axis == ByColumn {
		agent, other = other, agent
	}
	return m.Values[agent][other]
}

// agents sorts each agent's partners by their numbers. Equal numbers are ties, in the order of the file.
func (m *Matrix) agents(axis int, higherIsBetter bool) []ListedAgent {
	agents := make([]ListedAgent, len(m.Labels[axis]))
	for a, name := range m.Labels[axis] {
		var order []int
		for other := range m.Labels[1-axis] {
			if !math.IsNaN(m.Value(axis, a, other)) {
				order = append(order, other)
			}
		}
		slices.SortStableFunc(order, func(x, y int) int {
			if higherIsBetter {
				x, y = y, x
			}
			return cmp.Compare(m.Value(axis, a, x), m.Value(axis, a, y))
		})
		agents[a] = ListedAgent{Name: name, At: m.Places[axis][a], Capacity: Unstated}
		for i, other := range order {
			tied := i > 0 && m.Value(axis, a, other) == m.Value(axis, a, order[i-1])
			agents[a].Choices = append(agents[a].Choices, ListedChoice{m.Labels[1-axis][other], m.Places[1-axis][other].Line, tied})
		}
	}
	return agents
}

// checkRanks refuses a 0 that could mean either "best" or "unacceptable". It is a rank only if everyone has just one.
func (m *Matrix) checkRanks(axis int, found *source.Problems) {
	var zeros []int
	for a := range m.Labels[axis] {
		count := 0
		for other := range m.Labels[1-axis] {
			if value := m.Value(axis, a, other); value == 0 {
				count++
			} else if value < 0 {
				found.Add(m.Places[axis][a].Errorf("%s gives the rank %v: leave the cell empty for an unacceptable partner", message.Quote(m.Labels[axis][a]), value))
			}
		}
		zeros = append(zeros, count)
	}
	if a := slices.IndexFunc(zeros, func(n int) bool { return n > 0 }); a >= 0 && (slices.Min(zeros) != 1 || slices.Max(zeros) != 1) {
		found.Add(m.Places[axis][a].Errorf("%s gives the rank 0: count ranks from 1, and leave the cell empty for an unacceptable partner", message.Quote(m.Labels[axis][a])))
	}
}

// FromMatrices resolves two matrices, given the axis along which each has its own side.
func FromMatrices(both [2]*Matrix, axes [2]int, higherIsBetter bool) (*Draft, error) {
	var found source.Problems
	var sides [2][]ListedAgent
	for side, m := range both {
		if !higherIsBetter {
			m.checkRanks(axes[side], &found)
		}
		NewDirectory(0, m.Labels[1-axes[side]], func(_, again int) {
			found.Add(m.Places[1-axes[side]][again].Errorf("%s is given twice", message.Quote(m.Labels[1-axes[side]][again])))
		})
		sides[side] = m.agents(axes[side], higherIsBetter)
	}
	d, lookups := Resolve(sides)
	if found.Merge(lookups.Problems); found.Count > 0 {
		return nil, found.Err()
	}
	for i := range both[market.Left].Seats {
		both[market.Left].Seats[i].Left = d.Directory[market.Left].Has(both[market.Left].Seats[i].Name) && len(both[market.Left].Seats) == len(d.Sides[market.Left])
	}
	return d, d.Seat(slices.Concat(both[market.Left].Seats, both[market.Right].Seats))
}
