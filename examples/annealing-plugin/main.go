// Command annealing-plugin is simulated annealing as a robsat plugin:
//
//	go build -o robsat-plugin-annealing ./examples/annealing-plugin
//	robsat solve examples/paper.txt --heuristic-only --heuristics ./robsat-plugin-annealing
package main

import (
	"context"
	"math"

	"github.com/robsat/robsat/plugins"
)

func main() { plugins.Serve(plugins.Func("annealing", anneal)) }

func anneal(ctx context.Context, task *plugins.Task) error {
	options := struct {
		Steps       int     `json:"steps"`
		Temperature float64 `json:"temperature"`
	}{200_000, 2}
	if err := task.DecodeOptions(&options); err != nil {
		return err
	}
	current, err := plugins.NewEvaluator(ctx, task.Costs)
	if err != nil {
		return err
	}
	random := task.Random()
	cost := current.Cost()
	best := math.MaxInt
	for step := 0; step < options.Steps && ctx.Err() == nil && err == nil; step++ {
		temperature := options.Temperature * (1 - float64(step)/float64(options.Steps))
		current.Toggle(current.RandomNeighbour(random))
		if next := current.Cost(); random.Float64() < math.Exp((cost-next)/temperature) {
			cost = next
		} else {
			current.Undo()
		}
		if int(cost) < best {
			best, err = task.Offer(current.Set())
		}
	}
	return err
}
