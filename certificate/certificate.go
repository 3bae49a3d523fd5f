// Package certificate writes and checks a proof that a matching is the most robust: the matching, the clauses that ask
// for a better one, and their refutation. docs/certificates.md has the format, and what remains trusted.
package certificate

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/poset/branch"
	"github.com/robsat/robsat/internal/poset/presolve"
	"github.com/robsat/robsat/internal/system/atomicfile"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
)

const formatVersion = 1

const (
	matchingFile = "matching.csv"
	formulaFile  = "formula.cnf"
	proofFile    = "proof.drat"
	manifestFile = "certificate.json"
)

// files has the manifest last, so that a folder with a new manifest is whole.
var files = []string{matchingFile, formulaFile, proofFile, manifestFile}

type manifest struct {
	FormatVersion int `json:"format_version"`
	B             int `json:"b"`
	// Spans are the (producer, eliminator) pairs whose constraints the formula has. Leaving the others out is sound.
	Spans [][2]int32 `json:"spans"`
}

// formula is the plain model for b - 1, with no rotation fixed.
func formula(ctx context.Context, costs *repair.Costs, spans []repair.Span, b, maxLiterals int) (*encode.Model, error) {
	return encode.Compact(ctx, costs, encode.Options{Decision: true, Bound: b - 1, NoPresolve: true, Spans: spans, MaxLiterals: maxLiterals})
}

var errNotStrict = errors.New("a certificate covers only strict lists against a break")

// Options steer Write and Verify.
type Options struct {
	// Prover finds the refutation for Write. If it is nil, gophersat does.
	Prover backends.Prover
	// MaxLiterals limits the size of the formula. 0 means encode.DefaultMaxLiterals.
	MaxLiterals int
}

// CheckTarget returns an error if writing to a folder would replace files that are no certificate's.
func CheckTarget(dir string) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is not a folder", dir)
	}
	if _, err := os.Stat(filepath.Join(dir, manifestFile)); err == nil {
		return nil
	}
	for _, name := range files {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			return fmt.Errorf("%s holds a %s that is not part of a certificate: choose another folder", dir, name)
		}
	}
	return nil
}

// Write proves that the result of [robsat.Solve] for one break-up is optimal, verifies that, and only then puts the
// certificate in a folder.
func Write(ctx context.Context, dir string, m *market.Market, result *robsat.Result, options Options) (err error) {
	if m.HasTies() || cmp.Or(result.Against, market.Break) != market.Break {
		return errNotStrict
	}
	if err := CheckTarget(dir); err != nil {
		return err
	}
	if options.Prover == nil {
		embedded := new(gophersat.Backend)
		defer embedded.Close()
		options.Prover = embedded
	}
	dir = filepath.Clean(dir)
	parent := dir
	if _, err := os.Stat(dir); err != nil {
		parent = filepath.Dir(dir)
	}
	draft := filepath.Join(parent, ".robsat-"+rand.Text())
	if err := os.MkdirAll(draft, 0o777); err != nil {
		return &atomicfile.Error{Path: dir, Err: err}
	}
	defer func() { err = errors.Join(err, os.RemoveAll(draft)) }()

	parts, err := contents(ctx, m, result, options)
	for i := 0; i < len(files) && err == nil; i++ {
		if fill := parts[files[i]]; fill != nil {
			err = atomicfile.Write(filepath.Join(draft, files[i]), fill)
		}
	}
	if err == nil {
		_, err = Verify(ctx, draft, m, options)
	}
	if err != nil {
		return err
	}
	if err := publish(draft, dir, parent == dir); err != nil {
		return &atomicfile.Error{Path: dir, Err: err}
	}
	return nil
}

func contents(ctx context.Context, m *market.Market, result *robsat.Result, options Options) (map[string]func(io.Writer) error, error) {
	b := result.B
	listed := manifest{FormatVersion: formatVersion, B: b, Spans: [][2]int32{}}
	parts := map[string]func(io.Writer) error{
		matchingFile: func(w io.Writer) error { return formats.WriteMatching(w, m, result.Matching, formats.CSV) },
		manifestFile: func(w io.Writer) error { return json.NewEncoder(w).Encode(listed) },
	}
	if b == 0 {
		return parts, nil // nothing is less
	}
	costs := repair.NewCosts(result.Poset(m))
	spans, err := neededSpans(ctx, costs, b)
	if err != nil {
		return nil, err
	}
	for _, span := range spans {
		listed.Spans = append(listed.Spans, [2]int32{span.Producer, span.Eliminator})
	}
	model, err := formula(ctx, costs, spans, b, options.MaxLiterals)
	parts[formulaFile] = func(w io.Writer) error { return model.Write(ctx, w, encode.FormatCNF, options.MaxLiterals) }
	parts[proofFile] = func(w io.Writer) error { return options.Prover.Refute(ctx, model, w) }
	return parts, err
}

// neededSpans returns few spans that rule out b - 1, which keeps the formula small.
func neededSpans(ctx context.Context, costs *repair.Costs, b int) ([]repair.Span, error) {
	const nodes = 2000
	start, spans := costs.Order().Prefix(0), costs.Undominated()
	start, _ = presolve.BestStart(ctx, costs, start, costs.Robustness(start))
	answer, err := branch.Decide(ctx, branch.Question{Costs: costs, Spans: spans, Bound: b - 1, Start: start, Nodes: nodes})
	switch {
	case errors.Is(err, branch.ErrGaveUp):
		return spans, nil
	case answer.Set != nil:
		return nil, fmt.Errorf("b = %d is not optimal: a more robust matching exists", b)
	}
	return answer.Spans, err
}

func publish(draft, dir string, exists bool) error {
	if !exists {
		return os.Rename(draft, dir)
	}
	for _, name := range files {
		err := os.Rename(filepath.Join(draft, name), filepath.Join(dir, name))
		if errors.Is(err, os.ErrNotExist) {
			err = os.RemoveAll(filepath.Join(dir, name)) // an earlier certificate's
		}
		if err != nil {
			return err
		}
	}
	return nil
}
