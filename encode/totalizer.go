package encode

// totalizer translates counts to clauses with the generalised totalizer (Joshi, Martins and Manquinho, 2015): a
// balanced tree whose nodes have a variable for each sum that their terms can reach.
//
// A node keeps only the sums that can still decide its count, so with n terms of total weight W and the limit k it has
// at most w = min(k + 1, W - k) variables. A count takes O(n·w) clauses when its weights are 1, and O(n·w²) at worst.
// Unit propagation is as strong as on the count itself.
//
// The clauses and their order are part of the certificate format, and must not change.
type totalizer struct{ *clauses }

// atLeast is a literal that is true whenever some terms weigh at least sum. The zero value is always true.
type atLeast struct {
	sum int
	lit Lit
}

func (t totalizer) count(c Count, cost []Lit) {
	allowed := c.AtMost + len(cost)
	sums := []atLeast{{}}
	if allowed >= 0 && len(c.Terms) > 0 {
		sums = t.sums(c.Terms, c.AtMost, allowed+1)
	}
	for _, reached := range sums {
		switch {
		case reached.sum > allowed:
			t.add(-c.If, -reached.lit)
		case reached.sum > c.AtMost:
			t.add(-c.If, -reached.lit, cost[reached.sum-c.AtMost-1])
		}
	}
}

// sums returns, in rising order, the empty sum and each sum above ignored that the terms can reach. All sums from
// highest up count as highest.
func (t totalizer) sums(terms []Term, ignored, highest int) []atLeast {
	sums := []atLeast{{}}
	total := totalWeight(terms)
	if total <= ignored {
		return sums
	}
	if len(terms) == 1 {
		return append(sums, atLeast{min(total, highest), terms[0].Lit})
	}
	first, second := terms[:len(terms)/2], terms[len(terms)/2:]
	left := t.sums(first, ignored-totalWeight(second), highest)
	right := t.sums(second, ignored-totalWeight(first), highest)

	ignored = max(ignored, 0)
	outputs := make([]Lit, min(total, highest)-ignored)
	for _, a := range left {
		for _, b := range right {
			sum := min(a.sum+b.sum, highest)
			if sum <= ignored {
				continue
			}
			output := &outputs[sum-ignored-1]
			if *output == 0 {
				*output = t.newVar()
			}
			t.add(-a.lit, -b.lit, *output)
			if sum == highest {
				break // b's greater sums imply this one
			}
		}
	}
	for i, output := range outputs {
		if output == 0 {
			continue
		}
		if below := sums[len(sums)-1].lit; below != 0 {
			t.add(-output, below)
		}
		sums = append(sums, atLeast{ignored + 1 + i, output})
	}
	return sums
}
