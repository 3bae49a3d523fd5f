package job

import (
	"context"
	"io"
	"slices"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/plan"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/report"
	"github.com/robsat/robsat/term"
)

// This file has the verbs that start from a matching.

// repairer returns the settings of a repair. On strict lists it needs no solver, so that of config.toml need not be installed.
func (j *Job) repairer() (r robsat.Repairer, err error) {
	r.Seed = j.Seed
	if !j.Plan.IsStrict || j.IsGiven("backend") {
		r.Backend, err = j.backend()
	}
	return r, err
}

// Repair returns the stable allocation, after any further decisions, that keeps the most of an old one.
func (j *Job) Repair(ctx context.Context, old *formats.OldMatching, decisions []term.Decision) (*term.Repair, error) {
	r, err := j.repairer()
	if err != nil {
		return nil, err
	}
	return j.Term.Repair(ctx, r, old, decisions...)
}

// Break returns the nearest other stable allocation that has none of some pairs.
func (j *Job) Break(ctx context.Context, old *term.Allocation, broken []market.Pair) (*term.Repair, error) {
	r, err := j.repairer()
	if err != nil {
		return nil, err
	}
	return old.Break(ctx, r, broken)
}

// Checked is an assessment, with the facts to word.
type Checked struct {
	*robsat.Assessment
	Measure words.Measure
	Plan    plan.Plan
	MaxB    *int // the bound that was asked about, or nil
}

// Check measures an allocation. A deadline of the context lets the search for a bound on b go on until then.
func (j *Job) Check(ctx context.Context, a *term.Allocation, maxB *int) (*Checked, error) {
	if err := j.Ask(plan.Traits{plan.SeveralBreakups: j.Breakups > 1}); err != nil {
		return nil, err
	}
	r, err := j.repairer()
	if err != nil {
		return nil, err
	}
	options := robsat.CheckOptions{Breakups: j.Breakups, Against: j.Plan.Against, MaxB: maxB, Seed: r.Seed, Backend: r.Backend}
	found, err := robsat.Check(ctx, a.Market, a.Matching, options)
	if err != nil {
		return nil, err
	}
	fixed := 0
	for _, pair := range found.Pairs {
		if pair.Fixed() {
			fixed++
		}
	}
	c := &Checked{found, j.measure(found.LowerBound, found.B, len(a.Matching), fixed), j.Plan, maxB}
	c.Measure.OnRotations = found.Events == nil // as released, the shape of this answer follows the market
	return c, nil
}

// Report writes the page about an allocation, beside the best that is known. The end of the context, or of the time limit, only
// leaves out what would take long to measure.
func (j *Job) Report(ctx context.Context, w io.Writer, a *term.Allocation, best *robsat.Result, options report.Options) error {
	hurry, cancel := j.WithDeadline(ctx)
	defer cancel()
	options.Allocation = a
	options.Seed = j.Seed
	options.Hurry = hurry
	if j.search != nil {
		options.Backend = j.search.Backend
	}
	if !slices.Equal(a.Matching, best.Matching) {
		options.Matching = a.Matching
	}
	return report.HTML(context.WithoutCancel(ctx), w, j.Term.Market, best, options)
}

// Known returns what needs no search to report on an allocation, or nil: what its workbook has kept, or nothing if it is not stable.
func (j *Job) Known(a *term.Allocation) *robsat.Result {
	if !a.Faults().None() {
		return &robsat.Result{Matching: a.Matching}
	}
	if kept := a.Result(); kept != nil && (kept.Status == robsat.Optimal || !j.IsGiven("time-limit")) && !j.IsGiven("min-pairs") {
		return kept
	}
	return nil
}
