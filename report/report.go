// Package report shows a result to people: as one self-contained HTML page, and the rotation poset for Graphviz.
package report

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"html/template"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/internal/look"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

//go:embed page.html page.css page.js
var assets embed.FS

// Options add to a page.
type Options struct {
	Title    string
	Matching market.Matching // a matching to examine in place of the result's, or nil
	Notes    []string        // for instance the warnings from reading the market
	Nouns    [2]string       // for one agent of each side, such as "student"; "" for none in particular
	// Allocation, unless nil, is the matching that the page examines as part of its term: with the ranks as they were given, the
	// decisions and the rest.
	Allocation *term.Allocation

	// Seed and Backend are those of the search. With ties, it takes them to find its repairs again.
	Seed    uint64
	Backend backends.Backend
	// Hurry, unless nil, ends the measuring of events when it is done. The page is still written, and says what it lacks.
	Hurry context.Context
}

// page is what the template shows.
type page struct {
	Options
	Result  *robsat.Result
	Against market.Event
	Subject market.Matching // the matching that the page examines
	Measure words.Measure   // of its b
	look.Overview
	Sources []string
	// Verdict stands at the top, and Robustness after the allocation. A market that is no real allocation has it all at the top.
	Verdict, Robustness []string
	Reasons             []unplaced
	Blocking            [][2]string
	Troubles            []*trouble // the result's own event first, unless that has nothing to show
	Rotations           *rotations // nil unless b is by break-ups on strict lists
	Data                data
	Style               template.CSS
	Script              template.JS
}

// unplaced is someone without a place, and why.
type unplaced struct {
	Name string
	Why  []string
}

// HTML writes a page about the result of [robsat.Solve], for one event at a time. It needs no network, and no knowledge
// of the theory. Of a matching that is not stable, it says what is wrong and nothing about robustness.
func HTML(ctx context.Context, w io.Writer, m *market.Market, result *robsat.Result, options Options) error {
	if m.IsPool() {
		return market.ErrPool
	}
	if result.Matching == nil {
		return errors.New("the result has no matching to report on")
	}
	p := page{Options: options, Result: result, Against: cmp.Or(result.Against, market.Break), Subject: result.Matching}
	if options.Matching != nil {
		p.Subject = options.Matching
	}
	faults, err := m.Faults(p.Subject)
	if err != nil {
		return err
	}
	a := options.Allocation
	if a == nil {
		a = term.Of(m).Allocate(p.Subject)
	} else if len(a.Matching) != len(p.Subject) || len(a.Matching.Without(p.Subject)) > 0 {
		return errors.New("the allocation is not of the matching that the page examines")
	}
	p.Nouns = placement.Nouns([2]string{
		cmp.Or(p.Nouns[market.Left], a.Nouns[market.Left]), cmp.Or(p.Nouns[market.Right], a.Nouns[market.Right]),
	})
	p.describe(a, faults.BlockingPairs)
	if p.IsStable {
		if err := p.addTroubles(ctx, m, withdrawalPatience); err != nil {
			return err
		}
		p.Data.Troubles = p.Troubles
		p.addVerdict(a)
	}
	return p.write(w)
}

func (p *page) write(w io.Writer) error {
	style, styleErr := assets.ReadFile("page.css")
	script, scriptErr := assets.ReadFile("page.js")
	layout, err := template.New("page.html").Funcs(template.FuncMap{
		"counted": message.Counted, "plural": message.Plural, "capitalised": message.Capitalised, "ordinal": message.Ordinal, "listed": message.Listed,
	}).ParseFS(assets, "page.html")
	if err := errors.Join(styleErr, scriptErr, err); err != nil {
		return err
	}
	p.Style = template.CSS(look.Style + string(style))
	p.Script = template.JS(look.Script + string(script))
	return layout.Execute(w, p)
}

func (p *page) voice() words.Voice { return words.Voice{Nouns: p.Nouns, Lay: true} }

// describe adds all that needs no search.
func (p *page) describe(a *term.Allocation, blocking []market.Pair) {
	p.Overview = look.NewOverview(a, p.voice())
	p.Data = newData(a)
	p.Sources = sourcesOf(a.Source)
	for _, row := range p.Rows {
		if row.Place == "" {
			p.Reasons = append(p.Reasons, unplaced{row.Name, words.OrNoReason(a.Why(row.Left, false), len(a.Given.Choices(market.Left, row.Left)))})
		}
	}
	for _, pair := range blocking {
		p.Blocking = append(p.Blocking, [2]string{a.Market.Name(market.Left, pair.Left), a.Market.Name(market.Right, pair.Right)})
	}
}

func (p *page) addVerdict(a *term.Allocation) {
	p.Measure.HasMinimums = a.Market.HasMinimums()
	p.Measure.Basis = p.Basis
	p.Verdict = p.voice().Size(p.Measure, p.Placed-len(a.Rest), p.Sizes[market.Left], p.Result)
	p.Robustness = p.voice().Compared(p.Measure, p.Result)
	if !a.Input.FromTables && a.Decisions == nil {
		p.Verdict = append(p.Verdict, p.Robustness...)
		p.Robustness = nil
	}
}

// sourcesOf names the files that a term was read from, without their folders.
func sourcesOf(s term.Source) (names []string) {
	for _, path := range []string{s.Files.Market, s.Files.Left, s.Files.Right, s.Files.Capacities, s.Files.Supervisors} {
		name := filepath.Base(path)
		if sheet := s.Settings.Sheets[path].Name; sheet != "" {
			name = strings.TrimSuffix(name, "["+sheet+"]") + " (" + sheet + ")"
		}
		if path != "" && path != "-" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
