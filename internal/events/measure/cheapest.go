package measure

import (
	"context"
	"errors"
	"slices"

	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/events/depth"
	"github.com/robsat/robsat/internal/poset/closure"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/rotation"
)

// How much work one event gets from each method.
const (
	depthWork   = 4_000_000
	backendWork = 500_000_000
)

// narrow tries one method after another on a cost, until it is settled for a target or the measurer's work is spent.
// Each method is the same whatever the target, so no caller is told a cost that a later repair cannot match.
func (m *Measurer) narrow(ctx context.Context, c *depth.Cost, t depth.Trouble, target int, solver *Solver) error {
	if c.Settled(target) || m.Allowance <= 0 || ctx.Err() != nil {
		return nil
	}
	before := m.Work
	m.Narrow(c, t, target, depthWork)
	m.Allowance -= m.Work - before
	strict := !m.Market.HasTies() && !m.DistrustStrict
	if c.Settled(target) || !strict && solver == nil {
		return nil
	}
	err := m.byCut(ctx, c, t, strict)
	if err == nil && !c.Settled(target) {
		err = m.byBackend(ctx, c, t, target)
	}
	if ctx.Err() != nil || errors.Is(err, backends.ErrOutOfWork) {
		return nil
	}
	return err
}

// changed returns the market in which a repair has to be stable, and the test for the pairs that it may not have.
func (m *Measurer) changed(t depth.Trouble) (*market.Market, func(market.Pair) bool) {
	gone := make(map[market.Pair]bool, len(t.Gone))
	for _, pair := range t.Gone {
		gone[m.Named(pair)] = true
	}
	isGone := func(p market.Pair) bool { return gone[p] }
	if t.CanBlock || len(gone) == 0 {
		return m.Market, isGone
	}
	return m.Market.Without(isGone), isGone
}

func (m *Measurer) offer(c *depth.Cost, t depth.Trouble, repair market.Matching) {
	m.Become(m.Numbers(repair))
	changes := m.Changed(nil, 0)
	m.Undo(0)
	m.Offer(c, t, changes)
}

// byCut breaks ties in the matching's favour, and takes the nearest of the matchings that are then stable. On strict
// lists that is exact.
func (m *Measurer) byCut(ctx context.Context, c *depth.Cost, t depth.Trouble, exact bool) error {
	m.Allowance -= 100 * int64(len(m.Pairs))
	changed, gone := m.changed(t)
	old := m.Snapshot()
	repair, err := closure.Nearest(ctx, rotation.Build(favouring(changed, old)), old, gone)
	if err != nil {
		return err
	}
	found := !slices.ContainsFunc(repair, gone)
	if found {
		m.offer(c, t, repair)
	}
	if exact {
		c.Lower = c.Upper
	}
	return nil
}

// favouring returns the strict market in which each agent puts its partners first within their ties.
func favouring(m *market.Market, matching market.Matching) *market.Market {
	if !m.HasTies() {
		return m
	}
	has := make(map[market.Pair]bool, len(matching))
	for _, p := range matching {
		has[p] = true
	}
	var sides [2][]market.Agent
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			agent := market.Agent{Name: m.Name(side, a), Capacity: m.Capacity(side, a)}
			for tier := range m.Tiers(side, a) {
				for _, held := range []bool{true, false} {
					for _, choice := range tier {
						if has[side.Pair(a, int(choice))] == held {
							agent.Choices = append(agent.Choices, choice)
						}
					}
				}
			}
			sides[side] = append(sides[side], agent)
		}
	}
	strict, _ := market.New(sides[market.Left], sides[market.Right]) // it has a valid market's agents
	return strict
}

// byBackend asks for a cheaper repair until there is none.
func (m *Measurer) byBackend(ctx context.Context, c *depth.Cost, t depth.Trouble, target int) error {
	changed, gone := m.changed(t)
	model, err := encode.Events(ctx, changed, encode.EventOptions{NoPresolve: m.Solver.NoPresolve})
	if err != nil {
		return err
	}
	pairs, kept, lost := changed.AcceptablePairs(), 0, encode.Count{}
	for i, p := range pairs {
		if x := encode.Lit(i + 1); gone(p) {
			model.Add(-x)
		} else if m.In[m.Find(p)] {
			lost.Terms, kept = append(lost.Terms, encode.Term{Weight: 1, Lit: -x}), kept+1
		}
	}
	model.Counts = append(model.Counts, lost)
	work := min(m.Allowance, backendWork)
	defer func(had int64) { m.Allowance -= had - work }(work)
	for !c.Settled(target) {
		model.Counts[len(model.Counts)-1].AtMost = min(c.Upper-1, kept)
		values, err := m.Solver.Ask(ctx, model, &work)
		if err != nil {
			return err
		}
		if values == nil {
			c.Lower = c.Upper
		} else {
			m.offer(c, t, Chosen(pairs, values))
		}
	}
	return nil
}

// Chosen returns the sorted matching of the pairs whose variables are true.
func Chosen(pairs []market.Pair, values encode.Assignment) market.Matching {
	matching := market.Matching{}
	for i, p := range pairs {
		if values[i] {
			matching = append(matching, p)
		}
	}
	slices.SortFunc(matching, market.Pair.Compare)
	return matching
}
