package rotation

import "iter"

// ClosedSets yields every closed subset, the empty one first, in memory that does not grow with their number. It
// reuses the set that it yields, which the caller must not change or keep.
func (o *Order) ClosedSets() iter.Seq[Set] {
	return func(yield func(Set) bool) {
		s := make(Set, o.Len())
		// Counting in binary, with the last rotation as the lowest digit, and skipping the sets that are not closed.
		for yield(s) {
			r := int32(len(s) - 1)
			for ; r >= 0 && (s[r] || !o.CanFlip(s, r)); r-- {
				s[r] = false
			}
			if r < 0 {
				return
			}
			s[r] = true
		}
	}
}
