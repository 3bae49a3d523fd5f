package show

import (
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// printPlacement says who got which choice, who got none, and how many seats are empty.
func (p *Printer) printPlacement(a *term.Allocation) {
	placed := placement.Of(a, a.Given)
	p.printf("%s", words.Choices(placed.Choices(), placed.EmptySeats()))
	if a.Given.HasLimits() {
		p.printf("%s", words.AtTheirLimit(placed.FullSupervisors(), len(a.Given.Supervisors())))
	}
	p.printTeams(a.Market, a.Teams())
	var rest []string
	for _, pair := range a.Rest {
		rest = append(rest, a.Given.Name(market.Left, pair.Left))
	}
	const hint = "-o FILE --details lists them"
	p.printNames("Put in the seats that were left", rest, hint)
	if len(rest) > 0 {
		p.printLines(p.Voice.Rest(len(rest), words.BasisOf(a.Input, a.Settings.Options, len(a.Decisions))))
	}
	p.printNames("Not placed", placed.Unplaced(market.Left), hint)
}

// printNames names some left agents if they are few, and otherwise counts them.
func (p *Printer) printNames(what string, names []string, hint string) {
	const few = 20
	if len(names) > few {
		p.printf("%s: %s (%s).", what, p.Voice.Agents(len(names), market.Left), hint)
	} else if len(names) > 0 {
		p.printf("%s: %s.", what, shownNames(names))
	}
}

// Explanation says why an agent has none of its better choices, with all that the coordinator may know.
func (p *Printer) Explanation(a *term.Allocation, side market.Side, agent int, reasons []term.Reason) error {
	type jsonChoice struct {
		Name   string `json:"name"`
		Reason string `json:"reason"`
	}
	m := a.Given
	choices := []jsonChoice{}
	partners := []string{}
	for _, r := range reasons {
		choices = append(choices, jsonChoice{m.Name(side.Other(), r.Choice), words.InFull(r.Text, r.Detail)})
	}
	for _, partner := range placement.Of(a, a.Given).Partners[side][agent] {
		partners = append(partners, m.Name(side.Other(), partner.Agent))
	}
	if p.JSON {
		return p.printJSON(map[string]any{"partners": partners, "better": choices})
	}
	if a.Withdrawn(side, agent) {
		p.printf("%s", words.Withdrawn(shown(m, side, agent)))
		return nil
	}
	p.printf("%s", p.Voice.Standing(side, shown(m, side, agent), shownNames(partners)))
	var sentences []string
	for _, choice := range choices {
		sentences = append(sentences, choice.Reason)
	}
	if side == market.Left {
		sentences = a.Why(agent, true)
	}
	for _, sentence := range words.OrNoReason(words.Why(sentences), len(m.Choices(side, agent))) {
		p.printf("%s", shownName(sentence))
	}
	return nil
}
