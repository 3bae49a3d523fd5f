package depth_test

import (
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/allocation/depth"
	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/market"
)

func TestCostsMatchTheOracle(t *testing.T) {
	oracle.EachTied(t, 150, func(t *testing.T, s *oracle.Tied) {
		lists := weak.New(s.Market)
		for i := 0; i < len(s.Stable); i += 1 + len(s.Stable)/4 {
			searcher := depth.New(weak.NewState(lists, s.Stable[i]))
			for _, against := range oracle.Events {
				for _, hit := range searcher.Members() {
					if !searcher.Spares(against, hit) {
						checkEvent(t, s, searcher, against, hit)
					}
				}
			}
		}
	})
}

func checkEvent(t *testing.T, s *oracle.Tied, searcher *depth.Searcher, against market.Event, hit int32) {
	matching, pair, trouble := searcher.Snapshot(), searcher.Named(hit), searcher.Event(nil, against, hit)
	want, repairs := s.Cost(matching, against, pair), s.Repairs(oracle.Gone(against, pair), trouble.CanBlock)
	// Too little work must leave bounds that hold.
	for _, work := range []int64{-1, 100, 400, 1e7} {
		cost := searcher.ByChains(trouble, nil)
		searcher.Narrow(t.Context(), &cost, trouble, 0, work)
		exact := work == 1e7 || searcher.ChainsAreExact(trouble)
		if cost.Lower > want || cost.Upper < want || exact && cost.Upper != want || work == 1e7 && cost.Lower != want {
			t.Fatalf("%s at %v in %v: got %d..%d, want %d", against, pair, matching, cost.Lower, cost.Upper, want)
		}
		for _, changed := range cost.Changes {
			searcher.Flip(changed)
		}
		repair := searcher.Snapshot()
		searcher.Undo(0)
		if cost.Upper != depth.NoRepair && !oracle.Has(repairs, repair) || !slices.Equal(searcher.Snapshot(), matching) {
			t.Fatalf("%s at %v in %v: %v is no repair", against, pair, matching, repair)
		}
	}
}
