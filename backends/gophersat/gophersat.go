// Package gophersat is the embedded backend.
//
// gophersat v1.4.0 cannot be cancelled, and two of its solvers in one process share a buffer and can prove a
// satisfiable formula unsatisfiable. So it runs in worker processes, one solver at a time in each. A worker is the
// importing program started again: this package's init takes it over before main, and no other binary is needed.
// In a browser there are no processes, and one solver at a time runs in the program itself.
package gophersat

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/encode"
)

// Backend runs gophersat. The zero value is ready, goroutines may share it, and Close ends its idle workers.
type Backend struct {
	mu   sync.Mutex
	idle []*worker
}

// Name returns "gophersat".
func (*Backend) Name() string { return "gophersat" }

// Solve returns an assignment that meets the model, or nil if there is none.
func (b *Backend) Solve(ctx context.Context, model *encode.Model) (encode.Assignment, error) {
	values, _, err := b.SolveWithin(ctx, model, 0)
	return values, err
}

// SolveWithin is Solve with a limit on the conflicts, or 0 for none.
func (b *Backend) SolveWithin(ctx context.Context, model *encode.Model, conflicts int) (encode.Assignment, int, error) {
	r, err := b.ask(ctx, io.Discard, func(out *sender) error {
		return out.model(model, request{Vars: model.Vars, Conflicts: conflicts})
	})
	switch {
	case err != nil || r.Verdict == encode.Unsatisfiable:
		return nil, r.Conflicts, err
	case r.Verdict == encode.Unknown:
		return nil, r.Conflicts, backends.ErrOutOfWork
	}
	return append(encode.Assignment{}, r.Values...), r.Conflicts, nil
}

// Refute writes a RUP refutation of the model's clauses.
func (b *Backend) Refute(ctx context.Context, model *encode.Model, proof io.Writer) error {
	cnf, err := model.CNF(ctx, 0)
	if err != nil {
		return err
	}
	r, err := b.ask(ctx, proof, func(out *sender) error {
		if err := cnf.Each(ctx, out.clause); err != nil {
			return err
		}
		return out.finish(request{Vars: cnf.Vars, Prove: true})
	})
	if r.Verdict == encode.Satisfiable {
		return errors.New("the formula to refute is satisfiable")
	}
	return err
}

// SolveLogged is Solve that writes the clauses which it learns, in DIMACS. They follow from the model's inequalities by unit
// propagation, and where there is no assignment they end in the empty clause.
func (b *Backend) SolveLogged(ctx context.Context, model *encode.Model, learnt io.Writer) (encode.Assignment, error) {
	r, err := b.ask(ctx, learnt, func(out *sender) error { return out.model(model, request{Vars: model.Vars, Prove: true}) })
	if err != nil || r.Verdict == encode.Unsatisfiable {
		return nil, err
	}
	return append(encode.Assignment{}, r.Values...), nil
}

// Close ends the workers. The backend starts new ones if it is used again.
func (b *Backend) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	for _, w := range b.idle {
		w.close()
	}
	b.idle = nil
}

func (b *Backend) ask(ctx context.Context, proof io.Writer, send func(*sender) error) (reply, error) {
	w, err := b.take()
	if err != nil {
		return reply{}, err
	}
	spared := context.AfterFunc(ctx, w.close)
	r, err := w.exchange(send, proof)
	if !spared() || err != nil {
		w.close()
		return reply{}, cmp.Or(ctx.Err(), fmt.Errorf("the worker failed: %w", err))
	}
	if r.Verdict == encode.Unknown {
		w.close() // its search cannot be stopped otherwise
		return r, nil
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.idle = append(b.idle, w)
	return r, nil
}

func (b *Backend) take() (*worker, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if last := len(b.idle) - 1; last >= 0 {
		w := b.idle[last]
		b.idle = b.idle[:last]
		return w, nil
	}
	return startWorker()
}
