package report

import (
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

func TestWithdrawalsThatTakeLongAreLeftOutWithANote(t *testing.T) {
	testenv.Slow(t)
	for size, wantNotes := range map[int]int{50: 0, 1500: 1} {
		m := testenv.Must(generate.Uniform(size, 1))
		result := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{}))
		p := page{Result: result, Against: market.Break, Subject: result.Matching, Data: newData(term.Of(m).Allocate(result.Matching))}
		if err := p.addTroubles(t.Context(), m, 0); err != nil {
			t.Fatal(err)
		}
		if repairs := len(p.Troubles[1].Repairs); len(p.Notes) != wantNotes || repairs != size*(1-wantNotes) || p.Measure.B != result.B {
			t.Errorf("size %d: %d withdrawals, b = %d and the notes %q", size, repairs, p.Measure.B, p.Notes)
		}
	}
}
