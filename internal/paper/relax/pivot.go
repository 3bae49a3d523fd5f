package relax

import (
	"math"
	"slices"
)

// pivot makes a violated constraint tight in place of the one whose dual value reaches zero first.
func (lp *LP) pivot(entering constraint) bool {
	lp.express(entering)
	leavingRow, leavingNode, step := lp.ratioTest()
	if leavingRow == none && leavingNode.rotation == none {
		return false
	}
	for i, share := range lp.perRow {
		lp.rowDual[i] = max(0, lp.rowDual[i]-float64(step*share))
	}
	if step > 0 {
		for _, c := range lp.shares {
			lp.dual[c.rotation] -= float64(step * c.share)
		}
	}
	var along float64 // how fast the entering constraint changes along the direction
	if leavingRow != none {
		along = lp.dropRow(leavingRow)
	} else {
		along = lp.detach(leavingNode.rotation, leavingNode.share)
	}
	lp.move(-entering.excess / along)
	for i, share := range lp.perRow {
		subtractMultiple(lp.inverseRow(i), share/along, lp.direction)
	}
	if entering.row != none {
		lp.addTight(entering.row, step, 1/along)
	} else {
		lp.tie(entering, step)
	}
	return true
}

func (lp *LP) inverseRow(i int) []float64 { return lp.inverse[i*lp.stride:][:lp.slots] }

func subtractMultiple(from []float64, factor float64, of []float64) {
	if factor == 0 {
		return
	}
	for i, v := range of[:len(from)] {
		from[i] -= float64(factor * v)
	}
}

