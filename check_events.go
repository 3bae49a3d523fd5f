package robsat

import (
	"context"
	"math"
	"slices"

	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/internal/events/measure"
	"github.com/robsat/robsat/internal/events/weak"
	"github.com/robsat/robsat/internal/placement"
	"github.com/robsat/robsat/market"
)

// EventCost says what one event costs a matching.
type EventCost struct {
	// Pair is the pair that it hits or, for a withdrawal, one of the agent's.
	market.Pair
	// Cost is that of the cheapest repair that was found, and LowerBound what any must cost. For a break, Cost is
	// Impossible if none was found, and LowerBound too if the pair is proved to be in every stable matching.
	Cost, LowerBound int

	changes []int32
	state   *weak.State // of the matching, and never changed
}

// Repair returns the pairs that the cheapest repair loses, those of the event included, and those that it gains.
func (e EventCost) Repair() (lost, gained market.Matching) {
	for _, pair := range e.changes {
		if e.state.In[pair] {
			lost = append(lost, e.state.Named(pair))
		} else {
			gained = append(gained, e.state.Named(pair))
		}
	}
	slices.SortFunc(lost, market.Pair.Compare)
	slices.SortFunc(gained, market.Pair.Compare)
	return lost, gained
}

// measuringWork is what a call may spend on one matching, beyond chains of proposals: a few seconds.
const measuringWork = 1_000_000_000

// newMeasurer returns a measurer with gophersat behind it, and the function that ends its workers.
func newMeasurer(m *market.Market, matching market.Matching) (*measure.Measurer, func()) {
	embedded := new(gophersat.Backend)
	return measure.New(weak.New(m), matching, &measure.Solver{Backend: embedded}, measuringWork), embedded.Close
}

func checkEvents(ctx context.Context, m *market.Market, matching market.Matching, against market.Event) (*Assessment, error) {
	if side, withdraws := against.Withdraws(); withdraws && !m.HasTies() {
		var err error
		if m, err = cutBelowPartners(m, matching, side); err != nil {
			return nil, err
		}
	}
	measurer, done := newMeasurer(m, matching)
	defer done()
	measurer.Impatient = true
	if _, timed := ctx.Deadline(); timed {
		measurer.Allowance = math.MaxInt64 / 2
	}
	measured, err := measurer.Measure(ctx, against, 0)
	if err != nil {
		return nil, err
	}
	measurer.Allowance = max(measurer.Allowance, measuringWork)
	if measured, err = measurer.Each(ctx, against, measured); err != nil {
		return nil, err
	}
	a := &Assessment{Stable: true, Against: against, B: measured.Upper, LowerBound: measured.Lower, Events: []EventCost{}}
	for _, e := range measured.Events {
		a.Events = append(a.Events, EventCost{measurer.Named(e.Hit), e.Upper, e.Lower, e.Changes, measurer.State})
	}
	if len(a.Events) > 0 && a.Events[0].Cost == a.B {
		a.Weakest = []market.Pair{a.Events[0].Pair}
	}
	return a, nil
}

// cutBelowPartners ends the strict lists of one side's full agents at their worst partners. A withdrawal on that side leaves
// nobody else there worse off, so it has the same repairs in that market, which is far smaller if the lists are long.
func cutBelowPartners(m *market.Market, matching market.Matching, withdrawing market.Side) (*market.Market, error) {
	placed := placement.New(m, matching)
	var agents [2][]market.Agent
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			choices := m.Choices(side, a) // which market.New leaves as they are, having no repeats to remove
			if side == withdrawing && placed.Free(side, a) == 0 {
				choices = choices[:placed.Worst(side, a)]
			}
			agents[side] = append(agents[side], market.Agent{Name: m.Name(side, a), Capacity: m.Capacity(side, a), Choices: choices})
		}
	}
	return market.New(agents[market.Left], agents[market.Right])
}
