package events

import (
	"cmp"
	"sync"
)

// board shows the bounds as they move, whichever goroutine moves them. No choice of a matching depends on it, since the
// order of its updates depends on timing.
type board struct {
	mu sync.Mutex
	Bounds
	minPairs *int
	moved    func(Bounds, string) // is called with the lock held, so one call at a time
	sized    func()               // unless nil, is called once a matching has as many pairs as can matter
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

func (b *board) update(by string, change func(*Bounds)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	before := b.Bounds
	if change(&b.Bounds); b.Bounds != before && b.moved != nil {
		b.moved(b.Bounds, by)
	}
	if b.sized != nil && b.worth(b.Pairs) >= b.worth(b.PairsBound) {
		b.sized()
	}
}

func (b *board) offer(pairs, robustness int, by string) {
	b.update(by, func(now *Bounds) {
		if cmp.Or(b.worth(now.Pairs)-b.worth(pairs), robustness-now.Upper) < 0 {
			now.Pairs, now.Upper = pairs, robustness
		}
	})
}

// refute records that no stable matching has so many pairs.
func (b *board) refute(pairs int, by string) {
	b.update(by, func(now *Bounds) { now.PairsBound = min(now.PairsBound, pairs-1) })
}

func (b *board) whenSized(do func()) { b.update("", func(*Bounds) { b.sized = do }) }
