package show

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/internal/placement"
	"github.com/robsat/robsat/market"
)

// move is how a left agent's partners change.
type move struct {
	Left string   `json:"left"`
	From []string `json:"from"`
	To   []string `json:"to"`
}

// Repair is what repair prints.
type Repair struct {
	*robsat.Repaired
	Market    *market.Market // before any change
	Withdrawn []int          // left agents
	Departed  [][2]string    // the old pairs of whom the market lacks someone
	SavedTo   string
	MarketIn  string
}

func (r Repair) moves() []move {
	m, byAgent := r.Market, make(map[int]*move)
	of := func(left int) *move {
		if byAgent[left] == nil {
			byAgent[left] = &move{m.Name(market.Left, left), []string{}, []string{}}
		}
		return byAgent[left]
	}
	for _, p := range r.Lost {
		of(p.Left).From = append(of(p.Left).From, m.Name(market.Right, p.Right))
	}
	for _, names := range r.Departed {
		if left, stays := m.Find(market.Left, names[market.Left]); stays {
			of(left).From = append(of(left).From, names[market.Right])
		}
	}
	for _, p := range r.Gained {
		of(p.Left).To = append(of(p.Left).To, m.Name(market.Right, p.Right))
	}
	all := []move{}
	for _, agent := range slices.Sorted(maps.Keys(byAgent)) {
		all = append(all, *byAgent[agent])
	}
	return all
}

type jsonRepair struct {
	Cost        int        `json:"cost"`
	Moves       []move     `json:"moves"`
	Moved       []string   `json:"moved"`
	NewlyPlaced []string   `json:"newly_placed"`
	Displaced   []string   `json:"displaced"`
	Matching    []jsonPair `json:"matching"`
	Proved      bool       `json:"proved"`
}

func (r Repair) asJSON() jsonRepair {
	j := jsonRepair{r.Cost, r.moves(), []string{}, []string{}, []string{}, namedPairs(r.Market, r.Matching), r.Proved}
	partners := placement.New(r.Market, r.Matching).Partners[market.Left]
	for _, move := range j.Moves {
		switch left, _ := r.Market.Find(market.Left, move.Left); {
		case slices.Contains(r.Withdrawn, left):
		case len(partners[left]) == 0:
			j.Displaced = append(j.Displaced, move.Left)
		case len(move.From) == 0 && len(move.To) == len(partners[left]):
			j.NewlyPlaced = append(j.NewlyPlaced, move.Left)
		default:
			j.Moved = append(j.Moved, move.Left)
		}
	}
	return j
}

// Repaired says who moves, who is newly placed and who loses a place.
func (p *Printer) Repaired(r Repair) error {
	j := r.asJSON()
	if p.JSON {
		return p.printJSON(j)
	}
	lost, kept := message.Counted(r.Cost, "other pair"), len(r.Matching)-len(r.Gained)
	if r.Proved {
		p.printf("The nearest stable matching loses %s, and keeps %d.", lost, kept)
	} else {
		p.printf("The nearest stable matching that was found loses %s, and keeps %d.", lost, kept)
		p.printf("A nearer one may exist: a longer --time-limit lets the search go on.")
	}
	const hint = "--json has them all"
	p.printNames("Moved", j.Moved, hint)
	p.printNames("Newly placed", j.NewlyPlaced, hint)
	p.printNames("No longer placed", j.Displaced, hint)
	if r.SavedTo != "" {
		p.printf("The matching is in %s.", r.SavedTo)
	}
	if r.MarketIn != "" {
		p.printf("The changed market is in %s: give that for the next change.", r.MarketIn)
	}
	if len(j.Moves) > 0 {
		list := func(names []string) string { return cmp.Or(shownNames(names), "(nobody)") }
		p.printTable(cmp.Or(p.Nouns[market.Left], "who")+"\tfrom\tto", len(j.Moves), func(i int) string {
			return shownName(j.Moves[i].Left) + "\t" + list(j.Moves[i].From) + "\t" + list(j.Moves[i].To)
		}, hint)
	}
	return nil
}

// NoRepair returns the reason why there is no repair, and for JSON also prints it.
func (p *Printer) NoRepair(m *market.Market, failure *robsat.NoRepairError) error {
	if p.JSON {
		if err := p.printJSON(map[string]any{"cost": nil, "matching": nil, "proved": !failure.Undecided, "fixed": namedPairs(m, failure.Fixed)}); err != nil {
			return err
		}
	}
	reason := failure.Error()
	if len(failure.Fixed) > 0 {
		reason = "every stable matching has " + shownPairs(m, failure.Fixed, " and ")
	}
	return fmt.Errorf("no repair: %s. Use --strike in place of --break to rule a pair out, "+
		"and get the nearest stable matching of the changed market", reason)
}

// Misfits words, by name, how an old matching fails to be a stable matching of a market.
func Misfits(m *market.Market, old market.Matching) (warnings []string) {
	quoted := func(side market.Side, agent int) string { return message.Quote(m.Name(side, agent)) }
	var unacceptable, overfull []string
	var rest market.Matching
	for _, pair := range old {
		if rank, _ := m.Ranks(pair); rank == 0 {
			unacceptable = append(unacceptable, quoted(market.Left, pair.Left)+" with "+quoted(market.Right, pair.Right))
			continue
		}
		rest = append(rest, pair)
	}
	placed := placement.New(m, rest)
	for side := market.Left; side <= market.Right; side++ {
		for agent := range m.Size(side) {
			if placed.Free(side, agent) < 0 {
				overfull = append(overfull, quoted(side, agent))
			}
		}
	}
	for v, supervisor := range m.Supervisors() {
		if placed.Load(v) > supervisor.Limit {
			overfull = append(overfull, message.Quote(supervisor.Name))
		}
	}
	if len(unacceptable) > 0 {
		warnings = append(warnings, "the matching has pairs that do not list each other: "+message.Some(unacceptable))
	}
	if len(overfull) > 0 {
		return append(warnings, "the matching has more partners than seats for "+message.Some(overfull))
	}
	if blocking, _ := m.BlockingPairs(rest); len(blocking) > 0 {
		warnings = append(warnings, fmt.Sprintf("the matching is not stable in this market, because of %s. "+
			"If that is someone who has withdrawn, give the market that --save-market wrote", message.Some(culprits(m, blocking))))
	}
	return warnings
}

// culprits names those in the most blocking pairs first, until some few have accounted for all or the rest are counted.
func culprits(m *market.Market, blocking []market.Pair) (names []string) {
	const most = 5
	for len(blocking) > 0 && len(names) < most {
		counts, best := make(map[[2]int]int), [2]int{int(market.Left), blocking[0].Left}
		for side := market.Left; side <= market.Right; side++ {
			for _, pair := range blocking {
				key := [2]int{int(side), pair.Agent(side)}
				if counts[key]++; counts[key] > counts[best] {
					best = key
				}
			}
		}
		side, agent := market.Side(best[0]), best[1]
		name := message.Quote(m.Name(side, agent))
		if counts[best] == 1 {
			name += " with " + message.Quote(m.Name(market.Right, blocking[0].Right))
		}
		names, blocking = append(names, name), slices.DeleteFunc(blocking, func(p market.Pair) bool { return p.Agent(side) == agent })
	}
	if len(blocking) > 0 {
		names[most-1] += " and others"
	}
	return names
}
