package relax

// listForest lists the rotations that float or have relatives, parents first. Most have none and hang from a bound.
func (lp *LP) listForest() {
	kept := lp.roots[:0]
	for _, r := range lp.roots {
		n := &lp.nodes[r]
		n.listed = n.parent == none && (n.child != none || n.slot != grounded)
		if n.listed {
			kept = append(kept, r)
		}
	}
	lp.roots = kept
	lp.forest = lp.withDescendants(append(lp.forest[:0], kept...))
}

// noteRoot tells listForest of a rotation that may have become the root of such a tree.
func (lp *LP) noteRoot(r int32) {
	if r != none && !lp.nodes[r].listed {
		lp.nodes[r].listed = true
		lp.roots = append(lp.roots, r)
	}
}

func (lp *LP) withDescendants(list []int32) []int32 {
	for i := 0; i < len(list); i++ {
		for child := lp.nodes[list[i]].child; child != none; child = lp.nodes[child].next {
			list = append(list, child)
		}
	}
	return list
}

// relabel gives r and its descendants a slot, and leaves them in subtree.
func (lp *LP) relabel(r, slot int32) {
	lp.subtree = lp.withDescendants(append(lp.subtree[:0], r))
	for _, member := range lp.subtree {
		lp.nodes[member].slot = slot
	}
}

func (lp *LP) unlink(r int32) {
	n := &lp.nodes[r]
	switch {
	case n.previous != none:
		lp.nodes[n.previous].next = n.next
	case n.parent != none:
		lp.nodes[n.parent].child = n.next
	}
	if n.next != none {
		lp.nodes[n.next].previous = n.previous
	}
	n.parent = none
	n.next = none
	n.previous = none
}

// hang makes r the root of its floating tree, by reversing the path above it, and ties it to parent.
func (lp *LP) hang(r, parent int32, sign int8, dual float64) {
	for r != none {
		n := &lp.nodes[r]
		above := n.parent
		aboveSign := -lp.sign[r]
		aboveDual := lp.dual[r]
		lp.unlink(r)
		n.parent = parent
		lp.sign[r] = sign
		lp.dual[r] = dual
		if parent != none {
			n.next = lp.nodes[parent].child
			if n.next != none {
				lp.nodes[n.next].previous = r
			}
			lp.nodes[parent].child = r
		}
		r, parent, sign, dual = above, r, aboveSign, aboveDual
	}
}
