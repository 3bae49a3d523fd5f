package seating_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/allocation/seating"
	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
)

// owed returns the empty seats that the terms say must be taken, and whether a matching keeps to the limits.
func owed(s *seating.Seating, pairs []int32) (seats int, within bool) {
	dropped := s.Reduce().Dropped
	taken := make([]int32, s.Agents())
	for _, pair := range pairs {
		if !s.WithinLimits(s.Limit, pair) || (s.Supervised() || s.HasMinimums()) && dropped[pair] && !s.Allows(pair) {
			return 0, false
		}
		for a := range s.Holders(pair) {
			taken[a]++
		}
	}
	for a := range s.Agents() {
		needed := s.Least(a)
		if s.MustBeFull(a) {
			needed = s.Capacity[a]
		}
		seats += int(max(needed-taken[a], 0))
	}
	return seats, true
}

func total(costs, pairs []int32) (sum int32) {
	for _, pair := range pairs {
		sum += costs[pair]
	}
	return sum
}

// underRandomLimits changes a limit at a time, seats the best matching, and at times takes that back.
func underRandomLimits(t *testing.T, check func(t *testing.T, s *seating.Seating, all [][]int32, random *rand.Rand)) {
	oracle.EachTied(t, 90, func(t *testing.T, tied *oracle.Tied) {
		lists, random := weak.New(tied.Market), rand.New(rand.NewPCG(1, 2))
		var all [][]int32
		for _, matching := range tied.All {
			all = append(all, lists.Numbers(matching))
		}
		s := seating.New(lists.Reduce(), false)
		for range 20 {
			s.Keep()
			pairs, limits := s.Members(), slices.Clone(s.Limit)
			a, limit := random.Int32N(s.Agents()), int32(weak.Open)
			if list := s.Of(a); len(list) > 0 && random.IntN(2) == 0 {
				limit = list[random.IntN(len(list))].Rank
			}
			s.SetLimit(a, limit)
			if project := s.Lefts + random.Int32N(s.FirstSupervisor-s.Lefts); s.HasMinimums() {
				s.SetLeast(project, random.Int32N(s.Capacity[project]+1))
			}
			s.Pay(math.MaxInt)
			s.Fill(math.MaxInt)
			check(t, s, all, random)
			if random.IntN(3) > 0 {
				continue
			}
			s.Undo()
			if seats, _ := owed(s, pairs); !slices.Equal(s.Members(), pairs) || !slices.Equal(s.Limit, limits) || s.Owed != seats {
				t.Fatalf("%v came back as %v", pairs, s.Members())
			}
		}
	})
}

func TestTheSeatingIsTheLargestAndOwesTheLeast(t *testing.T) {
	underRandomLimits(t, func(t *testing.T, s *seating.Seating, all [][]int32, _ *rand.Rand) {
		if seats, within := owed(s, s.Members()); !within || seats != s.Owed || s.Size != len(s.Members()) {
			t.Fatalf("%v is miscounted, or breaks the limits %v", s.Members(), s.Limit)
		}
		// A seat may be owed both at a project and at its supervisor, and then only owing none is exact.
		beats := func(owed, size int) bool {
			if s.Supervised() && s.Owed > 0 {
				return owed == 0
			}
			return owed < s.Owed || size > s.Size && (owed == 0 || !s.Supervised())
		}
		for _, other := range all {
			if seats, within := owed(s, other); within && beats(seats, len(other)) {
				t.Fatalf("within %v, %v beats %v", s.Limit, other, s.Members())
			}
		}
	})
}

func TestThePricingIsTheCheapest(t *testing.T) {
	priced := 0
	underRandomLimits(t, func(t *testing.T, s *seating.Seating, all [][]int32, random *rand.Rand) {
		if s.Owed > 0 {
			return
		}
		priced++
		costs, keepSize, size := make([]int32, len(s.Pairs)), random.IntN(2) == 0, s.Size
		for pair := range costs {
			costs[pair] = random.Int32N(9) - 4
		}
		seating.NewPricing(s, costs, keepSize).Cheapen(t.Context())
		if seats, within := owed(s, s.Members()); !within || seats > 0 || keepSize && s.Size != size {
			t.Fatalf("%v breaks the limits %v, or has lost its size", s.Members(), s.Limit)
		}
		for _, other := range all {
			seats, within := owed(s, other)
			if within && seats == 0 && (!keepSize || len(other) == size) && total(costs, other) < total(costs, s.Members()) {
				t.Fatalf("within %v, %v is cheaper than %v", s.Limit, other, s.Members())
			}
		}
	})
	if priced < testenv.Floor(200) {
		t.Errorf("only %d seatings were priced", priced)
	}
}
