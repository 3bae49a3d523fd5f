// Package localsearch is the local search of Genc, Siala, O'Sullivan and Simonin (IJCAI 2017), and a faster form of it.
package localsearch

import (
	"context"
	"errors"

	"github.com/robsat/robsat/internal/allocation/improve"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/internal/run"
)

// Options are the search's parameters. Start from Defaults.
type Options struct {
	// Published follows the paper to the letter: always the best neighbour, by b alone, and random restarts. Otherwise
	// the search takes each neighbour that is better, with the tie-break of [plugins.Evaluator.Cost], and most restarts
	// are from near the best solution.
	Published bool `json:"published" toml:"published"`
	// RestartAfter is the most iterations between two restarts.
	RestartAfter int `json:"restart_after" toml:"restart_after"`
	// Patience is the number of iterations without a better b after which the search ends.
	Patience int `json:"patience" toml:"patience"`
}

// Defaults returns the paper's parameters, for the faster form.
func Defaults() Options { return Options{RestartAfter: 50, Patience: 10_000} }

// Validate returns an error if a parameter is out of range.
func (o Options) Validate() error {
	if o.RestartAfter < 1 || o.Patience < 1 {
		return errors.New("restart_after and patience must be at least 1")
	}
	return nil
}

// New returns the heuristic "ls". As a plugin, it lets the task's options override the given ones. It is a
// [plugins.EventHeuristic] too, and as such anneals, whatever the options.
func New(options Options) plugins.Heuristic {
	onRotations := plugins.Func("ls", func(ctx context.Context, task *plugins.Task) error {
		o := options
		if err := errors.Join(task.DecodeOptions(&o), o.Validate()); err != nil {
			return err
		}
		r, err := run.New(ctx, task, o.Published, o.Patience)
		if err != nil {
			return err
		}
		search(r, o)
		return r.Err()
	})
	return run.WithEvents(onRotations, func(task *plugins.EventTask, w *improve.Walker, goal improve.Goal, work int64) error {
		return improve.Anneal(w, goal, work, task.Offer)
	})
}

func search(r *run.Run, o Options) {
	const freshEvery = 8 // restarts, in the faster form
	step := sweep
	if o.Published {
		step = steepest
	}
	for restarts := 0; r.Next(); restarts++ {
		if o.Published || restarts%freshEvery == 0 {
			r.Restart()
		} else {
			kick(r)
		}
		cost := r.Cost()
		r.Keep(cost)
		for i := 0; i < o.RestartAfter && r.Next(); i++ {
			before := cost
			cost = step(r, cost)
			if cost >= before {
				break
			}
			r.Keep(cost)
		}
	}
}

// steepest moves to the best neighbour if that is better, and returns the cost of where it ends.
func steepest(r *run.Run, cost float64) float64 {
	best, bestCost := r.BestNeighbour()
	if bestCost >= cost {
		return cost
	}
	r.Toggle(best)
	return bestCost
}

// sweep toggles each neighbour in random order, and takes back those that make things worse.
func sweep(r *run.Run, cost float64) float64 {
	neighbours := r.Neighbours()
	r.Random.Shuffle(len(neighbours), func(i, j int) { neighbours[i], neighbours[j] = neighbours[j], neighbours[i] })
	for _, neighbour := range neighbours {
		r.Toggle(neighbour)
		if c := r.Cost(); c <= cost {
			cost = c
		} else {
			r.Undo()
		}
		if r.Cancelled() {
			break
		}
	}
	return cost
}

// kick moves a few random steps away from the best solution.
func kick(r *run.Run) {
	const farthest = 64
	r.MoveTo(r.Best)
	for range 1 + r.Random.IntN(farthest) {
		r.Toggle(r.RandomNeighbour(r.Random))
	}
}
