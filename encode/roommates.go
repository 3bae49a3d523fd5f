package encode

import (
	"context"

	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/roommates"
)

// Roommates returns the model of Compact for a pool, with one more constraint: exactly one of each rotation and its mirror is in
// the set. The variables 1..R are the rotations of package roommates. A Start must be symmetric.
func Roommates(ctx context.Context, poset *roommates.Poset, opts Options) (*Model, error) {
	opts.startIsFinal = true
	if opts.Start == nil && !opts.Decision {
		opts.Start, _ = presolve.BestSymmetricStart(ctx, poset)
	}
	if opts.Start != nil {
		if err := poset.Validate(opts.Start); err != nil {
			return nil, err
		}
	}
	m, err := Compact(ctx, poset.Costs, opts)
	if err != nil {
		return nil, err
	}
	m.note("roommates: the closed subset has exactly one of each rotation and its mirror")
	for r := range int32(poset.Len()) {
		if mirror := poset.Mirror[r]; r < mirror {
			m.Add(Member(r), Member(mirror))
			m.Add(-Member(r), -Member(mirror))
		}
	}
	return m, nil
}
