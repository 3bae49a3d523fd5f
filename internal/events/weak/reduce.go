package weak

import (
	"github.com/robsat/robsat/internal/graph/flow"
	"github.com/robsat/robsat/market"
)

// Reduced is what a simple rule shows of all the stable matchings of a market.
//
// An agent makes an offer to each choice that, with all its better and equal choices, fits its capacity: it either has
// that partner or would strictly rather. An agent with offers for all its seats is therefore full in every stable
// matching, with nobody worse than those offers. Its worse choices are dropped, which may lead to further offers. This
// is the reduction of Irving and Manlove (2009), applied from both sides.
type Reduced struct {
	*Lists
	Dropped []bool  // by pair: no stable matching has it, and it blocks none that is stable without it
	Fixed   []bool  // by pair: every stable matching has it
	Cut     []int32 // by agent: it is full, with no rank worse than this; Open if that is not known
}

type reduction struct {
	Reduced
	offered [2][]bool // by side and pair: that side's agent has made the offer
	offers  []int32   // by agent: received, and not dropped
	waiting []int32
	queued  []bool
}

// Reduce applies the rule to the market without some pairs.
func (l *Lists) Reduce(gone ...int32) Reduced {
	pairs := func() []bool { return make([]bool, len(l.Pairs)) }
	r := reduction{
		Reduced: Reduced{Lists: l, Dropped: pairs(), Fixed: pairs(), Cut: make([]int32, l.Agents())},
		offered: [2][]bool{pairs(), pairs()}, offers: make([]int32, l.Agents()), queued: make([]bool, l.Agents()),
	}
	for a := range l.Agents() {
		r.Cut[a] = Open
		r.wake(a)
	}
	for _, p := range gone {
		r.drop(p)
	}
	for a := range l.Agents() {
		if l.Capacity[a] == 0 {
			r.cutOff(a, -1)
		}
	}
	for ; len(r.waiting) > 0; r.waiting = r.waiting[1:] {
		r.queued[r.waiting[0]] = false
		r.offer(r.waiting[0])
	}
	for p := range r.Pairs {
		r.Fixed[p] = !r.Dropped[p] && r.offered[market.Left][p] && r.offered[market.Right][p]
	}
	return r.Reduced
}

func (r *reduction) wake(a int32) {
	if !r.queued[a] {
		r.queued[a], r.waiting = true, append(r.waiting, a)
	}
}

func (r *reduction) drop(p int32) {
	if r.Dropped[p] {
		return
	}
	r.Dropped[p] = true
	for side, a := range r.Pairs[p].Agent {
		if r.wake(a); r.offered[1-side][p] {
			r.offers[a]--
		}
	}
}

// offer makes an agent's offers, a tie at a time.
func (r *reduction) offer(a int32) {
	list, offered, seats := r.Of(a), r.offered[r.Side(a)], r.Capacity[a]
	start := 0
	for i, e := range list {
		if !r.Dropped[e.Pair] {
			if seats--; seats < 0 {
				return
			}
		}
		if endsTie := i+1 == len(list) || list[i+1].Rank != e.Rank; !endsTie {
			continue
		}
		for _, e := range list[start : i+1] {
			if !r.Dropped[e.Pair] && !offered[e.Pair] {
				offered[e.Pair] = true
				r.receive(e.Other)
			}
		}
		start = i + 1
	}
}

// receive counts an offer, and cuts the list off after the best offers that fill the seats.
func (r *reduction) receive(a int32) {
	if r.offers[a]++; r.offers[a] < r.Capacity[a] {
		return
	}
	offered, seats := r.offered[r.Side(a).Other()], r.Capacity[a]
	for _, e := range r.Of(a) {
		if offered[e.Pair] && !r.Dropped[e.Pair] {
			if seats--; seats == 0 {
				r.cutOff(a, e.Rank)
				return
			}
		}
	}
}

func (r *reduction) cutOff(a, rank int32) {
	r.Cut[a] = min(r.Cut[a], rank)
	for _, e := range r.Of(a)[max(rank, 0):] {
		if e.Rank > rank {
			r.drop(e.Pair)
		}
	}
}

// MostPairs returns a size that no stable matching exceeds: that of the largest matching of the pairs that remain.
func (r Reduced) MostPairs() int {
	return flow.MostPairs([2][]int32{r.Capacity[:r.Lefts], r.Capacity[r.Lefts:]}, func(add func(left, right int)) {
		for pair, dropped := range r.Dropped {
			if !dropped {
				named := r.Named(int32(pair))
				add(named.Left, named.Right)
			}
		}
	})
}
