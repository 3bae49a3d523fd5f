package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

// Events lists the four events.
var Events = []market.Event{market.Break, market.Strike, market.WithdrawLeft, market.WithdrawRight}

// Tied is a tiny market that may have ties, with every one of its matchings.
type Tied struct {
	Market   *market.Market
	Stable   []market.Matching
	All      []market.Matching
	blocking [][]market.Pair // of each of All
}

// NewTied lists every matching of a market, which must not have more than about 30 acceptable pairs.
func NewTied(m *market.Market) *Tied {
	t := &Tied{Market: m}
	var pairs []market.Pair
	for l := range m.Size(market.Left) {
		for r := range m.Size(market.Right) {
			if p := (market.Pair{Left: l, Right: r}); acceptable(m, p) {
				pairs = append(pairs, p)
			}
		}
	}
	t.extend(market.Matching{}, pairs)
	return t
}

func (t *Tied) extend(chosen market.Matching, rest []market.Pair) {
	blocking := BlockingPairs(t.Market, chosen)
	t.All = append(t.All, chosen)
	t.blocking = append(t.blocking, blocking)
	if len(blocking) == 0 && !HasShortTeam(t.Market, chosen) {
		t.Stable = append(t.Stable, chosen)
	}
	for i, p := range rest {
		v, theirs := supervisorOf(t.Market, chosen, p.Right)
		if len(theirs) < v.Limit && t.hasSeat(chosen, market.Left, p.Left) && t.hasSeat(chosen, market.Right, p.Right) {
			t.extend(append(slices.Clip(chosen), p), rest[i+1:])
		}
	}
}

func (t *Tied) hasSeat(matching market.Matching, side market.Side, agent int) bool {
	free := t.Market.Capacity(side, agent)
	for _, p := range matching {
		if p.Agent(side) == agent {
			free--
		}
	}
	return free > 0
}

// Gone returns the test for the pairs that an event rules out when it hits a pair.
func Gone(against market.Event, hit market.Pair) func(market.Pair) bool {
	return func(p market.Pair) bool {
		return p == hit || against == market.WithdrawLeft && p.Left == hit.Left || against == market.WithdrawRight && p.Right == hit.Right
	}
}

// Repairs returns the matchings without the pairs that are gone, and that no pair blocks which still can.
func (t *Tied) Repairs(gone func(market.Pair) bool, goneCanBlock bool) (repairs []market.Matching) {
	if t.Market.HasMinimums() && slices.ContainsFunc(t.Market.Pins(), gone) && !goneCanBlock {
		return NewTied(t.Market.Without(gone)).Stable // the end of a pin brings a minimum back
	}
	blocks := func(p market.Pair) bool { return goneCanBlock || !gone(p) }
	for i, matching := range t.All {
		if !slices.ContainsFunc(t.blocking[i], blocks) && !slices.ContainsFunc(matching, gone) && !HasShortTeam(t.Market, matching) {
			repairs = append(repairs, matching)
		}
	}
	return repairs
}

// Least returns the fewest pairs of a matching, besides those that are gone, that a repair loses, or Unrepairable.
func (t *Tied) Least(matching market.Matching, gone func(market.Pair) bool, goneCanBlock bool) int {
	return Nearest(t.Repairs(gone, goneCanBlock), slices.DeleteFunc(slices.Clone(matching), gone), nil)
}

// Cost returns the cost of the event that hits a pair of a matching, or Unrepairable if that is no event.
func (t *Tied) Cost(matching market.Matching, against market.Event, hit market.Pair) int {
	if against == market.Strike && t.Market.IsPinned(hit) {
		return Unrepairable
	}
	return t.Least(matching, Gone(against, hit), against == market.Break)
}

// Robustness returns the greatest cost of a matching's events.
func (t *Tied) Robustness(matching market.Matching, against market.Event) (b int) {
	for _, hit := range matching {
		if cost := t.Cost(matching, against, hit); cost != Unrepairable {
			b = max(b, cost)
		}
	}
	return b
}

// MostPairs returns the size of the largest stable matching.
func (t *Tied) MostPairs() (most int) {
	for _, matching := range t.Stable {
		most = max(most, len(matching))
	}
	return most
}

