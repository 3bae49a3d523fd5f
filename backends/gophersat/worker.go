package gophersat

import (
	"bufio"
	"encoding/gob"
	"os"

	"github.com/crillab/gophersat/solver"

	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/system/child"
)

// Only ParsePBConstrs, New and Solve, on a fresh solver and on slices of its own, are relied on for an answer. In
// v1.4.0 Minimize, Optimal, AppendClause, Assume and CuttingPlanes all give wrong ones.

const workerRole = "robsat-gophersat-worker"

func init() { child.Play(workerRole, serve) }

// serve answers problems until its input ends, which also interrupts a search: the host is then gone.
func serve() {
	requests := make(chan request)
	go func() {
		for input := gob.NewDecoder(bufio.NewReader(os.Stdin)); ; {
			var r request
			if input.Decode(&r) != nil {
				os.Exit(0)
			}
			requests <- r
		}
	}()
	output := gob.NewEncoder(os.Stdout)
	send := func(r reply) {
		if output.Encode(r) != nil {
			os.Exit(0)
		}
	}
	var constraints []solver.PBConstr
	for r := range requests {
		if constraints = appendConstraints(constraints, r.Constraints); !r.Last {
			continue
		}
		switch {
		case r.Prove:
			send(prove(constraints, r.Vars, send))
		case r.Conflicts > 0:
			send(solveWithin(solver.New(solver.ParsePBConstrs(constraints)), r.Vars, r.Conflicts))
		default:
			send(solve(solver.New(solver.ParsePBConstrs(constraints)), r.Vars))
		}
		constraints = nil
	}
}

func appendConstraints(constraints []solver.PBConstr, packed []int32) []solver.PBConstr {
	for len(packed) > 0 {
		length := int(packed[1])
		c := solver.PBConstr{AtLeast: int(packed[0]), Lits: make([]int, length), Weights: make([]int, length)}
		for i := range length {
			c.Weights[i], c.Lits[i] = int(packed[2+2*i]), int(packed[3+2*i])
		}
		constraints, packed = append(constraints, c), packed[2+2*length:]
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

// learn starts a search, and returns the clauses that it learns. The verdict is there once they have ended.
func learn(s *solver.Solver, vars int) (learnt <-chan string, verdict *reply) {
	s.Certified, s.CertChan, verdict = true, make(chan string, 256), new(reply)
	go func() {
		*verdict = solve(s, vars)
		close(s.CertChan)
	}()
	return s.CertChan, verdict
}

// solveWithin counts conflicts by the clauses that they teach. After giving up, the worker must not be used again.
func solveWithin(s *solver.Solver, vars, limit int) reply {
	learnt, verdict := learn(s, vars)
	conflicts := 0
	for range learnt {
		if conflicts++; conflicts > limit {
			return reply{Verdict: encode.Unknown, Conflicts: conflicts}
		}
	}
	verdict.Conflicts = conflicts
	return *verdict
}

// problemToProve suits the faster solver if there are only clauses. That need not be trusted, because its proof is checked.
func problemToProve(constraints []solver.PBConstr, vars int) *solver.Problem {
	clauses := make([][]int, len(constraints))
	for i, c := range constraints {
		if clauses[i] = c.Lits; c.AtLeast > 1 {
			return solver.ParsePBConstrs(constraints)
		}
	}
	return solver.ParseSliceNb(clauses, vars)
}

func prove(constraints []solver.PBConstr, vars int, send func(reply)) reply {
	learnt, verdict := learn(solver.New(problemToProve(constraints, vars)), vars)
	var proof []byte
	for line := range learnt {
		if line != "0" {
			proof = append(append(proof, line...), '\n')
		}
		if len(proof) >= pieceSize {
			send(reply{Proof: proof})
			proof = proof[:0]
		}
	}
	proof = append(proof, "0\n"...) // gophersat leaves it out when parsing alone finds the conflict
	verdict.Proof = proof
	return *verdict
}
