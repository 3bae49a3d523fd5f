package market_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

func TestLeftOptimalIsTheBestStableMatchingForTheLeft(t *testing.T) {
	oracle.Each(t, 200, func(t *testing.T, s oracle.Sample) {
		rankSum := func(matching market.Matching) (sum int) {
			for _, p := range matching {
				sum += oracle.Rank(s.Market, market.Left, p.Left, p.Right)
			}
			return sum
		}
		want := slices.MinFunc(s.Stable, func(a, b market.Matching) int { return rankSum(a) - rankSum(b) })
		if got := s.Market.LeftOptimal(); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestBlockingPairsMatchTheDefinition(t *testing.T) {
	oracle.Each(t, 200, func(t *testing.T, s oracle.Sample) {
		stable := s.Stable[len(s.Stable)/2]
		for dropped := range stable {
			got, err := s.Market.BlockingPairs(stable[dropped:])
			if want := oracle.BlockingPairs(s.Market, stable[dropped:]); err != nil || !slices.Equal(got, want) {
				t.Fatalf("got %v, %v, want %v", got, err, want)
			}
		}
	})
}

func TestRanksOfSparseAndDenseMarkets(t *testing.T) {
	for _, hospitals := range []int{4, 60} {
		m, err := generate.Sparse(50, hospitals, 2, 3, 1)
		if err != nil {
			t.Fatal(err)
		}
		for l := range m.Size(market.Left) {
			for r := range hospitals {
				byLeft, byRight := m.Ranks(market.Pair{Left: l, Right: r})
				if byLeft != oracle.Rank(m, market.Left, l, r) || byRight != oracle.Rank(m, market.Right, r, l) {
					t.Fatalf("%d hospitals: wrong ranks %d, %d for (%d, %d)", hospitals, byLeft, byRight, l, r)
				}
			}
		}
	}
}

func untidy(t *testing.T) *market.Market {
	t.Helper()
	var b market.Builder
	b.Add(market.Left, "a", 1, "X", "X", "Y")
	b.Add(market.Left, "b", 1, "X")
	b.Add(market.Right, "X", 1, "b", "a", "b")
	b.Add(market.Right, "Y", 1, "b")
	m, err := b.Market()
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestUntidyEntriesAreCounted(t *testing.T) {
	m := untidy(t)
	if got, want := m.Repeated(), (market.Entries{Count: 2}); got != want {
		t.Errorf("repeated: got %+v, want %+v", got, want)
	}
	if got, want := m.OneSided(), (market.Entries{Count: 2, Choice: 1}); got != want {
		t.Errorf("one-sided: got %+v, want %+v", got, want)
	}
}

func TestImpossibleMatchingsAreRefused(t *testing.T) {
	for reason, second := range map[string]market.Pair{
		"do not both list": {Left: 0, Right: 1}, "paired twice": {Left: 1, Right: 0},
		"capacity of 1": {Left: 0, Right: 0}, "does not have": {Left: 0, Right: 2},
	} {
		_, err := untidy(t).BlockingPairs(market.Matching{{Left: 1, Right: 0}, second})
		if bad, ok := errors.AsType[*market.PairError](err); !ok || bad.Index != 1 || !strings.Contains(bad.Reason, reason) {
			t.Errorf("want %q at the second pair, got %v", reason, err)
		}
	}
}

func TestBadAgentsAreRefused(t *testing.T) {
	for reason, left := range map[string][]market.Agent{
		"named":    {{Name: "a"}, {Name: "a"}},
		"negative": {{Name: "a", Capacity: -1}},
		"agent 1,": {{Name: "a", Choices: []int32{1}}},
	} {
		if _, err := market.New(left, []market.Agent{{Name: "X"}}); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("want %q, got %v", reason, err)
		}
	}
}

func TestTies(t *testing.T) {
	var b market.Builder
	b.AddTied(market.Left, "a", 1, []string{"X", "Y", "X"}, []string{"Y", "Z"}, []string{"W"})
	for _, name := range []string{"X", "Y", "Z", "W"} {
		b.Add(market.Right, name, 1, "a")
	}
	m := testenv.Must(b.Market())
	tiers := func(m *market.Market) string { return fmt.Sprint(slices.Collect(m.Tiers(market.Left, 0))) }
	changed := m.Without(func(p market.Pair) bool { return p.Right == 0 })
	if got := tiers(m) + tiers(m.AsListed()) + tiers(changed); got != "[[0 1] [2] [3]][[0] [1] [2] [3]][[1] [2] [3]]" || changed.HasTies() {
		t.Errorf("got %s", got)
	}
	for right, want := range []int{1, 1, 3, 4} {
		if rank, _ := m.Ranks(market.Pair{Right: right}); rank != want {
			t.Errorf("choice %d has the rank %d", right, rank)
		}
	}
	for _, ties := range [][]market.Tie{{{To: 3}}, {{Agent: 1}}, {{Side: 2}}, {{To: 2}, {From: 1, To: 2}}} {
		if _, err := market.NewTied([]market.Agent{{Choices: []int32{0, 1}}}, []market.Agent{{Name: "X"}, {Name: "Y"}}, ties); err == nil {
			t.Errorf("%v was accepted", ties)
		}
	}
}

func TestWeakStabilityMatchesTheOracle(t *testing.T) {
	oracle.EachTied(t, 90, func(t *testing.T, s *oracle.Tied) {
		for _, stable := range s.Stable {
			for _, matching := range []market.Matching{stable, stable[len(stable)/2:]} {
				if got := testenv.Must(s.Market.BlockingPairs(matching)); !slices.Equal(got, oracle.BlockingPairs(s.Market, matching)) {
					t.Fatalf("%v is blocked by %v", matching, got)
				}
			}
		}
	})
}