func zeroed(s []float64, n int) []float64 {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// express writes the entering constraint as a combination of the tight ones, into perRow and shares.
func (lp *LP) express(entering constraint) {
	lp.perSlot = zeroed(lp.perSlot, lp.slots)
	lp.perRow = lp.perRow[:0]
	lp.listForest()
	add := func(r int32, weight float64) {
		if r == none {
			return
		}
		lp.share[r] += weight
		if !lp.involved.has[r] {
			lp.involved.add(r)
			lp.loose = append(lp.loose, r)
		}
		if slot := lp.nodes[r].slot; slot != grounded {
			lp.perSlot[slot] += weight
		}
	}
	add(entering.plus, 1)
	add(entering.minus, -1)
	if entering.row != none {
		lp.perSlot[0] = -1
		for _, t := range lp.rows[entering.row].terms {
			add(t.Rotation, float64(t.Weight))
		}
	}
	for i, row := range lp.tight {
		share := 0.0
		for slot, v := range lp.inverseRow(i) {
			share += float64(v * lp.perSlot[slot])
		}
		if math.Abs(share) < 1e-11 {
			share = 0
		}
		lp.perRow = append(lp.perRow, share)
		if share == 0 {
			continue
		}
		subtractTerms(lp.share, share, lp.rows[row].terms)
	}
	for _, r := range slices.Backward(lp.forest) {
		if parent := lp.nodes[r].parent; parent != none {
			lp.share[parent] += lp.share[r]
		}
	}
	// Written without a branch, which would be mispredicted half the time.
	shares, n := lp.shares[:len(lp.loose)], 0
	sums, signs := lp.share, lp.sign[:len(lp.share)]
	for _, r := range lp.loose {
		share := sums[r] * float64(signs[r])
		sums[r] = 0
		shares[n] = nodeShare{r, share}
		n += nonZero(share)
	}
	lp.shares = shares[:n]
}

func subtractTerms(from []float64, factor float64, terms []Term) {
	for _, t := range terms {
		from[t.Rotation] -= float64(factor * float64(t.Weight))
	}
}

func nonZero(v float64) int {
	if math.Float64bits(v)<<1 != 0 {
		return 1
	}
	return 0
}

// ratioTest returns the tight row (by position) or the tied rotation that must leave, and the entering dual value.
// Among near ties it takes the largest pivot, after Harris.
func (lp *LP) ratioTest() (row int32, tied nodeShare, step float64) {
	const slack = 1e-9
	limit := math.MaxFloat32
	for i, share := range lp.perRow {
		if share > pivotTolerance {
			limit = min(limit, (lp.rowDual[i]+slack)/share)
		}
	}
	near := lp.near[:0]
	for _, c := range lp.shares {
		if dual := lp.dual[c.rotation]; dual <= limit*c.share && c.share > pivotTolerance {
			limit = min(limit, (max(dual, 0)+slack)/c.share)
			near = append(near, c)
		}
	}
	lp.near = near
	row, tied.rotation = none, none
	largest := pivotTolerance
	for i, share := range lp.perRow {
		if share > largest && lp.rowDual[i] <= limit*share {
			row = int32(i)
			largest = share
			step = lp.rowDual[i] / share
		}
	}
	for _, c := range near {
		if dual := max(lp.dual[c.rotation], 0); c.share > largest && dual <= limit*c.share {
			row = none
			tied = c
			largest = c.share
			step = dual / c.share
		}
	}
	return row, tied, step
}

// dropRow releases a tight row, leaves the direction that this frees, and returns the entering constraint's slope there.
func (lp *LP) dropRow(position int32) (along float64) {
	i, last := int(position), len(lp.tight)-1
	lp.direction = append(lp.direction[:0], lp.inverseRow(i)...)
	along = lp.perRow[i]
	copy(lp.inverseRow(i), lp.inverseRow(last))
	lp.tight[i] = lp.tight[last]
	lp.rowDual[i] = lp.rowDual[last]
	lp.perRow[i] = lp.perRow[last]
	lp.tight = lp.tight[:last]
	lp.rowDual = lp.rowDual[:last]
	lp.perRow = lp.perRow[:last]
	return along
}

// detach is dropRow for the constraint that ties r: its subtree starts to float in a slot of its own.
func (lp *LP) detach(r int32, share float64) (along float64) {
	along = share * float64(lp.sign[r])
	alone := lp.nodes[r].parent == none && lp.nodes[r].child == none
	from := lp.nodes[r].slot
	slot := lp.addSlot()
	lp.unlink(r)
	lp.sign[r], lp.dual[r] = 0, 0
	lp.relabel(r, slot)
	lp.noteRoot(r)
	if alone {
		lp.forest = append(lp.forest, r)
	}

	weights := zeroed(lp.perSlot, len(lp.rows))
	for _, member := range lp.subtree {
		for _, e := range lp.columns[member] {
			weights[e.row] += float64(e.weight)
		}
	}
	lp.perSlot = weights
	lp.direction = zeroed(lp.direction, lp.slots)
	lp.direction[slot] = 1
	for i, row := range lp.tight {
		inverse := lp.inverseRow(i)
		inverse[slot] = 0
		if from != grounded {
			inverse[slot] = inverse[from]
		}
		subtractMultiple(lp.direction, weights[row], inverse)
	}
	return along
}

func (lp *LP) addSlot() int32 {
	if lp.slots == lp.stride {
		stride := lp.stride + 16
		wider := make([]float64, stride*stride)
		for i := range lp.tight {
			copy(wider[i*stride:], lp.inverseRow(i))
		}
		lp.inverse, lp.stride = wider, stride
	}
	lp.slots++
	return int32(lp.slots - 1)
}

func (lp *LP) move(distance float64) {
	lp.z += float64(distance * lp.direction[0])
	for _, r := range lp.forest {
		if slot := lp.nodes[r].slot; slot != grounded && math.Abs(lp.direction[slot]) > 1e-12 {
			lp.x[r] += float64(distance * lp.direction[slot])
			lp.stale.add(r)
			lp.suspect.add(r)
		}
	}
}

func (lp *LP) addTight(row int32, dual, scale float64) {
	for slot, inverse := 0, lp.inverseRow(len(lp.tight)); slot < lp.slots; slot++ {
		inverse[slot] = scale * lp.direction[slot]
	}
	lp.tight = append(lp.tight, row)
	lp.rowDual = append(lp.rowDual, dual)
}

// tie hangs a floating tree from the other end of an arc, or from a bound, and gives up its slot.
func (lp *LP) tie(c constraint, dual float64) {
	r := c.plus
	parent := c.minus
	sign := int8(1)
	if r == none || lp.nodes[r].slot == grounded {
		r, parent, sign = c.minus, c.plus, -1
	}
	if parent == none && lp.lo[r] == lp.hi[r] {
		sign = 0
	}
	freed, slot := lp.nodes[r].slot, int32(grounded)
	if parent != none {
		slot = lp.nodes[parent].slot
	}
	lp.hang(r, parent, sign, dual)
	lp.noteRoot(r)
	lp.noteRoot(parent)
	lp.relabel(r, slot)
	if slot == grounded {
		for _, member := range lp.subtree {
			lp.x[member] = math.Round(lp.x[member])
			lp.stale.add(member)
		}
	}
	last := int32(lp.slots - 1)
	for i := range lp.tight {
		lp.inverseRow(i)[freed] = lp.inverseRow(i)[last]
	}
	for _, member := range lp.forest {
		if lp.nodes[member].slot == last {
			lp.nodes[member].slot = freed
		}
	}
	lp.slots--
}
