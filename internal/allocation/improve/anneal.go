package improve

import (
	"errors"
	"fmt"

	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/base/work"
	"github.com/robsat/robsat/market"
)

// Why a heuristic takes no part. Each has ErrPassedOver in its chain.
var (
	ErrPassedOver    = errors.New("was passed over")
	ErrOnlyRotations = fmt.Errorf("it knows only rotations, and %w: ties, strikes and withdrawals have none", ErrPassedOver)
	ErrOnlyEvents    = fmt.Errorf("it knows only ties, strikes and withdrawals, and %w", ErrPassedOver)
	ErrNoSupervisors = fmt.Errorf("it knows no supervisors, and %w", ErrPassedOver)
	ErrNoMinimums    = fmt.Errorf("it knows no minimums, and %w", ErrPassedOver)
)

// Work returns the measure of what is spent on a market: up to about eight seconds, and less on a small one.
func Work(l *weak.Lists) int64 {
	if l.Supervised() {
		return min(work.PerPair*int64(len(l.Pairs)), work.Supervised)
	}
	return min(work.PerPair*int64(len(l.Pairs)), work.Heuristic)
}

// Offer takes a matching that is better than the last.
type Offer func(market.Matching) error

// Bundled marks the heuristics that are part of robsat. They end after counted work, so no clock has to stop them.
type Bundled struct{}

func (Bundled) isBundled() {}

// IsBundled reports whether a heuristic embeds Bundled.
func IsBundled(heuristic any) bool {
	_, ok := heuristic.(interface{ isBundled() })
	return ok
}

// Anneal spends up to three times its work on more pairs, and then half its work on a smaller b, with a few offers on the way.
// On strict lists, where all have one size, b gets all its work.
func Anneal(w *Walker, goal Goal, work int64, offer Offer) error {
	slices := 24
	share := work / int64(slices)
	if !w.Strict() {
		slices /= 2
	}
	if err := advance(w, goal, aimed, 2*work, offer); err != nil || goal.ignoresB() {
		return err
	}
	temperatures := []float64{0.3, 0.3, 1.5} // the hot slices get a small market out of a dead end
	s := newSteadier(w, goal.Against)
	s.start(min(w.Size, goal.Pairs))
	for slice := range slices {
		before := s.b
		s.steady(goal.B, share, temperatures[slice%len(temperatures)])
		if s.b < before {
			if err := offer(w.Matching(s.best)); err != nil {
				return err
			}
		}
	}
	return nil
}

// Gauge returns a function that quickly gives a b for the walker's matching, which may be too high.
func Gauge(w *Walker, against market.Event) func() int {
	t := newTally(w, against, work.Steadying)
	return func() int {
		t.aim(0)
		return t.highest()
	}
}
