package oracle

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

// Sample is a small market with all its stable matchings.
type Sample struct {
	Market *market.Market
	Stable []market.Matching
}

// Each runs check as a subtest on count seeded markets, which take turns at being one-to-one, hospitals/residents,
// many-to-many and planted. Some have incomplete lists, one-sided entries, unequal sides or agents without seats.
func Each(t *testing.T, count int, check func(t *testing.T, s Sample)) {
	t.Helper()
	kinds := []struct {
		name string
		draw func(*rand.Rand) (*market.Market, error)
	}{
		{"one-to-one", func(r *rand.Rand) (*market.Market, error) {
			n := 4 + r.IntN(5)
			return opposed(r, n, n, 1, 1)
		}},
		{"hospitals", func(r *rand.Rand) (*market.Market, error) {
			n := 3 + r.IntN(2)
			return opposed(r, 2*n, n, 1, 2)
		}},
		{"many-to-many", func(r *rand.Rand) (*market.Market, error) {
			n := 4 + r.IntN(3)
			return opposed(r, n, n, 2, 2)
		}},
		{"planted", func(r *rand.Rand) (*market.Market, error) {
			return generate.Planted(8+r.IntN(4), 6+r.IntN(7), r.Uint64())
		}},
	}
	for seed := range testenv.Seeds(count) {
		kind := kinds[seed%len(kinds)]
		t.Run(fmt.Sprintf("%s-%d", kind.name, seed), func(t *testing.T) {
			m, err := kind.draw(rand.New(rand.NewPCG(uint64(seed), 1)))
			if err != nil {
				t.Fatal(err)
			}
			check(t, Sample{m, StableMatchings(m)})
		})
	}
}

// opposed draws a market in which the more one agent likes another, the less it tends to be liked back. Independent
// lists would leave most small markets with a single stable matching.
func opposed(random *rand.Rand, lefts, rights, leftCapacity, rightCapacity int) (*market.Market, error) {
	untidy := random.IntN(3) == 0
	if untidy {
		lefts += random.IntN(2)
	}
	liking := make([][]float64, lefts)
	for l := range liking {
		for r := range rights {
			liking[l] = append(liking[l], float64((l+r)%rights)+2*random.Float64())
		}
		if random.IntN(3) == 0 {
			random.Shuffle(rights, func(i, j int) { liking[l][i], liking[l][j] = liking[l][j], liking[l][i] })
		}
	}
	side := func(prefix string, size, others, capacity int, score func(a, x int32) float64) []market.Agent {
		agents := make([]market.Agent, size)
		for a := range int32(size) {
			agent := market.Agent{Name: prefix + strconv.Itoa(int(a)), Capacity: capacity}
			if untidy && capacity > 1 && random.IntN(4) == 0 {
				agent.Capacity = random.IntN(capacity + 2)
			}
			for x := range int32(others) {
				if !untidy || random.IntN(12) != 0 {
					agent.Choices = append(agent.Choices, x)
				}
			}
			slices.SortFunc(agent.Choices, func(x, y int32) int { return cmp.Compare(score(a, y), score(a, x)) })
			agents[a] = agent
		}
		return agents
	}
	return market.New(
		side("l", lefts, rights, leftCapacity, func(l, r int32) float64 { return liking[l][r] }),
		side("r", rights, lefts, rightCapacity, func(r, l int32) float64 { return -liking[l][r] }))
}

// Paper returns the 7 by 7 market in Table 1 of Genc, Siala, O'Sullivan and Simonin, "Finding Robust Solutions to
// Stable Marriage", IJCAI 2017.
func Paper(t testing.TB) *market.Market {
	t.Helper()
	side := func(prefix string, lists ...string) (agents []market.Agent) {
		for a, list := range lists {
			agent := market.Agent{Name: prefix + strconv.Itoa(a), Capacity: 1}
			for _, digit := range list {
				agent.Choices = append(agent.Choices, digit-'0')
			}
			agents = append(agents, agent)
		}
		return agents
	}
	m, err := market.New(
		side("m", "0652413", "6145023", "6031542", "3201465", "1203456", "6103542", "2506431"),
		side("w", "2164530", "0435261", "2504316", "6123405", "4605312", "3126540", "4621305"))
	if err != nil {
		t.Fatal(err)
	}
	return m
}
