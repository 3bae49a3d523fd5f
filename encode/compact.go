package encode

import (
	"context"

	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// Compact returns the paper's model with its defined variables substituted away, which leaves at most three for each
// rotation: whether it is in the set, and whether the repairs up and down from it are within the bound.
//
//	closed subset     s_r → s_q                 for each arc q → r
//	difference sets   up_p ∨ down_e             for each span (p, e)
//	counting          up_p → U_p(S) <= b + 1    and the same for down_e
func Compact(ctx context.Context, costs *repair.Costs, opts Options) (*Model, error) {
	f, err := newFrame(ctx, costs, opts)
	if err != nil {
		return nil, err
	}
	m := f.open(costs, "compact")
	before := m.Vars
	switch {
	case f.refuted:
	case f.known == nil:
		err = f.addPlainRows(ctx, m, costs, opts.MaxLiterals)
	default:
		f.addPresolvedRows(m)
	}
	if err != nil {
		return nil, err
	}
	m.noteVars(before, "one repair, up or down from one rotation, loses at most b + 1 pairs")
	return m, nil
}

// addPlainRows is part of the certificate format: what it adds, and in which order, must not change.
func (f *frame) addPlainRows(ctx context.Context, m *Model, costs *repair.Costs, maxLiterals int) error {
	roots := [2][]int32{repair.Roots(repair.Up, f.spans), repair.Roots(repair.Down, f.spans)}
	guards := [2]map[int32]Lit{{}, {}}
	size := newBudget(maxLiterals, len(roots[repair.Up])+len(roots[repair.Down]))
	for d := repair.Up; d <= repair.Down; d++ {
		for root, row := range costs.Rows(d, roots[d]) {
			if err := size.spend(ctx, len(row)); err != nil {
				return err
			}
			terms := make([]Term, len(row))
			for i, t := range row {
				terms[i] = Term{int(t.Weight), moves(d, t.Rotation)}
			}
			guards[d][root] = m.NewVar()
			m.Counts = append(m.Counts, f.within(guards[d][root], terms, 0))
		}
	}
	for _, span := range f.spans {
		var clause []Lit
		for d := repair.Up; d <= repair.Down; d++ {
			if span.Root(d) != rotation.None {
				clause = append(clause, guards[d][span.Root(d)])
			}
		}
		m.Add(clause...)
	}
	return nil
}

// addPresolvedRows leaves out the spans that have a repair which cannot overflow, and the rows that only they need.
func (f *frame) addPresolvedRows(m *Model) {
	known := f.known
	safe := make([]bool, len(known.Rows))
	for i := range known.Rows {
		moved, open := known.Load(&known.Rows[i])
		safe[i] = moved+open <= f.floor+1
	}
	guards := make([]Lit, len(known.Rows))
	for _, choice := range known.Choices {
		var rows []int32
		served := false
		for _, row := range choice {
			if known.RowValue(row) != presolve.No {
				rows = append(rows, row)
				served = served || safe[row]
			}
		}
		if served {
			continue
		}
		var clause []Lit
		for _, row := range rows {
			if guards[row] == 0 {
				guards[row] = f.addRow(m, &known.Rows[row])
			}
			clause = append(clause, guards[row])
		}
		m.Add(clause...)
	}
}

// addRow adds the part of a row that is still open, and returns its guard.
func (f *frame) addRow(m *Model, row *presolve.Row) Lit {
	guard := m.NewVar()
	moved, _ := f.known.Load(row)
	var terms []Term
	for _, cell := range row.Cells {
		switch l := moves(row.Direction, cell.Rotation); {
		case f.known.Rotations[cell.Rotation] != presolve.Open:
		case int(cell.Reach) > f.known.Limit:
			m.Add(-guard, -l)
		case cell.Weight > 0:
			terms = append(terms, Term{int(cell.Weight), l})
		}
	}
	m.Counts = append(m.Counts, f.within(guard, terms, moved))
	return guard
}
