package show

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/internal/job"
	"github.com/robsat/robsat/internal/paper/stable"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
	"github.com/robsat/robsat/term"
)

type jsonCheck struct {
	Stable bool `json:"stable"`
	B      *int `json:"b"`

	Breakups   int              `json:"breakups,omitempty"`
	WithinMaxB **bool           `json:"within_max_b,omitempty"`
	Weakest    []jsonPair       `json:"weakest"`
	Pairs      []jsonPairRepair `json:"pairs"`
	Against    market.Event     `json:"against,omitempty"`
	Proved     bool             `json:"proved"`
	Rotations  []int            `json:"rotations"`
}

type jsonPairRepair struct {
	jsonPair
	Fixed bool `json:"fixed"`
	Up    *int `json:"up"`
	Down  *int `json:"down"`
	Cost  *int `json:"cost"`
	*jsonRepairSets
}

type jsonRepairSets struct {
	Up   []int `json:"up_rotations"`
	Down []int `json:"down_rotations"`
}

// Checked is what check prints of a stable matching.
type Checked struct {
	*job.Checked
	Market *market.Market
	// Repairs, unless nil, has the closed subsets of each pair's two repairs.
	Repairs map[market.Pair][2]rotation.Set
}

// Within reports whether b is shown to be within MaxB, or there is no such bound.
func (c Checked) Within() bool { return c.MaxB == nil || c.B <= *c.MaxB && c.B != robsat.Impossible }

// undecided reports whether MaxB lies between the bounds on b.
func (c Checked) undecided() bool { return c.MaxB != nil && c.LowerBound <= *c.MaxB && *c.MaxB < c.B }

// withinAsJSON is left out without a bound, and null if that is undecided.
func (c Checked) withinAsJSON() **bool {
	switch {
	case c.MaxB == nil:
		return nil
	case c.undecided():
		return new(*bool)
	}
	return new(new(c.Within()))
}

// Checked says what each break-up costs.
func (p *Printer) Checked(c Checked) error {
	switch {
	case p.JSON && c.Measure.OnRotations:
		return p.printJSON(c.asJSON())
	case p.JSON:
		return p.printJSON(c.eventsAsJSON())
	}
	p.printLines(p.Voice.Checked(c.Measure, shownPairs(c.Market, c.Weakest, ", "), c.MaxB))
	p.printTeams(c.Market, c.Teams)
	if c.Repairs != nil {
		p.printf("Its closed subset of rotations is %s.", shownSet(c.Rotations))
	}
	if len(c.Events) > 0 {
		p.printEventCosts(c)
	} else if c.Measure.Fixed < len(c.Pairs) {
		p.printCosts(c)
	}
	return nil
}

func (p *Printer) printCosts(c Checked) {
	p.printf("\nEach pair alone, the weakest first. Up and down count the pairs lost in the nearest stable matching")
	gainers := "the left side, and for the right"
	if c.Market.IsPool() {
		gainers = "the person, and for the partner"
	}
	p.printf("without it that is better for %s; the cost is the lesser, less the pair itself.", gainers)
	weakness := func(p robsat.PairRepair) int {
		if p.Fixed() {
			return -1
		}
		return p.Cost()
	}
	pairs := slices.SortedStableFunc(slices.Values(c.Pairs), func(p, q robsat.PairRepair) int {
		return cmp.Compare(weakness(q), weakness(p))
	})
	cell := func(n int, otherwise string) any {
		if n == robsat.Impossible {
			return otherwise
		}
		return n
	}
	header := p.headings(c.Market) + "\tup\tdown\tcost"
	if c.Repairs != nil {
		header += "\tsubset up\tsubset down"
	}
	p.printTable(header, len(pairs), func(i int) string {
		pair := pairs[i]
		row := fmt.Sprintf("%s\t%v\t%v\t%v", shownPair(c.Market, pair.Pair, "\t"),
			cell(pair.Up, "-"), cell(pair.Down, "-"), cell(pair.Cost(), "fixed"))
		if sets, ok := c.Repairs[pair.Pair]; ok {
			row += "\t" + shownSet(sets[repair.Up]) + "\t" + shownSet(sets[repair.Down])
		}
		return row
	}, "--json has them all")
}

