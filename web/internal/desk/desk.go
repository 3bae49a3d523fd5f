// Package desk answers the allocator's page. It keeps nothing between two requests: the page holds the files and the term's
// workbook, so that stopping the worker, or its crash, loses nothing. page/types.js declares the same shapes.
package desk

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/genetic"
	"github.com/robsat/robsat/plugins/localsearch"
	"github.com/robsat/robsat/report"
	"github.com/robsat/robsat/term"
)

// request is a question, with all that it takes to answer it.
type request struct {
	Do    string
	Files []file
	Setup *setup // nil to guess it

	Edit      *edit           // for read
	Rounds    int             // for allocate
	Progress  *progress       // for adopt, and for download if the allocation is as it was found
	Decisions []term.Decision // for change
	PlaceRest bool            // for change
	Kind      string          // for download
}

type file struct {
	Name  string
	Bytes []byte
}

// reply has one of its fields. Any but Progress is the last.
type reply struct {
	Reading  *reading  `json:",omitempty"`
	Progress *progress `json:",omitempty"`
	Result   *result   `json:",omitempty"`
	Download *file     `json:",omitempty"`
	Error    string    `json:",omitempty"`
}

// Serve answers a request in JSON.
func Serve(message []byte, post func([]byte)) {
	send := func(r reply) {
		encoded, _ := json.Marshal(r) // it has nothing that cannot be
		post(encoded)
	}
	var r request
	var last reply
	err := json.Unmarshal(message, &r)
	if err == nil {
		last, err = r.answer(context.Background(), func(p progress) { send(reply{Progress: &p}) })
	}
	if err != nil {
		last = reply{Error: plainly(err)}
	}
	send(last)
}

func (r request) answer(ctx context.Context, tell func(progress)) (last reply, err error) {
	d := newDesk(r.Files, r.Setup)
	if r.Do == "read" {
		return reply{Reading: d.reading(r.Edit)}, nil
	}
	d.PlaceRest = d.PlaceRest || r.PlaceRest
	t, err := d.read()
	if err != nil {
		return last, err
	}
	d.notes = nil // they have been seen with the tables
	switch r.Do {
	case "allocate":
		last.Result, err = allocate(ctx, t, r.Rounds, tell)
	case "adopt":
		r.Progress.Stopped = true
		last.Result, err = found(t, *r.Progress)
	case "change":
		last.Result, err = d.change(ctx, t, r.Decisions)
	case "download":
		last.Download, err = download(ctx, t, r.Kind, r.Progress)
	default:
		err = fmt.Errorf("the request %q is unknown", r.Do)
	}
	return last, err
}

// allocate searches as the command does by default, and so finds the same.
func allocate(ctx context.Context, t *term.Term, rounds int, tell func(progress)) (*result, error) {
	options := t.Options()
	now := progress{}
	options.Rounds = rounds
	if !onRotations(t) {
		options.Heuristics = []plugins.Heuristic{localsearch.New(localsearch.Defaults()), genetic.New(genetic.Defaults())}
	}
	options.Found = func(matching market.Matching) { now.Matching = matching }
	options.Progress = func(e robsat.Event) {
		now.Bound = e.PairsBound
		now.B = e.Upper
		now.LowerBound = e.Lower
		if now.Matching != nil {
			tell(now)
		}
	}
	solved, err := robsat.Solve(ctx, t.Market, options)
	if err != nil {
		return nil, err
	}
	return found(t, progress{Matching: solved.Matching, Bound: solved.PairsBound, B: solved.B, LowerBound: solved.LowerBound})
}

// change repairs a workbook's allocation, after some decisions or none.
func (d *desk) change(ctx context.Context, t *term.Term, decisions []term.Decision) (*result, error) {
	old, err := t.ReadOld(t.AllocationPath)
	if err != nil {
		return nil, err
	}
	d.notes = nil // the moves say more than a warning of what does not fit
	repair, err := t.Repair(ctx, robsat.Repairer{Seed: t.Settings.Seed}, old, decisions...)
	if err != nil {
		return nil, err
	}
	return repaired(repair, d.notes)
}

func download(ctx context.Context, t *term.Term, kind string, p *progress) (*file, error) {
	a, err := t.ReadAllocation(t.AllocationPath)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	name := kind + ".xlsx"
	switch kind {
	case "allocation":
		err = a.WriteDetails(&out, formats.XLSX)
	case "notices":
		err = a.WriteNotices(&out, formats.XLSX)
	default:
		name = "report.html"
		err = writeReport(ctx, &out, a, p)
	}
	return &file{name, out.Bytes()}, err
}

// writeReport takes what the search proved, or after a change works out what can be said quickly.
func writeReport(ctx context.Context, out *bytes.Buffer, a *term.Allocation, p *progress) (err error) {
	options := report.Options{Allocation: a, Seed: a.Settings.Seed}
	solved := &robsat.Result{Against: a.Options().Against, Matching: a.Matching}
	switch {
	case onRotations(a.Term):
		options.Matching = a.Matching
		solved, err = robsat.Solve(ctx, a.Market, a.Options())
	case p != nil:
		solved.PairsBound = p.Bound
		solved.B = p.B
		solved.LowerBound = p.LowerBound
	default:
		err = measure(ctx, a, solved)
	}
	if err != nil {
		return err
	}
	return report.HTML(ctx, out, a.Market, solved, options)
}

func measure(ctx context.Context, a *term.Allocation, into *robsat.Result) error {
	summary, err := robsat.Info(ctx, a.Market)
	if err != nil {
		return err
	}
	checked, err := robsat.Check(ctx, a.Market, a.Matching, robsat.CheckOptions{Against: into.Against, Seed: a.Settings.Seed})
	if err != nil {
		return err
	}
	into.PairsBound, into.B = summary.PairsBound, checked.B
	return nil
}

func onRotations(t *term.Term) bool {
	return t.Market.HasRotations() && cmp.Or(t.Options().Against, market.Break) == market.Break
}
