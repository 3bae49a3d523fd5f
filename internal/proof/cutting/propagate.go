// Package cutting checks a refutation in cutting planes, in the part of the VeriPB 3.0 format that robsat writes: sums of
// multiples (pol), reverse unit propagation (rup) and deletion (del id). It shares no code with any solver, and refuses
// a number that could overflow.
package cutting

import (
	"cmp"
	"slices"
)

// lit is 2v for the variable v and 2v+1 for its negation.
type lit uint32

type term struct {
	weight int64 // positive
	lit    lit
}

// inequality demands that its true terms weigh at least its degree. No variable is in it twice.
type inequality struct {
	terms  []term
	degree int64
}

// occurrence is a literal's weight in a constraint, which is given by its index.
type occurrence struct {
	weight     int64
	constraint int
}

// propagator holds constraints, and what follows from them by unit propagation.
type propagator struct {
	isTrue      []bool // by literal
	occurrences [][]occurrence
	open        [][]term // by constraint: the terms that were undecided when it came, the heaviest first
	slack       []int64  // by constraint: by how much its terms that are not false exceed its degree
	trail       []lit
	counted     int    // how much of the trail the slacks allow for
	refuted     bool   // propagation alone reaches a conflict
	isReason    []bool // by constraint: it has forced a literal without any assumption
	isAssuming  bool
}

func newPropagator(lits int) propagator {
	return propagator{isTrue: make([]bool, lits), occurrences: make([][]occurrence, lits)}
}

// attach adds a constraint and propagates it. It reports false at a conflict.
func (p *propagator) attach(c inequality) bool {
	index := len(p.open)
	slack := -c.degree
	open := make([]term, 0, len(c.terms))
	for _, t := range c.terms {
		if p.isTrue[t.lit^1] {
			continue
		}
		slack += t.weight
		if !p.isTrue[t.lit] {
			open = append(open, t)
			p.occurrences[t.lit] = append(p.occurrences[t.lit], occurrence{t.weight, index})
		}
	}
	slices.SortFunc(open, func(a, b term) int { return cmp.Compare(b.weight, a.weight) })
	p.open = append(p.open, open)
	p.slack = append(p.slack, slack)
	p.isReason = append(p.isReason, false)
	return p.force(index) && p.propagate()
}

// detach takes a constraint out of propagation. What it has forced stays.
func (p *propagator) detach(index int) {
	for _, t := range p.open[index] {
		list := p.occurrences[t.lit]
		at := len(list) - 1
		for list[at].constraint != index {
			at--
		}
		p.occurrences[t.lit] = slices.Delete(list, at, at+1)
	}
	p.open[index] = nil
}

// force makes true each literal that a constraint cannot do without.
func (p *propagator) force(index int) bool {
	slack := p.slack[index]
	for _, t := range p.open[index] {
		if t.weight <= slack {
			break
		}
		if !p.isTrue[t.lit] && !p.isTrue[t.lit^1] {
			p.isTrue[t.lit] = true
			p.trail = append(p.trail, t.lit)
			p.isReason[index] = p.isReason[index] || !p.isAssuming
		}
	}
	return slack >= 0
}

func (p *propagator) propagate() (ok bool) {
	for ok = true; ok && p.counted < len(p.trail); p.counted++ {
		for _, o := range p.occurrences[p.trail[p.counted]^1] {
			p.slack[o.constraint] -= o.weight
			ok = ok && p.force(o.constraint)
		}
	}
	return ok
}

// follows reports whether assuming some literals false leads to a conflict.
func (p *propagator) follows(clause []term) bool {
	known, conflict := len(p.trail), p.refuted
	p.isAssuming = true
	for _, t := range clause {
		conflict = conflict || p.isTrue[t.lit]
		if !conflict && !p.isTrue[t.lit^1] {
			p.isTrue[t.lit^1] = true
			p.trail = append(p.trail, t.lit^1)
		}
	}
	conflict = conflict || !p.propagate()
	for i := known; i < len(p.trail); i++ {
		p.isTrue[p.trail[i]] = false
		if i < p.counted {
			for _, o := range p.occurrences[p.trail[i]^1] {
				p.slack[o.constraint] += o.weight
			}
		}
	}
	p.trail = p.trail[:known]
	p.counted = min(p.counted, known)
	p.isAssuming = false
	return conflict
}
