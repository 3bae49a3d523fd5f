package generate

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/robsat/robsat/market"
)

// tiered is a list in groups of tied choices for each agent.
type tiered [][][]int32

func assembleTied(left, right tiered, rightCapacity int) (*market.Market, error) {
	var sides [2][]market.Agent
	var ties []market.Tie
	for side, all := range []tiered{left, right} {
		for a, tiers := range all {
			agent := market.Agent{Name: strconv.Itoa(a + 1), Capacity: []int{1, rightCapacity}[side]}
			for _, tier := range tiers {
				ties = append(ties, market.Tie{
					Side: market.Side(side), Agent: a, From: len(agent.Choices), To: len(agent.Choices) + len(tier),
				})
				agent.Choices = append(agent.Choices, tier...)
			}
			sides[side] = append(sides[side], agent)
		}
	}
	return market.NewTied(sides[market.Left], sides[market.Right], ties)
}

// Cohort is a class that chooses among projects, some of which are popular. Students tie their choices two by two, and
// projects go by five bands of a grade that they mostly agree on.
func Cohort(students, projects, capacity, choices int, seed uint64) (*market.Market, error) {
	const bands = 5
	if choices > projects {
		return nil, fmt.Errorf("students cannot list %d of %d projects", choices, projects)
	}
	random := newRandom(seed)
	appeal := make([]float64, projects)
	left := make(tiered, students)
	right := make(tiered, projects)
	for p := range projects {
		appeal[p] = random.NormFloat64() / 2
	}
	for student := range left {
		list := favourites(random, appeal, choices)
		left[student] = slices.Collect(slices.Chunk(list, 2))
		grade := random.Float64()
		for _, p := range list {
			right[p] = inBand(random, right[p], bands, student, grade)
		}
	}
	return assembleTied(left, right, capacity)
}

// Tied is n by n with short lists, in which each choice is tied with the one before at a chance of so many percent.
func Tied(n, choices, percent int, seed uint64) (*market.Market, error) {
	if choices > n || percent > 100 {
		return nil, fmt.Errorf("a tied market of %d a side has at most %[1]d choices and 100 percent of ties", n)
	}
	random := newRandom(seed)
	left, right := sparseLists(random, n, n, choices)
	withTies := func(strict lists) tiered {
		all := make(tiered, n)
		for a, list := range strict {
			for i, choice := range list {
				if i == 0 || random.IntN(100) >= percent {
					all[a] = append(all[a], nil)
				}
				last := len(all[a]) - 1
				all[a][last] = append(all[a][last], choice)
			}
		}
		return all
	}
	return assembleTied(withTies(left), withTies(right), 1)
}
