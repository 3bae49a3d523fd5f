package branch

import (
	"slices"

	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/internal/paper/relax"
)

// Log is the steps of a refutation, for a proof. Each follows from the earlier ones, the arcs, the spans and the rows by
// unit propagation, or is a sum. A nil Log notes nothing.
type Log struct {
	Steps []Step
	Rows  []presolve.Row // to which facts and sums refer

	assumed []presolve.Fact
	local   []int // the steps that serve only the branches that are open
	probed  map[[2]presolve.Fact]bool
}

// Step is one of: a sum, facts that cannot all hold, or earlier steps that are no longer needed.
type Step struct {
	Sum    *relax.Sum
	Nogood []presolve.Fact
	Forget []int
}

func (l *Log) probe(row, rotation presolve.Fact) {
	if both := [2]presolve.Fact{row, rotation}; !l.probed[both] {
		l.probed[both] = true
		l.Steps = append(l.Steps, Step{Nogood: both[:]})
	}
}

func (l *Log) noteSum(lp *relax.LP) {
	if l == nil {
		return
	}
	sum := lp.Sum()
	for i := range sum.Rows {
		sum.Rows[i].Row-- // the relaxation's first row is its own
	}
	l.local = append(l.local, len(l.Steps))
	l.Steps = append(l.Steps, Step{Sum: &sum})
}

// open notes a branch's assumption, and returns where its steps begin.
func (l *Log) open(fact presolve.Fact) (mark int) {
	if l == nil {
		return 0
	}
	l.assumed = append(l.assumed, fact)
	return len(l.local)
}

// close notes that the last branch to be opened is refuted, which leaves its steps without a use.
func (l *Log) close(mark int) {
	if l == nil {
		return
	}
	spent := slices.Clone(l.local[mark:])
	l.local = append(l.local[:mark], len(l.Steps))
	l.Steps = append(l.Steps, Step{Nogood: slices.Clone(l.assumed)})
	l.assumed = l.assumed[:len(l.assumed)-1]
	if len(spent) > 0 {
		l.Steps = append(l.Steps, Step{Forget: spent})
	}
}
