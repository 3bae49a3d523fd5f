package seating

import (
	"slices"

	"github.com/robsat/robsat/internal/events/weak"
	"github.com/robsat/robsat/market"
)

// paths is the state of the searches for alternating paths.
type paths struct {
	round       int32
	reached     []int32    // by the present search, in order
	enlisted    [2][]int32 // by side: every seeker, and some that were
	lastFailure [2]int64   // by side: the work of the last Fill from there that fell short
}

// Pay fills the seats that are owed, as far as any matching within the limits does. It gives up, and returns false, once
// more than some number of them are sure to stay empty. Filling one side's seats empties none on the other.
func (s *Seating) Pay(mostOwed int) bool {
	unpaid := 0
	for side := market.Left; side <= market.Right && s.Owed > 0; side++ {
		s.round++
		for _, a := range s.seekers(side) {
			for s.Limit[a] != weak.Open && s.Free(a) > 0 {
				if !s.extend(a, true) {
					unpaid += int(s.Free(a))
					break
				}
			}
			if unpaid > mostOwed {
				return false
			}
		}
	}
	return true
}

// Fill adds pairs until there are so many, or as many as the limits allow. It empties no seat.
//
// Most of its work goes into the searches that fail. Those can start from either side, and are often far shorter from
// one, so it takes the side that cost less last time. The other side's figure fades, so that it is tried again.
func (s *Seating) Fill(size int) {
	const fading = 64
	side := market.Left
	if s.lastFailure[market.Right] < s.lastFailure[market.Left] {
		side = market.Right
	}
	before := s.Work
	s.round++
	for _, a := range s.seekers(side) {
		for s.Size < size && s.Free(a) > 0 {
			if !s.extend(a, false) {
				break
			}
		}
	}
	if s.Size < size {
		s.lastFailure[side] = s.Work - before
		s.lastFailure[side.Other()] -= 1 + s.lastFailure[side]/fading
	}
}

// seeks reports whether an agent has a free seat, and either a limit or some pair that could fill it.
func (s *Seating) seeks(a int32) bool {
	runs := &s.agents[a]
	return runs.free > 0 && (runs.allowed < runs.rest || s.Limit[a] != weak.Open)
}

// enlist notes an agent that may have become a seeker.
func (s *Seating) enlist(a int32) {
	if !s.agents[a].enlisted && s.seeks(a) {
		s.agents[a].enlisted = true
		s.enlisted[s.Side(a)] = append(s.enlisted[s.Side(a)], a)
	}
}

func (s *Seating) seekers(side market.Side) []int32 {
	s.Work += int64(len(s.enlisted[side]))
	s.enlisted[side] = slices.DeleteFunc(s.enlisted[side], func(a int32) bool {
		s.agents[a].enlisted = s.seeks(a)
		return !s.agents[a].enlisted
	})
	return s.enlisted[side]
}

// extend gives an agent another partner, by a path to a free seat or, if it may unseat, to the seat of an agent without a
// limit. A search that fails leaves its marks for the rest of the round, since those agents lead nowhere.
func (s *Seating) extend(start int32, mayUnseat bool) bool {
	if s.agents[start].seen == s.round {
		return false
	}
	end := s.search(start, mayUnseat)
	if end < 0 {
		return false
	}
	for a := end; a != start; {
		pair := s.agents[a].via
		s.flip(pair)
		a = s.Pairs[pair].Agent[s.Side(a).Other()]
	}
	for _, a := range s.reached {
		s.agents[a].seen--
	}
	return true
}

// search returns the agent at which a shortest path ends, or -1. The start's side takes pairs, and the other gives them up.
func (s *Seating) search(start int32, mayUnseat bool) int32 {
	agents, round, side := s.agents, s.round, s.Side(start)
	agents[start].seen = round
	s.reached = append(s.reached[:0], start)
	for next := 0; next < len(s.reached); next++ {
		from := &agents[s.reached[next]]
		takes := s.Side(s.reached[next]) == side
		arcs := s.arcs[from.held:from.allowed]
		if takes {
			arcs = s.arcs[from.allowed:from.rest]
		}
		s.Work += int64(1 + len(arcs))
		for _, arc := range arcs {
			to := &agents[arc.other]
			if to.seen == round {
				continue
			}
			to.seen = round
			to.via = arc.pair
			s.reached = append(s.reached, arc.other)
			if takes && to.free > 0 || !takes && mayUnseat && s.Limit[arc.other] == weak.Open {
				return arc.other
			}
		}
	}
	return -1
}
