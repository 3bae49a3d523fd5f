package ceiling_test

import (
	"strings"
	"testing"

	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/allocation/ceiling"
	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

func lowered(t *testing.T, reduced weak.Reduced) (bound int) {
	bound = len(reduced.Pairs) + 1
	ceiling.Lower(t.Context(), reduced, bound, 1e8, func(size int) bool {
		bound = size - 1
		return true
	})
	return bound
}

func TestTheBoundMatchesTheOracle(t *testing.T) {
	oracle.EachTied(t, 600, func(t *testing.T, s *oracle.Tied) {
		exact := !strings.Contains(t.Name(), "many-to-many")
		if bound := lowered(t, weak.New(s.Market).Reduce()); bound < s.MostPairs() || exact && bound != s.MostPairs() {
			t.Fatalf("the bound is %d, and there are %d pairs", bound, s.MostPairs())
		}
	})
}

func TestTheBoundWithNoneWantedMatchesTheOracle(t *testing.T) {
	lower := 0
	oracle.EachWithTeams(t, 1000, func(t *testing.T, s *oracle.Tied) {
		best := s.Contenders(nil)[0]
		if len(oracle.Wanted(s.Market, best)) > 0 {
			return
		}
		bound := lowered(t, weak.New(s.Market).ReduceWithNoneWanted())
		if bound < len(best) {
			t.Fatalf("the bound is %d, and there is %v", bound, best)
		}
		if bound < s.MostPairs() {
			lower++
		}
	})
	if lower < testenv.Floor(20) {
		t.Errorf("only %d bounds gained from it", lower)
	}
}

func TestTheBoundWithNoneWantedMatchesTheBackend(t *testing.T) {
	backend := new(gophersat.Backend)
	defer backend.Close()
	for seed := range uint64(60) {
		m := testenv.Must(generate.Teams(24, 8, 3, 4, 3, seed))
		bound := lowered(t, weak.New(m).ReduceWithNoneWanted())
		options := encode.EventOptions{MinPairs: bound + 1, MostWanted: new(0), NoPresolve: true}
		if testenv.Must(backend.Solve(t.Context(), testenv.Must(encode.Events(t.Context(), m, options)))) != nil {
			t.Fatalf("seed %d: there are more than %d pairs", seed, bound)
		}
	}
}

// Tiny markets seldom need a split.
func TestTheBoundMatchesTheBackend(t *testing.T) {
	backend, belowFlow := new(gophersat.Backend), 0
	defer backend.Close()
	for seed := range uint64(60) {
		m := testenv.Must(generate.Cohort(30, 10, 3, 3, seed))
		if seed%2 == 1 {
			m = testenv.Must(generate.Tied(30, 3, 40, seed))
		}
		bound := lowered(t, weak.New(m).Reduce())
		for size := bound; size <= bound+1; size++ {
			model := testenv.Must(encode.Events(t.Context(), m, encode.EventOptions{MinPairs: size, NoPresolve: true}))
			if found := testenv.Must(backend.Solve(t.Context(), model)) != nil; found != (size == bound) {
				t.Fatalf("seed %d: the bound is %d, and %d pairs exist: %v", seed, bound, size, found)
			}
		}
		if bound < weak.New(m).Reduce().MostPairs() {
			belowFlow++
		}
	}
	if belowFlow < 3 {
		t.Errorf("only %d bounds were below that of the flow", belowFlow)
	}
}

// leastB returns the least b of the stable matchings with at least so many pairs.
func leastB(s *oracle.Tied, against market.Event, size int, noneWanted bool) int {
	least := weak.Open
	for _, matching := range s.Stable {
		if len(matching) >= size && (!noneWanted || len(oracle.Wanted(s.Market, matching)) == 0) {
			least = min(least, s.Robustness(matching, against))
		}
	}
	return least
}

func TestRulingOutZeroMatchesTheOracle(t *testing.T) {
	backend := new(gophersat.Backend)
	defer backend.Close()
	refutations, turn := 0, 0
	oracle.EachTied(t, 900, func(t *testing.T, s *oracle.Tied) {
		turn++
		lists := weak.New(s.Market)
		against := []market.Event{market.WithdrawLeft, market.WithdrawLeft, market.Strike}[turn%3]
		demand := lists.Refill(against)
		if demand == nil {
			return
		}
		reduced := lists.Reduce()
		if turn%2 == 0 {
			reduced = lists.ReduceWithNoneWanted()
		}
		for size := max(s.MostPairs()-2, 0); size <= s.MostPairs(); size++ {
			hasZero := leastB(s, against, size, reduced.NoneWanted) == 0
			refuted, found := ceiling.RuleOutZero(t.Context(), reduced, demand, size, 1e8)
			if refuted && hasZero || demand.Suffices && !refuted && (len(found) < size || s.Robustness(lists.Matching(found), against) != 0) {
				t.Fatalf("%s with %d pairs: refuted %v, found %v, and b = 0 exists: %v", against, size, refuted, found, hasZero)
			}
			options := encode.EventOptions{MinPairs: size, Against: against, Refill: true, NoPresolve: turn%5 == 0}
			if reduced.NoneWanted {
				options.MostWanted = new(0)
			}
			admitted := testenv.Must(backend.Solve(t.Context(), testenv.Must(encode.Events(t.Context(), s.Market, options)))) != nil
			if hasZero && !admitted || demand.Suffices && admitted && !hasZero {
				t.Fatalf("%s with %d pairs: the model admits b = 0: %v, and it exists: %v", against, size, admitted, hasZero)
			}
			if refuted {
				refutations++
			}
		}
	})
	if refutations < testenv.Floor(200) {
		t.Errorf("b = 0 was ruled out only %d times", refutations)
	}
}

// Tiny markets seldom need to split on who is unplaced.
func TestRulingOutZeroMatchesTheBackend(t *testing.T) {
	testenv.Slow(t)
	backend := new(gophersat.Backend)
	defer backend.Close()
	outcomes := map[bool]int{}
	for seed := range uint64(40) {
		m := testenv.Must(generate.Cohort(36, 12, 3, 4, seed))
		lists := weak.New(m)
		most := lowered(t, lists.Reduce())
		for size := most - 2; size <= most; size++ {
			refuted, _ := ceiling.RuleOutZero(t.Context(), lists.Reduce(), lists.Refill(market.WithdrawLeft), size, 1e9)
			model := testenv.Must(encode.Events(t.Context(), m, encode.EventOptions{MinPairs: size, Against: market.WithdrawLeft, Refill: true}))
			if refuted != (testenv.Must(backend.Solve(t.Context(), model)) == nil) {
				t.Fatalf("seed %d with %d pairs: refuted %v, and the backend differs", seed, size, refuted)
			}
			outcomes[refuted]++
		}
	}
	if min(outcomes[true], outcomes[false]) < 10 {
		t.Errorf("the outcomes are %v", outcomes)
	}
}