// Contenders returns the stable matchings that meet the goals before b: at least some pairs and the fewest wanted projects, or with
// nil the fewest wanted projects and then the most pairs.
func (t *Tied) Contenders(minPairs *int) []market.Matching {
	all := slices.Clone(t.Stable)
	keepLeast := func(cost func(market.Matching) int) {
		least := Unrepairable
		for _, matching := range all {
			least = min(least, cost(matching))
		}
		all = slices.DeleteFunc(all, func(matching market.Matching) bool { return cost(matching) > least })
	}
	if minPairs != nil {
		all = slices.DeleteFunc(all, func(matching market.Matching) bool { return len(matching) < *minPairs })
	}
	keepLeast(func(matching market.Matching) int { return len(Wanted(t.Market, matching)) })
	if minPairs == nil {
		keepLeast(func(matching market.Matching) int { return -len(matching) })
	}
	return all
}

// Optimum returns the least robustness of the contenders, or Unrepairable.
func (t *Tied) Optimum(against market.Event, minPairs *int) int {
	least := Unrepairable
	for _, matching := range t.Contenders(minPairs) {
		least = min(least, t.Robustness(matching, against))
	}
	return least
}

// IsStable reports whether a sorted matching is one of the stable ones.
func (t *Tied) IsStable(matching market.Matching) bool { return Has(t.Stable, matching) }

// Has reports whether a sorted matching is one of some.
func Has(some []market.Matching, matching market.Matching) bool {
	return slices.ContainsFunc(some, func(other market.Matching) bool { return slices.Equal(other, matching) })
}

// EachTied runs check as a subtest on count seeded markets, which take turns at being one-to-one, hospitals/residents
// and many-to-many, on half as many again with supervisors, and as many as that with minimums. Most have ties, and some have one-sided entries, pins or
// agents without seats.
func EachTied(t *testing.T, count int, check func(t *testing.T, s *Tied)) {
	t.Helper()
	kinds := []struct {
		name                                       string
		lefts, rights, leftCapacity, rightCapacity int
	}{{"one-to-one", 5, 5, 1, 1}, {"hospitals", 6, 3, 1, 2}, {"many-to-many", 4, 4, 2, 2}}
	for seed := range testenv.Seeds(count) {
		kind := kinds[seed%len(kinds)]
		t.Run(fmt.Sprintf("%s-%d", kind.name, seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 2))
			m, err := opposed(random, kind.lefts, kind.rights, kind.leftCapacity, kind.rightCapacity)
			if err == nil {
				m, err = thinnedAndTied(random, m)
			}
			if err != nil {
				t.Fatal(err)
			}
			check(t, NewTied(pinnedAtTimes(random, m)))
		})
	}
	EachSupervised(t, count/2, check)
	EachWithTeams(t, count/2, check)
}

// pinnedAtTimes gives one market in four a pin or two, of any agents whom they fit.
func pinnedAtTimes(random *rand.Rand, m *market.Market) *market.Market {
	for range max(random.IntN(8)-5, 0) {
		if pinned, err := m.WithPins([]market.Pair{{Left: random.IntN(m.Size(market.Left)), Right: random.IntN(m.Size(market.Right))}}); err == nil {
			m = pinned
		}
	}
	return m
}

// thinnedAndTied shortens lists, which makes stable matchings differ in size, and ties neighbours.
func thinnedAndTied(random *rand.Rand, m *market.Market) (*market.Market, error) {
	var builder market.Builder
	dropped := float64(1+random.IntN(3)) / 10
	for side := market.Left; side <= market.Right; side++ {
		tied := float64(random.IntN(4)) / 5
		for a := range m.Size(side) {
			var tiers [][]string
			for _, choice := range m.Choices(side, a) {
				if random.Float64() < dropped {
					continue
				}
				if len(tiers) == 0 || random.Float64() >= tied {
					tiers = append(tiers, nil)
				}
				tiers[len(tiers)-1] = append(tiers[len(tiers)-1], m.Name(side.Other(), int(choice)))
			}
			builder.AddTied(side, m.Name(side, a), m.Capacity(side, a), tiers...)
		}
	}
	return builder.Market()
}
