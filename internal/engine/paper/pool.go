package paper

import (
	"context"

	"github.com/robsat/robsat/internal/paper/branch"
	"github.com/robsat/robsat/roommates"
	"github.com/robsat/robsat/rotation"
)

// NewForPool is New for roommates, against one break-up, with the compact model and no heuristics.
func NewForPool(pool *roommates.Poset, config Config) *Search {
	s := newSearch(pool.Costs, config)
	s.pool = pool
	return s
}

// splitInPool knows nothing of mirrors, so it searches more sets than the pool has. Its refutation holds all the more. A set that
// it finds only suggests one, and if that falls short the question is left to the backend.
func (s *Search) splitInPool(ctx context.Context, q branch.Question) (verdict, error) {
	v, err := s.splitOffering(ctx, q, func(rotation.Set, int) {})
	if v.set == nil || err != nil {
		return v, err
	}
	v.set = s.pool.Near(v.set)
	b, err := s.robustness(ctx, v.set)
	if err != nil {
		return verdict{}, err
	}
	s.board.offer(v.set, b, v.by)
	if b > q.Bound {
		return verdict{}, branch.ErrGaveUp
	}
	return v, nil
}
