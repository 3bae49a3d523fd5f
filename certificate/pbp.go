package certificate

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/paper/branch"
	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/internal/paper/relax"
	"github.com/robsat/robsat/internal/proof/cutting"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// wholeRow is a repair's row in the formula.
type wholeRow struct {
	id    int // 0 if it always holds, and so was left out
	guard encode.Lit
	terms []encode.Term // as an inequality has them, after the guard
}

// proofWriter words steps in the VeriPB format. Constraints are numbered from 1, the formula's first.
type proofWriter struct {
	out      *bufio.Writer
	order    *rotation.Order
	firstArc []int // by rotation: the number of the arc from its first predecessor
	whole    [2]map[int32]wholeRow
	last     int
}

// newProofWriter relies on the order of the plain model: a constant, the arcs, the spans, the rows up, the rows down.
func newProofWriter(w io.Writer, model *encode.Model, order *rotation.Order, spans []repair.Span) *proofWriter {
	p := &proofWriter{out: bufio.NewWriterSize(w, 1<<16), order: order, whole: [2]map[int32]wholeRow{{}, {}}, last: 1}
	for r := range int32(order.Len()) {
		p.firstArc = append(p.firstArc, p.last+1)
		p.last += len(order.Predecessors(r))
	}
	p.last += len(spans)
	counts := model.Counts
	for d := repair.Up; d <= repair.Down; d++ {
		for _, root := range repair.Roots(d, spans) {
			row := wholeRow{guard: counts[0].If}
			for terms := range (&encode.Model{Counts: counts[:1]}).Inequalities() {
				p.last++
				row.id, row.terms = p.last, terms[1:]
			}
			p.whole[d][root], counts = row, counts[1:]
		}
	}
	fmt.Fprintf(p.out, "%s\nf %d;\n", cutting.Header, p.last)
	return p
}

func name(l encode.Lit) string {
	if l < 0 {
		return "~x" + strconv.Itoa(l.Var())
	}
	return "x" + strconv.Itoa(l.Var())
}

// addend is a multiple of a constraint, by its number, or of the axiom that a literal is at least 0.
type addend struct {
	operand  string
	multiple int64
}

func (p *proofWriter) writeSum(addends []addend) (id int) {
	p.out.WriteString("pol")
	for i, a := range addends {
		p.out.WriteString(" " + a.operand)
		if a.multiple != 1 {
			p.out.WriteString(" " + strconv.FormatInt(a.multiple, 10) + " *")
		}
		if i > 0 {
			p.out.WriteString(" +")
		}
	}
	return p.endStep()
}

func (p *proofWriter) writeClause(lits []encode.Lit) (id int) {
	p.out.WriteString("rup")
	for _, l := range lits {
		p.out.WriteString(" 1 " + name(l))
	}
	p.out.WriteString(" >= 1")
	return p.endStep()
}

func (p *proofWriter) endStep() (id int) {
	p.out.WriteString(";\n")
	p.last++
	return p.last
}

func (p *proofWriter) writeDeletion(ids ...int) {
	fmt.Fprintf(p.out, "del id %s;\n", strings.Trim(fmt.Sprint(ids), "[]"))
}

// cutOff derives a row of the search from its whole row, by cancelling the terms that it lacks. The whole row stays: VeriPB
// promises less of a proof that deletes from the formula.
func (p *proofWriter) cutOff(row presolve.Row) wholeRow {
	whole := p.whole[row.Direction][row.Cells[0].Rotation]
	kept := make(map[int]bool)
	for _, cell := range row.Cells {
		kept[encode.Member(cell.Rotation).Var()] = true
	}
	addends := []addend{{strconv.Itoa(whole.id), 1}}
	for _, t := range whole.terms {
		if !kept[t.Lit.Var()] {
			addends = append(addends, addend{name(-t.Lit), int64(t.Weight)})
		}
	}
	if len(addends) == 1 {
		return whole
	}
	return wholeRow{id: p.writeSum(addends), guard: whole.guard}
}

func (p *proofWriter) writeLog(log branch.Log) {
	rows := make([]wholeRow, len(log.Rows))
	ids := make([]int, len(log.Steps))
	for i, row := range log.Rows {
		rows[i] = p.cutOff(row)
	}
	for i, step := range log.Steps {
		switch {
		case step.Sum != nil:
			ids[i] = p.writeSum(p.addends(step.Sum, rows))
		case step.Forget != nil:
			var spent []int
			for _, earlier := range step.Forget {
				spent = append(spent, ids[earlier])
			}
			p.writeDeletion(spent...)
		default:
			ids[i] = p.writeClause(denial(step.Nogood, rows))
		}
	}
}

func (p *proofWriter) addends(sum *relax.Sum, rows []wholeRow) (addends []addend) {
	for _, r := range sum.Rows {
		if id := rows[r.Row].id; id > 0 && r.Multiple > 0 {
			addends = append(addends, addend{strconv.Itoa(id), r.Multiple})
		}
	}
	for _, arc := range sum.Arcs {
		id := p.firstArc[arc.Later] + slices.Index(p.order.Predecessors(arc.Later), arc.Earlier)
		addends = append(addends, addend{strconv.Itoa(id), arc.Multiple})
	}
	if len(addends) == 0 {
		return []addend{{"1", 1}} // a step must derive something
	}
	return addends
}

// denial returns the clause that some facts do not all hold.
func denial(facts []presolve.Fact, rows []wholeRow) (lits []encode.Lit) {
	for _, fact := range facts {
		l := encode.Member(fact.Index)
		if fact.OfRow {
			l = rows[fact.Index].guard
		}
		if fact.Value == presolve.Yes {
			l = -l
		}
		lits = append(lits, l)
	}
	return lits
}

func (p *proofWriter) writeLearnt(dimacs []byte) {
	for line := range bytes.Lines(dimacs) {
		var lits []encode.Lit
		for field := range bytes.FieldsSeq(line) {
			if l, _ := strconv.Atoi(string(field)); l != 0 { // the checker would catch a bad one
				lits = append(lits, encode.Lit(l))
			}
		}
		if len(lits) > 0 {
			p.writeClause(lits)
		}
	}
}

func (p *proofWriter) conclude() error {
	fmt.Fprintf(p.out, "output NONE;\nconclusion UNSAT : %d;\nend pseudo-Boolean proof;\n", p.writeClause(nil))
	return p.out.Flush()
}
