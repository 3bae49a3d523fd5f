package repair_test

import (
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

func TestRobustnessMatchesTheDefinition(t *testing.T) {
	oracle.Each(t, 400, func(t *testing.T, s oracle.Sample) {
		poset := rotation.Build(s.Market)
		costs := repair.NewCosts(poset)
		for set := range poset.ClosedSets() {
			want := oracle.Robustness(s.Stable, poset.Matching(set), 1)
			if got, linear := costs.Robustness(set), byRows(costs, costs.Undominated(), set); got != want || linear != want {
				t.Fatalf("%v: b = %d, by the undominated rows %d, want %d", set, got, linear, want)
			}
		}
	})
}

func byRows(costs *repair.Costs, spans []repair.Span, set rotation.Set) (b int) {
	distance := [2]map[int32]int{{rotation.None: repair.Impossible}, {rotation.None: repair.Impossible}}
	for d := repair.Up; d <= repair.Down; d++ {
		for root, terms := range costs.Rows(d, repair.Roots(d, spans)) {
			for _, term := range terms {
				if set[term.Rotation] == (d == repair.Up) {
					distance[d][root] += int(term.Weight)
				}
			}
		}
	}
	for _, s := range spans {
		b = max(b, min(distance[repair.Up][s.Producer], distance[repair.Down][s.Eliminator])-1)
	}
	return b
}

// Roots are handled 64 at a time, which the oracle's markets never exceed.
func TestManyRootsAgree(t *testing.T) {
	m, err := generate.Planted(150, 500, 1)
	if err != nil {
		t.Fatal(err)
	}
	poset := rotation.Build(m)
	costs := repair.NewCosts(poset)
	undominated := costs.Undominated()
	if len(undominated) <= 64 || len(undominated) > len(costs.Spans())/2 {
		t.Fatalf("%d of %d spans are undominated", len(undominated), len(costs.Spans()))
	}
	for n := 0; n <= poset.Len(); n += 25 {
		if got, want := costs.Robustness(poset.Prefix(n)), byRows(costs, undominated, poset.Prefix(n)); got != want {
			t.Errorf("the first %d rotations: b = %d, by rows %d", n, got, want)
		}
	}
}

func TestThePapersTable4(t *testing.T) {
	poset := rotation.Build(oracle.Paper(t))
	costs := repair.NewCosts(poset)
	var got []int
	for set := range poset.ClosedSets() {
		got = append(got, costs.Robustness(set))
	}
	want := []int{5, 4, 3, 2, 3, 3, 1, 3, 3, 2, 3}
	if got[0] != 5 || got[len(got)-1] != 3 || !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		t.Errorf("got %v, want %v in some order", got, want)
	}
}

func TestThePapersTable3(t *testing.T) {
	const none = repair.Impossible
	poset := rotation.Build(oracle.Paper(t))
	var matching market.Matching
	for man, woman := range []int{4, 5, 6, 3, 1, 2, 0} {
		matching = append(matching, market.Pair{Left: man, Right: woman})
	}
	set, err := poset.SetOf(matching)
	if err != nil {
		t.Fatal(err)
	}
	distances, err := repair.NewCosts(poset).Distances(t.Context(), set)
	if err != nil {
		t.Fatal(err)
	}
	var got [7][2]int
	for _, p := range poset.Pairs() {
		if p.In(set) {
			got[p.Left] = [2]int{distances.Of(repair.Up, p.Producer), distances.Of(repair.Down, p.Eliminator)}
		}
	}
	if want := [7][2]int{{2, 2}, {4, 4}, {none, 2}, {none, 4}, {none, 2}, {2, none}, {4, 2}}; got != want || distances.Robustness() != 3 {
		t.Errorf("got %v and b = %d, want %v and b = 3", got, distances.Robustness(), want)
	}
}
