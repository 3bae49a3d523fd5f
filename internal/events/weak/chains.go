package weak

import "github.com/robsat/robsat/market"

// Favour breaks ties in a chain of proposals. Of equally good partners an agent takes the one with the most favour, and
// drops the one with the least.
type Favour func(Entry) int32

// Shut takes a pair out of a stable matching along with both its seats, which leaves the matching stable.
func (s *State) Shut(pair int32) {
	for _, a := range s.Pairs[pair].Agent {
		s.seats[a]--
	}
	s.Flip(pair)
}

// Reopen gives an agent back the seats that were shut, and makes the matching stable again by deferred acceptance from
// there: the agent proposes, then whoever that displaces, and so on.
func (s *State) Reopen(a int32, favour Favour) {
	s.seats[a] = s.Capacity[a]
	s.setBar(a)
	s.queue = append(s.queue[:0], a)
	for len(s.queue) > 0 {
		proposer := s.queue[len(s.queue)-1]
		e, found := s.bestKeen(proposer, favour)
		if !found {
			s.queue = s.queue[:len(s.queue)-1]
			continue
		}
		if s.Free(e.Other) == 0 {
			dropped := s.leastWanted(e.Other, favour)
			s.Flip(dropped.Pair)
			s.queue = append(s.queue, dropped.Other)
		}
		s.Flip(e.Pair)
	}
}

// ReopenBoth reopens the agents of the pairs that were shut, first those on one side.
func (s *State) ReopenBoth(shut []int32, first market.Side, favour Favour) {
	for _, side := range []market.Side{first, first.Other()} {
		for _, pair := range shut {
			if a := s.Pairs[pair].Agent[side]; s.seats[a] < s.Capacity[a] {
				s.Reopen(a, favour)
			}
		}
	}
}

// bestKeen returns the partner for a free seat. Nobody above the worst partner is keen, or the pair would have blocked.
func (s *State) bestKeen(a int32, favour Favour) (best Entry, found bool) {
	if s.Free(a) <= 0 {
		return best, false
	}
	list, at := s.Of(a), s.FirstKeen(a, s.Worst(a), Open)
	if at == Open {
		return best, false
	}
	best, most := list[at], favour(list[at])
	for _, e := range list[at+1:] {
		if s.Work++; e.Rank != best.Rank {
			break
		}
		if !s.Keen(e) {
			continue
		}
		if f := favour(e); f > most {
			best, most = e, f
		}
	}
	return best, true
}

func (s *State) leastWanted(a int32, favour Favour) Entry {
	list, held := s.Of(a), s.held[a]
	worst := list[held[len(held)-1]]
	least := favour(worst)
	for i := len(held) - 2; i >= 0 && list[held[i]].Rank == worst.Rank; i-- {
		s.Work++
		if f := favour(list[held[i]]); f < least {
			worst, least = list[held[i]], f
		}
	}
	return worst
}
