package improve

import (
	"testing"

	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
)

// The strains are kept up to date move by move, and a matching counts as stable on their word.
func TestTheStrainsOfEveryMoveMatchTheOracle(t *testing.T) {
	unstable := 0
	oracle.EachWithTeams(t, 200, func(t *testing.T, s *oracle.Tied) {
		f := &former{strains: newStrains(walkerAtTheSmallest(t, s))}
		for step := range 60 {
			f.Keep()
			f.move()
			f.accept(f.Random.IntN(3 * faultCost))
			matching := f.Snapshot()
			if !oracle.Has(s.All, matching) || s.IsStable(matching) != (f.total.faults == 0) {
				t.Fatalf("%v has %d faults", matching, f.total.faults)
			}
			if wanted := oracle.Wanted(s.Market, matching); len(wanted) != f.total.wanted {
				t.Fatalf("%v leaves %v wanted, and not %d", matching, wanted, f.total.wanted)
			}
			if step%5 > 0 || f.total.faults == 0 {
				continue
			}
			unstable++
			f.settle()
			if !s.IsStable(f.Snapshot()) {
				t.Fatalf("%v settled as %v, which is not stable", matching, f.Snapshot())
			}
		}
	})
	if unstable < testenv.Floor(200) {
		t.Errorf("only %d matchings had to settle", unstable)
	}
}
