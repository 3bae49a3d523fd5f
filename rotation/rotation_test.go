package rotation_test

import (
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/rotation"
)

func TestClosedSetsAreTheStableMatchings(t *testing.T) {
	several := 0
	const count = 600
	oracle.Each(t, count, func(t *testing.T, s oracle.Sample) {
		poset := rotation.Build(s.Market)
		var got []market.Matching
		for set := range poset.ClosedSets() {
			matching := poset.Matching(set)
			got = append(got, matching)
			if back, err := poset.SetOf(matching); err != nil || !slices.Equal(back, set) {
				t.Fatalf("the set %v came back as %v, %v", set, back, err)
			}
		}
		compare := func(a, b market.Matching) int { return slices.CompareFunc(a, b, market.Pair.Compare) }
		slices.SortFunc(got, compare)
		slices.SortFunc(s.Stable, compare)
		if slices.CompareFunc(got, s.Stable, compare) != 0 {
			t.Errorf("got %v, want %v", got, s.Stable)
		}
		if len(s.Stable) > 2 {
			several++
		}
	})
	if several < testenv.Floor(count/2) {
		t.Errorf("only %d of %d samples have more than two stable matchings, so they test little", several, count)
	}
}

// The counts are sequence A005154 of the OEIS.
func TestIrvingLeatherCounts(t *testing.T) {
	for n, want := range map[int]int{2: 2, 4: 10, 8: 268} {
		m, err := generate.IrvingLeather(n)
		if err != nil {
			t.Fatal(err)
		}
		poset, got := rotation.Build(m), 0
		for range poset.ClosedSets() {
			got++
		}
		if got != want || poset.Len() != n*(n-1)/2 {
			t.Errorf("n = %d: %d stable matchings and %d rotations", n, got, poset.Len())
		}
	}
}

func TestUnstableMatchingHasNoSet(t *testing.T) {
	m := oracle.Paper(t)
	if _, err := rotation.Build(m).SetOf(m.LeftOptimal()[1:]); err == nil {
		t.Error("a matching that lacks a pair was accepted")
	}
}

func TestToggleKeepsSetsClosed(t *testing.T) {
	order, err := rotation.NewOrder([][]int32{{}, {0}, {0}, {2, 1}})
	if err != nil {
		t.Fatal(err)
	}
	s := order.Prefix(0)
	if changed := order.Toggle(s, 3, nil); len(changed) != 4 || !slices.Equal(s, order.Prefix(4)) {
		t.Errorf("adding the last rotation gave %v", s)
	}
	order.Toggle(s, 2, nil)
	if !slices.Equal(s, order.Prefix(2)) {
		t.Errorf("removing rotation 2 gave %v", s)
	}
	if order.Validate(rotation.Set{true, true, false, true}) == nil || order.Validate(rotation.Set{true}) == nil {
		t.Error("a set that is open, or too short, was accepted")
	}
	if _, err := rotation.NewOrder([][]int32{{1}, {}}); err == nil {
		t.Error("an arc against the numbering was accepted")
	}
}
