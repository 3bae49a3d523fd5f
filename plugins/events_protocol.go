package plugins

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/robsat/robsat/internal/events/improve"
	"github.com/robsat/robsat/internal/events/weak"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins/internal/wire"
)

// SearchEvents runs the plugin, and passes on each matching that it offers.
func (c Command) SearchEvents(ctx context.Context, task *EventTask) error {
	p, options, err := c.launch(ctx)
	if err != nil {
		return err
	}
	defer p.close()
	lists := weak.New(task.Market)
	problem := eventProblemMessage(lists, task)
	problem.OptionsJson, problem.TimeLeftMs = string(options), timeLeft(ctx)
	stream, err := p.events.Search(ctx, problem, grpc.MaxCallRecvMsgSize(1<<20+10*len(lists.Pairs)))
	for err == nil {
		var offered *wire.Matching
		var matching market.Matching
		if offered, err = stream.Recv(); err == nil {
			matching, err = matchingOf(offered, lists)
		}
		if err == nil {
			err = task.Offer(matching)
		}
	}
	switch {
	case errors.Is(err, io.EOF):
		return nil
	case status.Code(err) == codes.Unimplemented:
		return improve.ErrOnlyRotations
	}
	return p.outcome(ctx, err)
}

func eventProblemMessage(lists *weak.Lists, task *EventTask) *wire.EventProblem {
	p := &wire.EventProblem{
		LeftCapacities: lists.Capacity[:lists.Lefts], RightCapacities: lists.Capacity[lists.Lefts:],
		Against: string(task.Against), EnoughPairs: int32(task.EnoughPairs), LowerBound: int32(task.LowerBound),
		Start: &wire.Matching{Pairs: lists.Numbers(task.Start)}, Seed: task.Seed,
	}
	for pair, ranks := range lists.GivenRanks() {
		named := lists.Named(int32(pair))
		p.Lefts, p.Rights = append(p.Lefts, int32(named.Left)), append(p.Rights, int32(named.Right))
		p.LeftRanks, p.RightRanks = append(p.LeftRanks, ranks[market.Left]), append(p.RightRanks, ranks[market.Right])
	}
	return p
}

func matchingOf(message *wire.Matching, lists *weak.Lists) (market.Matching, error) {
	for _, pair := range message.GetPairs() {
		if pair < 0 || int(pair) >= len(lists.Pairs) {
			return nil, fmt.Errorf("it offered pair %d, but the market has %d", pair, len(lists.Pairs))
		}
	}
	return lists.Matching(message.GetPairs()), nil
}

func marketOf(p *wire.EventProblem) (*market.Market, error) {
	capacities := [2][]int32{p.LeftCapacities, p.RightCapacities}
	members, ranks := [2][]int32{p.Lefts, p.Rights}, [2][]int32{p.LeftRanks, p.RightRanks}
	var sides [2][]market.Agent
	var ties []market.Tie
	for side := market.Left; side <= market.Right; side++ {
		outside := func(a int32) bool { return a < 0 || int(a) >= len(capacities[side]) }
		if len(p.Rights) != len(p.Lefts) || len(ranks[side]) != len(p.Lefts) || slices.ContainsFunc(members[side], outside) {
			return nil, errors.New("the problem's pairs are not well-formed")
		}
		pairsOf := make([][]int, len(capacities[side]))
		for pair, a := range members[side] {
			pairsOf[a] = append(pairsOf[a], pair)
		}
		for a, pairs := range pairsOf {
			slices.SortStableFunc(pairs, func(p, q int) int { return cmp.Compare(ranks[side][p], ranks[side][q]) })
			agent := market.Agent{Name: strconv.Itoa(a), Capacity: int(capacities[side][a])}
			for i, pair := range pairs {
				if i == 0 || ranks[side][pair] != ranks[side][pairs[i-1]] {
					ties = append(ties, market.Tie{Side: side, Agent: a, From: i})
				}
				agent.Choices, ties[len(ties)-1].To = append(agent.Choices, members[side.Other()][pair]), i+1
			}
			sides[side] = append(sides[side], agent)
		}
	}
	return market.NewTied(sides[market.Left], sides[market.Right], ties)
}

type eventServer struct {
	wire.UnimplementedEventHeuristicServer
	heuristic EventHeuristic
}

func (s eventServer) Search(problem *wire.EventProblem, stream wire.EventHeuristic_SearchServer) error {
	m, err := marketOf(problem)
	if err != nil {
		return err
	}
	lists := weak.New(m)
	start, err := matchingOf(problem.Start, lists)
	if err != nil {
		return err
	}
	var sending sync.Mutex
	task := &EventTask{
		Market: m, Against: market.Event(problem.Against), EnoughPairs: int(problem.EnoughPairs), LowerBound: int(problem.LowerBound),
		Start: start, Seed: problem.Seed, Options: []byte(problem.OptionsJson),
		Offer: func(matching market.Matching) error {
			if err := weak.CheckStable(m, matching); err != nil {
				return err
			}
			sending.Lock()
			defer sending.Unlock()
			return stream.Send(&wire.Matching{Pairs: lists.Numbers(matching)})
		},
	}
	return serveWithin(stream.Context(), problem.TimeLeftMs, func(ctx context.Context) error { return s.heuristic.SearchEvents(ctx, task) })
}
