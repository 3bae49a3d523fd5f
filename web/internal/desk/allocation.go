package desk

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/fingerprint"
	"github.com/robsat/robsat/internal/job"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/problem"
	"github.com/robsat/robsat/term"
)

// allocation is who has what. It goes by names, so that it outlasts a change of the tables.
type allocation struct {
	Pairs, Rest [][2]string
	Unplaced    []string
	// Market is the mark of the term that it was made for, or blank if it has never fitted one.
	Market [2]string
	// Found is what a search has proved of it in that market, or nil, and Rounds how many that search got through.
	Found  *robsat.Result
	Rounds int
}

// mark changes with anything that could make an allocation unfit: in its first part the market, and in its second the rest's rules.
func (d *desk) mark() (mark [2]string) {
	m := d.Term.Market
	ofMarket := fmt.Appendln(nil, fingerprint.Of(m))
	ofRest := fmt.Appendln(nil, d.Term.Input.Vetoes, fingerprint.Of(d.Term.Given))
	for side := market.Left; side <= market.Right; side++ {
		for agent := range m.Size(side) {
			ofMarket = strconv.AppendQuote(ofMarket, m.Name(side, agent))
		}
	}
	for right := range m.Size(market.Right) {
		ofRest = fmt.Appendln(ofRest, d.Term.Input.OpenTo(right))
	}
	mark[0] = fmt.Sprintf("%x", sha256.Sum256(ofMarket))
	if d.PlaceRest {
		mark[1] = fmt.Sprintf("%x", sha256.Sum256(ofRest))
	}
	return mark
}

func (d *desk) named(pairs market.Matching) (all [][2]string) {
	for _, pair := range pairs {
		all = append(all, [2]string{d.Term.Market.Name(market.Left, pair.Left), d.Term.Market.Name(market.Right, pair.Right)})
	}
	return all
}

// numbered returns the pairs of whom both are in the tables, and the others.
func (d *desk) numbered(names [][2]string) (pairs market.Matching, departed [][2]string) {
	pairs = market.Matching{}
	for _, pair := range names {
		left, hasLeft := d.Term.Market.Find(market.Left, pair[market.Left])
		right, hasRight := d.Term.Market.Find(market.Right, pair[market.Right])
		if hasLeft && hasRight {
			pairs = append(pairs, market.Pair{Left: left, Right: right})
		} else {
			departed = append(departed, pair)
		}
	}
	slices.SortFunc(pairs, market.Pair.Compare)
	return pairs, departed
}

// keep makes an allocation the state's. The result may be nil.
func (d *desk) keep(a *term.Allocation, found *robsat.Result, rounds int) {
	d.Allocation = &allocation{Pairs: d.named(a.Matching), Rest: d.named(a.Rest), Market: d.mark(), Rounds: rounds}
	d.Allocation.Unplaced = placement.Of(a, a.Given).Unplaced(market.Left)
	if found != nil {
		kept := *found
		kept.Matching, kept.Events, kept.Heuristics = nil, nil, nil
		d.Allocation.Found = &kept
	}
}

func (d *desk) old() *formats.OldMatching {
	old := &formats.OldMatching{}
	old.Matching, old.Departed = d.numbered(slices.Concat(d.Allocation.Pairs, d.Allocation.Rest))
	for _, name := range d.Allocation.Unplaced {
		if left, stays := d.Term.Market.Find(market.Left, name); stays {
			old.Unplaced = append(old.Unplaced, left)
		}
	}
	return old
}

// current returns the allocation, or nil if there is none that fits the tables. The outcome is nil unless a search found it.
func (d *desk) current() (*term.Allocation, *job.Outcome) {
	if d.faults != nil || d.Allocation == nil || d.Allocation.Market != d.mark() {
		return nil, nil
	}
	defer d.hush()()
	matching, _ := d.numbered(d.Allocation.Pairs)
	rest, _ := d.numbered(d.Allocation.Rest)
	if found := d.Allocation.Found; found != nil && found.Against == d.Plan.Against {
		result := *found
		result.Matching = matching
		o := d.OutcomeOf(&result, words.FixedWork)
		o.Allocation.Rest = rest
		return o.Allocation, o
	}
	a := d.Term.Allocate(matching)
	a.Rest = rest
	return a, nil
}

// hush returns a function that gives the warnings since, and takes them out of those about the tables.
func (d *desk) hush() func() []*problem.Problem {
	before := len(d.warnings)
	return func() []*problem.Problem {
		since := slices.Clone(d.warnings[before:])
		d.warnings = d.warnings[:before]
		// The workbook's own allocation was dealt with when it was opened.
		return slices.DeleteFunc(since, func(p *problem.Problem) bool { return p.Code == problem.EditedByHand })
	}
}

func (d *desk) takeWorkbooksAllocation() error {
	old, err := d.Term.ReadOld(d.Matching)
	if err != nil {
		return err
	}
	if a, err := d.Term.ReadAllocation(d.Matching); err == nil && a.Faults().None() {
		d.keep(a, a.Result(), 1)
		return nil
	}
	d.Allocation = &allocation{Pairs: append(d.named(old.Matching), old.Departed...)}
	for _, left := range old.Unplaced {
		d.Allocation.Unplaced = append(d.Allocation.Unplaced, d.Term.Market.Name(market.Left, left))
	}
	return nil
}
