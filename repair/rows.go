package repair

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/robsat/robsat/rotation"
)

// Term is one rotation's share in the distance of a repair. It counts when the repair moves the rotation: going up if
// the rotation is in the closed set, going down if it is not.
type Term struct {
	Rotation, Weight int32
}

// Rows yields each root with the distance of its repair in direction d as a linear function of the closed set, in
// rising order of rotation. A rotation of the cone weighs as many pairs as it brings into the cone from outside.
func (c *Costs) Rows(d Direction, roots []int32) iter.Seq2[int32, []Term] {
	return func(yield func(int32, []Term) bool) {
		cones := make([]uint64, c.order.Len())
		for block := range slices.Chunk(roots, 64) {
			c.markCones(d, block, cones)
			rows := c.weigh(d, cones)
			for i, root := range block {
				if !yield(root, rows[i]) {
					return
				}
			}
		}
	}
}

func (c *Costs) weigh(d Direction, cones []uint64) (rows [64][]Term) {
	for r, in := range cones {
		if in == 0 {
			continue
		}
		for _, s := range c.SpansAt(d.Opposite(), int32(r)) {
			entering := in
			if from := s.Root(d); from != rotation.None {
				entering &^= cones[from]
			}
			for ; entering != 0; entering &= entering - 1 {
				row := &rows[bits.TrailingZeros64(entering)]
				if last := len(*row) - 1; last >= 0 && (*row)[last].Rotation == int32(r) {
					(*row)[last].Weight += s.Pairs
				} else {
					*row = append(*row, Term{int32(r), s.Pairs})
				}
			}
		}
	}
	return rows
}

// Roots returns, in rising order, the distinct rotations from which the spans are repaired in direction d.
func Roots(d Direction, spans []Span) []int32 {
	var roots []int32
	for _, s := range spans {
		if s.Root(d) != rotation.None {
			roots = append(roots, s.Root(d))
		}
	}
	slices.Sort(roots)
	return slices.Compact(roots)
}
