package allocation_test

import (
	"bytes"
	"os/exec"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/engine/allocation"
	"github.com/robsat/robsat/internal/engine/allocation/measure"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

func TestABreakOnStrictListsMatchesTheRotations(t *testing.T) {
	backend := new(gophersat.Backend)
	defer backend.Close()
	for seed := range uint64(6) {
		for _, m := range []*market.Market{
			testenv.Must(generate.Uniform(12, seed)), testenv.Must(generate.Planted(12, 14, seed)),
			testenv.Must(generate.ManyToMany(7, 2, seed)), testenv.Must(generate.Hospitals(16, 4, 4, seed)),
		} {
			search := allocation.New(m, allocation.Config{Against: market.Break, Backend: backend, DistrustStrict: true})
			got, want := testenv.Must(search.Solve(t.Context())), testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{}))
			measured := testenv.Must(robsat.Check(t.Context(), m, got.Matching, robsat.CheckOptions{}))
			if !got.Finished || got.Upper != want.B || measured.B != want.B {
				t.Errorf("seed %d: got %+v, measured as %d, want b = %d", seed, got.Bounds, measured.B, want.B)
			}
		}
	}
}

func TestExportsMatchTheOracle(t *testing.T) {
	testenv.Need(t, "clasp")
	testenv.Need(t, "cadical")
	turn := 0
	oracle.EachTied(t, 36, func(t *testing.T, s *oracle.Tied) {
		for _, against := range oracle.Events {
			turn++
			config, pairs := allocation.Config{Against: against, NoPresolve: turn%3 == 0}, s.MostPairs()
			if turn%5 == 0 {
				config.MinPairs, pairs = new(0), 0
			}
			b := s.Optimum(against, pairs)
			for _, format := range []encode.Format{encode.FormatOPB, encode.FormatWCNF} {
				answer, matching := solveExport(t, s, config, nil, format)
				if answer.Verdict != encode.OptimumFound || answer.Cost != b || len(matching) < pairs || s.Robustness(matching, against) != b {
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
	search := allocation.New(s.Market, config)
	defer search.Close()
	var file bytes.Buffer
	if err := testenv.Must(search.Export(t.Context(), bound, bound != nil)).Write(t.Context(), &file, format, 0); err != nil {
		t.Fatal(err)
	}
	solver := exec.Command("clasp", "--quiet=1")
	if format == encode.FormatCNF {
		solver = exec.Command("cadical", "-q", "--strict")
	}
	solver.Stdin = &file
	out, _ := solver.CombinedOutput() // the exit code is the verdict
	pairs := s.Market.AcceptablePairs()
	answer := testenv.Must(encode.ReadAnswer(bytes.NewReader(out), len(pairs)))
	if answer.Values == nil {
		return answer, nil
	}
	matching := measure.Chosen(pairs, answer.Values)
	if !s.IsStable(matching) {
		t.Fatalf("%s: %v is not stable", format, matching)
	}
	return answer, matching
}
