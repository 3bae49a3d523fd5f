package branch

import (
	"math/bits"

	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/repair"
)

const (
	wholeTolerance  = 1e-4
	excessTolerance = 0.01
)

// choose returns the fact to explore first: the nearer repair of the span that is worst served at the relaxation's point,
// or failing that a fractional rotation. Trying candidates first (strong branching) costs more than it saves.
func (t *tree) choose() (best presolve.Fact, found bool) {
	floor := min(t.lp.Z(), 0)
	bestScore := 0.0
	for _, rows := range t.state.Choices {
		if t.state.RowValue(rows[0]) != presolve.Open || t.state.RowValue(rows[1]) != presolve.Open {
			continue
		}
		near, far := rows[0], rows[1]
		if t.lp.Excess(t.lpRows[far]) < t.lp.Excess(t.lpRows[near]) {
			near, far = far, near
		}
		nearExcess := t.lp.Excess(t.lpRows[near])
		farExcess := t.lp.Excess(t.lpRows[far])
		if score := (nearExcess - floor) * (farExcess - floor); nearExcess > excessTolerance && score > bestScore {
			best = presolve.Fact{OfRow: true, Index: near, Value: presolve.Yes}
			bestScore = score
			found = true
		}
	}
	if found {
		return best, true
	}
	return t.centralRotation()
}

// centralRotation returns the fractional rotation that moves the most others whichever way it is fixed. They come in
// large blocks of one value, and a split at the edge of a block would only peel it.
func (t *tree) centralRotation() (best presolve.Fact, found bool) {
	x := t.lp.X()
	var fractional []int32
	for r, value := range x {
		if value > wholeTolerance && value < 1-wholeTolerance && t.state.Rotations[r] == presolve.Open {
			fractional = append(fractional, int32(r))
		}
	}
	after := t.coneSizes(repair.Up, fractional)
	before := t.coneSizes(repair.Down, fractional)
	bestScore := 0.0
	for i, r := range fractional {
		toJoin, toLeave := (1-x[r])*before[i], x[r]*after[i]
		if score := toJoin * toLeave; score > bestScore {
			best = presolve.Membership(r, toJoin < toLeave)
			bestScore = score
			found = true
		}
	}
	return best, found
}

// coneSizes estimates, from an even sample, how many of some rotations in rising order each of them drags along.
func (t *tree) coneSizes(d repair.Direction, rotations []int32) []float64 {
	const words = 4
	n := len(rotations)
	position := make([]int32, len(t.state.Rotations)) // from 1
	reached := make([][words]uint64, n+1)
	sizes := make([]float64, n)
	for step := range n {
		i := step
		if d == repair.Up {
			i = n - 1 - step
		}
		position[rotations[i]] = int32(i + 1)
		own := &reached[i+1]
		if bit := i * 64 * words / n; i == 0 || bit != (i-1)*64*words/n {
			own[bit/64] |= 1 << (bit % 64)
		}
		for _, dragged := range t.Costs.Dragged(d, rotations[i]) {
			for w, word := range reached[position[dragged]] {
				own[w] |= word
			}
		}
		sizes[i] = 0.5 // for itself, if it is not in the sample
		for _, word := range own {
			sizes[i] += float64(bits.OnesCount64(word))
		}
	}
	return sizes
}
