package generate

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/robsat/robsat/market"
)

// Supervised is a class that chooses among projects, whose supervisors together have a little more room than it needs. The
// lists go by a grade in ten bands on which they mostly agree, and are the supervisors' or else each project's own.
func Supervised(students, projects, supervisors, choices int, listsOfProjects bool, seed uint64) (*market.Market, error) {
	if choices > projects || supervisors > projects {
		return nil, fmt.Errorf("there cannot be more choices or supervisors than the %d projects", projects)
	}
	random := newRandom(seed)
	appeal := make([]float64, projects)
	for p := range appeal {
		appeal[p] = random.NormFloat64() / 2
	}
	rankers := supervisors
	if listsOfProjects {
		rankers = projects
	}
	left := make(tiered, students)
	ranked := make(tiered, rankers)
	for student := range left {
		left[student] = slices.Collect(slices.Chunk(favourites(random, appeal, choices), 1))
		grade := random.Float64()
		seen := make(map[int]bool)
		for _, choice := range left[student] {
			if ranker := int(choice[0]) % rankers; !seen[ranker] {
				seen[ranker] = true
				ranked[ranker] = inBand(random, ranked[ranker], 10, student, grade)
			}
		}
	}
	right := make(tiered, projects)
	staff := make([]market.Supervisor, supervisors)
	for v := range staff {
		staff[v] = market.Supervisor{Name: strconv.Itoa(v + 1), Limit: students/supervisors + random.IntN(3), HasList: !listsOfProjects}
	}
	capacities := make(map[int]int)
	for p := range right {
		right[p] = ranked[p%rankers]
		capacities[p] = 1 + random.IntN(max(2, 3*students/projects))
		staff[p%supervisors].Projects = append(staff[p%supervisors].Projects, p)
	}
	m, err := assembleTied(left, right, 1)
	if err != nil {
		return nil, err
	}
	return m.WithCapacities(market.Right, capacities).WithSupervisors(staff)
}

// favourites returns the few projects that one student likes most, by their appeal and by chance.
func favourites(random *rand.Rand, appeal []float64, choices int) []int32 {
	liking := make([]float64, len(appeal))
	for p := range liking {
		liking[p] = appeal[p] + random.NormFloat64()
	}
	list := identity(len(appeal))
	slices.SortStableFunc(list, func(p, q int32) int { return cmp.Compare(liking[q], liking[p]) })
	return slices.Clone(list[:choices])
}

// inBand adds a student to one of a list's bands, mostly by their grade.
func inBand(random *rand.Rand, list [][]int32, bands, student int, grade float64) [][]int32 {
	const agreement = 0.7
	if list == nil {
		list = make([][]int32, bands)
	}
	band := min(int(float64(bands)*(agreement*grade+(1-agreement)*random.Float64())), bands-1)
	list[band] = append(list[band], int32(student))
	return list
}
