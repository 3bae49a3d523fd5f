package gophersat

import (
	"fmt"

	"github.com/robsat/robsat/encode"
)

// request is one piece of a problem. Pieces keep the host's memory small and its cancellation prompt.
type request struct {
	Constraints []int32 // for each: its degree, its length, then that many weights and literals in turn
	Last        bool
	Vars        int
	Prove       bool
	Conflicts   int // after which to give up, or 0
}

// reply is a piece of a proof, or the verdict.
type reply struct {
	Proof     []byte
	Verdict   encode.Verdict
	Values    []bool
	Conflicts int // counted only under a limit
}

const (
	largestDegree = 1 << 30
	pieceSize     = 1 << 16
)

type sender struct {
	to      func(request) error
	pending []int32
	err     error
}

func (s *sender) inequality(terms []encode.Term, degree int) {
	s.pending = append(s.pending, int32(degree), int32(len(terms)))
	for _, t := range terms {
		s.pending = append(s.pending, int32(t.Weight), int32(t.Lit))
	}
	s.flushIfFull()
}

func (s *sender) clause(lits []encode.Lit) {
	s.pending = append(s.pending, 1, int32(len(lits)))
	for _, l := range lits {
		s.pending = append(s.pending, 1, int32(l))
	}
	s.flushIfFull()
}

func (s *sender) flushIfFull() {
	if len(s.pending) < pieceSize {
		return
	}
	if s.err == nil {
		s.err = s.to(request{Constraints: s.pending})
	}
	s.pending = s.pending[:0]
}

func (s *sender) finish(last request) error {
	if s.err != nil {
		return s.err
	}
	last.Constraints, last.Last = s.pending, true
	return s.to(last)
}

// model sends a model's inequalities, and then the request about them.
func (s *sender) model(model *encode.Model, r request) error {
	for terms, degree := range model.Inequalities() {
		if degree > largestDegree {
			return fmt.Errorf("a constraint has the degree %d, and gophersat is sound only up to %d", degree, largestDegree)
		}
		s.inequality(terms, degree)
		if s.err != nil {
			break
		}
	}
	return s.finish(r)
}
