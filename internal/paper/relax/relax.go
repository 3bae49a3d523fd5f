// Package relax solves the linear relaxation of choosing a closed set under counting rows:
//
//	minimise z  subject to  row_i(x) - z <= limit_i,  x_r <= x_q for each arc q → r,  0 <= x <= 1.
//
// Clause learning is poor at adding rows up, which is what refuting a wide poset takes, and this does nothing else.
// Its floating-point results only steer a search. Only [Refuted], for which the sum is redone in integers, is a proof.
//
// The method is the dual simplex on a network with side constraints. The tight arcs and bounds form a forest, whose
// trees either hang from a bound or float at one fractional value, and a small dense inverse ties the floating trees
// to the tight rows. A general solver would spend its time rediscovering that structure.
//
// Products are wrapped in float64() to forbid fused multiply-add, so that every processor takes the same pivots.
package relax

import (
	"math"
	"slices"

	"github.com/robsat/robsat/rotation"
)

// Term is a rotation with its coefficient in a row.
type Term struct{ Rotation, Weight int32 }

type row struct {
	terms    []Term
	limit    int
	enforced bool
	scale    float64 // weighs its violation against that of an arc
	activity float64 // at LP.seen
}

type entry struct{ row, weight int32 }

// LP is a relaxation with its current basis. Between Save and Restore, constraints may only be added.
type LP struct {
	order    *rotation.Order
	start    rotation.Set
	lo, hi   []int8
	rows     []row
	columns  [][]entry
	seen     []float64 // the point at which the rows' activities were last computed
	stale    marks     // rotations that have moved since
	suspect  marks     // rotations whose bounds or arcs may be violated
	involved marks     // rotations in any constraint that has ever entered; no pivot concerns the others

	Basis
	scratch
}

// Basis is a point that is optimal for the constraints that are tight there.
type Basis struct {
	nodes []node
	roots []int32 // at least those of the trees that float or have several members
	x     []float64
	dual  []float64 // of the constraint that ties a rotation to its parent or its bound
	sign  []int8    // of the rotation's coefficient in that constraint; 0 if that can never leave
	z     float64
	slots int // floating trees, and slot 0 for z

	tight   []int32   // rows; as many as slots
	rowDual []float64 // for each tight row
	inverse []float64 // [i*stride+slot]: how each slot moves when tight row i alone rises by one
	stride  int
}

// node places a rotation in the forest.
type node struct {
	parent, child, next, previous int32
	slot                          int32 // of its tree, or grounded
	listed                        bool  // in roots
}

const (
	none     = -1
	grounded = -1
)

// New returns the relaxation with no rows but z >= floor. Among equally good points it prefers those near the closed
// set start, which keeps the many rotations that no tight row mentions from making the method stall.
func New(order *rotation.Order, start rotation.Set, floor int) *LP {
	n := order.Len()
	lp := &LP{
		order: order, start: start, lo: make([]int8, n), hi: slices.Repeat([]int8{1}, n), columns: make([][]entry, n),
		seen: make([]float64, n), stale: newMarks(n), suspect: newMarks(n), involved: newMarks(n), scratch: newScratch(n),
		rows: []row{{limit: -floor, enforced: true, scale: 1}},
	}
	lp.reset()
	return lp
}

// reset returns to the first basis, in which every rotation sits at a bound, and so sheds all rounding errors.
func (lp *LP) reset() {
	const (
		nudge  = 1e-6
		stride = 8
	)
	n := len(lp.start)
	lp.Basis = Basis{
		nodes: make([]node, n), x: make([]float64, n), dual: make([]float64, n), z: float64(-lp.rows[0].limit), slots: 1,
		tight: []int32{0}, rowDual: []float64{1}, inverse: make([]float64, stride*stride), stride: stride,
	}
	lp.inverse[0] = -1
	lp.sign = slices.Repeat([]int8{-1}, n)
	for r, member := range lp.start {
		lp.nodes[r] = node{none, none, none, none, grounded, false}
		_, spread := math.Modf(float64(float64(r) * math.Phi))
		lp.dual[r] = nudge * (1 + spread)
		if member {
			lp.sign[r], lp.x[r] = 1, 1
		}
		lp.stale.add(int32(r))
		if lp.lo[r] == lp.hi[r] {
			lp.suspect.add(int32(r))
		}
	}
}

// AddRow adds the row Σ terms - z <= limit, not yet enforced, and returns its number.
func (lp *LP) AddRow(terms []Term, limit int) int32 {
	added := row{terms: terms, limit: limit}
	squares := 1.0
	for _, t := range terms {
		added.activity += float64(float64(t.Weight) * lp.seen[t.Rotation])
		squares += float64(float64(t.Weight) * float64(t.Weight))
		lp.columns[t.Rotation] = append(lp.columns[t.Rotation], entry{int32(len(lp.rows)), t.Weight})
	}
	added.scale = 1 / math.Sqrt(squares)
	lp.rows = append(lp.rows, added)
	return int32(len(lp.rows) - 1)
}

// Enforce turns a row on or off.
func (lp *LP) Enforce(row int32, on bool) { lp.rows[row].enforced = on }

// Fix puts a rotation in or out of the set.
func (lp *LP) Fix(r int32, member bool) {
	if member {
		lp.lo[r] = 1
	} else {
		lp.hi[r] = 0
	}
	lp.suspect.add(r)
}

// Free undoes Fix.
func (lp *LP) Free(r int32) { lp.lo[r], lp.hi[r] = 0, 1 }

// Excess returns by how much a row, enforced or not, exceeds its limit at the current point.
func (lp *LP) Excess(row int32) float64 {
	lp.refreshActivities()
	return lp.rows[row].activity - float64(lp.rows[row].limit)
}

// X returns the current point. The caller must not change it.
func (lp *LP) X() []float64 { return lp.x }

// Z returns the current objective, which only rises until the next Restore.
func (lp *LP) Z() float64 { return lp.z }

// Save copies the current basis, which must be feasible, into b.
func (lp *LP) Save(b *Basis) { b.copyFrom(&lp.Basis) }

// Restore returns to a saved basis. Whatever was enforced or fixed when it was saved must still be.
func (lp *LP) Restore(b *Basis) {
	for r, x := range b.x {
		if x != lp.x[r] {
			lp.stale.add(int32(r))
		}
	}
	lp.copyFrom(b)
}

func (b *Basis) copyFrom(from *Basis) {
	b.nodes = append(b.nodes[:0], from.nodes...)
	b.x = append(b.x[:0], from.x...)
	b.dual = append(b.dual[:0], from.dual...)
	b.sign = append(b.sign[:0], from.sign...)
	b.tight = append(b.tight[:0], from.tight...)
	b.rowDual = append(b.rowDual[:0], from.rowDual...)
	b.roots = append(b.roots[:0], from.roots...)
	b.inverse = append(b.inverse[:0], from.inverse...)
	b.z = from.z
	b.slots = from.slots
	b.stride = from.stride
}

// marks is a set of rotations that can be listed in time proportional to its size.
type marks struct {
	has  []bool
	list []int32
}

func newMarks(n int) marks { return marks{has: make([]bool, n)} }

func (m *marks) add(r int32) {
	if !m.has[r] {
		m.has[r] = true
		m.list = append(m.list, r)
	}
}

func (m *marks) clear() {
	for _, r := range m.list {
		m.has[r] = false
	}
	m.list = m.list[:0]
}
