package weak_test

import (
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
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
	if dropped < testenv.Floor(100) || fixed < testenv.Floor(100) {
		t.Errorf("only %d pairs were dropped, and %d fixed", dropped, fixed)
	}
}

func TestTheReductionWithNoneWantedMatchesTheOracle(t *testing.T) {
	gained := 0
	oracle.EachWithTeams(t, 600, func(t *testing.T, s *oracle.Tied) {
		lists := weak.New(s.Market)
		reduced := lists.ReduceWithNoneWanted()
		for _, matching := range s.Stable {
			if len(oracle.Wanted(s.Market, matching)) > 0 {
				continue
			}
			for i, pair := range s.Market.AcceptablePairs() {
				if has := slices.Contains(matching, pair); has && reduced.Dropped[i] || !has && reduced.Fixed[i] {
					t.Fatalf("%v is misjudged, as %v shows", pair, matching)
				}
			}
			if bound := reduced.MostPairs(); bound < len(matching) {
				t.Fatalf("the bound is %d, but there is %v", bound, matching)
			}
		}
		if !slices.Equal(reduced.Dropped, lists.Reduce().Dropped) {
			gained++
		}
	})
	if gained < testenv.Floor(100) {
		t.Errorf("only %d markets were reduced further", gained)
	}
}

func TestTeamsMatchTheOracle(t *testing.T) {
	oracle.EachWithTeams(t, 100, func(t *testing.T, s *oracle.Tied) {
		lists := weak.New(s.Market)
		for _, matching := range s.All {
			state := weak.NewState(lists, matching)
			if wanted := oracle.Wanted(s.Market, matching); state.CountWanted() != len(wanted) {
				t.Fatalf("%v leaves %v wanted, and not %d", matching, wanted, state.CountWanted())
			}
			blocking := oracle.BlockingPairs(s.Market, matching)
			for i, pair := range s.Market.AcceptablePairs() {
				if state.Blocks(int32(i)) != slices.Contains(blocking, pair) {
					t.Fatalf("%v is misjudged in %v", pair, matching)
				}
			}
		}
	})
}
