package oracle

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

func teamOf(matching market.Matching, project int) (size int) {
	for _, p := range matching {
		if p.Right == project {
			size++
		}
	}
	return size
}

// needed returns a project's minimum, unless it has a pin.
func needed(m *market.Market, project int) int {
	if slices.ContainsFunc(m.Pins(), func(pin market.Pair) bool { return pin.Right == project }) {
		return 0
	}
	return m.Minimum(project)
}

func isClosed(m *market.Market, matching market.Matching, project int) bool {
	return needed(m, project) > 1 && teamOf(matching, project) == 0
}

// HasShortTeam reports whether some project has students, and fewer than it needs.
func HasShortTeam(m *market.Market, matching market.Matching) bool {
	return slices.ContainsFunc(matching, func(p market.Pair) bool { return teamOf(matching, p.Right) < needed(m, p.Right) })
}

// Wanted returns the closed projects that enough students would rather have, and that their supervisor could take on.
func Wanted(m *market.Market, matching market.Matching) (wanted []int) {
	for project := range m.Size(market.Right) {
		v, theirs := supervisorOf(m, matching, project)
		keen, room := 0, v.Limit-len(theirs)
		for student := range m.Size(market.Left) {
			if p := (market.Pair{Left: student, Right: project}); acceptable(m, p) && wants(m, matching, market.Left, p) {
				keen++
				if slices.ContainsFunc(theirs, func(q market.Pair) bool { return q.Left == student }) {
					room++
				}
			}
		}
		if isClosed(m, matching, project) && min(keen, room, m.Capacity(market.Right, project)) >= m.Minimum(project) {
			wanted = append(wanted, project)
		}
	}
	return wanted
}

// EachWithTeams runs check as a subtest on count seeded markets with minimums, of which half have supervisors.
func EachWithTeams(t *testing.T, count int, check func(t *testing.T, s *Tied)) {
	t.Helper()
	for seed := range testenv.Seeds(count) {
		t.Run(fmt.Sprintf("teams-%d", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 4))
			m, err := supervised(random, [2]bool{seed%8 < 4, seed%4 == 1}, 3)
			if err == nil && seed%2 == 0 {
				m, err = m.WithSupervisors(nil)
			}
			if err != nil {
				t.Fatal(err)
			}
			minimums := map[int]int{}
			for project := range m.Size(market.Right) {
				minimums[project] = min([]int{0, 2, 2, 2, 3}[random.IntN(5)], m.Capacity(market.Right, project))
			}
			m, err = m.WithMinimums(minimums)
			if err != nil {
				t.Fatal(err)
			}
			check(t, NewTied(pinnedAtTimes(random, m)))
		})
	}
}
