package weak

import "github.com/robsat/robsat/market"

// This file is the fast form of [market.Market.BlockingPairs]. Every search asks it, and has no test of its own.

// Keen reports whether a pair that the matching lacks would block it, if the agent whose entry this is wanted it.
func (s *State) Keen(e Entry) bool { return s.otherWants(e) && (!s.Supervised() || s.admits(e.Pair)) }

func (s *State) otherWants(e Entry) bool {
	return e.Back < s.Bar[e.Other] && !s.In[e.Pair] && !s.Gone[e.Pair]
}

// admits reports whether a project would take a student, and its supervisor could let it.
func (s *State) admits(pair int32) bool {
	project := s.Pairs[pair].Agent[market.Right]
	rank := s.Entry(market.Right, pair).Rank
	v := s.Over(project)
	s.Work += 6
	switch {
	case v == Nobody:
		return true
	case rank >= s.Bar[project]:
		return false
	case s.SupervisorsRank(pair) < s.Bar[v]:
		return true
	case s.HasList(v):
		return s.Sibling(pair) != Nobody
	}
	return rank < s.Worst(project) || s.Pinned(pair)
}

// Sibling returns the pair that a pair's student has under the same supervisor, or Nobody.
func (s *State) Sibling(pair int32) int32 {
	student := s.Pairs[pair].Agent[market.Left]
	v := s.SupervisorOf(pair)
	for _, at := range s.held[student] {
		if e := s.Of(student)[at]; s.Over(e.Other) == v {
			return e.Pair
		}
	}
	return Nobody
}

// Blocks reports whether a pair blocks the matching.
func (s *State) Blocks(pair int32) bool {
	e := s.Entry(market.Left, pair)
	return e.Rank < s.Bar[s.Pairs[pair].Agent[market.Left]] && s.Keen(*e)
}

// FirstKeen returns the position of the first entry of a list, from one position up to another, that is keen, or Open.
func (s *State) FirstKeen(a, from, to int32) int32 {
	list := s.Of(a)
	to = min(to, int32(len(list)))
	for i := from; i < to; i++ {
		// The first test is inlined, and settles nearly all.
		if s.otherWants(list[i]) && s.Keen(list[i]) {
			s.Work += int64(i-from) + 2
			return i
		}
	}
	s.Work += int64(max(to-from, 0)) + 2
	return Open
}

// StableSince reports whether a matching that was stable at a moment is still a matching, and still stable.
func (s *State) StableSince(mark int) bool {
	for _, pair := range s.Since(mark) {
		for a := range s.Holders(pair) {
			if s.Free(a) < 0 || s.FirstKeen(a, 0, s.Bar[a]) != Open {
				return false
			}
		}
	}
	return true
}

// Cutoff returns a rank beyond which a right agent or a supervisor has nobody, and from which on it admits nobody; or Open.
// A project has one if it is full, or if a supervisor without a list is.
func (s *State) Cutoff(a int32) int32 {
	if v := s.Over(a); s.Pools(v) && s.Free(v) <= 0 {
		return s.Worst(a)
	}
	return s.Bar[a]
}

// Limits are cut-offs that a search has chosen, by agent. These three say what they mean, so that a matching is stable if it
// is within them, fills whom they say, and satisfies whomever they insist on.

// WithinLimits reports whether a pair is within the limits of all its holders.
func (l *Lists) WithinLimits(limits []int32, pair int32) bool {
	agents := l.Pairs[pair].Agent
	e := l.Entry(market.Left, pair)
	if e.Rank > limits[agents[market.Left]] || e.Back > limits[e.Other] {
		return false
	}
	v := l.Over(e.Other)
	return v == Nobody || l.SupervisorsRank(pair) <= limits[v]
}

// MustFill reports whether an agent with a limit has to be full, given the limits of the others.
func (l *Lists) MustFill(limits []int32, a, limit int32) bool {
	v := l.Over(a)
	return limit != Open && (!l.Pools(v) || limits[v] == Open)
}

// Insists reports whether, under limits, the project that a left agent's entry names would take it from outside.
func (l *Lists) Insists(limits []int32, e Entry) bool {
	v := l.Over(e.Other)
	return e.Back < limits[e.Other] && (!l.HasList(v) || l.SupervisorsRank(e.Pair) < limits[v])
}
