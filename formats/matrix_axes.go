package formats

import (
	"math"
	"slices"

	"github.com/robsat/robsat/market"
)

// matrixMarket reads two matrices of ranks or scores, each in either orientation.
func (r *reader) matrixMarket(grids [2]grid, seats []seatCount) (*draft, error) {
	var found problems
	var both [2]*matrix
	for side, g := range grids {
		both[side] = r.readMatrix(g, edgesOf(grids[1-side]), &found)
	}
	if found.count > 0 {
		return nil, found.err()
	}
	var seated []string
	for _, s := range slices.Concat(seats, both[market.Right].seats) {
		seated = append(seated, s.name)
	}
	// The evidence, the strongest first: the labels agree, each agent's ranks are a ranking, the capacities are the
	// right side's. Where none of it tells, a row is an agent of the file's own side.
	evidence := func(axes [2]int) []int {
		left, right := both[market.Left], both[market.Right]
		labels := overlap(left.labels[axes[0]], right.labels[1-axes[1]]) + overlap(left.labels[1-axes[0]], right.labels[axes[1]])
		rankings, capacities := 0, 0
		if r.Format == fmtRanks {
			rankings = left.rankings(axes[0]) + right.rankings(axes[1])
		}
		if len(seated) > 0 && sameNames(seated, right.labels[axes[1]]) {
			capacities = 1
		}
		return []int{labels, rankings, capacities}
	}
	options := [][2]int{{byRow, byRow}, {byRow, byColumn}, {byColumn, byRow}, {byColumn, byColumn}}
	slices.SortStableFunc(options, func(a, b [2]int) int { return slices.Compare(evidence(b), evidence(a)) })
	axes := options[0]
	if slices.Equal(evidence(axes), evidence(options[1])) || axes[0] == byColumn && r.Format == fmtScores {
		axis := [...]string{"row", "column"}
		r.warnf(grids[0].at(0, 0), "read with a %s for each left agent here, and a %s for each right agent in %s", axis[axes[0]], axis[axes[1]], grids[1].file)
	}
	return fromMatrices(both, axes, r.Format == fmtScores)
}

// edgesOf is the vocabulary of a matrix's labels: its first row and column, and any other cell that is not a number.
func edgesOf(g grid) vocabulary {
	g = withoutTitle(g)
	edges := grid{rows: [][]string{nil}}
	for _, label := range g.rows[0] {
		if roleOf(label) == noRole || roleOf(label) == choiceRole {
			edges.rows[0] = append(edges.rows[0], label, optionOf(label, nil))
		}
	}
	for _, row := range g.rows[1:] {
		if roleOf(row[0]) != capacityRole {
			edges.rows = append(edges.rows, row[:1], slices.DeleteFunc(slices.Clone(row[1:]), g.isNumber))
		}
	}
	v := make(vocabulary)
	for _, cell := range slices.Concat(edges.rows...) {
		v[fold(cell)] = cell != ""
	}
	return v
}

// rankings returns, in thousandths, the share of the agents along an axis whose numbers are 1, 2, 3 and so on, or the
// same from 0, in some order and with or without ties.
func (m *matrix) rankings(axis int) int {
	points := 0
	for a := range m.labels[axis] {
		var values []float64
		for other := range m.labels[1-axis] {
			if value := m.value(axis, a, other); !math.IsNaN(value) {
				values = append(values, value)
			}
		}
		slices.Sort(values)
		strict, tied := len(values) == 0 || values[0] <= 1, len(values) == 0 || values[0] <= 1
		for i := 1; i < len(values); i++ {
			step := values[i] - values[i-1]
			strict, tied = strict && step == 1, tied && (step <= 1 || values[i] == values[0]+float64(i))
		}
		if strict {
			points += 1000
		} else if tied {
			points += 500
		}
	}
	return points / max(len(m.labels[axis]), 1)
}
