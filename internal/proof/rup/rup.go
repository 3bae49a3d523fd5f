// Package rup checks a refutation in which each clause follows from those before it by unit propagation (Goldberg and
// Novikov, 2003), or is a resolution asymmetric tautology on its first literal (RAT), as steps that add variables are. It
// shares no code with any solver.
package rup

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Checker holds a formula and what has been derived from it.
type Checker struct {
	vars    int
	isTrue  []bool // by literal
	trail   []lit
	watches [][]watch // by the literal whose falsity wakes them
	lemmas  map[string]*clause
	added   map[int]int       // the variables that the proof has added, renumbered to follow the formula's
	having  map[lit][]*clause // for the literals of those variables
	refuted bool              // propagation alone reaches a conflict
}

// lit is 2v for the variable v and 2v+1 for its negation.
type lit uint32

type clause struct {
	lits    []lit // the first two are watched
	deleted bool
}

type watch struct {
	*clause
	blocker lit // another of its literals, whose truth spares a look at the clause
}

// NewChecker returns a checker for a formula over the variables 1..vars.
func NewChecker(vars int) *Checker {
	return &Checker{
		vars: vars, isTrue: make([]bool, 2*vars+2), watches: make([][]watch, 2*vars+2), lemmas: make(map[string]*clause),
		added: make(map[int]int), having: make(map[lit][]*clause),
	}
}

func normalise(dimacs []int) []lit {
	lits := make([]lit, len(dimacs))
	for i, l := range dimacs {
		lits[i] = lit(2 * l)
		if l < 0 {
			lits[i] = lit(-2*l + 1)
		}
	}
	slices.Sort(lits)
	return slices.Compact(lits)
}

func key(lits []lit) string {
	var b []byte
	for _, l := range lits {
		b = binary.AppendUvarint(b, uint64(l))
	}
	return string(b)
}

// Add adds a clause of the formula, with its literals as in DIMACS.
func (c *Checker) Add(dimacs []int) { c.attach(normalise(dimacs)) }

// attach simplifies a clause by what is known for good, and watches or propagates what is left.
func (c *Checker) attach(lits []lit) *clause {
	added := &clause{lits: slices.DeleteFunc(lits, func(l lit) bool { return c.isTrue[l^1] })}
	lits = added.lits
	switch {
	case c.refuted || slices.ContainsFunc(lits, func(l lit) bool { return c.isTrue[l] }):
	case len(lits) == 0:
		c.refuted = true
	case len(lits) == 1:
		c.assign(lits[0])
		c.refuted = !c.propagate(len(c.trail) - 1)
	default:
		c.watches[lits[0]] = append(c.watches[lits[0]], watch{added, lits[1]})
		c.watches[lits[1]] = append(c.watches[lits[1]], watch{added, lits[0]})
		for _, l := range lits {
			if int(l/2) > c.vars {
				c.having[l] = append(c.having[l], added)
			}
		}
	}
	return added
}

func (c *Checker) assign(l lit) {
	c.isTrue[l] = true
	c.trail = append(c.trail, l)
}

// propagate follows the trail from a position, and reports false at a conflict.
func (c *Checker) propagate(from int) bool {
	for ; from < len(c.trail); from++ {
		if !c.wake(c.trail[from] ^ 1) {
			return false
		}
	}
	return true
}

func (c *Checker) wake(falsified lit) (ok bool) {
	kept, ok := c.watches[falsified][:0], true
	for _, w := range c.watches[falsified] {
		if !ok || c.isTrue[w.blocker] {
			kept = append(kept, w)
			continue
		}
		if w.deleted {
			continue
		}
		lits := w.lits
		if lits[0] == falsified {
			lits[0], lits[1] = lits[1], lits[0]
		}
		w.blocker = lits[0]
		if i := slices.IndexFunc(lits[2:], func(l lit) bool { return !c.isTrue[l^1] }); i >= 0 {
			lits[1], lits[2+i] = lits[2+i], lits[1]
			c.watches[lits[1]] = append(c.watches[lits[1]], w)
			continue
		}
		kept = append(kept, w)
		ok = !c.isTrue[lits[0]^1]
		if ok && !c.isTrue[lits[0]] {
			c.assign(lits[0])
		}
	}
	c.watches[falsified] = kept
	return ok
}

// follows reports whether assuming a clause false leads to a conflict.
func (c *Checker) follows(lits []lit) bool {
	known, conflict := len(c.trail), c.refuted
	for _, l := range lits {
		conflict = conflict || c.isTrue[l]
		if !conflict && !c.isTrue[l^1] {
			c.assign(l ^ 1)
		}
	}
	conflict = conflict || !c.propagate(known)
	for _, l := range c.trail[known:] {
		c.isTrue[l] = false
	}
	c.trail = c.trail[:known]
	return conflict
}

// Check reads a proof in the textual DRAT format, and returns the number of its steps, or an error unless they are all
// RUP or RAT and reach the empty clause. Deletions only save time, so those of the formula's own clauses are passed over.
func (c *Checker) Check(ctx context.Context, proof io.Reader) (steps int, err error) {
	lines := bufio.NewScanner(proof)
	lines.Buffer(nil, math.MaxInt32)
	for number := 1; lines.Scan() && ctx.Err() == nil; number++ {
		fields := strings.Fields(lines.Text())
		if len(fields) == 0 || fields[0] == "c" {
			continue
		}
		deletion := fields[0] == "d"
		if deletion {
			fields = fields[1:]
		}
		dimacs, err := ParseClause(fields, math.MaxInt32)
		if err != nil {
			return 0, fmt.Errorf("line %d: %w", number, err)
		}
		c.renumber(dimacs)
		lits := normalise(dimacs)
		name := key(lits)
		switch lemma := c.lemmas[name]; {
		case deletion && lemma != nil:
			lemma.deleted = true
			delete(c.lemmas, name)
		case deletion:
		case !c.follows(lits) && (len(lits) == 0 || !c.resolves(lits, normalise(dimacs[:1])[0])):
			return 0, fmt.Errorf("line %d: the clause does not follow by unit propagation, and is not RAT", number)
		case len(lits) == 0:
			return steps + 1, nil
		default:
			c.lemmas[name] = c.attach(lits)
			steps++
		}
	}
	if err := errors.Join(lines.Err(), ctx.Err()); err != nil {
		return 0, err
	}
	return 0, errors.New("it ends before the empty clause")
}

// ParseClause reads the fields of a DIMACS line over the variables 1..vars.
func ParseClause(fields []string, vars int) ([]int, error) {
	if len(fields) == 0 || fields[len(fields)-1] != "0" {
		return nil, errors.New("the clause does not end in 0")
	}
	lits := make([]int, len(fields)-1)
	for i := range lits {
		var err error
		lits[i], err = strconv.Atoi(fields[i])
		if err != nil || lits[i] == 0 || lits[i] > vars || lits[i] < -vars {
			return nil, fmt.Errorf("%.40q is not a literal of the formula", fields[i])
		}
	}
	return lits, nil
}
