package weak

import (
	"iter"

	"github.com/robsat/robsat/market"
)

// Nobody stands for an agent or a pair where there is none.
const Nobody = -1

// A supervisor is an agent too, numbered after the right side. Its list has the pairs of all its projects, by its own ranks
// or else as one tie, and each entry names the student. One whose projects cannot overfill it is left out.
type supervision struct {
	over        []int32 // by agent: its supervisor, or Nobody
	supervisors []supervisor
	position    []int32 // by pair: in its supervisor's list
}

type supervisor struct {
	market.Supervisor
	projects []int32
}

func (l *Lists) numberSupervisors() {
	m := l.Market
	l.FirstSupervisor = l.Lefts + int32(m.Size(market.Right))
	applicants := make([]int, m.Size(market.Right))
	if m.HasLimits() {
		for _, pair := range m.AcceptablePairs() {
			applicants[pair.Right]++
		}
	}
	for _, given := range m.Supervisors() {
		v := supervisor{Supervisor: given}
		seats := 0
		for _, project := range given.Projects {
			v.projects = append(v.projects, l.Lefts+int32(project))
			seats += min(m.Capacity(market.Right, project), applicants[project])
		}
		if given.Limit < seats {
			l.supervisors = append(l.supervisors, v)
		}
	}
	l.over = make([]int32, int(l.FirstSupervisor)+len(l.supervisors))
	for a := range l.over {
		l.over[a] = Nobody
	}
	for i, v := range l.supervisors {
		for _, project := range v.projects {
			l.over[project] = l.FirstSupervisor + int32(i)
		}
	}
}

// Supervised reports whether there are supervisors.
func (l *Lists) Supervised() bool { return l.supervisors != nil }

// IsSupervisor reports whether an agent is one.
func (l *Lists) IsSupervisor(a int32) bool { return a >= l.FirstSupervisor }

// Over returns an agent's supervisor, or Nobody.
func (l *Lists) Over(a int32) int32 { return l.over[a] }

// SupervisorOf returns the supervisor of a pair's project, or Nobody.
func (l *Lists) SupervisorOf(pair int32) int32 { return l.over[l.Pairs[pair].Agent[market.Right]] }

// Projects returns a supervisor's projects.
func (l *Lists) Projects(v int32) []int32 { return l.supervisors[v-l.FirstSupervisor].projects }

// HasList reports whether an agent is a supervisor with a list. It may be Nobody.
func (l *Lists) HasList(a int32) bool {
	return l.IsSupervisor(a) && l.supervisors[a-l.FirstSupervisor].HasList
}

// Pools reports whether an agent is a supervisor without a list, who only pools seats. It may be Nobody.
func (l *Lists) Pools(a int32) bool { return l.IsSupervisor(a) && !l.HasList(a) }

// SupervisorsRank returns the rank that its supervisor gives to a pair.
func (l *Lists) SupervisorsRank(pair int32) int32 {
	return l.Of(l.SupervisorOf(pair))[l.position[pair]].Rank
}

// Holders yields those at whom a pair takes a seat: its left agent, its right one, and any supervisor.
func (l *Lists) Holders(pair int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		agents := l.Pairs[pair].Agent
		for _, a := range [...]int32{agents[market.Left], agents[market.Right], l.over[agents[market.Right]]} {
			if a == Nobody || !yield(a) {
				return
			}
		}
	}
}

// BetterSiblings yields the entries that a pair's student likes strictly better under the same supervisor, if that one
// has a list. The student could move to any of them that has room, however full the supervisor.
func (l *Lists) BetterSiblings(pair int32) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		v := l.SupervisorOf(pair)
		if !l.HasList(v) {
			return
		}
		for _, e := range l.Of(l.Pairs[pair].Agent[market.Left])[:l.Entry(market.Left, pair).Rank] {
			if l.over[e.Other] == v && !yield(e) {
				return
			}
		}
	}
}
