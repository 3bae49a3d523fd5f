package oracle

import (
	"slices"

	"github.com/robsat/robsat/market"
)

// RoommateMatchings returns every stable matching of a pool, each pair once with the lower index on the left. It tries every way
// of pairing people up.
func RoommateMatchings(m *market.Market) (all []market.Matching) {
	people := m.Size(market.Left)
	var extend func(matching market.Matching, person int)
	extend = func(matching market.Matching, person int) {
		isFree := func(a int) bool {
			return !slices.ContainsFunc(matching, func(p market.Pair) bool { return p.Left == a || p.Right == a })
		}
		if person == people {
			if isStablePool(m, matching) {
				all = append(all, append(market.Matching{}, matching...))
			}
			return
		}
		extend(matching, person+1)
		for other := person + 1; other < people && isFree(person); other++ {
			pair := market.Pair{Left: person, Right: other}
			if isFree(other) && acceptable(m, pair) {
				extend(append(matching, pair), person+1)
			}
		}
	}
	extend(nil, 0)
	return all
}

func isStablePool(m *market.Market, matching market.Matching) bool {
	people := m.Size(market.Left)
	held := slices.Repeat([]int{people + 1}, people) // the rank of each one's partner
	for _, p := range matching {
		held[p.Left] = Rank(m, market.Left, p.Left, p.Right)
		held[p.Right] = Rank(m, market.Left, p.Right, p.Left)
	}
	for a := range people {
		for _, x := range m.Choices(market.Left, a) {
			back := Rank(m, market.Left, int(x), a)
			if back != 0 && back < held[x] && Rank(m, market.Left, a, int(x)) < held[a] {
				return false
			}
		}
	}
	return true
}