func shownSet(set rotation.Set) string {
	if set == nil {
		return "-"
	}
	return message.Set(stable.Numbers(set))
}

func (c Checked) asJSON() jsonCheck {
	j := jsonCheck{
		Stable: true, B: countOrNull(c.B), Proved: true, Rotations: stable.Numbers(c.Rotations),
		WithinMaxB: c.withinAsJSON(), Weakest: namedPairs(c.Market, c.Weakest), Pairs: []jsonPairRepair{},
	}
	if c.Plan.NamesEvent {
		j.Against = c.Against
	}
	if c.Measure.Breakups > 1 {
		j.Breakups = c.Measure.Breakups
	}
	for _, p := range c.Pairs {
		pair := jsonPairRepair{namedPair(c.Market, p.Pair), p.Fixed(), countOrNull(p.Up), countOrNull(p.Down), countOrNull(p.Cost()), nil}
		if sets, ok := c.Repairs[p.Pair]; ok {
			pair.jsonRepairSets = &jsonRepairSets{stable.Numbers(sets[repair.Up]), stable.Numbers(sets[repair.Down])}
		}
		j.Pairs = append(j.Pairs, pair)
	}
	return j
}

// Unstable names the pairs that block a matching, and the teams that are short.
func (p *Printer) Unstable(a *term.Allocation) error {
	m, faults := a.Market, a.Faults()
	if p.JSON {
		return p.printJSON(struct {
			Stable        bool       `json:"stable"`
			BlockingPairs []jsonPair `json:"blocking_pairs"`
			*jsonTeams
		}{false, namedPairs(m, faults.BlockingPairs), teamsAsJSON(m, a.Teams())})
	}
	p.printf("%s", words.Unstable(len(faults.BlockingPairs), shownNames(placement.Names(m, market.Right, faults.Short))))
	if len(faults.BlockingPairs) > 0 {
		p.printPairs(m, faults.BlockingPairs, "--json has them all")
	}
	return nil
}

type jsonEventsCheck struct {
	Stable     bool         `json:"stable"`
	B          int          `json:"b"`
	LowerBound int          `json:"lower_bound"`
	Proved     bool         `json:"proved"`
	Against    market.Event `json:"against"`
	WithinMaxB **bool       `json:"within_max_b,omitempty"`
	Weakest    []jsonPair   `json:"weakest"`
	Events     []jsonEvent  `json:"events"`
	Rotations  []int        `json:"rotations"` // always null
	*jsonTeams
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
	leaving, withdraws := c.Against.Withdraws()
	return !withdraws || leaving == side
}

func (c Checked) eventsAsJSON() jsonEventsCheck {
	j := jsonEventsCheck{
		Stable: true, B: c.B, LowerBound: c.LowerBound, Proved: c.B == c.LowerBound, Against: c.Against,
		WithinMaxB: c.withinAsJSON(), Weakest: namedPairs(c.Market, c.Weakest), Events: []jsonEvent{},
		jsonTeams: teamsAsJSON(c.Market, c.Teams),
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
	row := func(cell func(market.Side) string, last string) (line string) {
		for side := market.Left; side <= market.Right; side++ {
			if c.hits(side) {
				line += cell(side) + "\t"
			}
		}
		return line + last
	}
	p.printTable(row(p.Voice.Heading, "other pairs moved"), len(c.Events), func(i int) string {
		e := c.Events[i]
		return row(func(side market.Side) string { return shown(c.Market, side, e.Agent(side)) }, words.Cost(e.LowerBound, e.Cost))
	}, "--json has them all")
}
