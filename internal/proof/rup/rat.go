package rup

import "slices"

// renumber makes room for the variables that a proof adds, however large their numbers.
func (c *Checker) renumber(dimacs []int) {
	for i, l := range dimacs {
		v := max(l, -l)
		if v <= c.vars {
			continue
		}
		if c.added[v] == 0 {
			c.added[v] = len(c.isTrue) / 2
			c.isTrue = append(c.isTrue, false, false)
			c.watches = append(c.watches, nil, nil)
		}
		dimacs[i] = c.added[v] * (l / v)
	}
}

// resolves reports whether a clause's every resolvent on a pivot follows by unit propagation. A model of the formula can
// then be made one of the clause too, by making the pivot true.
func (c *Checker) resolves(lits []lit, pivot lit) bool {
	if c.isTrue[pivot^1] {
		return false // a unit clause that is not stored
	}
	for _, other := range c.clausesWith(pivot ^ 1) {
		resolvent := append(slices.DeleteFunc(slices.Clone(other.lits), func(l lit) bool { return l == pivot^1 }), lits...)
		if !other.deleted && !c.follows(resolvent) {
			return false
		}
	}
	return true
}

// clausesWith leaves out those that are satisfied for good.
func (c *Checker) clausesWith(l lit) (all []*clause) {
	if int(l/2) > c.vars {
		return c.having[l]
	}
	for _, watches := range c.watches {
		for _, w := range watches {
			if slices.Contains(w.lits, l) {
				all = append(all, w.clause)
			}
		}
	}
	return all
}
