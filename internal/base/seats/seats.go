// Package seats tracks whom each right agent holds while proposals only ever improve its partners, as they do in
// deferred acceptance and in the elimination of rotations.
package seats

import "math/bits"

// Table holds a bit for each entry of the right side's lists, so that finding an agent's next worst partner costs, over
// a whole run, one pass through its list.
type Table struct {
	agents []agent
	held   []uint64
}

type agent struct {
	firstBit int   // the bit of rank 0, which is never set
	free     int32 // seats
	worst    int32 // the rank of the worst partner, 0 without one
}

// New returns an empty table for n agents.
func New(n int, describe func(agent int) (capacity, listLength int)) *Table {
	t := &Table{agents: make([]agent, n)}
	total := 0
	for a := range t.agents {
		capacity, length := describe(a)
		// One seat more than the list can fill keeps such an agent from ever looking full.
		t.agents[a] = agent{firstBit: total, free: int32(min(capacity, length+1))}
		total += length + 1
	}
	t.held = make([]uint64, total/64+1)
	return t
}

// Full reports whether an agent has no free seat.
func (t *Table) Full(a int32) bool { return t.agents[a].free == 0 }

// Worst returns the rank of an agent's worst partner, or 0 if it has none.
func (t *Table) Worst(a int32) int { return int(t.agents[a].worst) }

// Wants reports whether an agent would take the applicant of this rank, where rank 0 is one that it does not list.
func (t *Table) Wants(a int32, rank int) bool {
	return rank != 0 && (t.agents[a].free > 0 || rank < int(t.agents[a].worst))
}

// Holds reports whether an agent holds the applicant of this rank.
func (t *Table) Holds(a int32, rank int) bool {
	bit := t.agents[a].firstBit + rank
	return t.held[bit/64]>>(bit%64)&1 != 0
}

// Take gives an agent an applicant that it wants, and returns the rank of the partner that it drops for it, or 0.
func (t *Table) Take(a int32, rank int) (dropped int) {
	holder := &t.agents[a]
	bit := holder.firstBit + rank
	t.held[bit/64] |= 1 << (bit % 64)
	if holder.free > 0 {
		holder.free--
		holder.worst = max(holder.worst, int32(rank))
		return 0
	}
	dropped = int(holder.worst)
	bit = holder.firstBit + dropped
	word := bit / 64
	t.held[word] &^= 1 << (bit % 64)
	below := t.held[word] & (1<<(bit%64) - 1)
	for below == 0 {
		word--
		below = t.held[word]
	}
	holder.worst = int32(word*64 + bits.Len64(below) - 1 - holder.firstBit)
	return dropped
}
