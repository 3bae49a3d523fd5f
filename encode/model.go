// Package encode states the search for a robust stable matching as pseudo-Boolean constraints, translates those to
// clauses, writes them for outside solvers, and reads such solvers' answers.
//
// In the models of Compact and Paper, the variables 1..R are the rotations 0..R-1 of package rotation. In that of Events
// the first variables are the pairs.
package encode

import (
	"fmt"
	"iter"
	"slices"

	"github.com/robsat/robsat/rotation"
)

// Lit is a variable, counted from 1, or its negation, as in DIMACS: -x is "not x".
type Lit int32

// Member returns the literal that says that rotation r is in the closed set.
func Member(r int32) Lit { return Lit(r + 1) }

// Var returns the number of the literal's variable.
func (l Lit) Var() int { return int(max(l, -l)) }

// Assignment holds the value of variable v at index v-1.
type Assignment []bool

// Holds reports whether a literal is true.
func (a Assignment) Holds(l Lit) bool { return a[l.Var()-1] == (l > 0) }

// Term is a literal with a positive weight.
type Term struct {
	Weight int
	Lit    Lit
}

// Count demands that the weights of its true terms add up to at most AtMost. No variable occurs in it twice.
type Count struct {
	If       Lit // the demand applies only when this is true; 0 for always
	Terms    []Term
	AtMost   int
	PlusCost bool // each true literal of the model's Cost raises AtMost by one
}

func totalWeight(terms []Term) (total int) {
	for _, t := range terms {
		total += t.Weight
	}
	return total
}

// Model is a set of constraints that belongs to no particular solver.
type Model struct {
	Vars    int
	Clauses [][]Lit
	Counts  []Count

	// A model with a Cost minimises b, which is Floor plus the number of true literals in Cost. Its clauses make each of
	// those imply the one before.
	Cost  []Lit
	Floor int

	// Counting says how the counts become clauses. "" is Totalizer.
	Counting Counting
	// LongHeader adds #equal= and intsize= to the first line of OPB. RoundingSat needs them to log a proof, and clasp refuses them.
	LongHeader bool
	Notes      []string // what the model is and what its variables mean, for the comments of a file
}

// Closure returns the model whose solutions are the closed subsets.
func Closure(order *rotation.Order) *Model {
	m := &Model{Vars: order.Len()}
	for r := range int32(order.Len()) {
		for _, q := range order.Predecessors(r) {
			m.Add(-Member(r), Member(q))
		}
	}
	return m
}

// NewVar adds a variable.
func (m *Model) NewVar() Lit {
	m.Vars++
	return Lit(m.Vars)
}

// Add adds a clause, in which no variable may occur twice. The empty clause makes the model unsatisfiable.
func (m *Model) Add(clause ...Lit) { m.Clauses = append(m.Clauses, clause) }

// Contradictory reports whether the model has the empty clause, so that no solver need be asked.
func (m *Model) Contradictory() bool {
	return slices.ContainsFunc(m.Clauses, func(clause []Lit) bool { return len(clause) == 0 })
}

// Inequalities yields every constraint as terms whose true ones must weigh at least a degree. The degree is positive,
// and the terms are new for each constraint. A constraint that always holds is left out.
func (m *Model) Inequalities() iter.Seq2[[]Term, int] {
	return func(yield func([]Term, int) bool) {
		for _, clause := range m.Clauses {
			terms := make([]Term, len(clause))
			for i, l := range clause {
				terms[i] = Term{1, l}
			}
			if !yield(terms, 1) {
				return
			}
		}
		for _, c := range m.Counts {
			if degree := totalWeight(c.Terms) - c.AtMost; degree > 0 && !yield(m.falseTerms(c, degree), degree) {
				return
			}
		}
	}
}

// falseTerms returns the ways in which a count can make up its degree.
func (m *Model) falseTerms(c Count, degree int) []Term {
	terms := make([]Term, 0, len(c.Terms)+1)
	if c.If != 0 {
		terms = append(terms, Term{degree, -c.If})
	}
	for _, t := range c.Terms {
		terms = append(terms, Term{min(t.Weight, degree), -t.Lit})
	}
	if c.PlusCost {
		for _, l := range m.Cost[:min(len(m.Cost), degree)] {
			terms = append(terms, Term{1, l})
		}
	}
	return terms
}

// Check returns an error unless the assignment meets every constraint.
func (m *Model) Check(values Assignment) error {
	if len(values) < m.Vars {
		return fmt.Errorf("it gives values to %d of %d variables", len(values), m.Vars)
	}
	for terms, degree := range m.Inequalities() {
		for _, t := range terms {
			if values.Holds(t.Lit) {
				degree -= t.Weight
			}
		}
		if degree > 0 {
			return fmt.Errorf("it breaks a constraint of %d literals", len(terms))
		}
	}
	return nil
}

// addCost adds the bits of a b from floor to ceiling. Solvers report no optimum without something to minimise, so there
// is always one bit.
func (m *Model) addCost(floor, ceiling int) {
	before := m.Vars
	m.Floor = floor
	for k := range max(ceiling-floor, 1) {
		m.Cost = append(m.Cost, m.NewVar())
		if k > 0 {
			m.Add(-m.Cost[k], m.Cost[k-1])
		}
	}
	m.noteVars(before, fmt.Sprintf("b exceeds %d, %d and so on", floor, floor+1))
}

func (m *Model) note(format string, args ...any) {
	m.Notes = append(m.Notes, fmt.Sprintf(format, args...))
}

// noteVars describes the variables that were added after the given number of them.
func (m *Model) noteVars(after int, meaning string) {
	if m.Vars > after {
		m.note("variables %d..%d: %s", after+1, m.Vars, meaning)
	}
}
