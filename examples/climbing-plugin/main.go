// Command climbing-plugin is hill climbing as a robsat plugin for ties, strikes and withdrawals:
//
//	go build -o robsat-plugin-climbing ./examples/climbing-plugin
//	robsat generate cohort 30 10 3 4 | robsat solve - --ties keep --heuristic-only --heuristics ./robsat-plugin-climbing
package main

import (
	"context"

	"github.com/robsat/robsat/plugins"
)

// A Walk keeps to supervisors' limits by itself.
func main() { plugins.Serve(plugins.WithSupervisors(plugins.EventFunc("climbing", climb))) }

func climb(ctx context.Context, task *plugins.EventTask) (err error) {
	walk := plugins.NewWalk(ctx, task)
	pairs := min(walk.Pairs(), task.EnoughPairs)
	b := walk.B()
	for step := 0; step < 2000 && err == nil && ctx.Err() == nil; step++ {
		walk.Step()
		if walk.Pairs() < pairs {
			walk.Undo()
			continue
		}
		switch nowPairs, nowB := min(walk.Pairs(), task.EnoughPairs), walk.B(); {
		case nowPairs > pairs || nowB < b:
			pairs = nowPairs
			b = nowB
			err = task.Offer(walk.Matching())
		case nowB > b:
			walk.Undo()
		}
	}
	return err
}
