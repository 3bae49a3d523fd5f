package allocation

import (
	"cmp"
	"sync"

	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/market"
)

// board shows the bounds as they move, whichever goroutine moves them. No choice of a matching depends on it, since the
// order of its updates depends on timing.
type board struct {
	mu sync.Mutex
	Bounds
	minPairs *int
	lists    *weak.Lists
	moved    func(Bounds, market.Matching, string) // is called with the lock held, so one call at a time
	sized    func()                                // unless nil, is called once a matching has as many pairs as can matter
}

func (b *board) snapshot() Bounds {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.Bounds
}

// worth returns a size, as far as it is a goal.
func (b *board) worth(pairs int) int {
	if b.minPairs != nil {
		return min(pairs, *b.minPairs)
	}
	return pairs
}

func (b *board) update(by string, change func(*Bounds)) { b.updateWith(nil, by, change) }

// updateWith takes the matching that is the cause of a change, if one is.
func (b *board) updateWith(pairs []int32, by string, change func(*Bounds)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	before := b.Bounds
	change(&b.Bounds)
	if b.Bounds != before && b.moved != nil {
		var matching market.Matching
		if pairs != nil {
			matching = b.lists.Matching(pairs)
		}
		b.moved(b.Bounds, matching, by)
	}
	if b.sized != nil && b.worth(b.Pairs) >= b.worth(b.PairsBound) {
		b.sized()
	}
}

func (b *board) offer(pairs []int32, robustness int, by string) {
	b.updateWith(pairs, by, func(now *Bounds) {
		if cmp.Or(b.worth(now.Pairs)-b.worth(len(pairs)), robustness-now.Upper) < 0 {
			now.Pairs, now.Upper = len(pairs), robustness
		}
	})
}

// refute records that no stable matching has so many pairs.
func (b *board) refute(pairs int, by string) {
	b.update(by, func(now *Bounds) { now.PairsBound = min(now.PairsBound, pairs-1) })
}

func (b *board) whenSized(do func()) { b.update("", func(*Bounds) { b.sized = do }) }
