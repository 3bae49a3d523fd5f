package relax

import (
	"context"
	"slices"
)

// Outcome says why Solve returned.
type Outcome int

// The outcomes.
const (
	Optimal    Outcome = iota // the point satisfies every constraint
	Refuted                   // no closed set meets the enforced rows and the fixings
	Unfinished                // the pivots ran out, or the context ended
	Stuck                     // rounding errors left no pivot, even after a fresh start
)

const (
	feasibilityTolerance = 1e-6
	pivotTolerance       = 1e-7
	// worthProving is how far z must pass 0 before the nudges and rounding errors are unlikely to account for it.
	worthProving = 0.002
)

// constraint is a row if row is not none. Otherwise it is x[plus] - x[minus] <= limit, where either may be none.
type constraint struct {
	row, plus, minus int32
	excess           float64 // by how much the current point violates it
}

// nodeShare is the entering constraint's share in the one that ties a rotation.
type nodeShare struct {
	rotation int32
	share    float64
}

type scratch struct {
	perSlot      []float64 // the entering constraint's coefficient on each slot
	perRow       []float64 // its share in each tight row
	shares, near []nodeShare
	share        []float64 // by rotation; for the loose ones, zero between pivots
	direction    []float64 // of the step, for each slot
	subtree      []int32
	loose        []int32 // the involved rotations, but for those that are fixed and can never leave the basis
	forest       []int32 // the rotations that float or have relatives, parents first
}

func newScratch(n int) scratch {
	return scratch{share: make([]float64, n), shares: make([]nodeShare, n)}
}

// Solve pivots, at most the given number of times, until the point is optimal or the relaxation is refuted.
func (lp *LP) Solve(ctx context.Context, pivots int) Outcome {
	threshold, fresh := worthProving, false
	slices.Sort(lp.involved.list) // for the cache
	lp.applyFixings()
	for ; ; pivots-- {
		entering, found := lp.mostViolated()
		if lp.z > threshold || !found && lp.z > worthProving {
			if lp.refutes() {
				return Refuted
			}
			threshold = 2 * lp.z
		}
		switch {
		case !found:
			return Optimal
		case pivots == 0 || ctx.Err() != nil:
			return Unfinished
		case lp.pivot(entering):
		case fresh:
			return Stuck
		default:
			lp.reset()
			lp.applyFixings()
			fresh = true
		}
	}
}

// applyFixings moves the fixed rotations that hang from a bound in one step, where pivots would take one each. Such a
// rotation can rest at either bound whatever its dual value, so it never has to leave the basis again.
func (lp *LP) applyFixings() {
	change := zeroed(lp.perSlot, len(lp.rows))
	lp.perSlot = change
	for _, r := range lp.suspect.list {
		n := &lp.nodes[r]
		if lp.lo[r] != lp.hi[r] || n.slot != grounded || n.parent != none {
			continue
		}
		shift := float64(lp.lo[r]) - lp.x[r]
		lp.sign[r] = 0
		if shift == 0 {
			continue
		}
		lp.subtree = lp.withDescendants(append(lp.subtree[:0], r))
		for _, member := range lp.subtree {
			lp.x[member] += shift
			lp.stale.add(member)
			lp.suspect.add(member)
			for _, e := range lp.columns[member] {
				change[e.row] += shift * float64(e.weight)
			}
		}
	}
	lp.direction = zeroed(lp.direction, lp.slots)
	for i, row := range lp.tight {
		subtractMultiple(lp.direction, change[row], lp.inverseRow(i))
	}
	lp.listForest()
	lp.move(1)
	lp.listLoose()
}

// listLoose spares each pivot the rotations that it cannot move, which deep in a search are about half.
func (lp *LP) listLoose() {
	clear(lp.share)
	lp.loose = lp.loose[:0]
	for _, r := range lp.involved.list {
		if lp.sign[r] != 0 || lp.nodes[r].slot != grounded {
			lp.loose = append(lp.loose, r)
		}
	}
}

func (lp *LP) mostViolated() (worst constraint, found bool) {
	worst.excess = feasibilityTolerance
	kept := lp.suspect.list[:0]
	for _, r := range lp.suspect.list {
		violated := false
		consider := func(plus, minus int32, excess float64) {
			violated = violated || excess > feasibilityTolerance
			if excess > worst.excess {
				worst = constraint{none, plus, minus, excess}
				found = true
			}
		}
		x := lp.x[r]
		consider(r, none, x-float64(lp.hi[r]))
		consider(none, r, float64(lp.lo[r])-x)
		for _, q := range lp.order.Predecessors(r) {
			consider(r, q, x-lp.x[q])
		}
		for _, q := range lp.order.Successors(r) {
			consider(q, r, lp.x[q]-x)
		}
		lp.suspect.has[r] = violated
		if violated {
			kept = append(kept, r)
		}
	}
	lp.suspect.list = kept

	lp.refreshActivities()
	score := worst.excess
	for i := range lp.rows {
		row := &lp.rows[i]
		if excess := row.activity - lp.z - float64(row.limit); row.enforced &&
			excess > 100*feasibilityTolerance && excess*row.scale > score {
			worst = constraint{int32(i), none, none, excess}
			found = true
			score = excess * row.scale
		}
	}
	return worst, found
}

func (lp *LP) refreshActivities() {
	for _, r := range lp.stale.list {
		change := lp.x[r] - lp.seen[r]
		lp.seen[r] = lp.x[r]
		for _, e := range lp.columns[r] {
			lp.rows[e.row].activity += float64(change * float64(e.weight))
		}
	}
	lp.stale.clear()
}
