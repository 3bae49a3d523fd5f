package certificate

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/proof/cutting"
	"github.com/robsat/robsat/internal/proof/rup"
)

// checker has been given a formula, and checks its refutation.
type checker interface {
	Check(ctx context.Context, proof io.Reader) (steps int, err error)
}

// storedLines reads a stored formula, which must be just the one that the market gives, since other checkers will go by it.
type storedLines struct {
	*bufio.Scanner
	comment string
	number  int
}

func newStoredLines(r io.Reader, comment string) *storedLines {
	lines := &storedLines{Scanner: bufio.NewScanner(r), comment: comment}
	lines.Buffer(nil, math.MaxInt32)
	return lines
}

// next returns the fields of the next line that is no comment, or nil.
func (s *storedLines) next() []string {
	for s.Scan() {
		s.number++
		if fields := strings.Fields(s.Text()); len(fields) > 0 && fields[0] != s.comment {
			return fields
		}
	}
	return nil
}

// finish takes whether all lines so far were as derived.
func (s *storedLines) finish(same bool) error {
	if !same || s.next() != nil {
		return cmp.Or(s.Err(), fmt.Errorf("line %d differs from the formula that this market gives", s.number))
	}
	return s.Err()
}

func loadCNF(ctx context.Context, stored io.Reader, model *encode.Model, maxLiterals int) (_ checker, clauses int, err error) {
	cnf, err := model.CNF(ctx, maxLiterals)
	if err != nil {
		return nil, 0, err
	}
	loaded := rup.NewChecker(cnf.Vars)
	lines := newStoredLines(stored, "c")
	same := strings.Join(lines.next(), " ") == fmt.Sprintf("p cnf %d %d", cnf.Vars, cnf.Len)
	err = cnf.Each(ctx, func(derived []encode.Lit) {
		if !same {
			return
		}
		clause, _ := rup.ParseClause(lines.next(), cnf.Vars) // a derived clause is never empty
		same = slices.EqualFunc(clause, derived, func(a int, b encode.Lit) bool { return a == int(b) })
		if same {
			loaded.Add(clause)
		}
	})
	return loaded, cnf.Len, cmp.Or(err, lines.finish(same))
}

func loadOPB(ctx context.Context, stored io.Reader, model *encode.Model, maxLiterals int) (_ checker, constraints int, err error) {
	var text bytes.Buffer
	if err := model.Write(ctx, &text, encode.FormatOPB, maxLiterals); err != nil {
		return nil, 0, err
	}
	loaded := cutting.NewChecker(model.Vars + 1)
	lines := newStoredLines(stored, "*")
	derived := newStoredLines(&text, "*")
	for fields := derived.next(); fields != nil && err == nil; fields = derived.next() {
		if !slices.Equal(fields, lines.next()) {
			return nil, 0, lines.finish(false)
		}
		constraints++
		err = loaded.AddLine(derived.Text())
	}
	return loaded, constraints, cmp.Or(err, lines.finish(true))
}
