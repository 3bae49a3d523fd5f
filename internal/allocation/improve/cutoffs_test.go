package improve

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

func walkerAtTheSmallest(t *testing.T, s *oracle.Tied) *Walker {
	smallest := slices.MinFunc(s.Stable, func(a, b market.Matching) int { return len(a) - len(b) })
	return NewWalker(t.Context(), weak.New(s.Market), smallest, rand.New(rand.NewPCG(1, 2)))
}

func TestTermsThatAreMetGiveAStableMatching(t *testing.T) {
	met := 0
	oracle.EachTied(t, 300, func(t *testing.T, s *oracle.Tied) {
		c := newCutoffs(walkerAtTheSmallest(t, s), true)
		for step := 0; step < 100 && len(c.movable) > 0; step++ {
			c.Keep()
			if step%4 == 0 && !c.admit(c.walker.Random.Int32N(c.Lefts)) || !c.move() {
				c.Undo()
			}
			c.Pay(math.MaxInt)
			if c.Owed > 0 {
				continue
			}
			met++
			if matching := c.Matching(c.Members()); !s.IsStable(matching) {
				t.Fatalf("%v meets the limits %v, and is not stable", matching, c.Limit)
			}
		}
	})
	if met < testenv.Floor(2000) {
		t.Errorf("only %d terms were met", met)
	}
}

func TestEnlargeReachesTheLargest(t *testing.T) {
	grown, missed := 0, 0
	oracle.EachTied(t, 600, func(t *testing.T, s *oracle.Tied) {
		w := walkerAtTheSmallest(t, s)
		best := s.Contenders(nil)
		if !oracle.Has(best, w.Snapshot()) {
			grown++
		}
		goal := Goal{Pairs: len(best[0]), Wanted: len(oracle.Wanted(s.Market, best[0]))}
		matching := Enlarge(w, goal, 1e6)
		if !s.IsStable(matching) || !oracle.Has(best, matching) && !s.Market.HasMinimums() {
			t.Fatalf("got %v, want one as good as %v", matching, best[0])
		}
		if !oracle.Has(best, matching) {
			missed++
		}
	})
	if grown < testenv.Floor(100) || missed > 6 { // of 300
		t.Errorf("%d matchings had to grow, and %d with minimums fell short", grown, missed)
	}
}

func TestFreshStartsOfferOnlyLargerStableMatchings(t *testing.T) {
	offers := 0
	oracle.EachTied(t, 300, func(t *testing.T, s *oracle.Tied) {
		w := walkerAtTheSmallest(t, s)
		size := w.Size
		offer := func(matching market.Matching) error {
			if !s.IsStable(matching) || len(matching) <= size {
				t.Fatalf("%v is unstable, or has no more than %d pairs", matching, size)
			}
			size = len(matching)
			offers++
			return nil
		}
		const outOfReach, work = weak.Open, 50_000
		if err := newGrower(w, outOfReach, aimed, offer).startAfresh(work); err != nil || w.Size != size {
			t.Fatalf("got %v, and a walker with %d pairs where %d were offered", err, w.Size, size)
		}
		if size != s.MostPairs() && !s.Market.HasMinimums() {
			t.Fatalf("got %d pairs, want %d", size, s.MostPairs())
		}
	})
	if offers < testenv.Floor(50) {
		t.Errorf("only %d matchings were offered", offers)
	}
}

func closed(m *market.Market, matching market.Matching) []int {
	return testenv.Must(m.Teams(matching)).Closed
}

func TestRerankNearlyAlwaysFindsTheBestRanks(t *testing.T) {
	improvable, missed := 0, 0
	oracle.EachTied(t, 300, func(t *testing.T, s *oracle.Tied) {
		w := walkerAtTheSmallest(t, s)
		var costs []int32
		for _, ranks := range w.GivenRanks() {
			costs = append(costs, ranks[market.Right])
		}
		size, before := w.Size, total(costs, w.Members())
		least := before
		for _, other := range s.Stable {
			if len(other) == size && slices.Equal(closed(s.Market, other), closed(s.Market, w.Snapshot())) {
				least = min(least, total(costs, w.Numbers(other)))
			}
		}
		Rerank(w, market.Strike, size, costs, 300_000)
		if !s.IsStable(w.Snapshot()) || w.Size != size || total(costs, w.Members()) > before {
			t.Fatalf("%v is unstable, of another size or dearer", w.Snapshot())
		}
		if least < before {
			improvable++
		}
		if least < total(costs, w.Members()) {
			missed++
		}
	})
	if improvable < testenv.Floor(50) || 10*missed > improvable {
		t.Errorf("%d of %d matchings did not get the best ranks", missed, improvable)
	}
}
