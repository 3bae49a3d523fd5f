package show

import (
	"fmt"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

// jsonEvents is what --ties keep and --against add to a verdict.
type jsonEvents struct {
	Against    market.Event  `json:"against"`
	Pairs      *int          `json:"pairs"`
	PairsBound int           `json:"pairs_bound"`
	AsListed   *jsonBaseline `json:"as_listed,omitempty"`
}

type jsonBaseline struct {
	Pairs              int  `json:"pairs"`
	B                  *int `json:"b"`
	BTiesKept          *int `json:"b_ties_kept"`
	LowerBoundTiesKept int  `json:"lower_bound_ties_kept"`
}

func (v Verdict) eventsAsJSON() *jsonEvents {
	if v.Setting.Against == "" && v.Options.MinPairs == nil {
		return nil
	}
	j := &jsonEvents{Against: v.Result.Against, PairsBound: v.PairsBound}
	if b := v.AsListed; b != nil {
		j.AsListed = &jsonBaseline{b.Pairs, countOrNull(b.B), countOrNull(b.BTiesKept), b.LowerBoundTiesKept}
	}
	if v.Matching != nil {
		j.Pairs = new(len(v.Matching))
	}
	return j
}

// lacksPairs reports whether --min-pairs is why there is no matching.
func (v Verdict) lacksPairs() bool {
	if v.Matching != nil || v.Options.MinPairs == nil {
		return false
	}
	return v.onEvents() || *v.Options.MinPairs > v.PairsBound
}

func (p *Printer) printTooFewPairs(v Verdict) {
	wanted := message.Counted(*v.Options.MinPairs, "pair")
	if v.Status == robsat.Infeasible {
		p.printf("Infeasible: it is proved that no stable matching has %s. None has more than %d.", wanted, v.PairsBound)
	} else {
		p.printf("No answer: a stable matching with %s was neither found nor ruled out: %s.", wanted, v.whyStopped())
	}
}

// printPromise says what a b means against an event.
func (p *Printer) printPromise(against market.Event, lower, b, pairs int) {
	trouble := map[market.Event]string{
		market.Break:         "Whichever pair breaks up (aside from those in every stable matching)",
		market.Strike:        "Whichever pair becomes unacceptable",
		market.WithdrawLeft:  "Whoever withdraws on the left",
		market.WithdrawRight: "Whoever withdraws on the right",
	}[against]
	if side, withdraws := against.Withdraws(); withdraws && p.Nouns[side] != "" {
		trouble = "Whichever " + p.Nouns[side] + " withdraws"
	}
	switch {
	case b == 0:
		p.printf("%s, no other pair has to move (b = 0).", trouble)
	case against == market.Break && b == pairs-1 && lower < b:
		p.printf("b is at most %d, which is all the other pairs, and so promises nothing: some break-up has no known repair that is nearer.", b)
		p.printf("With ties, --against strike is far easier to measure.")
	default:
		p.printf("%s, moving at most %s restores stability (%s).", trouble, message.Counted(b, "other pair"), describeBounded(lower, b))
	}
}

// describeBounded calls b equal to a figure only if that is proved.
func describeBounded(lower, b int) string {
	if lower < b {
		return fmt.Sprintf("b is at most %d", b)
	}
	return fmt.Sprintf("b = %d", b)
}

func (p *Printer) printEvents(v Verdict) {
	lefts := placement.Under(v.Term, v.Given, nil).Size(market.Left)
	pairs := len(v.Matching)
	placed := fmt.Sprintf("Placed: %d of the %s", lefts-len(v.unmatched(market.Left)), p.agents(lefts, market.Left))
	most := "places more"
	if pairs+len(v.unmatched(market.Left)) > lefts {
		placed = fmt.Sprintf("%s, in %d pairs", placed, pairs)
		most = "has more pairs"
	}
	if pairs == v.PairsBound {
		p.printf("%s. No stable matching %s: proved.", placed, most)
	} else {
		p.printf("%s. No stable matching %s than %d; this may not be the most.", placed, most, v.PairsBound)
	}
	p.printPromise(v.Result.Against, v.LowerBound, v.B, pairs)
	rivals := "that large"
	if v.Options.MinPairs != nil {
		rivals = "with at least " + message.Counted(*v.Options.MinPairs, "pair")
	}
	switch {
	case v.B > v.LowerBound:
		p.printf("That b is not proved least: a stable matching %s may have as little as %d.", rivals, v.LowerBound)
	case v.B > 0:
		p.printf("No stable matching %s has a smaller b: proved%s.", rivals, v.provedBy())
	}
	if v.Status != robsat.Optimal {
		p.printf("The rest is open because %s.", v.whyOpen())
	}
	p.printPreference(v)
	if v.AsListed != nil {
		p.printBaseline(*v.AsListed)
	}
}

// printBaseline gives only the b that is measured like the answer's.
func (p *Printer) printBaseline(b robsat.Baseline) {
	p.printf("Breaking the ties as listed would have given %s.", message.Counted(b.Pairs, "pair"))
	if b.BTiesKept != robsat.Unmeasured {
		p.printf("For that matching, repaired with the ties kept like this one, %s.", describeBounded(b.LowerBoundTiesKept, b.BTiesKept))
	}
}

func (v Verdict) whyOpen() string {
	switch v.Claim {
	case ClaimOptimal:
		return "robsat has not checked the solver's claim that this is optimal"
	case ClaimFeasible:
		return "the solver does not claim that this is optimal"
	}
	return v.whyStopped()
}
