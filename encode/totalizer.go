package encode

import "context"

// totalizer translates counts to clauses with the generalised totalizer (Joshi, Martins and Manquinho, 2015): a
// balanced tree whose nodes have a variable for each sum that their terms can reach.
//
// A node keeps only the sums that can still decide its count, so with n terms of total weight W and the limit k it has
// at most w = min(k + 1, W - k) variables. A count takes O(n·w) clauses when its weights are 1, and O(n·w²) at worst.
// Unit propagation is as strong as on the count itself.
//
// The clauses and their order are part of the certificate format, and must not change.
type totalizer struct {
	vars   int
	emit   func([]Lit)
	clause []Lit
}

// atLeast is a literal that is true whenever some terms weigh at least sum. The zero value is always true.
type atLeast struct {
	sum int
	lit Lit
}

// add emits a clause, without the literals that are 0.
func (t *totalizer) add(lits ...Lit) {
	t.clause = t.clause[:0]
	for _, l := range lits {
		if l != 0 {
			t.clause = append(t.clause, l)
		}
	}
	t.emit(t.clause)
}

func (t *totalizer) count(c Count, cost []Lit) {
	if !c.PlusCost {
		cost = nil
	}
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
func (t *totalizer) sums(terms []Term, ignored, highest int) []atLeast {
	sums := []atLeast{{}}
	total := totalWeight(terms)
	if total <= ignored {
		return sums
	}
	if len(terms) == 1 {
		return append(sums, atLeast{min(total, highest), terms[0].Lit})
	}
	first, second := terms[:len(terms)/2], terms[len(terms)/2:]
	left, right := t.sums(first, ignored-totalWeight(second), highest), t.sums(second, ignored-totalWeight(first), highest)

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
				t.vars++
				*output = Lit(t.vars)
			}
			if t.add(-a.lit, -b.lit, *output); sum == highest {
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

// CNF is a model as clauses. They are made anew each time they are needed, and so take no memory.
type CNF struct {
	Vars, Len int
	model     *Model
}

// CNF measures the model's translation to clauses, and refuses one with more than maxLiterals (0 for the default).
// The variable after the model's own is always true, so that there is no empty clause and no empty file.
func (m *Model) CNF(ctx context.Context, maxLiterals int) (*CNF, error) {
	cnf, size, literals := &CNF{model: m}, newBudget(maxLiterals, len(m.Counts)+1), 0
	var err error
	cnf.Vars, err = m.translate(func(clause []Lit) { cnf.Len, literals = cnf.Len+1, literals+len(clause) }, func() error {
		defer func() { literals = 0 }()
		return size.spend(ctx, literals)
	})
	return cnf, err
}

// Each calls visit with each clause in turn, until the context ends. The slice is valid only during the call.
func (c *CNF) Each(ctx context.Context, visit func(clause []Lit)) error {
	_, err := c.model.translate(visit, ctx.Err)
	return err
}

func (m *Model) truth() Lit { return Lit(m.Vars + 1) }

// translate emits the clauses, and asks after each part whether to go on.
func (m *Model) translate(emit func([]Lit), goOn func() error) (vars int, err error) {
	t := totalizer{vars: m.Vars + 1, emit: func(clause []Lit) {
		if len(clause) == 0 {
			clause = []Lit{-m.truth()}
		}
		emit(clause)
	}}
	t.add(m.truth())
	for _, clause := range m.Clauses {
		t.emit(clause)
	}
	err = goOn()
	for i := 0; i < len(m.Counts) && err == nil; i++ {
		t.count(m.Counts[i], m.Cost)
		err = goOn()
	}
	return t.vars, err
}
