// Package run holds what the bundled heuristics share: the cost, the moves, and the rule for stopping.
package run

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/rotation"
)

// Run is one seeded run of a heuristic.
type Run struct {
	*plugins.Evaluator
	Random    *rand.Rand
	Best      rotation.Set
	Rotations int32

	ctx       context.Context
	task      *plugins.Task
	published bool
	starts    []rotation.Set
	bestCost  float64
	patience  int
	idle      int
	err       error
}

// New starts a run that ends after patience iterations without a better b. A published run costs a set by b alone and
// starts only from the paper's random solutions.
func New(ctx context.Context, task *plugins.Task, published bool, patience int) (*Run, error) {
	evaluator, err := plugins.NewEvaluator(ctx, task.Costs)
	r := &Run{
		Evaluator: evaluator, Random: task.Random(), Rotations: int32(task.Costs.Order().Len()),
		ctx: ctx, task: task, published: published, bestCost: math.MaxInt32, patience: patience,
	}
	if !published {
		r.starts = slices.Collect(presolve.Starts(task.Costs.Order()))
	}
	return r, err
}

// Next counts an iteration, and reports whether to go on.
func (r *Run) Next() bool {
	r.idle++
	lower, _ := r.task.Bounds()
	return r.Rotations > 0 && r.err == nil && !r.Cancelled() && r.idle <= r.patience && int(r.bestCost) > lower
}

// Cancelled reports whether the context has ended.
func (r *Run) Cancelled() bool { return r.ctx.Err() != nil }

// Err returns the host's objection to an offer, if any.
func (r *Run) Err() error { return r.err }

// Cost returns the cost of the current set.
func (r *Run) Cost() float64 {
	if r.published {
		return math.Floor(r.Evaluator.Cost())
	}
	return r.Evaluator.Cost()
}

// Keep notes the current set, which has the given cost, and offers it if its b is the best so far.
func (r *Run) Keep(cost float64) {
	if int(cost) < int(r.bestCost) {
		r.idle = 0
		_, r.err = r.task.Offer(r.Set())
	}
	if cost <= r.bestCost {
		r.Best = append(r.Best[:0], r.Set()...)
		r.bestCost = cost
	}
}

// Restart moves to a fresh solution: an even cut across the poset while there is an untried one, and after that the
// paper's random rotation with its predecessors.
func (r *Run) Restart() {
	if len(r.starts) > 0 {
		r.MoveTo(r.starts[0])
		r.starts = r.starts[1:]
		return
	}
	order := r.task.Costs.Order()
	set := order.Prefix(0)
	order.Toggle(set, r.Random.Int32N(r.Rotations), nil)
	r.MoveTo(set)
}

// BestNeighbour returns the first of the cheapest neighbours of the current set, with its cost.
func (r *Run) BestNeighbour() (best int32, cost float64) {
	cost = math.MaxInt32
	for _, neighbour := range r.Neighbours() {
		r.Toggle(neighbour)
		if c := r.Cost(); c < cost {
			best, cost = neighbour, c
		}
		r.Undo()
		if r.Cancelled() {
			break
		}
	}
	return best, cost
}
