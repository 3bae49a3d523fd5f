package allocation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/robsat/robsat/internal/allocation/improve"
	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/base/work"
	"github.com/robsat/robsat/internal/engine/allocation/measure"
	"github.com/robsat/robsat/internal/engine/roster"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins"
)

const (
	mostUselessOffers = 100
	// windDown is how long heuristics get to stop. One in process that ignores its context is abandoned.
	windDown = 300 * time.Millisecond
)

// runHeuristics runs those for which there is a goal. It waits for each to end, and only then compares their best matchings, in the
// order in which they were given. So which of them is quicker makes no difference.
func (s *Search) runHeuristics(ctx context.Context, seed uint64, goalFor func(*roster.Entry) *improve.Goal) (takeResults func()) {
	var members []*member
	for _, entry := range s.Heuristics {
		if goal := goalFor(entry); goal != nil {
			running, cancel := s.patienceWith(ctx, entry.Heuristic)
			defer cancel()
			members = append(members, s.start(running, entry, *goal, seed))
		}
	}
	defer s.board.watch(func(now Bounds) {
		for _, m := range members[max(firstDone(members, now), 0):] {
			m.excuse()
		}
	})()
	for _, m := range members {
		err := m.await()
		wasOver := ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) || errors.Is(err, errExcused)
		if wasOver {
			err = nil
		}
		m.entry.End(err, wasOver)
		if err != nil {
			s.Heuristics = slices.DeleteFunc(slices.Clone(s.Heuristics), func(e *roster.Entry) bool { return e == m.entry })
		}
	}
	return func() {
		last := firstDone(members, s.board.snapshot())
		for i, m := range members {
			if m.best.pairs != nil && (i <= last || !improve.IsBundled(m.entry.Heuristic)) {
				s.keep(m.best, m.entry.Heuristic.Name())
			}
		}
	}
}

// firstDone returns the first bundled member that has nothing left to gain, or else their number. It is -1 if the matching that they
// started from has turned out to be enough. How far the later ones have come by then depends on timing, so that they count for nothing.
func firstDone(members []*member, known Bounds) int {
	for i, m := range members {
		isEnough := func(c *candidate) bool {
			return c != nil && len(c.pairs) >= min(m.goal.Pairs, known.PairsBound) && c.wanted <= m.goal.Wanted && c.b <= m.goal.B
		}
		switch {
		case !improve.IsBundled(m.entry.Heuristic):
		case isEnough(&m.toBeat):
			return -1
		case isEnough(m.reached.Load()):
			return i
		}
	}
	return len(members)
}

var errExcused = errors.New("nothing is left to gain")

// excuse ends a bundled member's run.
func (m *member) excuse() {
	if improve.IsBundled(m.entry.Heuristic) {
		m.cancel(errExcused)
	}
}

// patienceWith limits the time of a heuristic that might never end. A clock on the bundled ones would only make the result
// depend on the machine's load, and where nothing else is to follow, a deadline is clock enough.
func (s *Search) patienceWith(ctx context.Context, h plugins.Heuristic) (context.Context, context.CancelFunc) {
	if _, timed := ctx.Deadline(); improve.IsBundled(h) || timed && s.HeuristicOnly {
		return context.WithCancel(ctx)
	}
	patience := max(10*time.Duration(improve.Work(s.lists))*work.Unit, 5*time.Second)
	return context.WithTimeoutCause(ctx, patience, fmt.Errorf("it had not ended after %v, and was stopped", patience.Round(time.Second)))
}

// member is one run of one heuristic.
type member struct {
	search   *Search
	entry    *roster.Entry
	ctx      context.Context
	cancel   context.CancelCauseFunc
	goal     improve.Goal
	reached  atomic.Pointer[candidate] // a copy of best, for those who may not wait for the lock
	measurer *measure.Measurer
	ended    chan struct{}
	toBeat   candidate // the best matching before this round

	mu        sync.Mutex
	best      candidate
	useless   int
	err       error
	dismissed bool
}

