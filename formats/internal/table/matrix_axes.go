package table

import (
	"math"
	"slices"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/market"
)

// matrixMarket reads two matrices of ranks or scores, each in either orientation.
func matrixMarket(r *source.Reader, grids [2]Grid, seats []draft.Capacity) (*draft.Draft, error) {
	var found source.Problems
	var both [2]*draft.Matrix
	for side, g := range grids {
		both[side] = readMatrix(r, g, edgesOf(grids[1-side]), &found)
	}
	if found.Count > 0 {
		return nil, found.Err()
	}
	var seated []string
	for _, s := range slices.Concat(seats, both[market.Right].Seats) {
		seated = append(seated, s.Name)
	}
	// The evidence, the strongest first: the labels agree, each agent's ranks are a ranking, the capacities are the
	// right side's. Where none of it tells, a row is an agent of the file's own side.
	evidence := func(axes [2]int) []int {
		left, right := both[market.Left], both[market.Right]
		labels := overlap(left.Labels[axes[0]], right.Labels[1-axes[1]]) + overlap(left.Labels[1-axes[0]], right.Labels[axes[1]])
		rankings, capacities := 0, 0
		if r.Format == source.Ranks {
			rankings = rankingShare(left, axes[0]) + rankingShare(right, axes[1])
		}
		if len(seated) > 0 && sameNames(seated, right.Labels[axes[1]]) {
			capacities = 1
		}
		return []int{labels, rankings, capacities}
	}
	options := [][2]int{{draft.ByRow, draft.ByRow}, {draft.ByRow, draft.ByColumn}, {draft.ByColumn, draft.ByRow}, {draft.ByColumn, draft.ByColumn}}
	slices.SortStableFunc(options, func(a, b [2]int) int { return slices.Compare(evidence(b), evidence(a)) })
	axes := options[0]
	if slices.Equal(evidence(axes), evidence(options[1])) || axes[0] == draft.ByColumn && r.Format == source.Scores {
		axis := [...]string{"row", "column"}
		r.Warnf(grids[0].at(0, 0), "read with a %s for each left agent here, and a %s for each right agent in %s", axis[axes[0]], axis[axes[1]], grids[1].file)
	}
	return draft.FromMatrices(both, axes, r.Format == source.Scores)
}

// edgesOf is the vocabulary of a matrix's labels: its first row and column, and any other cell that is not a number.
func edgesOf(g Grid) vocabulary {
	g = withoutTitle(g)
	edges := Grid{rows: [][]string{nil}}
	for _, label := range g.rows[0] {
		if lexicon.RoleOf(label) == lexicon.NoRole || lexicon.RoleOf(label) == lexicon.ChoiceRole {
			edges.rows[0] = append(edges.rows[0], label, optionOf(label, nil))
		}
	}
	for _, row := range g.rows[1:] {
		if lexicon.RoleOf(row[0]) != lexicon.CapacityRole {
			edges.rows = append(edges.rows, row[:1], slices.DeleteFunc(slices.Clone(row[1:]), g.isNumber))
		}
	}
	v := make(vocabulary)
	for _, cell := range slices.Concat(edges.rows...) {
		v[lexicon.Fold(cell)] = cell != ""
	}
	return v
}

// rankingShare returns, in thousandths, the share of the agents along an axis whose numbers are 1, 2, 3 and so on, or the
// same from 0, in some order and with or without ties.
func rankingShare(m *draft.Matrix, axis int) int {
	points := 0
	for a := range m.Labels[axis] {
		var values []float64
		for other := range m.Labels[1-axis] {
			if value := m.Value(axis, a, other); !math.IsNaN(value) {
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
	return points / max(len(m.Labels[axis]), 1)
}
