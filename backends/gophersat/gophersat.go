// Package gophersat is the embedded backend.
//
// gophersat v1.4.0 cannot be cancelled, and two of its solvers in one process share a buffer and can prove a
// satisfiable formula unsatisfiable. So it runs in worker processes, one solver at a time in each. A worker is the
// importing program started again: this package's init takes it over before main, and no other binary is needed.
package gophersat

import (
	"bufio"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/system/child"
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
	return b.ask(ctx, io.Discard, func(out *sender) error {
		for terms, degree := range model.Inequalities() {
			if degree > largestDegree {
				return fmt.Errorf("a constraint has the degree %d, and gophersat is sound only up to %d", degree, largestDegree)
			}
			out.inequality(terms, degree)
			if out.err != nil {
				break
			}
		}
		return out.finish(model.Vars, false)
	})
}

// Refute writes a RUP refutation of the model's clauses.
func (b *Backend) Refute(ctx context.Context, model *encode.Model, proof io.Writer) error {
	cnf, err := model.CNF(ctx, 0)
	if err != nil {
		return err
	}
	values, err := b.ask(ctx, proof, func(out *sender) error {
		if err := cnf.Each(ctx, out.clause); err != nil {
			return err
		}
		return out.finish(cnf.Vars, true)
	})
	if values != nil {
		return errors.New("the formula to refute is satisfiable")
	}
	return err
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

func (b *Backend) ask(ctx context.Context, proof io.Writer, send func(*sender) error) (encode.Assignment, error) {
	w, err := b.take()
	if err != nil {
		return nil, err
	}
	spared := context.AfterFunc(ctx, w.process.Kill)
	values, err := w.exchange(send, proof)
	if !spared() || err != nil {
		w.close()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return nil, fmt.Errorf("the worker failed: %w%s", err, w.stderr.Remark())
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.idle = append(b.idle, w)
	return values, nil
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

type worker struct {
	process  *child.Process
	output   *os.File
	requests *gob.Encoder
	replies  *gob.Decoder
	stderr   child.Tail
}

func startWorker() (*worker, error) {
	cmd, err := child.Self(workerRole)
	if err != nil {
		return nil, err
	}
	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, theirs, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	w := &worker{output: output, requests: gob.NewEncoder(input), replies: gob.NewDecoder(bufio.NewReader(output))}
	cmd.Stdout, cmd.Stderr = theirs, &w.stderr
	w.process, err = child.Start(cmd, false)
	if err = errors.Join(err, theirs.Close()); err != nil {
		return nil, errors.Join(fmt.Errorf("cannot start a worker: %w", err), output.Close())
	}
	return w, nil
}

func (w *worker) close() {
	w.process.Kill()
	_ = w.output.Close() // it was only read
}

func (w *worker) exchange(send func(*sender) error, proof io.Writer) (encode.Assignment, error) {
	if err := send(&sender{to: w.requests}); err != nil {
		return nil, err
	}
	for {
		var r reply
		if err := w.replies.Decode(&r); err != nil {
			return nil, err
		}
		if _, err := proof.Write(r.Proof); err != nil {
			return nil, err
		}
		switch r.Verdict {
		case encode.Satisfiable:
			return append(encode.Assignment{}, r.Values...), nil
		case encode.Unsatisfiable:
			return nil, nil
		}
	}
}
