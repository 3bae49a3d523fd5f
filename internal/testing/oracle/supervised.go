package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

// EachSupervised runs check as a subtest on count seeded markets of 6 students, 4 or 5 projects and 2 supervisors. Both of
// those have lists, or neither, or one. A fifth project has no supervisor.
func EachSupervised(t *testing.T, count int, check func(t *testing.T, s *Tied)) {
	t.Helper()
	kinds := []struct {
		name    string
		hasList [2]bool
	}{{"supervisors", [2]bool{true, true}}, {"regions", [2]bool{}}, {"mixed", [2]bool{true, false}}}
	for seed := range testenv.Seeds(count) {
		kind := kinds[seed%len(kinds)]
		t.Run(fmt.Sprintf("%s-%d", kind.name, seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 3))
			m, err := supervised(random, kind.hasList, 2)
			if err != nil {
				t.Fatal(err)
			}
			check(t, NewTied(pinnedAtTimes(random, m)))
		})
	}
}

func supervised(random *rand.Rand, hasList [2]bool, mostSeats int) (*market.Market, error) {
	students := []string{"s0", "s1", "s2", "s3", "s4", "s5"}
	projects := []string{"p0", "p1", "p2", "p3", "p4"}[:4+random.IntN(2)]
	tied := float64(random.IntN(4)) / 5
	list := func(names []string, length int) (tiers [][]string) {
		for _, i := range random.Perm(len(names))[:length] {
			if len(tiers) == 0 || random.Float64() >= tied {
				tiers = append(tiers, nil)
			}
			tiers[len(tiers)-1] = append(tiers[len(tiers)-1], names[i])
		}
		return tiers
	}
	// seats is mostly within a range, and seldom 0.
	seats := func(least, most int) int { return min(random.IntN(20), 1) * (least + random.IntN(most-least+1)) }

	var builder market.Builder
	for _, student := range students {
		builder.AddTied(market.Left, student, seats(1, 1), list(projects, 2+random.IntN(2))...)
	}
	split := 2 + random.IntN(2)
	for v, own := range [][]string{projects[:split], projects[split:4], projects[4:]} {
		tiers := list(students, 5+random.IntN(2))
		for _, project := range own {
			if v == len(hasList) || !hasList[v] {
				tiers = list(students, 5+random.IntN(2))
			}
			builder.AddTied(market.Right, project, seats(mostSeats-1, mostSeats), slices.Clone(tiers)...)
		}
		if v < len(hasList) {
			builder.AddSupervisor(fmt.Sprint("v", v), seats(mostSeats-1, len(own)+2*(mostSeats-2)), hasList[v], own...)
		}
	}
	return builder.Market()
}
