package run

import (
	"context"
	"time"

	"github.com/robsat/robsat/internal/events/improve"
	"github.com/robsat/robsat/internal/events/weak"
	"github.com/robsat/robsat/plugins"
)

// Events prepares a bundled heuristic for ties, strikes and withdrawals. Its work depends on the market alone, unless
// there is too little time for that.
func Events(ctx context.Context, task *plugins.EventTask) (w *improve.Walker, goal improve.Goal, work int64) {
	lists := weak.New(task.Market)
	work = improve.Work(lists)
	if deadline, ok := ctx.Deadline(); ok {
		work = min(work, int64(time.Until(deadline)/weak.TimeOfWork)/2)
	}
	goal = improve.Goal{Against: task.Against, Pairs: task.EnoughPairs, B: task.LowerBound}
	return improve.NewWalker(ctx, lists, task.Start, task.Random()), goal, work
}
