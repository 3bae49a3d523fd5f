package show

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// move is how a left agent's partners change.
type move struct {
	Left string   `json:"left"`
	From []string `json:"from"`
	To   []string `json:"to"`
}

func moves(r *robsat.Repaired, name func(market.Side, int) string) []move {
	byAgent := make(map[int]*move)
	of := func(p market.Pair) *move {
		if byAgent[p.Left] == nil {
			byAgent[p.Left] = &move{name(market.Left, p.Left), []string{}, []string{}}
		}
		return byAgent[p.Left]
	}
	for _, p := range r.Lost {
		of(p).From = append(of(p).From, name(market.Right, p.Right))
	}
	for _, p := range r.Gained {
		of(p).To = append(of(p).To, name(market.Right, p.Right))
	}
	all := []move{}
	for _, agent := range slices.Sorted(maps.Keys(byAgent)) {
		all = append(all, *byAgent[agent])
	}
	return all
}

// Repair says who moves.
func (p *Printer) Repair(s Setting, r *robsat.Repaired, savedTo string) error {
	m := s.Market
	if p.JSON {
		return p.printJSON(struct {
			Cost int `json:"cost"`

			Moves    []move     `json:"moves"`
			Matching []jsonPair `json:"matching"`
			Proved   bool       `json:"proved"`
		}{r.Cost, moves(r, m.Name), namedPairs(m, r.Matching), r.Proved})
	}
	lost, kept := message.Counted(r.Cost, "other pair"), len(r.Matching)-len(r.Gained)
	if r.Proved {
		p.printf("The nearest stable matching loses %s, and keeps %d.", lost, kept)
	} else {
		p.printf("The nearest stable matching that was found loses %s, and keeps %d. A nearer one may exist.", lost, kept)
	}
	if savedTo != "" {
		p.printf("It is in %s.", savedTo)
	}
	all := moves(r, func(side market.Side, agent int) string { return shown(m, side, agent) })
	if len(all) > 0 {
		list := func(names []string) string { return cmp.Or(strings.Join(names, ", "), "(nobody)") }
		p.printTable("who\tfrom\tto", len(all), func(i int) string {
			return all[i].Left + "\t" + list(all[i].From) + "\t" + list(all[i].To)
		}, "--json has them all")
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
