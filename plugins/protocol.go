//go:build !js

package plugins

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"github.com/robsat/robsat/plugins/internal/wire"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

const (
	serviceName    = "heuristic"
	largestMessage = math.MaxInt32
)

var handshake = plugin.HandshakeConfig{ProtocolVersion: 1, MagicCookieKey: "ROBSAT_PLUGIN", MagicCookieValue: "heuristic"}

// service connects the generated code to go-plugin, on both ends.
type service struct {
	plugin.NetRPCUnsupportedPlugin
	server wire.HeuristicServer
	events wire.EventHeuristicServer // or nil
}

func (s *service) GRPCServer(_ *plugin.GRPCBroker, server *grpc.Server) error {
	wire.RegisterHeuristicServer(server, s.server)
	if s.events != nil {
		wire.RegisterEventHeuristicServer(server, s.events)
	}
	return nil
}

func (s *service) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return conn, nil
}

func boundsMessage(host Host) *wire.Bounds {
	lower, upper := host.Bounds()
	return &wire.Bounds{Lower: int32(lower), Upper: int32(upper)}
}

func problemMessage(ctx context.Context, task *Task, options []byte) *wire.Problem {
	order := task.Costs.Order()
	p := &wire.Problem{Rotations: uint32(order.Len()), Bounds: boundsMessage(task), Seed: task.Seed, OptionsJson: string(options)}
	for r := range int32(order.Len()) {
		for _, q := range order.Predecessors(r) {
			p.ArcFrom = append(p.ArcFrom, q)
			p.ArcTo = append(p.ArcTo, r)
		}
	}
	for _, span := range task.Costs.Spans() {
		p.Producers = append(p.Producers, span.Producer)
		p.Eliminators = append(p.Eliminators, span.Eliminator)
		p.PairCounts = append(p.PairCounts, span.Pairs)
	}
	p.TimeLeftMs = timeLeft(ctx)
	return p
}

// timeLeft is in milliseconds, or 0 for no limit.
func timeLeft(ctx context.Context) int64 {
	if deadline, ok := ctx.Deadline(); ok {
		return max(time.Until(deadline).Milliseconds(), 1)
	}
	return 0
}

func costsOf(p *wire.Problem) (*repair.Costs, error) {
	if p == nil || len(p.ArcFrom) != len(p.ArcTo) || len(p.Producers) != len(p.Eliminators) || len(p.Producers) != len(p.PairCounts) {
		return nil, errors.New("the first message is no well-formed problem")
	}
	predecessors := make([][]int32, p.Rotations)
	for i, r := range p.ArcTo {
		if uint32(r) >= p.Rotations {
			return nil, fmt.Errorf("an arc ends at rotation %d of %d", r, p.Rotations)
		}
		predecessors[r] = append(predecessors[r], p.ArcFrom[i])
	}
	order, err := rotation.NewOrder(predecessors)
	if err != nil {
		return nil, err
	}
	spans := make([]repair.Span, len(p.Producers))
	for i := range spans {
		spans[i] = repair.Span{Producer: p.Producers[i], Eliminator: p.Eliminators[i], Pairs: p.PairCounts[i]}
	}
	return repair.CostsOfSpans(order, spans)
}

func solutionMessage(set rotation.Set, b int) *wire.Solution {
	s := &wire.Solution{B: int32(b)}
	for r, member := range set {
		if member {
			s.Rotations = append(s.Rotations, int32(r))
		}
	}
	return s
}

func setOf(s *wire.Solution, rotations int) (rotation.Set, error) {
	set := make(rotation.Set, rotations)
	for _, r := range s.Rotations {
		if r < 0 || int(r) >= rotations {
			return nil, fmt.Errorf("it offered rotation %d, but the market has %d", r, rotations)
		}
		set[r] = true
	}
	return set, nil
}
