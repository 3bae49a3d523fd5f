package paper

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/robsat/robsat/rotation"
)

// The time that a bound gets at first, while there are others to try. Clause learning can stall on a loose bound and
// yet be quick near the optimum, so a slow bound is set aside and comes back with more time.
const (
	firstSplitBudget   = 5 * time.Second
	firstBackendBudget = time.Second
	budgetGrowth       = 3
)

// schedule decides which bounds to ask about, and when to stop asking.
type schedule struct {
	*Search
	lanes    int
	budget   time.Duration
	running  map[int]context.CancelFunc
	setAside map[int]bool
	answers  map[int]rotation.Set // by bound, the repeatable set within it
	done     chan attempt
}

type attempt struct {
	bound int
	verdict
	err       error
	cancelled bool
}

// closeGap returns the repeatable optimum, or nil if there is none or the context has ended.
func (s *Search) closeGap(ctx context.Context, opening snapshot) (rotation.Set, error) {
	c := schedule{
		Search: s, lanes: 1, budget: firstBackendBudget, done: make(chan attempt),
		running: map[int]context.CancelFunc{}, setAside: map[int]bool{}, answers: map[int]rotation.Set{},
	}
	if s.split {
		// A backend is always asked at the optimum too, which exposes one that calls everything unsatisfiable.
		c.lanes = s.Threads
		c.budget = firstSplitBudget
		c.answers[opening.upper] = opening.best
	}
	if s.split && s.checker == nil {
		// The largest posets nearly always have b = 1, where rows are tiny, so that comes before anything costly.
		first, err := s.decide(ctx, question{bound: opening.lower})
		if err := c.record(attempt{opening.lower, first, err, ctx.Err() != nil}); err != nil {
			return nil, err
		}
	}
	defer c.stopAll()
	for ctx.Err() == nil {
		now := s.board.snapshot()
		switch {
		case now.lower > now.upper:
			return nil, s.contradiction(now)
		case now.lower > s.highest():
			return nil, nil
		case now.lower == now.upper && c.answers[now.upper] != nil:
			return c.answers[now.upper], nil
		}
		c.plan(ctx, now)
		select {
		case a := <-c.done:
			c.running[a.bound]()
			delete(c.running, a.bound)
			if err := c.record(a); err != nil {
				return nil, err
			}
		case <-s.board.changed:
		case <-ctx.Done():
		}
	}
	return nil, nil
}

func (c *schedule) record(a attempt) error {
	switch {
	case a.err != nil && a.cancelled:
		c.setAside[a.bound] = true
	case a.err != nil:
		return a.err
	case a.set == nil:
		c.board.refute(a.bound, a.by)
	default:
		c.answers[a.bound] = a.set
	}
	return nil
}

func (c *schedule) stopAll() {
	for _, cancel := range c.running {
		cancel()
	}
	for range c.running {
		<-c.done
	}
}

// plan cancels the bounds that no longer matter, and gives work to the idle lanes.
func (c *schedule) plan(ctx context.Context, now snapshot) {
	for bound, cancel := range c.running {
		if bound < now.lower || bound > now.upper {
			cancel()
		}
	}
	top := min(now.upper-1, c.highest()) // the highest bound whose answer is unknown
	for len(c.running) < c.lanes {
		bound, ok := c.pick(now.lower, top)
		if !ok && c.retrySetAside(now.lower, top) {
			continue
		}
		if !ok {
			bound = now.upper
			if bound > c.highest() || c.answers[bound] != nil || c.running[bound] != nil {
				return
			}
		}
		var asking context.Context
		if bound == now.lower || bound == now.upper {
			asking, c.running[bound] = context.WithCancel(ctx)
		} else {
			asking, c.running[bound] = context.WithTimeout(ctx, c.budget)
		}
		go func() {
			v, err := c.decide(asking, question{bound: bound})
			c.done <- attempt{bound, v, err, asking.Err() != nil}
		}()
	}
}

// pick returns a bound from a stretch of those that are neither running nor set aside: the longest for splitting, and
// the lowest for a backend. It stays below the middle, since a bound that is too low is the quicker to settle.
func (c *schedule) pick(lowest, highest int) (bound int, ok bool) {
	taken := slices.AppendSeq(slices.Collect(maps.Keys(c.running)), maps.Keys(c.setAside))
	slices.Sort(taken)
	longest := 0
	for _, next := range append(taken, highest+1) {
		if length := min(next, highest+1) - lowest; length > longest && (c.split || !ok) {
			bound = lowest + (length-1)*2/5
			ok = true
			longest = length
		}
		lowest = max(lowest, next+1)
	}
	return bound, ok
}

func (c *schedule) retrySetAside(lowest, highest int) bool {
	maps.DeleteFunc(c.setAside, func(bound int, _ bool) bool { return bound < lowest || bound > highest })
	if len(c.setAside) == 0 {
		return false
	}
	clear(c.setAside)
	c.budget *= budgetGrowth
	return true
}
