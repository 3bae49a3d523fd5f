package desk

import (
	"slices"
	"strings"

	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/look"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
)

// result is an allocation, to show.
type result struct {
	look.Overview
	Verdict, Details []string
	Why              map[int][]string // by left agent
	Decided          []decisionView
	Ranks            []look.Bar // that the right side gives to those it has, if it ranks
	CanPlaceRest     bool
	CanTryHarder     bool

	CanWriteToSupervisors bool
}

func (d *desk) result() *result {
	a, found := d.current()
	if a == nil {
		return nil
	}
	voice := words.Voice{Nouns: a.Nouns, Lay: true}
	r := &result{Overview: look.NewOverview(a, voice), Why: map[int][]string{}, Decided: d.decisionViews()}
	r.Supervisors = look.Supervisors(placement.Of(a, a.Given), d.staff())
	r.CanWriteToSupervisors = a.Given.Supervisors() != nil
	if r.Basis.Order == words.OwnLists {
		r.Ranks = look.RankBars(r.Rows)
	}
	r.CanPlaceRest = !d.PlaceRest && len(r.Unplaced) > 0 && r.Seats.Empty > 0
	for _, row := range r.Rows {
		r.Why[row.Left] = words.OrNoReason(a.Why(row.Left, true), len(a.Given.Choices(market.Left, row.Left)))
	}
	r.Verdict = append(slices.Clip(r.Stability), words.KeepsToTheOld)
	if found != nil {
		r.Verdict = slices.Concat(r.Stability, voice.Verdict(found.Verdict))
		r.CanTryHarder = len(found.Matching) < found.PairsBound || found.B > found.LowerBound || found.Wanted > found.WantedBound
	}
	r.Details = slices.Concat([]string{strings.Join(r.Rest, " "), strings.Join(r.EmptySeats, " ")}, r.Teams)
	r.Details = slices.DeleteFunc(r.Details, func(text string) bool { return text == "" })
	return r
}
