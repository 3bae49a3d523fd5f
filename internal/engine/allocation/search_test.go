package allocation_test

import (
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/engine/allocation"
	"github.com/robsat/robsat/internal/engine/allocation/measure"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/solvers"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

func TestABreakOnStrictListsMatchesTheRotations(t *testing.T) {
	backend := new(gophersat.Backend)
	defer backend.Close()
	for seed := range uint64(testenv.Seeds(6)) {
		for _, m := range []*market.Market{
			testenv.Must(generate.Uniform(12, seed)), testenv.Must(generate.Planted(12, 14, seed)),
			testenv.Must(generate.ManyToMany(7, 2, seed)), testenv.Must(generate.Hospitals(16, 4, 4, seed)),
		} {
			search := allocation.New(weak.New(m), allocation.Config{Against: market.Break, Backend: backend, DistrustStrict: true})
			got, want := testenv.Must(search.Solve(t.Context())), testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{}))
			measured := testenv.Must(robsat.Check(t.Context(), m, got.Matching, robsat.CheckOptions{}))
			if !got.Finished || got.Upper != want.B || measured.B != want.B {
				t.Errorf("seed %d: got %+v, measured as %d, want b = %d", seed, got.Bounds, measured.B, want.B)
			}
		}
	}
}

func TestExportsMatchTheOracle(t *testing.T) {
	solvers.Need(t)
	turn := 0
	oracle.EachTied(t, 36, func(t *testing.T, s *oracle.Tied) {
		for _, against := range oracle.Events {
			turn++
			config := allocation.Config{Against: against, NoPresolve: turn%3 == 0}
			if turn%5 == 0 {
				config.MinPairs = new(0)
			}
			b := s.Optimum(against, config.MinPairs)
			formats := []encode.Format{encode.FormatOPB, encode.FormatWCNF}
			if turn%7 < 2 { // CBC is slow on these
				formats = append(formats, []encode.Format{encode.FormatLP, encode.FormatMPS}[turn%7])
			}
			for _, format := range formats {
				answer, matching := solveExport(t, s, config, nil, format)
				if answer.Verdict != encode.OptimumFound || answer.Cost != b || !oracle.Has(s.Contenders(config.MinPairs), matching) || s.Robustness(matching, against) != b {
					t.Fatalf("%s as %s: got %+v, want b = %d", against, format, answer, b)
				}
			}
			for bound := max(b-1, 0); bound <= b; bound++ {
				if answer, _ := solveExport(t, s, config, &bound, encode.FormatCNF); (answer.Verdict == encode.Satisfiable) != (bound == b) {
					t.Fatalf("%s: the bound %d is %s, and b = %d", against, bound, answer.Verdict, b)
				}
			}
		}
	})
}

func solveExport(t *testing.T, s *oracle.Tied, config allocation.Config, bound *int, format encode.Format) (*encode.Answer, market.Matching) {
	t.Helper()
	search := allocation.New(weak.New(s.Market), config)
	defer search.Close()
	pairs := s.Market.AcceptablePairs()
	answer := solvers.Solve(t, testenv.Must(search.Export(t.Context(), bound, bound != nil)).Model, format, len(pairs))
	if answer.Values == nil {
		return answer, nil
	}
	matching := measure.Chosen(pairs, answer.Values)
	if !s.IsStable(matching) {
		t.Fatalf("%s: %v is not stable", format, matching)
	}
	return answer, matching
}
