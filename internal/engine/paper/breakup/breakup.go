// Package breakup handles several break-ups at once: the general (a,b)-supermatch.
//
// To repair a set of pairs, choose up or down for each, remove the union of the up cones and add the union of the down
// cones. A choice is valid when the two unions are disjoint, which does not depend on the matching. Dominance carries
// over from a = 1, because a matching that avoids a pair avoids all those that it dominates.
package breakup

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// Checker measures robustness against a number of break-ups. It never changes.
type Checker struct {
	costs    *repair.Costs
	spans    []repair.Span
	breakups int
}

// NewChecker returns a checker that tries sets of the given spans, which must be enough to decide robustness.
func NewChecker(costs *repair.Costs, spans []repair.Span, breakups int) *Checker {
	return &Checker{costs, spans, breakups}
}

// Group is a set of spans that break together, with the pairs that its nearest repair loses besides the break-ups.
type Group struct {
	Spans []repair.Span
	Cost  int // repair.Impossible if it has no repair
}

// Dearest returns up to count groups of a matching with the highest costs, the highest first. It is empty when the
// matching has fewer non-fixed pairs than there are break-ups. It stops early once all of them have no repair.
func (c *Checker) Dearest(ctx context.Context, set rotation.Set, count int) ([]Group, error) {
	if c.costs.Breakable() < c.breakups {
		return nil, nil
	}
	s := scan{Checker: c, count: count, present: inMatching(c.spans, set)}
	s.size = min(c.breakups, len(s.present))
	pairs := inMatching(c.costs.Spans(), set)
	words := c.costs.Breakable()/64 + 1
	for _, span := range s.present {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var repairs []option
		for d := repair.Up; d <= repair.Down; d++ {
			if span.Root(d) != rotation.None {
				repairs = append(repairs, newOption(d, c.cone(d, span.Root(d)), pairs, s.present, words))
			}
		}
		s.repairs = append(s.repairs, repairs)
	}
	nothing := option{lost: make(bitset, words), barred: [2]bitset{newBitset(len(s.present)), newBitset(len(s.present))}}
	s.extend(ctx, nil, 0, []option{nothing})
	return s.dearest, ctx.Err()
}

// Robustness returns the least b for which a matching is an (a,b)-supermatch, or repair.Impossible.
func (c *Checker) Robustness(ctx context.Context, set rotation.Set) (int, error) {
	dearest, err := c.Dearest(ctx, set, 1)
	if err != nil || len(dearest) == 0 {
		return 0, err
	}
	return dearest[0].Cost, nil
}

func inMatching(spans []repair.Span, set rotation.Set) []repair.Span {
	return slices.DeleteFunc(slices.Clone(spans), func(s repair.Span) bool { return !s.In(set) })
}

// cone marks a root with all that a repair in direction d drags along.
func (c *Checker) cone(d repair.Direction, root int32) []bool {
	marked := make([]bool, c.costs.Order().Len())
	marked[root] = true
	for queue := []int32{root}; len(queue) > 0; queue = queue[1:] {
		for _, next := range c.costs.Dragged(d, queue[0]) {
			if !marked[next] {
				marked[next] = true
				queue = append(queue, next)
			}
		}
	}
	return marked
}

type bitset []uint64

func newBitset(n int) bitset { return make(bitset, n/64+1) }

func (b bitset) add(i int) { b[i/64] |= 1 << (i % 64) }

func (b bitset) has(i int) bool { return b[i/64]>>(i%64)&1 != 0 }

func (b bitset) union(other bitset) bitset {
	both := slices.Clone(b)
	for i, word := range other {
		both[i] |= word
	}
	return both
}

func (b bitset) unionSize(other bitset) (size int) {
	for i, word := range other {
		size += bits.OnesCount64(b[i] | word)
	}
	return size
}

// option is one way to repair a span, or several.
type option struct {
	direction repair.Direction
	lost      bitset    // pairs of the matching
	barred    [2]bitset // by direction, the present spans whose repair would undo this one
}

func newOption(d repair.Direction, cone []bool, pairs, present []repair.Span, words int) option {
	o := option{d, make(bitset, words), [2]bitset{newBitset(len(present)), newBitset(len(present))}}
	bit := 0
	for _, span := range pairs {
		for range span.Pairs {
			if span.Root(d) != rotation.None && cone[span.Root(d)] {
				o.lost.add(bit)
			}
			bit++
		}
	}
	for i, span := range present {
		if root := span.Root(d.Opposite()); root != rotation.None && cone[root] {
			o.barred[d.Opposite()].add(i)
		}
	}
	return o
}

// scan visits every group of one matching.
type scan struct {
	*Checker
	present []repair.Span
	repairs [][]option // for each of them
	size    int        // of a group
	count   int
	dearest []Group
}

// extend adds each later span to a group whose valid repairs are given.
func (s *scan) extend(ctx context.Context, group []repair.Span, from int, options []option) {
	for i := from; i <= len(s.present)-(s.size-len(group)); i++ {
		if ctx.Err() != nil || len(s.dearest) == s.count && s.dearest[s.count-1].Cost == repair.Impossible {
			return
		}
		larger := append(group, s.present[i]) //nolint:gocritic // the groups of one scan share a stack
		if len(larger) < s.size {
			s.extend(ctx, larger, i+1, s.combine(options, i))
		} else {
			s.record(larger, s.cheapest(options, i))
		}
	}
}

func (s *scan) combine(options []option, i int) (combined []option) {
	for _, o := range options {
		for _, r := range s.repairs[i] {
			if !o.barred[r.direction].has(i) {
				combined = append(combined, option{
					lost: o.lost.union(r.lost), barred: [2]bitset{o.barred[0].union(r.barred[0]), o.barred[1].union(r.barred[1])},
				})
			}
		}
	}
	return combined
}

func (s *scan) cheapest(options []option, i int) int {
	cost := repair.Impossible
	for _, o := range options {
		for _, r := range s.repairs[i] {
			if !o.barred[r.direction].has(i) {
				cost = min(cost, o.lost.unionSize(r.lost)-s.breakups)
			}
		}
	}
	return cost
}

func (s *scan) record(spans []repair.Span, cost int) {
	if len(s.dearest) == s.count && cost <= s.dearest[s.count-1].Cost {
		return
	}
	s.dearest = append(s.dearest, Group{slices.Clone(spans), cost})
	slices.SortStableFunc(s.dearest, func(a, b Group) int { return cmp.Compare(b.Cost, a.Cost) })
	s.dearest = s.dearest[:min(len(s.dearest), s.count)]
}
