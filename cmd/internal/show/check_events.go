package show

import (
	"fmt"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

type jsonEventsCheck struct {
	Stable     bool         `json:"stable"`
	B          int          `json:"b"`
	LowerBound int          `json:"lower_bound"`
	Proved     bool         `json:"proved"`
	Against    market.Event `json:"against"`
	WithinMaxB **bool       `json:"within_max_b,omitempty"`
	Weakest    []jsonPair   `json:"weakest"`
	Events     []jsonEvent  `json:"events"`
}

// jsonEvent names both agents of a pair, or the one who withdraws.
type jsonEvent struct {
	Left       *string `json:"left,omitempty"`
	Right      *string `json:"right,omitempty"`
	Cost       *int    `json:"cost"`
	LowerBound *int    `json:"lower_bound"`
	Proved     bool    `json:"proved"`
}

// hits reports whether an event of the assessment is named by its agent on a side.
func (c Checked) hits(side market.Side) bool {
	leaving, withdraws := c.Assessment.Against.Withdraws()
	return !withdraws || leaving == side
}

func (c Checked) eventsAsJSON() jsonEventsCheck {
	j := jsonEventsCheck{
		Stable: true, B: c.B, LowerBound: c.LowerBound, Proved: c.B == c.LowerBound, Against: c.Assessment.Against,
		WithinMaxB: c.withinAsJSON(), Weakest: namedPairs(c.Market, c.Weakest), Events: []jsonEvent{},
	}
	for _, e := range c.Events {
		event := jsonEvent{Cost: countOrNull(e.Cost), LowerBound: countOrNull(e.LowerBound), Proved: e.Cost == e.LowerBound}
		names := namedPair(c.Market, e.Pair)
		if c.hits(market.Left) {
			event.Left = &names.Left
		}
		if c.hits(market.Right) {
			event.Right = &names.Right
		}
		j.Events = append(j.Events, event)
	}
	return j
}

func (p *Printer) printEventCosts(c Checked) {
	p.printf("The matching is stable, with %s.", message.Counted(c.Size, "pair"))
	p.printPromise(c.Assessment.Against, c.LowerBound, c.B, c.Size)
	if c.LowerBound < c.B {
		p.printf("Cheaper repairs may exist, but b is at least %d.", c.LowerBound)
	}
	switch {
	case c.MaxB == nil:
	case c.Within():
		p.printf("Yes: b is within %d.", *c.MaxB)
	case c.undecided():
		p.printf("Undecided: b may or may not be within %d. A longer --time-limit lets the search go on.", *c.MaxB)
	default:
		p.printf("No: b is above %d.", *c.MaxB)
	}
	row := func(cell func(market.Side) string, last string) (line string) {
		for side := market.Left; side <= market.Right; side++ {
			if c.hits(side) {
				line += cell(side) + "\t"
			}
		}
		return line + last
	}
	if len(c.Events) > 0 {
		p.printTable(row(p.heading, "other pairs moved"), len(c.Events), func(i int) string {
			e := c.Events[i]
			return row(func(side market.Side) string { return shown(c.Market, side, e.Agent(side)) }, describeCost(e))
		}, "--json has them all")
	}
}

func describeCost(e robsat.EventCost) string {
	switch {
	case e.LowerBound == robsat.Impossible:
		return "fixed"
	case e.Cost == robsat.Impossible:
		return "no repair found"
	case e.LowerBound < e.Cost:
		return fmt.Sprintf("%d to %d", e.LowerBound, e.Cost)
	}
	return fmt.Sprint(e.Cost)
}
