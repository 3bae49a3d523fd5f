// Package seating keeps a matching, stable or not, within a limit on each agent's ranks, and makes it as large as those
// limits allow. An agent with a limit has to be full, with nobody worse.
//
// The search for more pairs and the proof that there are no more both work on limits, because once those are fixed, what
// is left of stability is a flow.
package seating

import (
	"slices"

	"github.com/robsat/robsat/internal/events/weak"
)

// Seating is a matching within limits, whose changes can be taken back.
type Seating struct {
	*weak.Lists
	Limit []int32 // by agent: the worst rank that it may have, or weak.Open
	Size  int
	Owed  int   // the free seats of the agents that have a limit
	Work  int64 // as in weak.State

	agents []agent
	arcs   []arc
	pairs  []pair

	oldStatuses []oldStatus // since the last Keep
	oldLimits   []oldLimit

	paths
}

// agent has its arcs in three runs, so that a search looks only at those which it can use: the pairs that it holds, those
// that it could take, and the rest.
type agent struct {
	held, allowed, rest int32 // where each run starts
	free                int32
	seen                int32 // the last round of search that reached it
	via                 int32 // the pair by which it was reached
	enlisted            bool  // among the seekers
}

type arc struct{ pair, other int32 }

type status int8

const (
	allowed status = iota
	held
	barred // by a limit
	pinned // in the matching, where no path may move it
)

// seats returns how many seats a pair takes at each of its agents.
func (s status) seats() int {
	if s == held || s == pinned {
		return 1
	}
	return 0
}

type pair struct {
	status status
	arc    [2]int32 // by side
}

type oldStatus struct {
	pair   int32
	status status
}

type oldLimit struct{ agent, rank int32 }

// New returns an empty matching within the limits that presolve has found.
func New(reduced weak.Reduced) *Seating {
	s := &Seating{
		Lists:  reduced.Lists,
		Limit:  slices.Repeat([]int32{weak.Open}, int(reduced.Agents())),
		agents: make([]agent, reduced.Agents()),
		arcs:   make([]arc, 0, 2*len(reduced.Pairs)),
		pairs:  make([]pair, len(reduced.Pairs)),
	}
	for a := range s.Agents() {
		first := int32(len(s.arcs))
		for _, e := range s.Of(a) {
			s.pairs[e.Pair].arc[s.Side(a)] = int32(len(s.arcs))
			s.arcs = append(s.arcs, arc{e.Pair, e.Other})
		}
		s.agents[a] = agent{held: first, allowed: first, rest: int32(len(s.arcs)), free: s.Capacity[a]}
		s.enlist(a)
	}
	for a, cut := range reduced.Cut {
		s.SetLimit(int32(a), cut)
	}
	s.Keep()
	return s
}

// Allows reports whether a pair is within the limits of both its agents.
func (s *Seating) Allows(pair int32) bool { return s.pairs[pair].status != barred }

// Insists reports whether the agent that an entry names, as its limit stands, would strictly rather have this pair.
func (s *Seating) Insists(e weak.Entry) bool { return e.Back < s.Limit[e.Other] }

// Has reports whether the matching has a pair.
func (s *Seating) Has(pair int32) bool { return s.pairs[pair].status.seats() > 0 }

// Free returns an agent's free seats.
func (s *Seating) Free(a int32) int32 { return s.agents[a].free }

// Members returns the pairs of the matching, in rising order.
func (s *Seating) Members() []int32 {
	members := make([]int32, 0, s.Size)
	for pair := range int32(len(s.pairs)) {
		if s.Has(pair) {
			members = append(members, pair)
		}
	}
	s.Work += int64(len(s.pairs))
	return members
}

// SetLimit changes an agent's limit, and unseats the partners that are beyond it.
func (s *Seating) SetLimit(a, rank int32) {
	old := s.Limit[a]
	if rank == old {
		return
	}
	s.oldLimits = append(s.oldLimits, oldLimit{a, old})
	s.noteLimit(a, rank)
	list, low, high := s.Of(a), min(old, rank), max(old, rank)
	for _, e := range list[min(int(low)+1, len(list)):] {
		s.Work++
		switch {
		case e.Rank > high:
			return
		case e.Rank <= low || e.Back > s.Limit[e.Other]:
		case rank > old:
			s.change(e.Pair, allowed)
		default:
			s.change(e.Pair, barred)
		}
	}
}

