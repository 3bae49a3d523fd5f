// Package backends says what robsat asks of a solver. Its subpackages hold the embedded one and the external ones.
package backends

import (
	"context"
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

// Prover is a backend that can justify "unsatisfiable".
type Prover interface {
	// Refute writes a refutation of the clauses to proof, as text in the DRAT format, using RUP steps only.
	Refute(ctx context.Context, cnf *encode.Model, proof io.Writer) error
}

// Error is a backend's failure: it is missing, it crashed, or it gave an answer that is wrong.
type Error struct {
	Backend string
	Err     error
}

func (e *Error) Error() string { return "backend " + e.Backend + ": " + e.Err.Error() }

func (e *Error) Unwrap() error { return e.Err }
