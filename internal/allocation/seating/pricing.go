package seating

import (
	"context"

	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/market"
)

// Pricing makes a seating the cheapest within its limits, by cancelling cycles of negative cost.
//
// In the graph, a left agent leads to each right one that it could take, and a right agent to each partner that it could
// give up. Each side has a hub too, through which a seat passes from an agent without a limit to one with a seat free. A
// supervisor stands between its projects and their hub. If the size may change, the two hubs are one.
//
// No cycle is negative once each node has a price that no arc undercuts. The prices are kept, so that a small change to the
// seating takes few corrections.
type Pricing struct {
	*Seating
	costs   []int32  // by pair
	nodes   []node   // the agents, and then the two hubs
	hubs    [2]int32 // by side
	waiting []int32
}

type node struct {
	price   int64
	from    int32 // the node that last lowered its price, or -1
	via     int32 // the pair by which it did, or -1 for a hub's arc
	waiting bool
}

// NewPricing takes the cost of each pair, and whether the matching has to keep its size.
func NewPricing(s *Seating, costs []int32, keepSize bool) *Pricing {
	p := &Pricing{Seating: s, costs: costs, nodes: make([]node, s.Agents()+2), hubs: [2]int32{s.Agents(), s.Agents()}}
	if keepSize {
		p.hubs[market.Right]++
	}
	return p
}

// Cheapen makes the matching the cheapest, or just cheaper if the context ends. Nothing may be owed.
func (p *Pricing) Cheapen(ctx context.Context) {
	p.waiting = p.waiting[:0]
	for n := range p.nodes {
		p.nodes[n].from = -1
		p.nodes[n].waiting = true
		p.waiting = append(p.waiting, int32(n))
	}
	for next := 0; next < len(p.waiting) && ctx.Err() == nil; next++ {
		p.nodes[p.waiting[next]].waiting = false
		p.correctFrom(p.waiting[next])
	}
}

func (p *Pricing) canGain(a int32) bool { return p.canChange(a, true) }

func (p *Pricing) canLose(a int32) bool { return p.canChange(a, false) }

// correctFrom lowers the prices that a node's arcs undercut, unless one of them closes a cycle.
func (p *Pricing) correctFrom(n int32) {
	if n >= p.Agents() {
		p.correctFromHub(n)
		return
	}
	runs := p.agents[n]
	side := p.Side(n)
	arcs := p.arcs[runs.allowed:runs.rest]
	sign := int32(1)
	toHub := p.canLose(n)
	if side == market.Right {
		arcs = p.arcs[runs.held:runs.allowed]
		sign = -1
		toHub = p.canGain(n)
	}
	for _, arc := range arcs {
		if !p.correct(n, arc.other, arc.pair, sign*p.costs[arc.pair]) {
			return
		}
	}
	if toHub && !p.correct(n, p.above(n), -1, 0) || !p.IsSupervisor(n) {
		return
	}
	for _, project := range p.Projects(n) {
		if p.canLose(project) && !p.correct(n, project, -1, 0) {
			return
		}
	}
}

// above returns an agent's supervisor, or else its hub.
func (p *Pricing) above(a int32) int32 {
	if v := p.Over(a); v != weak.Nobody {
		return v
	}
	return p.hubs[p.Side(a)]
}

func (p *Pricing) correctFromHub(hub int32) {
	p.Work += int64(p.Agents())
	for a := range p.Agents() {
		side := p.Side(a)
		leadsThere := side == market.Left && p.canGain(a) || side == market.Right && p.canLose(a)
		if leadsThere && p.above(a) == hub && !p.correct(hub, a, -1, 0) {
			return
		}
	}
}

// correct lowers a price that an arc undercuts. If the arc closes a cycle, it cancels that and returns false.
func (p *Pricing) correct(from, to, pair, cost int32) bool {
	p.Work += 2
	price := p.nodes[from].price + int64(cost)
	if price >= p.nodes[to].price {
		return true
	}
	ancestor := from
	for ancestor >= 0 && ancestor != to {
		ancestor = p.nodes[ancestor].from
		p.Work++
	}
	p.nodes[to].from = from
	p.nodes[to].via = pair
	if ancestor == to {
		p.cancel(to)
		return false
	}
	p.nodes[to].price = price
	p.wake(to)
	return true
}

func (p *Pricing) cancel(n int32) {
	for p.nodes[n].from >= 0 {
		on := &p.nodes[n]
		p.wake(n)
		if on.via >= 0 {
			p.flip(on.via)
		}
		n = on.from
		on.from = -1
	}
}

func (p *Pricing) wake(n int32) {
	if !p.nodes[n].waiting {
		p.nodes[n].waiting = true
		p.waiting = append(p.waiting, n)
	}
}
