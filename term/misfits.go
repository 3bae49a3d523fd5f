package term

import (
	"slices"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/internal/base/set"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/problem"
)

// misfits words, by name, how an old allocation fails to be a stable one of the term, other than by its decisions.
func (t *Term) misfits(old *formats.OldMatching, at problem.Place) (warnings []*problem.Problem) {
	m := t.Market
	matching, _ := t.split(old.Matching)
	quoted := func(side market.Side, agent int) string { return message.Quote(m.Name(side, agent)) }
	var unacceptable, ineligible []string
	var rest market.Matching
	for _, pair := range matching {
		if t.isIneligible(pair) {
			ineligible = append(ineligible, quoted(market.Left, pair.Left)+" in "+quoted(market.Right, pair.Right))
		}
		if t.whyRuledOut(pair) != "" {
			continue
		}
		if !t.isAcceptable(pair) {
			unacceptable = append(unacceptable, quoted(market.Left, pair.Left)+" with "+quoted(market.Right, pair.Right))
			continue
		}
		rest = append(rest, pair)
	}
	if len(ineligible) > 0 {
		warnings = append(warnings, at.Warnf(problem.Outdated, "the matching has places that are not open to their holders: %s", message.Some(ineligible)))
	}
	if len(unacceptable) > 0 {
		warnings = append(warnings, at.Warnf(problem.Outdated, "the matching has pairs that do not list each other: %s", message.Some(unacceptable)))
	}
	if overfull := overfullIn(m, rest); len(overfull) > 0 {
		return append(warnings, at.Warnf(problem.Outdated, "the matching has more partners than seats for %s", message.Some(overfull)))
	}
	faults, _ := m.Faults(rest)
	if len(faults.Short) > 0 {
		short := message.QuoteSome(placement.Names(m, market.Right, faults.Short))
		warnings = append(warnings, at.Warnf(problem.Outdated, "the matching has teams below their minimum: %s", short))
	}
	blocking := faults.BlockingPairs
	if t.wasMadeWithTies(rest, blocking) {
		return append(warnings, at.Warnf(problem.Outdated,
			"the matching makes sense only with its ties kept, and here they are broken, which moves people for nothing").
			Remedy("keep the ties", "ties=keep"))
	}
	if len(blocking) > 0 {
		unstable := at.Warnf(problem.Outdated, "the matching is not stable in this market, because of %s", message.Some(culprits(m, blocking)))
		if t.book == nil {
			unstable.Message += ". If that is someone who has withdrawn, give the term's workbook, or the market that was saved after that change"
		}
		warnings = append(warnings, unstable)
	}
	return warnings
}

// overfullIn quotes the agents and supervisors who have more partners than seats.
func overfullIn(m *market.Market, matching market.Matching) (names []string) {
	placed := placement.New(m, matching)
	for side := market.Left; side <= market.Right; side++ {
		for agent := range m.Size(side) {
			if placed.Free(side, agent) < 0 {
				names = append(names, message.Quote(m.Name(side, agent)))
			}
		}
	}
	for v, supervisor := range m.Supervisors() {
		if placed.Load(v) > supervisor.Limit {
			names = append(names, message.Quote(supervisor.Name))
		}
	}
	return names
}

// wasMadeWithTies reports whether someone with a place blocks only because ties were broken. A newcomer has none.
func (t *Term) wasMadeWithTies(matching market.Matching, blocking []market.Pair) bool {
	if !t.Input.TiesBroken || len(blocking) == 0 {
		return false
	}
	kept, _ := t.ruled(t.Input.WithTies) // as it has been for the other market
	anyway, _ := kept.BlockingPairs(matching)
	unplaced := set.Of(kept.Unmatched(market.Left, matching))
	return len(anyway) == 0 ||
		slices.ContainsFunc(market.Matching(blocking).Without(anyway), func(p market.Pair) bool { return !unplaced[p.Left] })
}

// culprits names those in the most blocking pairs first, until some few have accounted for all or the rest are counted.
func culprits(m *market.Market, blocking []market.Pair) (names []string) {
	const most = 5
	for len(blocking) > 0 && len(names) < most {
		counts := make(map[[2]int]int)
		best := [2]int{int(market.Left), blocking[0].Left}
		for side := market.Left; side <= market.Right; side++ {
			for _, pair := range blocking {
				key := [2]int{int(side), pair.Agent(side)}
				counts[key]++
				if counts[key] > counts[best] {
					best = key
				}
			}
		}
		side := market.Side(best[0])
		agent := best[1]
		name := message.Quote(m.Name(side, agent))
		if counts[best] == 1 {
			name += " with " + message.Quote(m.Name(market.Right, blocking[0].Right))
		}
		names = append(names, name)
		blocking = slices.DeleteFunc(blocking, func(p market.Pair) bool { return p.Agent(side) == agent })
	}
	if len(blocking) > 0 {
		names[most-1] += " and others"
	}
	return names
}