func (s *Seating) noteLimit(a, rank int32) {
	if s.Limit[a] != weak.Open {
		s.Owed -= int(s.Free(a))
	}
	s.Limit[a] = rank
	if rank != weak.Open {
		s.Owed += int(s.Free(a))
	}
	s.enlist(a)
}

// Seat adds an allowed pair whose agents both have a seat free.
func (s *Seating) Seat(pair int32) { s.change(pair, held) }

// Pin puts an allowed pair in the matching to stay, and unseats others for it. It fails if those are all pinned too.
func (s *Seating) Pin(pair int32) bool {
	if s.pairs[pair].status == allowed {
		for _, a := range s.Pairs[pair].Agent {
			switch runs := &s.agents[a]; {
			case runs.free > 0:
			case runs.held == runs.allowed:
				return false
			default:
				s.change(s.arcs[runs.held].pair, allowed)
			}
		}
	}
	if s.pairs[pair].status != pinned {
		s.change(pair, pinned)
	}
	return true
}

// Unpin lets paths move a pair again, if it was pinned.
func (s *Seating) Unpin(pair int32) {
	if s.pairs[pair].status == pinned {
		s.change(pair, held)
	}
}

// flip puts an allowed pair in the matching, or takes it out.
func (s *Seating) flip(pair int32) {
	if s.Has(pair) {
		s.change(pair, allowed)
	} else {
		s.change(pair, held)
	}
}

func (s *Seating) change(pair int32, to status) {
	s.oldStatuses = append(s.oldStatuses, oldStatus{pair, s.pairs[pair].status})
	s.setStatus(pair, to)
}

// setStatus carries each of a pair's arcs to another run, by way of the middle one.
func (s *Seating) setStatus(pair int32, to status) {
	const work = 8 // as long as it takes to look at so many entries
	from := s.pairs[pair].status
	gained := to.seats() - from.seats()
	s.pairs[pair].status = to
	s.Size += gained
	s.Work += work
	for side, a := range s.Pairs[pair].Agent {
		runs := &s.agents[a]
		switch from {
		case held:
			runs.allowed--
			s.moveArc(side, pair, runs.allowed)
		case barred, pinned:
			s.moveArc(side, pair, runs.rest)
			runs.rest++
		}
		switch to {
		case held:
			s.moveArc(side, pair, runs.allowed)
			runs.allowed++
		case barred, pinned:
			runs.rest--
			s.moveArc(side, pair, runs.rest)
		}
		runs.free -= int32(gained)
		if s.Limit[a] != weak.Open {
			s.Owed -= gained
		}
		s.enlist(a)
	}
}

// moveArc puts a pair's arc on one side at an index, in exchange for the arc that is there.
func (s *Seating) moveArc(side int, pair, to int32) {
	from := s.pairs[pair].arc[side]
	s.pairs[s.arcs[to].pair].arc[side] = from
	s.pairs[pair].arc[side] = to
	s.arcs[from], s.arcs[to] = s.arcs[to], s.arcs[from]
}

// Disturbed reports whether a pair has been seated, unseated or newly allowed since the last Keep. If not, no new path has
// opened.
func (s *Seating) Disturbed() bool {
	return slices.ContainsFunc(s.oldStatuses, func(old oldStatus) bool { return old.status != allowed || s.Has(old.pair) })
}

// Keep makes the present limits and matching those that Undo returns to.
func (s *Seating) Keep() {
	s.oldStatuses = s.oldStatuses[:0]
	s.oldLimits = s.oldLimits[:0]
}

// Undo takes back all changes since the last Keep.
func (s *Seating) Undo() {
	for _, old := range slices.Backward(s.oldStatuses) {
		s.setStatus(old.pair, old.status)
	}
	for _, old := range slices.Backward(s.oldLimits) {
		s.noteLimit(old.agent, old.rank)
	}
	s.Keep()
}
