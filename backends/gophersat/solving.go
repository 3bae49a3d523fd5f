package gophersat

import (
	"github.com/crillab/gophersat/solver"

	"github.com/robsat/robsat/encode"
)

// Only ParsePBConstrs, New and Solve, on a fresh solver and on slices of its own, are relied on for an answer. In
// v1.4.0 Minimize, Optimal, AppendClause, Assume and CuttingPlanes all give wrong ones.

// problem is the constraints that a worker has been sent so far.
type problem []solver.PBConstr

// take adds a piece, and after the last one answers.
func (p *problem) take(r request, send func(reply)) {
	constraints := appendConstraints(*p, r.Constraints)
	*p = nil
	switch {
	case !r.Last:
		*p = constraints
	case r.Prove:
		send(prove(constraints, r.Vars, send))
	case r.Conflicts > 0:
		send(solveWithin(solver.New(solver.ParsePBConstrs(constraints)), r.Vars, r.Conflicts))
	default:
		send(solve(solver.New(solver.ParsePBConstrs(constraints)), r.Vars))
	}
}

func appendConstraints(constraints []solver.PBConstr, packed []int32) []solver.PBConstr {
	for len(packed) > 0 {
		length := int(packed[1])
		c := solver.PBConstr{AtLeast: int(packed[0]), Lits: make([]int, length), Weights: make([]int, length)}
		for i := range length {
			c.Weights[i] = int(packed[2+2*i])
			c.Lits[i] = int(packed[3+2*i])
		}
		constraints = append(constraints, c)
		packed = packed[2+2*length:]
	}
	return constraints
}

func solve(s *solver.Solver, vars int) reply {
	switch s.Solve() {
	case solver.Unsat:
		return reply{Verdict: encode.Unsatisfiable}
	case solver.Sat:
		values := make([]bool, vars) // its model lacks the variables that are in no constraint
		copy(values, s.Model())
		return reply{Verdict: encode.Satisfiable, Values: values}
	}
	panic("gophersat stopped without a verdict")
}

// learning is a search under way.
type learning struct {
	clauses   chan string // that it learns. The verdict is there once they have ended.
	verdict   reply
	abandoned bool
	ended     chan struct{}
}

func learn(s *solver.Solver, vars int) *learning {
	l := &learning{clauses: make(chan string, 256), ended: make(chan struct{})}
	s.Certified, s.CertChan = true, l.clauses
	go func() {
		defer close(l.ended)
		defer func() {
			if l.abandoned {
				_ = recover() // from sending the next clause
			}
		}()
		l.verdict = solve(s, vars)
		close(l.clauses)
	}()
	return l
}

// solveWithin counts conflicts by the clauses that they teach. After giving up, the worker must not be used again.
func solveWithin(s *solver.Solver, vars, limit int) reply {
	l := learn(s, vars)
	conflicts := 0
	for range l.clauses {
		conflicts++
		if conflicts > limit {
			l.abandon()
			return reply{Verdict: encode.Unknown, Conflicts: conflicts}
		}
	}
	l.verdict.Conflicts = conflicts
	return l.verdict
}

// problemToProve suits the faster solver if there are only clauses. That need not be trusted, because its proof is checked.
func problemToProve(constraints []solver.PBConstr, vars int) *solver.Problem {
	clauses := make([][]int, len(constraints))
	for i, c := range constraints {
		clauses[i] = c.Lits
		if c.AtLeast > 1 {
			return solver.ParsePBConstrs(constraints)
		}
	}
	return solver.ParseSliceNb(clauses, vars)
}

func prove(constraints []solver.PBConstr, vars int, send func(reply)) reply {
	l := learn(solver.New(problemToProve(constraints, vars)), vars)
	var proof []byte
	for line := range l.clauses {
		if line != "0" {
			proof = append(append(proof, line...), '\n')
		}
		if len(proof) >= pieceSize {
			send(reply{Proof: proof})
			proof = proof[:0]
		}
	}
	proof = append(proof, "0\n"...) // gophersat leaves it out when parsing alone finds the conflict
	l.verdict.Proof = proof
	return l.verdict
}
