package plugins

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/hashicorp/go-plugin"

	"github.com/robsat/robsat/plugins/internal/wire"
)

// The test binary plays the plugins, when it is started as one with a name.
func TestMain(m *testing.M) {
	if os.Getenv(handshake.MagicCookieKey) != "" {
		play(os.Args[1])
		return
	}
	m.Run()
}

// rawServer sends what the SDK never would.
type rawServer struct {
	wire.UnimplementedHeuristicServer
	solution *wire.Solution
}

func (s rawServer) Search(stream wire.Heuristic_SearchServer) (err error) {
	for err == nil {
		err = stream.Send(s.solution)
	}
	return err
}

func serveRaw(version uint, solution *wire.Solution) {
	config := handshake
	config.ProtocolVersion = version
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: config, GRPCServer: plugin.DefaultGRPCServer,
		Plugins: plugin.PluginSet{serviceName: &service{server: rawServer{solution: solution}}},
	})
}

func play(name string) {
	forever := func() { time.Sleep(time.Hour) }
	searching := func(search func(context.Context, *Task) error) func() { return func() { Serve(Func(name, search)) } }
	map[string]func(){
		"exits":         func() { fmt.Fprintln(os.Stderr, "no licence"); os.Exit(3) },
		"hangs":         forever,
		"babbles":       func() { fmt.Println("hello"); forever() },
		"never ends":    func() { fmt.Print(strings.Repeat("x", 1<<20)); forever() },
		"other version": func() { serveRaw(2, nil) },
		"lies":          func() { serveRaw(1, &wire.Solution{B: 1}) },
		"open set":      func() { serveRaw(1, &wire.Solution{Rotations: []int32{5}}) },
		"no rotation":   func() { serveRaw(1, &wire.Solution{Rotations: []int32{-7}}) },
		"floods":        func() { serveRaw(1, &wire.Solution{B: 5}) },
		"huge":          func() { serveRaw(1, &wire.Solution{Rotations: make([]int32, 4<<20)}) },
		"panics":        searching(func(context.Context, *Task) error { panic("oops") }),
		"dies":          searching(func(context.Context, *Task) error { os.Exit(4); return nil }),
		"deaf": searching(func(_ context.Context, task *Task) error {
			_, err := task.Offer(task.Costs.Order().Prefix(0))
			forever()
			return err
		}),
		"echoes": searching(func(ctx context.Context, task *Task) error {
			_, err := task.Offer(task.Costs.Order().Prefix(0))
			for _, upper := task.Bounds(); upper == 1000; _, upper = task.Bounds() {
				time.Sleep(time.Millisecond)
			}
			_, hasDeadline := ctx.Deadline()
			return errors.Join(err, fmt.Errorf("%d spans, seed %d, deadline %v, options %d bytes", len(task.Costs.Spans()), task.Seed, hasDeadline, len(task.Options)))
		}),
	}[name]()
}
