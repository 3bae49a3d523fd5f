package certificate_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/certificate"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

func TestOnlyAnOptimumGetsACertificate(t *testing.T) {
	prover := new(gophersat.Backend)
	defer prover.Close()
	t.Run("drat", func(t *testing.T) { certifyEach(t, certificate.Options{Prover: prover}) })
	t.Run("veripb", func(t *testing.T) { certifyEach(t, certificate.Options{Proof: certificate.VeriPB}) })
	t.Run("veripb by clause learning", func(t *testing.T) {
		certificate.ForbidSplitting(t)
		certifyEach(t, certificate.Options{Proof: certificate.VeriPB})
	})
}

func certifyEach(t *testing.T, options certificate.Options) {
	oracle.Each(t, 60, func(t *testing.T, s oracle.Sample) {
		least := oracle.Optimum(s.Stable, 1)
		for _, matching := range append(s.Stable[:1:1], testenv.Must(robsat.Solve(t.Context(), s.Market, robsat.Options{})).Matching) {
			dir, b := filepath.Join(t.TempDir(), "proof"), oracle.Robustness(s.Stable, matching, 1)
			writeErr := certificate.Write(t.Context(), dir, s.Market, &robsat.Result{Matching: matching, B: b}, options)
			verified, err := certificate.Verify(t.Context(), dir, s.Market, certificate.Options{})
			if (writeErr == nil) != (b == least) || (err == nil) != (b == least) || err == nil && verified.B != b {
				t.Fatalf("b = %d with the least %d: got %v, %v", b, least, writeErr, err)
			}
			if left := testenv.Must(os.ReadDir(filepath.Dir(dir))); writeErr != nil && len(left) > 0 {
				t.Fatalf("a failed write left %v", left)
			}
		}
	})
}

func stored(name string) *market.Market {
	return testenv.Must(formats.ReadMarket(filepath.Join("testdata", name+".txt"), formats.Options{}))
}

// These pin the numbering of rotations, the plain model and its clauses, on which stored certificates and exports rely.
// They must never be regenerated.
func TestReleasedCertificatesStillVerify(t *testing.T) {
	for _, name := range []string{"planted", "many-to-many"} {
		if verified, err := certificate.Verify(t.Context(), filepath.Join("testdata", name+"-v1"), stored(name), certificate.Options{}); err != nil || verified.Steps == 0 {
			t.Errorf("%s: got %+v, %v", name, verified, err)
		}
	}
}

func TestTamperingIsCaught(t *testing.T) {
	m := stored("planted")
	var leftOptimal strings.Builder
	if err := formats.WriteMatching(&leftOptimal, m, m.LeftOptimal(), formats.CSV); err != nil {
		t.Fatal(err)
	}
	worse := testenv.Must(robsat.Check(t.Context(), m, m.LeftOptimal(), robsat.CheckOptions{})).B
	type edit struct{ file, pattern, replacement string }
	swapMatching := edit{"matching.csv", `(?s).+`, leftOptimal.String()}
	for want, edits := range map[string][]edit{
		"format version 3":            {{"certificate.json", `"format_version":1`, `"format_version":3`}},
		"claims b = 0":                {{"certificate.json", `"b":\d+`, `"b":0`}},
		"certificate.json: ":          {{"certificate.json", `}`, ``}},
		"no pair of this market":      {{"certificate.json", `"spans":\[`, `"spans":[[-1,49],`}},
		"not stable":                  {{"matching.csv", `\n1,\d+`, ``}},
		"not one of this market":      {{"matching.csv", `\n1,`, "\nnobody,"}},
		"but its matching has":        {swapMatching},
		"formula.cnf: line":           {swapMatching, {"certificate.json", `"b":\d+`, fmt.Sprintf(`"b":%d`, worse)}},
		"differs":                     {{"formula.cnf", `\z`, "1 0\n-1 0\n"}},
		"differs from":                {{"formula.cnf", `(?m)^(-\d+) \d+ 0$`, "$1 0"}},
		"ends before the empty":       {{"proof.drat", `(?m)^0$`, ``}},
		"ends before":                 {{"proof.drat", `(?s).+`, ``}},
		"line 1: the clause does not": {{"proof.drat", `(?s).+`, "0\n"}},
	} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, os.DirFS("testdata/planted-v1")); err != nil {
			t.Fatal(err)
		}
		for _, e := range edits {
			path := filepath.Join(dir, e.file)
			if err := os.WriteFile(path, regexp.MustCompile(e.pattern).ReplaceAll(testenv.Must(os.ReadFile(path)), []byte(e.replacement)), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		_, err := certificate.Verify(t.Context(), dir, m, certificate.Options{})
		if invalid, ok := errors.AsType[*certificate.InvalidError](err); !ok || !strings.Contains(invalid.Reason, want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
