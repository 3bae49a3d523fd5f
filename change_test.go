package robsat_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

// The old matching is any set of pairs at all, and a capacity changes on each side.
func TestRematchFromAnyOldMatchingMatchesTheOracle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	oracle.EachTied(t, 300, func(t *testing.T, s *oracle.Tied) {
		for _, m := range []*market.Market{s.Market, s.Market.AsListed()} {
			var old market.Matching
			for left := range m.Size(market.Left) {
				for _, right := range random.Perm(m.Size(market.Right))[:random.IntN(3)] {
					old = append(old, market.Pair{Left: left, Right: right})
				}
			}
			change := robsat.Change{
				CapacityLeft:  map[int]int{random.IntN(m.Size(market.Left)): random.IntN(2)},
				CapacityRight: map[int]int{random.IntN(m.Size(market.Right)): random.IntN(3)},
			}
			old = append(old, market.Matching(m.Pins()).Without(old)...)
			changed, _, err := change.Apply(m, nil)
			if err != nil && strings.Contains(err.Error(), "pins no longer fit") && m.Pins() != nil {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			after := oracle.NewTied(changed)
			withPins := slices.DeleteFunc(after.All, func(some market.Matching) bool { return len(market.Matching(m.Pins()).Without(some)) > 0 })
			fewest, unavoidable := oracle.Nearest(after.Stable, old, nil), oracle.Nearest(withPins, old, nil)
			got := testenv.Must(robsat.Rematch(t.Context(), m, old, change))
			if !after.IsStable(got.Matching) || len(got.Lost) != fewest || !got.Proved || got.Cost != fewest-unavoidable {
				t.Fatalf("from %v with %+v: got %+v, want %d lost, of which %d had to go", old, change, got, fewest, unavoidable)
			}
		}
	})
}

func TestApplyLeavesOutThoseWhoWithdraw(t *testing.T) {
	oracle.EachTied(t, 100, func(t *testing.T, s *oracle.Tied) {
		change := robsat.Change{WithdrawLeft: []int{0}, WithdrawRight: []int{0}}
		repaired := testenv.Must(robsat.Rematch(t.Context(), s.Market, s.Stable[0], change))
		changed, matching, err := change.Apply(s.Market, repaired.Matching)
		if err != nil {
			t.Fatal(err)
		}
		_, stays := changed.Find(market.Left, s.Market.Name(market.Left, 0))
		if stays || len(matching) != len(repaired.Matching) || !oracle.NewTied(changed).IsStable(matching) {
			t.Fatalf("%v became %v", repaired.Matching, matching)
		}
	})
}

func TestExplainFindsJustTheBlockingPairs(t *testing.T) {
	oracle.EachTied(t, 100, func(t *testing.T, s *oracle.Tied) {
		for _, matching := range []market.Matching{s.Stable[0], s.Stable[0][len(s.Stable[0])/2:]} {
			for side := market.Left; side <= market.Right; side++ {
				var blocking market.Matching
				for agent := range s.Market.Size(side) {
					for _, choice := range testenv.Must(robsat.Explain(s.Market, matching, side, agent)) {
						if choice.Reason == robsat.WouldAccept {
							blocking = append(blocking, side.Pair(agent, choice.Agent))
						}
					}
				}
				if want := testenv.Must(s.Market.BlockingPairs(matching)); len(blocking) != len(want) || len(blocking.Without(want)) > 0 {
					t.Fatalf("on the %s: got %v, want %v", side, blocking, want)
				}
			}
		}
	})
}

func TestAChangedPoolIsAPool(t *testing.T) {
	pool := testenv.Must(market.NewPool([]market.Agent{
		{Name: "a", Capacity: 1, Choices: []int32{1, 2, 3}}, {Name: "b", Capacity: 1, Choices: []int32{2, 0, 3}},
		{Name: "c", Capacity: 1, Choices: []int32{3, 1, 0}}, {Name: "d", Capacity: 1, Choices: []int32{2, 0, 1}},
	}))
	change := robsat.Change{WithdrawRight: []int{0}, Strike: []market.Pair{{Left: 3, Right: 1}}}
	changed, matching, err := change.Apply(pool, market.Matching{{Left: 0, Right: 1}, {Left: 2, Right: 3}})
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	if err := formats.WriteMarket(&text, changed, formats.Text); err != nil {
		t.Fatal(err)
	}
	if text.String() != "3\nb: c\nc: d b\nd: c\n" || !slices.Equal(matching, market.Matching{{Left: 1, Right: 2}}) {
		t.Errorf("got %v in\n%s", matching, &text)
	}
	if _, _, err := (robsat.Change{CapacityLeft: map[int]int{0: 2}}).Apply(pool, nil); !errors.Is(err, market.ErrPool) {
		t.Errorf("a capacity in a pool gave %v", err)
	}
}
