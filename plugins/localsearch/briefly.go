package localsearch

import (
	"context"

	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/internal/run"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// Briefly returns the best closed set of a short search, which is the same for the same seed. It is nil without rotations.
func Briefly(ctx context.Context, costs *repair.Costs, seed uint64) (rotation.Set, error) {
	const work, mostPatience = 2_000_000_000, 2000
	n := max(costs.Order().Len(), 1)
	options := Defaults()
	r, err := run.New(ctx, &plugins.Task{Host: alone{}, Costs: costs, Seed: seed}, false, min(work/n/n+1, mostPatience))
	if err != nil {
		return nil, err
	}
	search(r, options)
	return r.Best, ctx.Err()
}

// alone is the host of a search that nobody listens to.
type alone struct{}

func (alone) Bounds() (lower, upper int) { return 1, repair.Impossible }

func (alone) Offer(rotation.Set) (int, error) { return 0, nil }
