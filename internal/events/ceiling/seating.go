package ceiling

import (
	"slices"

	"github.com/robsat/robsat/internal/events/weak"
)

// seating is a matching, stable or not, that keeps to a limit on each agent's ranks.
type seating struct {
	*weak.State

	trail []lowered // of limits

	round   int32
	seen    []int32 // by agent: the last round that reached it
	via     []int32 // by agent: the pair by which it was reached, or -1
	waiting []int32
}

type lowered struct{ agent, from int32 }

func newSeating(reduced weak.Reduced) *seating {
	n := reduced.Agents()
	s := &seating{State: weak.NewState(reduced.Lists, reduced.Market.LeftOptimal()), seen: make([]int32, n), via: make([]int32, n)}
	for a, cut := range reduced.Cut {
		s.SetLimit(int32(a), cut)
	}
	return s
}

func (s *seating) allows(a int32, e weak.Entry) bool {
	return e.Rank <= s.Limit[a] && e.Back <= s.Limit[e.Other]
}

// restrict lowers an agent's limit, and unseats those beyond it.
func (s *seating) restrict(a, limit int32) {
	if limit >= s.Limit[a] {
		return
	}
	s.trail = append(s.trail, lowered{a, s.Limit[a]})
	for s.SetLimit(a, limit); s.Beyond(a) >= 0; {
		s.Flip(s.Beyond(a))
	}
}

// undo restores earlier limits, to which the matching still keeps.
func (s *seating) undo(mark int) {
	for _, change := range slices.Backward(s.trail[mark:]) {
		s.SetLimit(change.agent, change.from)
	}
	s.trail = s.trail[:mark]
}

// fill reports whether some matching of a size fills every agent that has a limit. Filling one side's agents empties no
// seat on the other.
func (s *seating) fill(size int) bool {
	s.Keep()
	s.Work += int64(s.Agents())
	for a := range s.Agents() {
		for s.Limit[a] != weak.Open && s.Free(a) > 0 {
			if s.waiting = append(s.waiting[:0], a); !s.extend(true) {
				return false
			}
		}
	}
	for s.Size < size {
		s.waiting = s.waiting[:0]
		for l := range s.Lefts {
			if s.Free(l) > 0 {
				s.waiting = append(s.waiting, l)
			}
		}
		if s.Work += int64(s.Lefts); !s.extend(false) {
			return false
		}
	}
	return true
}

// extend gives one of the waiting agents another partner, by an alternating path to a free seat or, if allowed, to the
// seat of an agent that need not be full.
func (s *seating) extend(mayUnseat bool) bool {
	s.round++
	for _, a := range s.waiting {
		s.seen[a], s.via[a] = s.round, -1
	}
	for next := 0; next < len(s.waiting); next++ {
		a := s.waiting[next]
		for _, e := range s.Of(a) {
			if s.Work++; e.Rank > s.Limit[a] {
				break
			}
			if s.seen[e.Other] == s.round || s.In[e.Pair] || e.Back > s.Limit[e.Other] {
				continue
			}
			if s.seen[e.Other], s.via[e.Other] = s.round, e.Pair; s.Free(e.Other) > 0 {
				s.flipPath(e.Other)
				return true
			}
			for _, at := range s.Held(e.Other) {
				held := s.Of(e.Other)[at]
				if s.Work++; s.seen[held.Other] == s.round {
					continue
				}
				if s.seen[held.Other], s.via[held.Other] = s.round, held.Pair; mayUnseat && s.Limit[held.Other] == weak.Open {
					s.flipPath(held.Other)
					return true
				}
				s.waiting = append(s.waiting, held.Other)
			}
		}
	}
	return false
}

func (s *seating) flipPath(end int32) {
	for a := end; s.via[a] >= 0; a = s.Entry(s.Side(a), s.via[a]).Other {
		s.Flip(s.via[a])
	}
}
