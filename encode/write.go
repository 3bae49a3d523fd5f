package encode

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"strconv"
	"strings"
)

// Format is a file format that outside solvers read.
type Format string

// The formats.
const (
	FormatCNF      Format = "cnf"      // DIMACS, for a bounded model
	FormatWCNF     Format = "wcnf"     // classic weighted partial MaxSAT, with a p line
	FormatWCNF2022 Format = "wcnf2022" // the format of the MaxSAT Evaluations since 2022
	FormatOPB      Format = "opb"      // linear pseudo-Boolean, in the subset that every solver accepts
)

// ParseFormat returns the format with the given name.
func ParseFormat(name string) (Format, error) {
	switch f := Format(name); f {
	case FormatCNF, FormatWCNF, FormatWCNF2022, FormatOPB:
		return f, nil
	}
	return "", fmt.Errorf("%q is not a format: use cnf, wcnf, wcnf2022 or opb", name)
}

// Write streams the model to w. It writes nothing if the clauses would have more than maxLiterals (0 for the default).
func (m *Model) Write(ctx context.Context, w io.Writer, format Format, maxLiterals int) error {
	if _, err := ParseFormat(string(format)); err != nil {
		return err
	}
	if format == FormatCNF && len(m.Cost) > 0 {
		return errors.New("CNF cannot minimise: it needs a bound")
	}
	out := bufio.NewWriterSize(w, 1<<16)
	var err error
	if format == FormatOPB {
		err = m.writeOPB(ctx, out)
	} else {
		err = m.writeDIMACS(ctx, out, format, maxLiterals)
	}
	if err != nil {
		return err
	}
	return out.Flush()
}

// writeNotes keeps each note to one line of printable ASCII, so that no text in it can become a constraint.
func (m *Model) writeNotes(out *bufio.Writer, mark string) {
	for _, note := range m.Notes {
		if strings.ContainsFunc(note, func(r rune) bool { return r < ' ' || r > '~' }) {
			note = strconv.QuoteToASCII(note)
		}
		fmt.Fprintln(out, mark, note)
	}
	fmt.Fprintf(out, "%s variable %d: always true\n", mark, m.truth())
}

// objective returns the terms whose weight is b.
func (m *Model) objective() (terms []Term) {
	if m.Floor > 0 {
		terms = append(terms, Term{m.Floor, m.truth()})
	}
	for _, l := range m.Cost {
		terms = append(terms, Term{1, l})
	}
	return terms
}

func (m *Model) writeDIMACS(ctx context.Context, out *bufio.Writer, format Format, maxLiterals int) error {
	cnf, err := m.CNF(ctx, maxLiterals)
	if err != nil {
		return err
	}
	m.writeNotes(out, "c")
	if cnf.Vars > m.truth().Var() {
		fmt.Fprintf(out, "c variables %d..%d: partial sums of the counting constraints\n", m.truth()+1, cnf.Vars)
	}
	soft := m.objective()
	hard := ""
	switch top := totalWeight(soft) + 1; format {
	case FormatCNF:
		fmt.Fprintf(out, "p cnf %d %d\n", cnf.Vars, cnf.Len)
	case FormatWCNF:
		fmt.Fprintf(out, "p wcnf %d %d %d\n", cnf.Vars, cnf.Len+len(soft), top)
		hard = strconv.Itoa(top) + " "
	default:
		hard = "h "
	}
	var line []byte
	err = cnf.Each(ctx, func(clause []Lit) {
		line = append(line[:0], hard...)
		for _, l := range clause {
			line = append(strconv.AppendInt(line, int64(l), 10), ' ')
		}
		line = append(line, "0\n"...)
		out.Write(line)
	})
	for _, t := range soft {
		fmt.Fprintf(out, "%d %d 0\n", t.Weight, -t.Lit)
	}
	return err
}

func (m *Model) writeOPB(ctx context.Context, out *bufio.Writer) error {
	constraints := 1
	largestSum := max(totalWeight(m.objective()), 2)
	for terms, degree := range m.Inequalities() {
		constraints++
		largestSum = max(largestSum, writtenSum(terms, degree))
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	fmt.Fprintf(out, "* #variable= %d #constraint= %d", m.truth(), constraints)
	if m.LongHeader {
		fmt.Fprintf(out, " #equal= 0 intsize= %d", bits.Len(uint(largestSum)))
	}
	out.WriteByte('\n')
	m.writeNotes(out, "*")
	if len(m.Cost) > 0 {
		line, _ := appendSum([]byte("min: "), m.objective())
		fmt.Fprintf(out, "%s;\n", line)
	}
	fmt.Fprintf(out, "+1 x%d >= 1 ;\n", m.truth())
	var line []byte
	for terms, degree := range m.Inequalities() {
		if len(terms) == 0 {
			terms = []Term{{1, -m.truth()}}
		}
		var constant int
		line, constant = appendSum(line[:0], terms)
		line = append(strconv.AppendInt(append(line, ">= "...), int64(degree-constant), 10), " ;\n"...)
		out.Write(line)
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// writtenSum adds up the magnitudes of the numbers in a constraint's line.
func writtenSum(terms []Term, degree int) int {
	for _, t := range terms {
		if t.Lit < 0 {
			degree -= t.Weight
		}
	}
	return max(totalWeight(terms), 1) + max(degree, -degree)
}

// appendSum writes "not x" as 1 - x, because some solvers reject ~x and one misreads it. It returns the sum of those 1s.
func appendSum(line []byte, terms []Term) (_ []byte, constant int) {
	for _, t := range terms {
		sign := byte('+')
		if t.Lit < 0 {
			sign, constant = '-', constant+t.Weight
		}
		line = append(strconv.AppendInt(append(line, sign), int64(t.Weight), 10), " x"...)
		line = append(strconv.AppendInt(line, int64(t.Lit.Var()), 10), ' ')
	}
	return line, constant
}
