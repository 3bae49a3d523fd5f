package term

import (
	"slices"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
)

// Summary says how many move, and then how near the repair is, with the totals before and after. A lay reader is spared the pairs.
func (r *Repair) Summary(isForLayReader bool) []string {
	voice := words.Voice{Nouns: r.Nouns, Lay: isForLayReader}
	return slices.Concat([]string{words.Moves(r.change)}, voice.Nearness(r.change), words.BeforeAndAfter(r.change))
}

// Since returns how an allocation that was made afresh differs from an old one, and the same in sentences for a lay reader.
func (a *Allocation) Since(old *formats.OldMatching) ([]Move, []string) {
	r := a.newRepair(old, nil, &robsat.Repaired{Matching: a.Matching}).sumUp(a.Term, old, nil)
	return r.Moves, append([]string{words.Moves(r.change)}, words.BeforeAndAfter(r.change)...)
}

// sumUp takes the term in which the old allocation was made.
func (r *Repair) sumUp(before *Term, old *formats.OldMatching, oldRest market.Matching) *Repair {
	r.change = words.Change{
		Kept: r.Kept, Cost: r.Cost, Forced: len(old.Matching) + len(old.Departed) - len(oldRest) - r.Kept - r.Cost,
		Proved: r.Proved, IsPool: r.Market.IsPool(), Before: before.totals(old), After: r.totals(r.Old()),
	}
	count := map[Outcome]int{}
	for _, move := range r.Moves {
		count[move.Outcome]++
	}
	r.change.Moved, r.change.NewlyPlaced, r.change.Displaced = count[Moved], count[NewlyPlaced], count[Displaced]
	r.change.Outside = len(r.Rest.Without(old.Matching))
	return r
}

func (t *Term) totals(of *formats.OldMatching) (totals words.Totals) {
	placed := map[string]bool{}
	for _, pair := range of.Matching {
		placed[t.Market.Name(market.Left, pair.Left)] = true
		if t.Choice(pair) == 1 {
			totals.First++
		}
	}
	for _, names := range of.Departed {
		placed[names[market.Left]] = true
	}
	totals.Placed = len(placed)
	totals.Lefts = len(placed)
	for left := range t.Market.Size(market.Left) {
		if !placed[t.Market.Name(market.Left, left)] && !t.Withdrawn(market.Left, left) {
			totals.Lefts++
		}
	}
	return totals
}
