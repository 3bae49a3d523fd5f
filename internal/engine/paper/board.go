package paper

import (
	"sync"

	"github.com/robsat/robsat/rotation"
)

// board holds the bounds that every part of a search shares.
type board struct {
	mu           sync.Mutex
	lower, upper int
	best         rotation.Set
	moved        func(lower, upper int, by string) // is called with the lock held, so one call at a time
	changed      chan struct{}                     // has a value when the bounds have moved since it was last read
}

type snapshot struct {
	lower, upper int
	best         rotation.Set
}

func (b *board) snapshot() snapshot {
	b.mu.Lock()
	defer b.mu.Unlock()
	return snapshot{b.lower, b.upper, b.best}
}

// offer takes a closed set, which nobody changes afterwards, with the robustness that the caller has computed for it.
func (b *board) offer(set rotation.Set, robustness int, by string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if robustness < b.upper {
		b.best, b.upper = set, robustness
		b.announce(by)
	}
}

// refute records that no closed set is within a bound.
func (b *board) refute(bound int, by string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if bound >= b.lower {
		b.lower = bound + 1
		b.announce(by)
	}
}

func (b *board) announce(by string) {
	b.moved(b.lower, b.upper, by)
	select {
	case b.changed <- struct{}{}:
	default:
	}
}
