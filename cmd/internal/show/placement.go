package show

import (
	"cmp"
	"fmt"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/internal/placement"
	"github.com/robsat/robsat/market"
)

// printPlacement says who got which choice, who got none, and how many seats are empty.
func (p *Printer) printPlacement(m *market.Market, matching market.Matching) {
	const named = 3
	placed := placement.New(m, matching)
	counts := append(placed.Choices(), make([]int, named)...)
	line := fmt.Sprintf("First choice: %d, second: %d, third: %d", counts[1], counts[2], counts[3])
	if lower := len(matching) - counts[1] - counts[2] - counts[3]; lower > 0 {
		line += fmt.Sprintf(", lower: %d", lower)
	}
	p.printf("%s. Empty seats: %d.", line, placed.EmptySeats())
	if m.HasLimits() {
		p.printf("Supervisors at their limit: %d of %d.", placed.FullSupervisors(), len(m.Supervisors()))
	}
	var unplaced []string
	for _, agent := range m.Unmatched(market.Left, matching) {
		unplaced = append(unplaced, m.Name(market.Left, agent))
	}
	p.printNames("Not placed", unplaced, "-o FILE --details lists them")
}

// printNames names some left agents if they are few, and otherwise counts them.
func (p *Printer) printNames(what string, names []string, hint string) {
	const few = 20
	if len(names) > few {
		p.printf("%s: %s (%s).", what, p.agents(len(names), market.Left), hint)
	} else if len(names) > 0 {
		p.printf("%s: %s.", what, shownNames(names))
	}
}

// Explanation says why an agent has none of its better choices. It names nobody but those choices and its partners.
func (p *Printer) Explanation(s Setting, matching market.Matching, side market.Side, agent int, better []robsat.BetterChoice) error {
	type jsonChoice struct {
		Name   string `json:"name"`
		Reason string `json:"reason"`
	}
	m, choices, partners := s.Market, []jsonChoice{}, []string{}
	for _, choice := range better {
		choices = append(choices, jsonChoice{m.Name(side.Other(), choice.Agent), describeReason(choice, supervisorOf(m, side.Pair(agent, choice.Agent)))})
	}
	for _, partner := range placement.New(m, matching).Partners[side][agent] {
		partners = append(partners, m.Name(side.Other(), partner.Agent))
	}
	if p.JSON {
		return p.printJSON(map[string]any{"partners": partners, "better": choices})
	}
	p.printf("%s has %s.", shown(m, side, agent), cmp.Or(shownNames(partners), "no "+cmp.Or(p.Nouns[side.Other()], "partner")))
	for _, choice := range choices {
		p.printf("%s %s.", shownName(choice.Name), choice.Reason)
	}
	if len(choices) == 0 {
		p.printf("Nothing on the list is better.")
	} else if s.TiesBroken {
		p.printf("Equal ranks were put in order before the allocation, and these places are after that.")
	}
	return nil
}

func supervisorOf(m *market.Market, pair market.Pair) string {
	if v, supervised := m.SupervisorOf(pair.Right); supervised {
		return shownName(m.Supervisors()[v].Name)
	}
	return ""
}

func describeReason(c robsat.BetterChoice, supervisor string) string {
	switch c.Reason {
	case robsat.SupervisorFull:
		return "could take you, but " + supervisor + " is full"
	case robsat.NotListed:
		return "did not list you"
	case robsat.NoSeats:
		return "has no seats"
	case robsat.WouldAccept:
		return "would take you, so this matching is not stable"
	}
	return fmt.Sprintf("is full with those whom it ranks no lower: the last of them stands %s on its list, and you stand %s",
		message.Ordinal(c.LastRank), message.Ordinal(c.Rank))
}
