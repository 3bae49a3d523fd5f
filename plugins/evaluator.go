package plugins

import (
	"context"
	"math/rand/v2"

	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// Evaluator holds a closed set, at first the empty one, and keeps its cost up to date as it changes. It leaves out the
// dominated pairs, and a change touches only the repairs that it affects. It is not safe for concurrent use.
type Evaluator struct {
	costs   *repair.Costs
	set     rotation.Set
	changed []int32 // by the last Toggle

	spans    []repair.Span
	rowsOf   [][2]int32 // each span's entries in distance
	distance []int32
	columns  [][]share // by rotation; nil when the rows would be too large to keep
}

// share is what a rotation adds to a distance by entering the set.
type share struct{ row, change int32 }

// mostShares keeps the rows within about 250 MB. Past it, each cost is computed afresh.
const mostShares = 20_000_000

// NewEvaluator returns an evaluator, or the error of a context that ended while it was being built.
func NewEvaluator(ctx context.Context, costs *repair.Costs) (*Evaluator, error) {
	return newEvaluator(ctx, costs, mostShares)
}

func newEvaluator(ctx context.Context, costs *repair.Costs, shares int) (*Evaluator, error) {
	n := costs.Order().Len()
	e := &Evaluator{costs: costs, set: make(rotation.Set, n), spans: costs.Undominated(), distance: []int32{repair.Impossible}}
	columns := make([][]share, n)
	rowAt := [2]map[int32]int32{{}, {}} // rotation.None is absent, and so has row 0
	for d := repair.Up; d <= repair.Down; d++ {
		for root, terms := range costs.Rows(d, repair.Roots(d, e.spans)) {
			shares -= len(terms)
			if shares < 0 || ctx.Err() != nil {
				return e, ctx.Err()
			}
			row, atEmpty := int32(len(e.distance)), int32(0)
			for _, t := range terms {
				if d == repair.Down {
					atEmpty, t.Weight = atEmpty+t.Weight, -t.Weight
				}
				columns[t.Rotation] = append(columns[t.Rotation], share{row, t.Weight})
			}
			rowAt[d][root] = row
			e.distance = append(e.distance, atEmpty)
		}
	}
	for _, span := range e.spans {
		e.rowsOf = append(e.rowsOf, [2]int32{rowAt[repair.Up][span.Producer], rowAt[repair.Down][span.Eliminator]})
	}
	e.columns = columns
	return e, nil
}

// Set returns the current set, which the caller must not change. Copy it to keep it.
func (e *Evaluator) Set() rotation.Set { return e.set }

// MoveTo makes a closed set the current one.
func (e *Evaluator) MoveTo(set rotation.Set) {
	for r, member := range set {
		if e.set[r] != member {
			e.set[r] = member
			e.account(int32(r))
		}
	}
	e.changed = e.changed[:0]
}

// Toggle removes a rotation with its successors if it is in the set, and otherwise adds it with its predecessors.
func (e *Evaluator) Toggle(r int32) {
	e.changed = e.costs.Order().Toggle(e.set, r, e.changed[:0])
	for _, r := range e.changed {
		e.account(r)
	}
}

// Undo takes back the last Toggle.
func (e *Evaluator) Undo() {
	for _, r := range e.changed {
		e.set[r] = !e.set[r]
		e.account(r)
	}
	e.changed = e.changed[:0]
}

// account updates the distances for a rotation that has just entered or left the set.
func (e *Evaluator) account(r int32) {
	if e.columns == nil {
		return
	}
	sign := int32(-1)
	if e.set[r] {
		sign = 1
	}
	for _, s := range e.columns[r] {
		e.distance[s.row] += sign * s.change
	}
}

// Neighbours returns the rotations that can be toggled alone.
func (e *Evaluator) Neighbours() []int32 {
	var all []int32
	for r := range int32(len(e.set)) {
		if e.costs.Order().CanFlip(e.set, r) {
			all = append(all, r)
		}
	}
	return all
}

// RandomNeighbour returns a rotation that can be toggled alone, far faster than Neighbours but not uniformly.
// The market must have a rotation.
func (e *Evaluator) RandomNeighbour(random *rand.Rand) int32 {
	r := random.Int32N(int32(len(e.set)))
	for {
		d := repair.Down
		if e.set[r] {
			d = repair.Up
		}
		next, blockers := r, 0
		for _, q := range e.costs.Dragged(d, r) {
			if e.set[q] == e.set[r] {
				blockers++
				if random.IntN(blockers) == 0 {
					next = q
				}
			}
		}
		if blockers == 0 {
			return r
		}
		r = next
	}
}

// Cost returns the robustness b of the current set, plus a fraction below 1 that grows with the number of pairs at or
// near the maximum. The fraction gives a slope to the wide plateaus of b, which is int(Cost()).
func (e *Evaluator) Cost() float64 {
	var m maximum
	if e.columns == nil {
		distances, _ := e.costs.Distances(context.Background(), e.set) // it fails only when its context ends
		for _, span := range e.spans {
			if span.In(e.set) {
				m.add(int32(distances.Nearest(span)))
			}
		}
	}
	for _, rows := range e.rowsOf {
		if nearest := min(e.distance[rows[0]], e.distance[rows[1]]); nearest > m.value-nearby && nearest > 0 {
			m.add(nearest)
		}
	}
	return m.cost()
}

// nearby is how far below the maximum a pair still counts.
const nearby = 16

// maximum is the largest of some distances, with how many lie at each step below it.
type maximum struct {
	value int32
	below [nearby]int32
}

func (m *maximum) add(distance int32) {
	if rise := min(distance-m.value, nearby); rise > 0 {
		copy(m.below[rise:], m.below[:])
		clear(m.below[:rise])
		m.value = distance
	}
	if m.value-distance < nearby {
		m.below[m.value-distance]++
	}
}

func (m *maximum) cost() float64 {
	if m.value == 0 {
		return 0
	}
	crowd := 0.0
	for step := nearby - 1; step >= 0; step-- {
		crowd = crowd/2 + float64(m.below[step])
	}
	return float64(m.value-1) + crowd/(crowd+4)
}
