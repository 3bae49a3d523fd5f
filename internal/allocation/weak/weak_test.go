package weak_test

import (
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/market"
)

func TestTheReductionMatchesTheOracle(t *testing.T) {
	dropped, fixed := 0, 0
	oracle.EachTied(t, 300, func(t *testing.T, s *oracle.Tied) {
		reduced := weak.New(s.Market).Reduce()
		for i, pair := range s.Market.AcceptablePairs() {
			inSome := slices.ContainsFunc(s.Stable, func(matching market.Matching) bool { return slices.Contains(matching, pair) })
			if reduced.Named(int32(i)) != pair || reduced.Dropped[i] && inSome || reduced.Fixed[i] && !oracle.Fixed(s.Stable, pair) {
				t.Fatalf("%v is misjudged", pair)
			}
			if reduced.Dropped[i] {
				dropped++
			} else if reduced.Fixed[i] {
				fixed++
			}
		}
		if bound := reduced.MostPairs(); bound < s.MostPairs() {
			t.Fatalf("the bound is %d, but there are %d pairs", bound, s.MostPairs())
		}
	})
	if dropped < 100 || fixed < 100 {
		t.Errorf("only %d pairs were dropped, and %d fixed", dropped, fixed)
	}
}
