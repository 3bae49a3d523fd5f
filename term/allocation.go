package term

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/internal/base/set"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/problem"
)

// Allocation is who has what in a term.
type Allocation struct {
	*Term
	// Matching is a matching of Market, with the pins.
	Matching market.Matching
	// Rest has the places of those who got none of their choices. For stability and b, they are not placed.
	Rest market.Matching

	placed   func() placement.Placement
	faults   func() market.Faults
	blocking func() map[market.Pair]bool
	teams    func() market.Teams

	applicants     func() placement.Applicants
	isConfidential func() bool
	proof          *proof // of the search that it is from, or nil
	// closesTeam says that it comes from a repair which someone may want to take back.
	closesTeam bool
}

func (t *Term) newAllocation(matching, rest market.Matching) *Allocation {
	a := &Allocation{Term: t, Matching: matching, Rest: rest}
	a.teams = sync.OnceValue(func() market.Teams {
		teams, _ := t.Market.Teams(matching) // it is a matching
		return teams
	})
	a.placed = sync.OnceValue(func() placement.Placement { return placement.Under(t, t.Given, matching).With(a.Teams()) })
	a.applicants = sync.OnceValue(func() placement.Applicants { return a.placed().Applicants() })
	a.isConfidential = sync.OnceValue(t.hasSecrets)
	a.faults = sync.OnceValue(func() market.Faults {
		faults, _ := t.Market.Faults(matching) // it is a matching
		return faults
	})
	a.blocking = sync.OnceValue(func() map[market.Pair]bool { return set.Of(a.Faults().BlockingPairs) })
	return a
}

// Allocate takes a stable matching of Market, and places the rest if the settings say so. Nil, for no answer, places nobody.
func (t *Term) Allocate(matching market.Matching) *Allocation {
	t.warnOfEdits()
	if matching == nil {
		return t.newAllocation(nil, nil)
	}
	return t.newAllocation(matching, t.placeRest(matching, nil))
}

// Faults returns what keeps the allocation from being stable, if anything does.
func (a *Allocation) Faults() market.Faults { return a.faults() }

// Pairs returns the pairs of both kinds, in order.
func (a *Allocation) Pairs() market.Matching {
	if len(a.Rest) == 0 {
		return a.Matching
	}
	return slices.SortedFunc(slices.Values(slices.Concat(a.Matching, a.Rest)), market.Pair.Compare)
}

// ReadAllocation reads a file of pairs, or a workbook's own, which must fit the term as it is. It need not be stable.
func (t *Term) ReadAllocation(path string) (*Allocation, error) {
	t.warnOfEdits()
	mayHaveRest := false
	pairs, err := formats.ReadPairs(path, t.Market, t.Settings.Options, func(pairs market.Matching) error {
		mayHaveRest = slices.ContainsFunc(pairs, func(p market.Pair) bool { return !t.isAcceptable(p) && t.whyRuledOut(p) == "" })
		return t.checkPairs(pairs)
	})
	if fault, ok := errors.AsType[*problem.Problem](err); ok && mayHaveRest && t.Input.FromTables && !t.Settings.PlaceRest {
		fault.Remedy("take a place that nobody chose for one of the rest", "place-rest=true")
	}
	if err != nil {
		return nil, err
	}
	return t.newAllocation(t.split(pairs)), nil
}

// split takes the places that nobody chose for those of the rest.
func (t *Term) split(pairs market.Matching) (matching, rest market.Matching) {
	if !t.Settings.PlaceRest {
		return pairs, nil
	}
	matching = market.Matching{}
	for _, pair := range pairs {
		if t.isAcceptable(pair) {
			matching = append(matching, pair)
		} else {
			rest = append(rest, pair)
		}
	}
	return matching, rest
}

func (t *Term) isAcceptable(pair market.Pair) bool {
	rank, _ := t.Market.Ranks(pair)
	return rank != 0
}

func (t *Term) checkPairs(pairs market.Matching) error {
	for i, pair := range pairs {
		if reason := t.whyRuledOut(pair); reason != "" {
			return &market.PairError{Index: i, Reason: reason + ": repair brings the allocation up to date"}
		}
	}
	matching, rest := t.split(pairs)
	_, err := t.Market.BlockingPairs(matching)
	if fault, ok := errors.AsType[*market.PairError](err); ok {
		pair := matching[fault.Index]
		if len(rest) > 0 {
			fault.Index = slices.Index(pairs, pair)
		}
	}
	if err != nil || len(rest) == 0 {
		return err
	}
	seats := t.newSeating(matching)
	seats.isGiven = true
	for _, pair := range rest {
		if !seats.fits(pair) {
			names := fmt.Sprintf("%s with %s", message.Quote(t.Market.Name(market.Left, pair.Left)),
				message.Quote(t.Market.Name(market.Right, pair.Right)))
			return &market.PairError{
				Index:  slices.Index(pairs, pair),
				Reason: names + " is nobody's choice, and is vetoed, or a second place, or finds no seat free",
			}
		}
		seats.seat(pair)
	}
	return nil
}

// whyRuledOut names the decision or the rule that parts a pair, or is "".
func (t *Term) whyRuledOut(pair market.Pair) string {
	name := func(side market.Side) string { return message.Quote(t.Market.Name(side, pair.Agent(side))) }
	for side := market.Left; side <= market.Right; side++ {
		if t.Withdrawn(side, pair.Agent(side)) {
			return name(side) + " has withdrawn"
		}
	}
	if t.Forbidden(pair) {
		return name(market.Left) + " with " + name(market.Right) + " is forbidden"
	}
	if t.isIneligible(pair) {
		return name(market.Right) + " is not open to " + name(market.Left)
	}
	return ""
}

// isIneligible reports whether a project is not open to a student, and no pin overrides that.
func (t *Term) isIneligible(pair market.Pair) bool {
	return !t.Input.IsEligible(pair) && !t.Pinned(pair)
}
