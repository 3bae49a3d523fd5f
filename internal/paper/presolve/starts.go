package presolve

import (
	"context"
	"iter"
	"slices"

	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/roommates"
	"github.com/robsat/robsat/rotation"
)

// Starts yields a few closed sets that cut evenly across the poset, where both repairs of a pair tend to be short: the
// median, whose members have a shorter chain before them than after, then some layers counted from either end.
func Starts(order *rotation.Order) iter.Seq[rotation.Set] {
	return func(yield func(rotation.Set) bool) {
		n := int32(order.Len())
		if n == 0 {
			return
		}
		before := make([]int32, n)
		after := make([]int32, n)
		for r := range n {
			for _, q := range order.Predecessors(r) {
				before[r] = max(before[r], before[q]+1)
			}
			for _, q := range order.Successors(n - 1 - r) {
				after[n-1-r] = max(after[n-1-r], after[q]+1)
			}
		}
		offer := func(member func(r int) bool) bool {
			set := make(rotation.Set, n)
			for r := range set {
				set[r] = member(r)
			}
			return yield(set)
		}
		height := slices.Max(before) + 1
		_ = offer(func(r int) bool { return before[r] < after[r] }) &&
			offer(func(r int) bool { return before[r] < height/4 }) &&
			offer(func(r int) bool { return after[r] >= height/4 }) &&
			offer(func(r int) bool { return before[r] < height/2 }) &&
			offer(func(r int) bool { return after[r] >= height/2 })
	}
}

// BestStart returns the most robust of the given set, whose robustness is b, and the Starts.
func BestStart(ctx context.Context, costs *repair.Costs, best rotation.Set, b int) (rotation.Set, int) {
	if b <= 1 {
		return best, b
	}
	for set := range Starts(costs.Order()) {
		distances, err := costs.Distances(ctx, set)
		if err != nil {
			break
		}
		if distances.Robustness() < b {
			best = set
			b = distances.Robustness()
		}
		if b == 1 {
			break
		}
	}
	return best, b
}

// BestSymmetricStart is BestStart for a pool.
func BestSymmetricStart(ctx context.Context, poset *roommates.Poset) (best rotation.Set, b int) {
	best = poset.Near(make(rotation.Set, poset.Len()))
	b = poset.Costs.Robustness(best)
	for start := range Starts(poset.Costs.Order()) {
		set := poset.Near(start)
		distances, err := poset.Costs.Distances(ctx, set)
		if err != nil {
			break
		}
		if distances.Robustness() < b {
			best = set
			b = distances.Robustness()
		}
	}
	return best, b
}
