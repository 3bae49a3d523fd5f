package improve

import (
	"errors"

	"github.com/robsat/robsat/internal/events/weak"
	"github.com/robsat/robsat/market"
)

// ErrOnlyRotations is why a heuristic takes no part.
var ErrOnlyRotations = errors.New("it knows only rotations, and was passed over: ties, strikes and withdrawals have none")

// Goal is what a heuristic is after: first pairs, up to some number, and then a small b.
type Goal struct {
	Against market.Event
	Pairs   int // more than this are worth nothing
	B       int // less than this cannot be had, with so many pairs
}

// floor returns the b to be content with, at a size.
func (g Goal) floor(pairs int) int {
	if pairs >= g.Pairs {
		return g.B
	}
	return 0
}

// Work returns how much a heuristic spends on a market: up to about eight seconds, and less on a small one.
func Work(l *weak.Lists) int64 {
	const forEachPair, most = 150_000, 1_800_000_000
	return min(forEachPair*int64(len(l.Pairs)), most)
}

// Offer takes a matching that is better than the last.
type Offer func(market.Matching) error

// Anneal spends up to half its work on more pairs and the rest on a smaller b, with a few offers on the way.
func Anneal(w *Walker, goal Goal, work int64, offer Offer) error {
	const slices = 24
	temperatures := []float64{0.3, 0.3, 1.5} // the hot slices get a small market out of a dead end
	g, slice := newGrower(w), 0
	for ; slice < slices/2 && len(g.best) < goal.Pairs; slice++ {
		before := len(g.best)
		if g.grow(goal.Pairs, work/slices); len(g.best) > before {
			if err := offer(w.Matching(g.best)); err != nil {
				return err
			}
		}
	}
	w.Become(g.best)
	s := newSteadier(w, goal.Against)
	for s.start(min(w.Size, goal.Pairs)); slice < slices; slice++ {
		before := s.b
		if s.steady(goal.floor(s.pairs), work/slices, temperatures[slice%len(temperatures)]); s.b < before {
			if err := offer(w.Matching(s.best)); err != nil {
				return err
			}
		}
	}
	return nil
}

// Enlarge returns the largest matching that some work finds, or the first that has enough pairs.
func Enlarge(w *Walker, enough int, work int64) market.Matching {
	g := newGrower(w)
	g.grow(enough, work)
	return w.Matching(g.best)
}

// Gauge returns a function that quickly gives a b for the walker's matching, which may be too high.
func Gauge(w *Walker, against market.Event) func() int {
	t := newTally(w.State, against, steadyEffort)
	return func() int {
		t.aim(w.ctx, 0)
		return t.highest()
	}
}
