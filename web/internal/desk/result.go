package desk

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"github.com/robsat/robsat/internal/allocation/handout"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/internal/look"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// progress is the best matching of a search, with what is known of it.
type progress struct {
	Matching      market.Matching
	Bound         int // on the pairs
	B, LowerBound int
	Stopped       bool
}

// result is an allocation, to show and to keep.
type result struct {
	look.Overview
	Workbook      []byte
	Nouns, Plural [2]string
	Verdict       []string
	Students      []student
	Decisions     []string
	PlacesRest    bool

	Found  *progress // nil after a change
	IsBest bool      // nothing is left to try harder for
	Moves  []term.Move
	Notes  []string // on the change
}

type student struct {
	Name, Place, Remark string
	Choice              int
	IsPinned            bool
	Why                 []string
}

func newResult(a *term.Allocation) (*result, error) {
	placed := placement.Under(a, a.Given, a.Pairs())
	r := &result{Overview: look.NewOverview(placed), Nouns: handout.Nouns(a.Nouns), PlacesRest: a.Settings.PlaceRest}
	r.Plural = [2]string{message.Plural(r.Nouns[market.Left]), message.Plural(r.Nouns[market.Right])}
	for left := range placed.Agents(market.Left) {
		s := student{Name: a.Given.Name(market.Left, left), Why: []string{}}
		for _, reason := range a.Explain(market.Left, left) {
			s.Why = append(s.Why, strings.TrimSpace(reason.Text+" "+reason.Detail))
		}
		for _, partner := range placed.Partners[market.Left][left] {
			s.Place = a.Given.Name(market.Right, partner.Agent)
			s.Choice = placed.Choice(left, partner.Rank)
			s.Remark = placed.Remark(left, partner.Agent)
			s.IsPinned = a.Pinned(market.Pair{Left: left, Right: partner.Agent})
			r.Students = append(r.Students, s)
		}
		if s.Place == "" {
			r.Students = append(r.Students, s)
		}
	}
	for _, d := range a.Decisions {
		r.Decisions = append(r.Decisions, describe(d))
	}
	var book bytes.Buffer
	err := a.WriteWorkbook(&book)
	r.Workbook = book.Bytes()
	return r, err
}

func describe(d term.Decision) string {
	name := cmp.Or(d.Left, d.Right)
	text := ""
	switch {
	case d.Kind == term.Pin:
		text = d.Left + " is pinned to " + d.Right
	case d.Kind == term.Forbid:
		text = d.Left + " may not have " + d.Right
	case d.Kind == term.Withdraw:
		text = name + " is withdrawn"
	case d.Kind == term.Capacity:
		text = name + " has " + message.Counted(*d.Number, "place")
	case d.Number == nil:
		text = name + " has no limit"
	default:
		text = fmt.Sprintf("%s takes at most %d", name, *d.Number)
	}
	if d.Note != "" {
		text += " (" + d.Note + ")"
	}
	return text + "."
}

// found is the result of a search, which it checks, since the page may have kept it from one that was stopped.
func found(t *term.Term, p progress) (*result, error) {
	if blocking, err := t.Market.BlockingPairs(p.Matching); err != nil || len(blocking) > 0 {
		return nil, cmp.Or(err, fmt.Errorf("internal error: the allocation has %s", message.Counted(len(blocking), "blocking pair")))
	}
	a := t.Allocate(p.Matching)
	r, err := newResult(a)
	if err != nil {
		return nil, err
	}
	r.Found = &p
	r.IsBest = len(p.Matching) == p.Bound && p.B == p.LowerBound
	r.Verdict = append(r.stability(a), r.size(p), r.robustness(t.Options().Against, p))
	if p.Stopped {
		r.Verdict = append(r.Verdict, "The search was stopped, and this is the best that it had found.")
	}
	return r, nil
}

func (r *result) stability(a *term.Allocation) []string {
	sentence := fmt.Sprintf("It is stable: no %s and %s would both rather have each other", r.Nouns[market.Left], r.Nouns[market.Right])
	if a.Given.HasLimits() || len(a.Decisions) > 0 {
		sentence += ", unless a limit or a decision keeps them apart"
	}
	if len(a.Rest) == 0 {
		return []string{sentence + "."}
	}
	return []string{
		fmt.Sprintf("Of them, %d got none of their choices, and were put in the places that were left. What follows is about the others.",
			len(a.Rest)), sentence + ".",
	}
}

func (r *result) size(p progress) string {
	if len(p.Matching) == p.Bound {
		return "It is proved that no stable allocation places more."
	}
	return fmt.Sprintf("It is not proved that this places the most, but no stable allocation places more than %d.", p.Bound)
}

func (r *result) robustness(against market.Event, p progress) string {
	trouble := map[market.Event]string{
		market.Strike: "Whichever place is ruled out", market.WithdrawLeft: "Whichever " + r.Nouns[market.Left] + " withdraws",
		market.WithdrawRight: "Whichever " + r.Nouns[market.Right] + " is cancelled",
	}[against]
	trouble = cmp.Or(trouble, "Whichever pair breaks up, unless every stable allocation has it")
	if p.B == 0 {
		return trouble + ", nobody else who has a place has to move."
	}
	promise := fmt.Sprintf("%s, at most %s to move.", trouble,
		message.CountedAs(p.B, "other "+r.Nouns[market.Left]+" has", "other "+r.Plural[market.Left]+" have"))
	if p.B == p.LowerBound {
		return promise + " It is proved that no stable allocation this large does better."
	}
	return promise + " That is not proved to be the fewest."
}

func repaired(repair *term.Repair, warnings []string) (*result, error) {
	r, err := newResult(repair.Allocation)
	if err != nil {
		return nil, err
	}
	r.Moves = repair.Moves
	r.Verdict = append(r.stability(repair.Allocation),
		"It keeps to the earlier allocation as far as it can, so a fresh one might place more.")
	if !repair.Proved {
		r.Notes = append(r.Notes, "It is not proved that this moves the fewest.")
	}
	if len(repair.NewUnplaced) > 0 {
		r.Notes = append(r.Notes, "New, and without a place: "+strings.Join(repair.NewUnplaced, ", ")+".")
	}
	for _, warning := range warnings {
		r.Notes = append(r.Notes, inPlainWords(warning))
	}
	return r, nil
}
