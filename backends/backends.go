// Package backends says what robsat asks of a solver. Its subpackages hold the embedded one and the external ones.
package backends

import (
	"context"
	"errors"
	"io"

	"github.com/robsat/robsat/encode"
)

// Backend decides models that have no cost. robsat rechecks every assignment, but has to take "unsatisfiable" on trust.
type Backend interface {
	Name() string
	// Solve returns an assignment that meets the model, or nil if there is none. When the context ends it returns
	// promptly, with an error, and leaves nothing running. For results to repeat, so must its assignments.
	Solve(ctx context.Context, model *encode.Model) (encode.Assignment, error)
}

// Limited is a backend that can stop after an amount of work, which unlike a time is the same in every run.
type Limited interface {
	// SolveWithin is Solve, but fails with ErrOutOfWork after so many conflicts. It also returns how many it met.
	SolveWithin(ctx context.Context, model *encode.Model, conflicts int) (encode.Assignment, int, error)
}

// ErrOutOfWork says that a backend reached the limit on its work.
var ErrOutOfWork = errors.New("the limit on its work was reached")

// Prover is a backend that can justify "unsatisfiable".
type Prover interface {
	// Refute writes a refutation of the clauses to proof, as text in the DRAT format.
	Refute(ctx context.Context, cnf *encode.Model, proof io.Writer) error
}

// Error is a backend's failure: it is missing, it crashed, or it gave an answer that is wrong.
type Error struct {
	Backend string
	Err     error
}

func (e *Error) Error() string { return "backend " + e.Backend + ": " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }
