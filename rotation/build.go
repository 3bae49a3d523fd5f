package rotation

import (
	"slices"
	"sort"

	"github.com/robsat/robsat/internal/adjacency"
	"github.com/robsat/robsat/internal/seats"
	"github.com/robsat/robsat/market"
)

// Build returns a market's rotation poset, in time near linear in the total length of its lists.
//
// It walks from the left-optimal matching to the right-optimal one. Each left agent points at the first agent past its
// worst partner who would take it, that agent points at its own worst partner, and a cycle of pointers is a rotation.
func Build(m *market.Market) *Poset {
	w := newWalk(m)
	for l := range int32(len(w.lefts)) {
		for !w.lefts[l].settled {
			w.follow(l)
		}
	}
	if w.before.Keys() <= mostReduced {
		w.before = withoutImpliedArcs(w.before)
	}
	return &Poset{Order: newOrder(w.before), market: m, pairs: w.pairs}
}

type walk struct {
	market *market.Market
	seats  *seats.Table
	lefts  []leftAgent
	rights []rightAgent
	path   []int32 // left agents, each pointing through a right agent at the next

	pairs  []StablePair
	before adjacency.Lists[int32]
	arcs   []int32 // scratch
}

type leftAgent struct {
	next    int32   // the first position in its list that it has not passed
	depth   int32   // its position on the path, from 1, or 0
	settled bool    // it is in no further rotation
	held    []int32 // its current pairs, as indices into pairs
	waitsOn []int32 // rotations that must precede its next one
}

type rightAgent struct {
	firstWorst int32 // the rank of its worst partner in the left-optimal matching
	moves      []move
}

// move records that after a rotation, a right agent's worst partner had this rank.
type move struct{ rotation, worst int32 }

func newWalk(m *market.Market) *walk {
	w := &walk{
		market: m,
		seats: seats.New(m.Size(market.Right), func(r int) (int, int) {
			return m.Capacity(market.Right, r), len(m.Choices(market.Right, r))
		}),
		lefts:  make([]leftAgent, m.Size(market.Left)),
		rights: make([]rightAgent, m.Size(market.Right)),
	}
	first := m.LeftOptimal()
	held := make([]int32, len(first))
	w.pairs = make([]StablePair, len(first))
	for i, pair := range first {
		byLeft, byRight := m.Ranks(pair)
		w.pairs[i] = StablePair{pair, None, None, int32(byLeft), int32(byRight)}
		w.seats.Take(int32(pair.Right), byRight)
		left, right := &w.lefts[pair.Left], &w.rights[pair.Right]
		held[i] = int32(i)
		left.held = held[i-len(left.held) : i+1]
		left.next = max(left.next, int32(byLeft))
		right.firstWorst = max(right.firstWorst, int32(byRight))
	}
	for l := range w.lefts {
		// An agent with a free seat has the same partners in every stable matching.
		held := len(w.lefts[l].held)
		w.lefts[l].settled = held == 0 || held < m.Capacity(market.Left, l)
	}
	return w
}

// follow follows the pointers from l, eliminating each cycle that it meets, until the path is empty.
func (w *walk) follow(l int32) {
	w.push(l)
	for len(w.path) > 0 {
		next, ok := w.target(w.path[len(w.path)-1])
		switch {
		case !ok || w.lefts[next].settled:
			// No pointer on the path can ever change again.
			for _, l := range w.path {
				w.lefts[l].settled = true
			}
			w.path = w.path[:0]
		case w.lefts[next].depth == 0:
			w.push(next)
		default:
			start := w.lefts[next].depth - 1
			w.eliminate(w.path[start:])
			w.path = w.path[:start]
		}
	}
}

func (w *walk) push(l int32) {
	w.path = append(w.path, l)
	w.lefts[l].depth = int32(len(w.path))
}

// target advances l to the first right agent who would take it, and returns the partner that this would displace.
func (w *walk) target(l int32) (displaced int32, ok bool) {
	left, choices := &w.lefts[l], w.market.Choices(market.Left, int(l))
	for ; int(left.next) < len(choices); left.next++ {
		r, rank := choices[left.next], w.market.RankAtChoice(int(l), int(left.next))
		if w.seats.Wants(r, rank) {
			if !w.seats.Full(r) {
				return 0, false
			}
			return w.market.Choices(market.Right, int(r))[w.seats.Worst(r)-1], true
		}
		// Passing r is stable only once r has become too good for l, so the rotation that did that comes first.
		if right := &w.rights[r]; rank != 0 && rank < int(right.firstWorst) {
			i := sort.Search(len(right.moves), func(i int) bool { return int(right.moves[i].worst) < rank })
			left.waitsOn = append(left.waitsOn, right.moves[i].rotation)
		}
	}
	return 0, false
}

// eliminate moves each left agent of the cycle to its target, which drops the next agent of the cycle.
func (w *walk) eliminate(cycle []int32) {
	rotation := int32(w.before.Keys())
	w.arcs = w.arcs[:0]
	targetOf := func(l int32) int32 { return w.market.Choices(market.Left, int(l))[w.lefts[l].next] }
	lost := targetOf(cycle[len(cycle)-1])
	for _, l := range cycle {
		left, r := &w.lefts[l], targetOf(l)
		right, rank := &w.rights[r], w.market.RankAtChoice(int(l), int(left.next))

		w.arcs = append(w.arcs, left.waitsOn...)
		if len(right.moves) > 0 {
			w.arcs = append(w.arcs, right.moves[len(right.moves)-1].rotation)
		}
		w.seats.Take(r, rank)
		right.moves = append(right.moves, move{rotation, int32(w.seats.Worst(r))})

		seat := slices.IndexFunc(left.held, func(i int32) bool { return w.pairs[i].Right == int(lost) })
		w.pairs[left.held[seat]].Eliminator = rotation
		left.held[seat] = int32(len(w.pairs))
		left.next++
		w.pairs = append(w.pairs, StablePair{market.Pair{Left: int(l), Right: int(r)}, rotation, None, left.next, int32(rank)})
		left.waitsOn, left.depth = append(left.waitsOn[:0], rotation), 0
		lost = r
	}
	slices.Sort(w.arcs)
	w.before.Append(slices.Compact(w.arcs)...)
}
