package show

import (
	"cmp"
	"fmt"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/internal/paper/stable"
	"github.com/robsat/robsat/internal/plan"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/rotation"
	"github.com/robsat/robsat/term"
)

type jsonInfo struct {
	Rotations       *int   `json:"rotations"`
	StableMatchings *int64 `json:"stable_matchings"`
	FixedPairs      *int   `json:"fixed_pairs"`
	Pairs           int    `json:"pairs"`

	StablePairs *int     `json:"stable_pairs"`
	Left        sideInfo `json:"left"`
	Right       sideInfo `json:"right"`
	jsonExtremes
	PairsBound  int        `json:"pairs_bound"`
	Supervisors int        `json:"supervisors,omitempty"`
	Minimums    int        `json:"minimums,omitempty"`
	OddRings    [][]string `json:"odd_rings,omitempty"`

	Poset []jsonRotation `json:"poset"`
}

type jsonRotation struct {
	Rotation   int        `json:"rotation"`
	After      []int      `json:"after"`
	Eliminates []jsonPair `json:"eliminates"`
	Produces   []jsonPair `json:"produces"`
}

// posetAsJSON is nil for a pool that has no stable matching.
func posetAsJSON(m *market.Market) []jsonRotation {
	all, err := stable.Of(m)
	if err != nil {
		return nil
	}
	poset := []jsonRotation{}
	for r, described := range all.Rotations() {
		poset = append(poset, jsonRotation{r + 1, described.After, namedPairs(m, described.Eliminates), namedPairs(m, described.Produces)})
	}
	return poset
}

type sideInfo struct {
	Agents  int `json:"agents"`
	Seats   int `json:"seats"`
	Entries int `json:"entries"`
}

// Info describes a market.
func (p *Printer) Info(t *term.Term, planned plan.Plan, s *robsat.Summary) error {
	m := t.Market
	empty := placement.Under(t, m, nil)
	var sides [2]sideInfo
	for side := market.Left; side <= market.Right; side++ {
		for agent := range empty.Agents(side) {
			sides[side].Agents++
			sides[side].Seats += m.Capacity(side, agent)
			sides[side].Entries += len(m.Choices(side, agent))
		}
	}
	count := &s.StableMatchings
	counted := fmt.Sprint(s.StableMatchings)
	if s.StableMatchings == 0 && s.Unsolvable == nil {
		count, counted = nil, "too many to count"
	}
	if p.JSON {
		j := jsonInfo{
			StableMatchings: count, Pairs: s.Pairs, PairsBound: s.PairsBound, Left: sides[market.Left], Right: sides[market.Right],
		}
		j.Supervisors = len(m.Supervisors())
		j.Minimums = withMinimum(m)
		if s.Unsolvable != nil {
			j.OddRings = namedRings(m, s.Unsolvable.Rings)
		}
		if planned.IsStrict {
			j.Rotations = &s.Rotations
			j.FixedPairs = &s.FixedPairs
			j.StablePairs = &s.StablePairs
			j.Poset = posetAsJSON(m)
			j.jsonExtremes = jsonExtremes{countOrNull(s.LeftOptimalB), countOrNull(s.RightOptimalB)}
		}
		return p.printJSON(j)
	}
	if m.IsPool() {
		p.printf("people            %d, with %d list entries", m.Size(market.Left), sides[market.Left].Entries)
	}
	if s.Unsolvable != nil {
		return p.OddRings(m, s.Unsolvable.Rings)
	}
	for side := 0; side < len(sides) && !m.IsPool(); side++ {
		p.printf("%-17s %d, with %d seats and %d list entries", message.Plural(cmp.Or(p.Voice.Nouns[side], market.Side(side).String()+" agent")),
			sides[side].Agents, sides[side].Seats, sides[side].Entries)
	}
	if m.HasLimits() {
		p.printf("supervisors       %d, whose limits leave %d of those seats", len(m.Supervisors()), empty.EmptySeats())
	}
	usually := "with ties broken as listed"
	if m.HasMinimums() {
		p.printf("minimums          %d of the %s have one", withMinimum(m), p.Voice.Agents(sides[market.Right].Agents, market.Right))
		usually = "by the usual rule"
	}
	p.printf("stable matchings  %s", counted)
	if plan.ForBreaks(m) == plan.Events {
		p.printf("pairs             %d in the largest that was found, and at most %d; %d %s", s.Pairs, s.PairsBound, len(m.LeftOptimal()), usually)
		return nil
	}
	p.printf("rotations         %d", s.Rotations)
	p.printf("pairs             %d in each stable matching, %d in some, %d fixed (in all)", s.Pairs, s.StablePairs, s.FixedPairs)
	if s.Rotations > 0 && !m.IsPool() {
		p.printf("b                 %d for the left-optimal matching, %d for the right-optimal", s.LeftOptimalB, s.RightOptimalB)
	}
	return nil
}

// Listed prints one of many matchings on one line, with its closed subset unless that is nil.
func (p *Printer) Listed(m *market.Market, matching market.Matching, b int, set rotation.Set) error {
	teams, _ := m.Teams(matching) // it is a matching
	if p.JSON {
		return p.printJSON(struct {
			B         int        `json:"b"`
			Matching  []jsonPair `json:"matching"`
			Rotations []int      `json:"rotations"`
			*jsonTeams
		}{b, namedPairs(m, matching), stable.Numbers(set), teamsAsJSON(m, teams)})
	}
	line := shownPairs(m, matching, "  ")
	if set != nil {
		line += "  " + shownSet(set)
	}
	if len(teams.Wanted) > 0 {
		line += "  (wanted: " + shownNames(placement.Names(m, market.Right, teams.Wanted)) + ")"
	}
	_, err := fmt.Fprintf(p.Out, "b = %d  %s\n", b, line)
	return err
}