func (s *Search) start(ctx context.Context, entry *roster.Entry, goal improve.Goal, seed uint64) *member {
	ctx, cancel := context.WithCancelCause(ctx)
	m := &member{
		cancel:   cancel,
		goal:     goal,
		search:   s,
		entry:    entry,
		ctx:      ctx,
		measurer: s.newMeasurer(),
		ended:    make(chan struct{}),
		toBeat:   s.best,
	}
	task := &plugins.EventTask{
		Market: s.lists.Market, Against: s.Against, EnoughPairs: goal.Pairs, LowerBound: goal.B,
		WantedBound: goal.Wanted, PairsFirst: goal.PairsFirst,
		Start: s.lists.Matching(s.best.pairs), Seed: seed, Offer: m.offer,
	}
	entry.Start()
	go func() {
		defer close(m.ended)
		err := searchWith(ctx, entry.Heuristic, task)
		if err == nil || errors.Is(err, ctx.Err()) {
			err = context.Cause(ctx)
		}
		m.mu.Lock()
		defer m.mu.Unlock()
		m.err = cmp.Or(m.err, err)
	}()
	return m
}

func searchWith(ctx context.Context, h plugins.Heuristic, task *plugins.EventTask) (err error) {
	defer func() {
		if crash := recover(); crash != nil {
			err = fmt.Errorf("panic: %v", crash)
		}
	}()
	knowsEvents, ok := h.(plugins.EventHeuristic)
	if _, knowsMinimums := h.(plugins.MinimumsHeuristic); !knowsMinimums && task.Market.HasMinimums() {
		return improve.ErrNoMinimums
	}
	if _, knowsSupervisors := h.(plugins.SupervisorHeuristic); !knowsSupervisors && task.Market.HasLimits() {
		return improve.ErrNoSupervisors
	}
	if !ok {
		return improve.ErrOnlyRotations
	}
	return knowsEvents.SearchEvents(ctx, task)
}

func (m *member) await() error {
	select {
	case <-m.ended:
	case <-m.ctx.Done():
		select {
		case <-m.ended:
		case <-time.After(windDown):
		}
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.dismissed = true
	select {
	case <-m.ended:
		return m.err
	default:
		return cmp.Or(m.err, context.Cause(m.ctx))
	}
}

// offer checks a matching and measures it. After one that is wrong, the heuristic is heard no more.
func (m *member) offer(matching market.Matching) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.dismissed || m.ctx.Err() != nil {
		return cmp.Or(m.ctx.Err(), context.Canceled)
	}
	if m.err == nil {
		m.err = m.take(matching)
	}
	return m.err
}

func (m *member) take(matching market.Matching) error {
	s := m.search
	if err := weak.CheckStable(s.lists.Market, matching); err != nil {
		return err
	}
	c := s.unmeasured(matching)
	order := s.board.order
	isMeasured := order.Compare(c.standing(), m.toBeat.standing()) <= 0 && (m.best.pairs == nil || order.Compare(c.standing(), m.best.standing()) <= 0)
	if isMeasured {
		measured, err := s.quickly(m.ctx, m.measurer, c.pairs, 0)
		if err != nil {
			return err
		}
		c = c.measuredAs(measured)
	}
	m.entry.Offer(order, c.standing(), c.b)
	switch {
	case m.best.pairs == nil || cmp.Or(order.Compare(c.standing(), m.best.standing()), max(c.b, m.goal.B)-m.best.b) < 0:
		m.best = c
		m.reached.Store(&c)
	case m.useless == mostUselessOffers:
		return fmt.Errorf("it flooded the host with over %d matchings that were no better than its last", m.useless)
	default:
		m.useless++
		return nil
	}
	if isMeasured && order.Worth(len(c.pairs)) <= m.goal.Pairs { // more than it was asked for shows only if it is kept
		s.board.offer(c, m.entry.Heuristic.Name())
	}
	return nil
}
