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

func lowered(t *testing.T, m *market.Market) (bound int) {
	reduced := weak.New(m).Reduce()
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
		if bound := lowered(t, s.Market); bound < s.MostPairs() || exact && bound != s.MostPairs() {
			t.Fatalf("the bound is %d, and there are %d pairs", bound, s.MostPairs())
		}
	})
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
		bound := lowered(t, m)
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
