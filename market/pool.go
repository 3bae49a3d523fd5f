package market

import (
	"errors"
	"fmt"
	"slices"
)

// ErrPool is returned by whatever needs two sides, and is given a pool.
var ErrPool = errors.New("this needs a two-sided market, and does not cover roommates")

// NewPool returns the market of people who pair up among themselves, as roommates do. Each has capacity 1, and a strict list of
// others. Everyone is on both sides of it, with the same index, and a matching has each pair once, the lower index on the left.
// As with New, the caller must not use the slices afterwards.
func NewPool(people []Agent) (*Market, error) {
	copies := slices.Clone(people)
	for a, person := range people {
		if person.Capacity != 1 {
			return nil, fmt.Errorf("%q has the capacity %d, but everyone in a pool has one partner", person.Name, person.Capacity)
		}
		if slices.Contains(person.Choices, int32(a)) {
			return nil, fmt.Errorf("%q lists themselves", person.Name)
		}
		copies[a].Choices = slices.Clone(person.Choices)
	}
	m, err := New(people, copies)
	if err != nil {
		return nil, err
	}
	m.isPool = true
	m.repeated.Count /= 2
	return m, nil
}

// IsPool reports whether the market is one of NewPool.
func (m *Market) IsPool() bool { return m.isPool }

// Reversed returns the pair with its sides exchanged, which in a pool is the same two people.
func (p Pair) Reversed() Pair { return Pair{p.Right, p.Left} }

// BothWays returns each pair followed by its reverse.
func (m Matching) BothWays() (doubled Matching) {
	for _, pair := range m {
		doubled = append(doubled, pair, pair.Reversed())
	}
	return doubled
}

// blockingInPool goes by this: a pool's matching is stable exactly when it is so with each pair taken both ways round.
func (m *Market) blockingInPool(matching Matching) ([]Pair, error) {
	blocking, err := m.blockingPairs(matching.BothWays())
	if fault, ok := errors.AsType[*PairError](err); ok {
		fault.Index /= 2
	}
	return slices.DeleteFunc(blocking, func(p Pair) bool { return p.Left > p.Right }), err
}
