package encode

import "context"

// Counting says how counts become clauses.
type Counting string

// The ways.
const (
	Totalizer    Counting = "totalizer" // propagates fully, and grows with the limit
	Adder        Counting = "adder"     // grows only with the terms, and propagates little
	AutoCounting Counting = "auto"      // for each count, the totalizer unless that would be far larger
)

// clauses takes the clauses of a translation, and numbers its new variables.
type clauses struct {
	vars   int
	emit   func([]Lit)
	clause []Lit
}

func (c *clauses) newVar() Lit {
	c.vars++
	return Lit(c.vars)
}

// add emits a clause, without the literals that are 0.
func (c *clauses) add(lits ...Lit) {
	c.clause = c.clause[:0]
	for _, l := range lits {
		if l != 0 {
			c.clause = append(c.clause, l)
		}
	}
	c.emit(c.clause)
}

// CNF is a model as clauses. They are made anew each time they are needed, and so take no memory.
type CNF struct {
	Vars, Len int
	model     *Model
}

// CNF measures the model's translation to clauses, and refuses one with more than maxLiterals (0 for the default).
// The variable after the model's own is always true, so that there is no empty clause and no empty file.
func (m *Model) CNF(ctx context.Context, maxLiterals int) (*CNF, error) {
	cnf := &CNF{model: m}
	size := newBudget(maxLiterals, len(m.Counts)+1)
	literals := 0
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
	t := &clauses{vars: m.Vars + 1, emit: func(clause []Lit) {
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
		m.translateCount(t, m.Counts[i])
		err = goOn()
	}
	return t.vars, err
}

func (m *Model) translateCount(out *clauses, c Count) {
	var cost []Lit
	if c.PlusCost {
		cost = m.Cost
	}
	if m.Counting == Adder || m.Counting == AutoCounting && !suitsTotalizer(c, len(cost)) {
		adder{out}.count(c, cost)
	} else {
		totalizer{out}.count(c, cost)
	}
}

// suitsTotalizer goes by the sums that a node may have, and the terms, whose product is about the totalizer's size.
func suitsTotalizer(c Count, costBits int) bool {
	const narrow, small = 8, 1000
	width := min(c.AtMost+costBits+1, totalWeight(c.Terms)-c.AtMost)
	return width <= narrow || width*len(c.Terms) <= small
}
