package relax

import "slices"

// MostWeight bounds the sum of the magnitudes of a row's weights and limit.
const MostWeight = 1 << 35

// combination is a sum of whole, non-negative multiples of enforced rows and of arcs. Any closed set that meets those
// meets the sum. That holds for whatever multiples are used: a wrong basis can lose a proof, but cannot make one up.
type combination struct {
	coefficients []int64
	rows         []RowMultiple
	arcs         []int64 // the multiple of the arc between each rotation and its parent
	room         int64   // the sum's limit, less the least value that it takes within the fixings
}

// combine rounds the dual values to integers and adds up those multiples, with z = 0.
func (lp *LP) combine() combination {
	// While a row's weights and limit add up to less than MostWeight, these keep every sum below within 63 bits.
	const unit = 1 << 24
	mostPerArc := (1 << 36) / float64(len(lp.x)+1)
	budget := int64(2 * unit) // the duals of the rows add up to 1

	c := combination{coefficients: make([]int64, len(lp.x)), arcs: make([]int64, len(lp.x))}
	for i, number := range lp.tight {
		row := &lp.rows[number]
		multiple := min(budget, whole(lp.rowDual[i], unit, 1))
		if !row.enforced || number == 0 {
			continue
		}
		budget -= multiple
		c.rows = append(c.rows, RowMultiple{number, multiple})
		c.room += multiple * int64(row.limit)
		for _, t := range row.terms {
			c.coefficients[t.Rotation] += multiple * int64(t.Weight)
		}
	}
	for _, r := range lp.involved.list {
		if later, earlier := lp.arcOf(r); lp.nodes[r].parent != none && slices.Contains(lp.order.Predecessors(later), earlier) {
			c.arcs[r] = whole(lp.dual[r], unit, mostPerArc)
			c.coefficients[later] += c.arcs[r]
			c.coefficients[earlier] -= c.arcs[r]
		}
	}
	for r, coefficient := range c.coefficients {
		c.room -= min(coefficient*int64(lp.lo[r]), coefficient*int64(lp.hi[r]))
	}
	return c
}

// refutes reports whether it can prove that no closed set meets the enforced rows and the fixings.
func (lp *LP) refutes() bool { return lp.combine().room < 0 }

// Implied yields rotations that are not fixed, with the membership that every closed set which meets the enforced rows
// and the fixings is proved to give them. This is reduced-cost fixing: the other value would use up more than the room
// in the sum, either by the rotation's own coefficient or by slackening an arc to a rotation that is settled.
func (lp *LP) Implied(yield func(r int32, member bool) bool) {
	c := lp.combine()
	settled := func(r int32) (known, member bool) {
		if lp.lo[r] == lp.hi[r] {
			return true, lp.lo[r] == 1
		}
		return max(c.coefficients[r], -c.coefficients[r]) > c.room, c.coefficients[r] < 0
	}
	for _, root := range lp.involved.list {
		known, member := settled(root)
		lp.subtree = append(lp.subtree[:0], root)
		for i := 0; known && i < len(lp.subtree); i++ {
			r := lp.subtree[i]
			if lp.lo[r] != lp.hi[r] && !yield(r, member) {
				return
			}
			for child := lp.nodes[r].child; child != none; child = lp.nodes[child].next {
				if c.arcs[child] > c.room {
					lp.subtree = append(lp.subtree, child)
				}
			}
		}
	}
}

// whole returns value, clamped to 0..most, as a whole number of 1/unit. Anything that is not a number counts as 0.
func whole(value, unit, most float64) int64 {
	if value > 0 {
		return int64(min(value, most) * unit)
	}
	return 0
}

// Sum is the multiples of rows and of arcs behind a conclusion, as a proof states them.
type Sum struct {
	Rows []RowMultiple
	Arcs []ArcMultiple
}

// RowMultiple is a multiple of a row, by the number that AddRow gave it.
type RowMultiple struct {
	Row      int32
	Multiple int64
}

// ArcMultiple is a multiple of the rule that a rotation needs an earlier one.
type ArcMultiple struct {
	Later, Earlier int32
	Multiple       int64
}

// Sum returns the sum behind [Refuted], or behind ImpliedAlone.
func (lp *LP) Sum() Sum {
	c := lp.combine()
	sum := Sum{Rows: c.rows}
	for _, r := range lp.involved.list {
		if c.arcs[r] > 0 {
			later, earlier := lp.arcOf(r)
			sum.Arcs = append(sum.Arcs, ArcMultiple{later, earlier, c.arcs[r]})
		}
	}
	return sum
}

// arcOf returns the ends of the arc that ties a rotation to its parent.
func (lp *LP) arcOf(r int32) (later, earlier int32) {
	if lp.sign[r] < 0 {
		return lp.nodes[r].parent, r
	}
	return r, lp.nodes[r].parent
}

// ImpliedAlone is the part of Implied that follows from the one Sum by unit propagation.
func (lp *LP) ImpliedAlone(yield func(r int32, member bool) bool) {
	c := lp.combine()
	for _, r := range lp.involved.list {
		if weight := c.coefficients[r]; lp.lo[r] != lp.hi[r] && max(weight, -weight) > c.room && !yield(r, weight < 0) {
			return
		}
	}
}
