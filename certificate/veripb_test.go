package certificate_test

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/certificate"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

func certify(t *testing.T, m *market.Market) (proof string) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "proof")
	result := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{}))
	if err := certificate.Write(t.Context(), dir, m, result, certificate.Options{Proof: certificate.VeriPB}); err != nil {
		t.Fatal(err)
	}
	return string(testenv.Must(os.ReadFile(filepath.Join(dir, "proof.pbp"))))
}

// Write verifies what it writes, so this holds every rule of splitting against the checker.
func TestHardMarketsAreCertified(t *testing.T) {
	testenv.Slow(t)
	sums := 0
	for seed := range uint64(8) {
		proof := certify(t, testenv.Must(generate.Planted(400, 1500, seed)))
		sums += len(regexp.MustCompile(`(?m)^pol \d+ \d+ \*`).FindAllString(proof, -1))
	}
	if sums < 30 {
		t.Errorf("the proofs have only %d sums of rows", sums)
	}
	certificate.ForbidSplitting(t)
	for seed := range uint64(6) {
		certify(t, testenv.Must(generate.Planted(60, 200, seed)))
	}
}

// The stored certificate pins version 2, and must never be regenerated.
func TestTamperingWithCuttingPlanesIsCaught(t *testing.T) {
	const intact = "testdata/branching-v2"
	m := stored("branching")
	if _, err := certificate.Verify(t.Context(), intact, m, certificate.Options{}); err != nil {
		t.Fatal(err)
	}
	if _, err := certificate.Verify(t.Context(), intact, stored("planted"), certificate.Options{}); err == nil {
		t.Error("it holds for another market")
	}
	for name, e := range map[string]struct{ file, pattern, replacement, want string }{
		"a multiplier": {"proof.pbp", `(?m)^(pol \d+) \d{6,} \*`, "$1 1 *", "does not follow"},
		"a branch":     {"proof.pbp", `(?m)^rup 1 ~?x\d+ >= 1;$`, "pol 1;", "does not follow"},
		"the ending":   {"proof.pbp", `conclusion UNSAT : \d+`, "conclusion UNSAT : 1", "no contradiction"},
		"a degree":     {"formula.opb", `>= (\d) ;`, ">= 1$1 ;", "differs"},
		"a new row":    {"formula.opb", `\z`, "+1 x1 >= 2 ;\n", "differs"},
		"the spans":    {"certificate.json", `"spans":\[\[[-\d,]+\],`, `"spans":[`, "differs"},
	} {
		dir := t.TempDir()
		path := filepath.Join(dir, e.file)
		err := os.CopyFS(dir, os.DirFS(intact))
		if err == nil {
			err = os.WriteFile(path, regexp.MustCompile(e.pattern).ReplaceAll(testenv.Must(os.ReadFile(path)), []byte(e.replacement)), 0o600)
		}
		if err == nil {
			_, err = certificate.Verify(t.Context(), dir, m, certificate.Options{})
		}
		if invalid, ok := errors.AsType[*certificate.InvalidError](err); !ok || !strings.Contains(invalid.Reason, e.want) {
			t.Errorf("%s: want %q, got %v", name, e.want, err)
		}
	}
}
