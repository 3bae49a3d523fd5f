package show

import (
	"strings"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

func TestABoundBetweenTheBoundsIsUndecided(t *testing.T) {
	found := &robsat.Assessment{Stable: true, Against: market.Strike, LowerBound: 3, B: 5, Events: []robsat.EventCost{}}
	for maxB, want := range map[int][2]string{2: {"false", "No:"}, 3: {"null", "Undecided:"}, 4: {"null", "Undecided:"}, 5: {"true", "Yes:"}} {
		var out strings.Builder
		for _, asJSON := range []bool{true, false} {
			printer := Printer{Out: &out, JSON: asJSON}
			if err := printer.Checked(Checked{Assessment: found, Setting: Setting{Term: new(term.Term)}, Size: 9, MaxB: &maxB}); err != nil {
				t.Fatal(err)
			}
		}
		for _, part := range []string{`"within_max_b":` + want[0], want[1], "(b is at most 5)"} {
			if !strings.Contains(out.String(), part) {
				t.Errorf("--max-b %d printed\n%s\nwithout %s", maxB, out.String(), part)
			}
		}
	}
}
