// Package closure finds the stable matching with the least total cost over its pairs. That is a closed subset of least
// weight, and so a minimum cut (Picard, 1976; Irving, Leather and Gusfield, 1987).
package closure

import (
	"context"
	"math"

	"github.com/robsat/robsat/internal/graph/adjacency"
	"github.com/robsat/robsat/rotation"
)

// Linear is a cost of a matching as a function of its closed set.
type Linear struct {
	Base    int   // the cost of the empty set
	Weights []int // what each member adds
}

// PairCost returns the total of a cost over the pairs of a matching.
func PairCost(poset *rotation.Poset, cost func(rotation.StablePair) int) Linear {
	total := Linear{Weights: make([]int, poset.Len())}
	for _, pair := range poset.Pairs() {
		c := cost(pair)
		if pair.Producer == rotation.None {
			total.Base += c
		} else {
			total.Weights[pair.Producer] += c
		}
		if pair.Eliminator != rotation.None {
			total.Weights[pair.Eliminator] -= c
		}
	}
	return total
}

// RankSum returns the two sides' sums of ranks, each times a factor, added up.
func RankSum(poset *rotation.Poset, left, right int) Linear {
	return PairCost(poset, func(p rotation.StablePair) int { return left*int(p.LeftRank) + right*int(p.RightRank) })
}

// At returns the cost of a closed set.
func (l Linear) At(set rotation.Set) int {
	total := l.Base
	for r, member := range set {
		if member {
			total += l.Weights[r]
		}
	}
	return total
}

// Cheapest returns the smallest of the closed sets with the least cost.
func Cheapest(ctx context.Context, order *rotation.Order, cost Linear) (rotation.Set, error) {
	net := newNetwork(order, cost.Weights)
	for net.layer() {
		clear(net.tried)
		for net.push(net.source, math.MaxInt) > 0 {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
	}
	set := make(rotation.Set, order.Len())
	for r := range set {
		set[r] = net.depth[r] > 0
	}
	return set, nil
}

// network is solved by Dinic's algorithm. Arc i^1 is the reverse of arc i.
type network struct {
	source, sink int32
	head         []int32
	room         []int
	leaving      adjacency.Lists[int32]
	depth, tried []int32
}

func newNetwork(order *rotation.Order, weights []int) *network {
	n := int32(order.Len())
	net := &network{source: n, sink: n + 1, depth: make([]int32, n+2), tried: make([]int32, n+2)}
	connect := func(from, to int32, room int) {
		net.head, net.room = append(net.head, to, from), append(net.room, room, 0)
	}
	for r := range n {
		if weights[r] < 0 {
			connect(net.source, r, -weights[r])
		} else if weights[r] > 0 {
			connect(r, net.sink, weights[r])
		}
		for _, q := range order.Predecessors(r) {
			connect(r, q, math.MaxInt)
		}
	}
	net.leaving = adjacency.Group(int(n+2), func(add func(int32, int32)) {
		for arc := range int32(len(net.head)) {
			add(net.head[arc^1], arc)
		}
	})
	return net
}

// layer numbers the nodes that the source still reaches, from 1, and reports whether the sink is one.
func (n *network) layer() bool {
	clear(n.depth)
	n.depth[n.source] = 1
	for queue := []int32{n.source}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range n.leaving.Of(queue[0]) {
			if to := n.head[arc]; n.room[arc] > 0 && n.depth[to] == 0 {
				n.depth[to] = n.depth[queue[0]] + 1
				queue = append(queue, to)
			}
		}
	}
	return n.depth[n.sink] > 0
}

// push sends flow along one path of the layers, and returns how much.
func (n *network) push(from int32, most int) int {
	if from == n.sink {
		return most
	}
	for arcs := n.leaving.Of(from); int(n.tried[from]) < len(arcs); n.tried[from]++ {
		arc := arcs[n.tried[from]]
		if n.room[arc] == 0 || n.depth[n.head[arc]] != n.depth[from]+1 {
			continue
		}
		if sent := n.push(n.head[arc], min(most, n.room[arc])); sent > 0 {
			n.room[arc] -= sent
			n.room[arc^1] += sent
			return sent
		}
	}
	return 0
}
