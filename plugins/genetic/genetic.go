// Package genetic is the genetic algorithm of Genc, Siala, O'Sullivan and Simonin (IJCAI 2017), and the same authors'
// hybrid of it with local search (CPAIOR 2019).
package genetic

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/robsat/robsat/internal/allocation/improve"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/internal/run"
	"github.com/robsat/robsat/rotation"
)

// Options are the algorithm's parameters. Start from Defaults or HybridDefaults.
type Options struct {
	// Published follows the paper's experiments to the letter: fitness by b alone, a wholly random population, and no
	// crossover when the fittest is selected. Otherwise fitness has the tie-break of [plugins.Evaluator.Cost], a few
	// even cuts join the population, and every other mutation is a small one.
	Published bool `json:"published" toml:"published"`
	// Population is the number of solutions.
	Population int `json:"population" toml:"population"`
	// Mutation is the probability of a mutation in each iteration.
	Mutation float64 `json:"mutation" toml:"mutation"`
	// FitnessFloor is the fitness of the worst solution: the paper's c0.
	FitnessFloor float64 `json:"fitness_floor" toml:"fitness_floor"`
	// Patience is the number of iterations without a better b after which the search ends.
	Patience int `json:"patience" toml:"patience"`
}

// Defaults returns the papers' parameters for the genetic algorithm.
func Defaults() Options {
	return Options{Population: 30, Mutation: 0.8, FitnessFloor: 0.5, Patience: 10_000}
}

// HybridDefaults returns the papers' parameters for the hybrid.
func HybridDefaults() Options {
	o := Defaults()
	o.Mutation = 0.7
	return o
}

// Validate returns an error if a parameter is out of range.
func (o Options) Validate() error {
	switch {
	case o.Population < 2 || o.Patience < 1:
		return errors.New("population must be at least 2, and patience at least 1")
	case !(o.Mutation >= 0 && o.Mutation <= 1 && o.FitnessFloor > 0):
		return errors.New("mutation must be from 0 to 1, and fitness_floor above 0")
	}
	return nil
}

// New returns the heuristic "ga". As a plugin, it lets the task's options override the given ones. It is a
// [plugins.EventHeuristic] too, and as such goes by Population and Mutation alone.
func New(options Options) plugins.Heuristic { return heuristic("ga", options, false) }

// NewHybrid returns the heuristic "hybrid", which replaces each child by its best neighbour if that is better.
func NewHybrid(options Options) plugins.Heuristic { return heuristic("hybrid", options, true) }

func heuristic(name string, options Options, hybrid bool) plugins.Heuristic {
	onRotations := plugins.Func(name, func(ctx context.Context, task *plugins.Task) error {
		o := options
		if err := errors.Join(task.DecodeOptions(&o), o.Validate()); err != nil {
			return err
		}
		r, err := run.New(ctx, task, o.Published, o.Patience)
		if err != nil || r.Rotations == 0 {
			return err
		}
		p := population{Run: r, options: o, hybrid: hybrid}
		for len(p.members) < o.Population && !r.Cancelled() {
			r.Restart()
			p.admit()
		}
		for r.Next() {
			p.cross()
			if r.Random.Float64() < o.Mutation {
				p.mutate()
			}
		}
		return r.Err()
	})
	return run.WithEvents(onRotations, func(task *plugins.EventTask, w *improve.Walker, goal improve.Goal, work int64) error {
		o := options
		if err := errors.Join(task.DecodeOptions(&o), o.Validate()); err != nil {
			return err
		}
		return improve.Breed(w, goal, improve.Breeding{Population: o.Population, Mutation: o.Mutation, Hybrid: hybrid}, work, task.Offer)
	})
}

// member is a solution with its cost, which is computed once.
type member struct {
	set  rotation.Set
	cost float64
}

type population struct {
	*run.Run
	options Options
	hybrid  bool
	members []member // the fittest first
}

// admit adds the evaluator's current set.
func (p *population) admit() {
	m := member{slices.Clone(p.Set()), p.Cost()}
	p.Keep(m.cost)
	at, _ := slices.BinarySearchFunc(p.members, m.cost, func(other member, cost float64) int { return cmp.Compare(other.cost, cost) })
	p.members = slices.Insert(p.members, at, m)
}

// pick spins the roulette wheel.
func (p *population) pick() int {
	fitness := func(m member) float64 { return p.members[len(p.members)-1].cost + p.options.FitnessFloor - m.cost }
	total := 0.0
	for _, m := range p.members {
		total += fitness(m)
	}
	spin := total * p.Random.Float64()
	for i, m := range p.members {
		spin -= fitness(m)
		if spin < 0 {
			return i
		}
	}
	return len(p.members) - 1
}

// cross toggles each of two parents with a random rotation of the other, and drops the two least fit.
func (p *population) cross() {
	i := p.pick()
	j := p.pick()
	parents := [2]rotation.Set{p.members[i].set, p.members[j].set}
	if slices.Equal(parents[0], parents[1]) || p.options.Published && min(i, j) == 0 {
		return
	}
	for k, parent := range parents {
		p.MoveTo(parent)
		p.Toggle(p.randomMember(parents[1-k]))
		if p.hybrid {
			if best, cost := p.BestNeighbour(); cost < p.Cost() {
				p.Toggle(best)
			}
		}
		p.admit()
	}
	p.members = p.members[:len(p.members)-2]
}

// randomMember returns a random rotation of a set, or any rotation if it is empty.
func (p *population) randomMember(set rotation.Set) int32 {
	empty := !slices.Contains(set, true)
	for {
		if r := p.Random.Int32N(p.Rotations); set[r] || empty {
			return r
		}
	}
}

// mutate toggles a random rotation in a solution other than the fittest.
func (p *population) mutate() {
	i := p.pick()
	if i == 0 {
		return
	}
	p.MoveTo(p.members[i].set)
	if p.options.Published || p.Random.IntN(2) == 0 {
		p.Toggle(p.Random.Int32N(p.Rotations))
	} else {
		p.Toggle(p.RandomNeighbour(p.Random))
	}
	p.members = slices.Delete(p.members, i, i+1)
	p.admit()
}
