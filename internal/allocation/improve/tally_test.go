package improve

import (
	"math/rand/v2"
	"testing"

	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/market"
)

// The tally redoes few repairs after a step, so the others must still hold.
func TestEveryStepIsStableAndEveryRepairStillHolds(t *testing.T) {
	oracle.EachTied(t, 90, func(t *testing.T, s *oracle.Tied) {
		for _, against := range oracle.Events {
			w := NewWalker(t.Context(), weak.New(s.Market), s.Stable[0], rand.New(rand.NewPCG(1, 2)))
			tally := newTally(w, against, 1e6)
			tally.aim(0)
			for range 20 {
				w.Keep()
				w.Step(w.Random.Int32N(w.Lefts), 0.5)
				if w.Random.IntN(4) == 0 {
					w.augment(nil)
				}
				if !tally.update(w.Random.IntN(3)) {
					w.Undo(0)
				}
				if matching := w.Snapshot(); !s.IsStable(matching) || tally.highest() < s.Robustness(matching, against) && against != market.Break {
					t.Fatalf("%s: %v is not stable, or has a b above %d", against, matching, tally.highest())
				}
			}
		}
	})
}
