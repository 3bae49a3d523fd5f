package desk

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/job"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/problem"
	"github.com/robsat/robsat/term"
)

// This file has the actions that make an allocation.

// progress is the best matching of a search, with what is known of it.
type progress struct {
	Matching            market.Matching
	Bound               int // on the pairs
	B, LowerBound       int
	Wanted, WantedBound int
}

// preview is what a step would do to people.
type preview struct {
	Summary, Notes []string
	Moves          []term.Move
	Buttons        []button // for other steps in its place

	warnings []*problem.Problem
}

// search runs so many rounds, or else checks the best of a search that was stopped, since the page has kept that.
func (d *desk) search(ctx context.Context, rounds int, stopped *progress) (*job.Outcome, error) {
	defer d.hush()()
	if stopped != nil {
		if faults, err := d.Term.Market.Faults(stopped.Matching); err != nil || !faults.None() {
			return nil, cmp.Or(err, errors.New("internal error: the allocation is not stable"))
		}
		teams, _ := d.Term.Market.Teams(stopped.Matching) // it is a matching
		return d.OutcomeOf(&robsat.Result{
			Status: robsat.Feasible, Against: d.Plan.Against, Matching: stopped.Matching, PairsBound: stopped.Bound,
			B: stopped.B, LowerBound: stopped.LowerBound, Wanted: len(teams.Wanted), WantedBound: stopped.WantedBound,
		}, words.Interrupted), nil
	}
	options, err := d.Prepare()
	if err := cmp.Or(err, d.Term.CheckWorkbook()); err != nil {
		return nil, err
	}
	var best market.Matching
	options.Rounds = rounds
	options.Found = func(matching market.Matching) { best = matching }
	options.Progress = func(e robsat.Event) {
		if best != nil {
			d.tell(progress{best, e.PairsBound, e.Upper, e.Lower, e.Wanted, e.WantedBound})
		}
	}
	return d.Solve(ctx)
}

func (d *desk) allocate(ctx context.Context, a action) (string, error) {
	o, err := d.search(ctx, 1, a.Stopped)
	if err != nil {
		return "", err
	}
	name := "Allocate"
	if d.Allocation != nil {
		name = "Allocate afresh"
		d.previewFresh(o.Allocation)
	}
	d.keep(o.Allocation, o.Result, one(a.Stopped == nil))
	return name, nil
}

func (d *desk) previewFresh(a *term.Allocation) {
	defer d.hush()()
	old := d.old()
	d.preview = &preview{Notes: d.departures(old)}
	d.preview.Moves, d.preview.Summary = a.Since(old)
}

// tryHarder keeps the allocation unless it finds a better one, and takes any tighter bounds.
func (d *desk) tryHarder(ctx context.Context, a action) (string, error) {
	const name = "Try harder"
	_, was := d.current()
	if was == nil {
		return d.allocate(ctx, a)
	}
	rounds := d.Allocation.Rounds + one(a.Stopped == nil)
	o, err := d.search(ctx, rounds, a.Stopped)
	if err != nil {
		return "", err
	}
	sizes := cmp.Or(was.Wanted-o.Wanted, len(o.Matching)-len(was.Matching))
	if cmp.Or(sizes, was.B-o.B) > 0 {
		d.previewFresh(o.Allocation)
		d.keep(o.Allocation, o.Result, rounds)
		return name, nil
	}
	d.say("Trying harder found nothing better, so the allocation is as it was.")
	d.Allocation.Rounds = rounds
	if found := d.Allocation.Found; sizes == 0 { // the bounds are then over the same allocations
		found.PairsBound = min(found.PairsBound, o.PairsBound)
		found.LowerBound = max(found.LowerBound, o.LowerBound)
		found.WantedBound = max(found.WantedBound, o.WantedBound)
	}
	return name, nil
}

func (d *desk) update(ctx context.Context, _ action) (string, error) {
	return "Bring the allocation up to date", d.repair(ctx, nil)
}

// repair moves as few as it can, after any decisions that the term does not have yet.
func (d *desk) repair(ctx context.Context, added []term.Decision) error {
	if d.Allocation == nil {
		return errors.New("there is no allocation to change yet")
	}
	old, was := d.old(), d.Allocation
	since := d.hush()
	r, err := d.Repair(ctx, old, added)
	warnings := since()
	if err != nil {
		return err
	}
	d.Term = r.Term
	d.preview = &preview{Summary: r.Summary(true), Moves: r.Moves, Notes: d.departures(old), warnings: warnings}
	if len(r.NewUnplaced) > 0 {
		d.preview.Notes = append(d.preview.Notes, words.NewUnplaced(r.NewUnplaced))
	}
	d.preview.Notes = append(d.preview.Notes, d.sentences(warnings)...)
	d.keep(r.Allocation, nil, 0)
	if slices.Equal(was.Pairs, d.Allocation.Pairs) && was.Market[0] == d.Allocation.Market[0] {
		d.Allocation.Found, d.Allocation.Rounds = was.Found, was.Rounds // only the rest have changed
	}
	for i := range d.Decided {
		d.Decided[i].HasFitted = true
	}
	return d.Ask(nil)
}

// departures leaves out those who are still in the tables, though their place is not.
func (d *desk) departures(old *formats.OldMatching) []string {
	return words.Departed(slices.DeleteFunc(slices.Clone(old.Departed), func(pair [2]string) bool {
		_, stays := d.Term.Market.Find(market.Left, pair[market.Left])
		return stays
	}))
}
