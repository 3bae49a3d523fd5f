package robsat_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/roommates"
)

func poolOf(lists [][]int32) *market.Market {
	people := make([]market.Agent, len(lists))
	for a, list := range lists {
		people[a] = market.Agent{Name: strconv.Itoa(a), Capacity: 1, Choices: list}
	}
	return testenv.Must(market.NewPool(people))
}

// plantedPool starts from everyone paired, and lets some pairs pass their partners round, again and again. Most random pools have
// few stable matchings, and these have many.
func plantedPool(people, rounds int, seed uint64) *market.Market {
	random := rand.New(rand.NewPCG(seed, 1))
	lists, partner := make([][]int32, people), make([]int32, people)
	for a := range int32(people) {
		partner[a] = a ^ 1
		lists[a] = []int32{a ^ 1}
	}
	for range rounds {
		a, b := random.Int32N(int32(people)), random.Int32N(int32(people))
		x, y := partner[a], partner[b]
		if a == b || a == y || slices.Contains(lists[a], y) || slices.Contains(lists[b], x) {
			continue
		}
		isWorst := func(a int32) bool { return lists[a][len(lists[a])-1] == partner[a] }
		atEnds := isWorst(a) && isWorst(b) && lists[x][0] == a && lists[y][0] == b
		if !atEnds && seed%3 > 0 {
			continue
		}
		lists[a], lists[b] = append(lists[a], y), append(lists[b], x)
		lists[x], lists[y] = slices.Insert(lists[x], 0, b), slices.Insert(lists[y], 0, a)
		if random.IntN(2) == 0 {
			partner[a], partner[y], partner[b], partner[x] = y, a, x, b
		}
	}
	return poolOf(lists)
}

func TestPoolsAgainstTheOracle(t *testing.T) {
	testenv.Slow(t)
	var embedded gophersat.Backend
	defer embedded.Close()
	unsolvable, rich := 0, 0
	for seed := range uint64(500) {
		m := plantedPool(6+2*int(seed%4), 30, seed)
		if seed%5 == 1 {
			m = testenv.Must(generate.Roommates(3+int(seed/5%6), seed))
		}
		all := oracle.RoommateMatchings(m)
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			if len(all) == 0 {
				unsolvable++
				checkOddRings(t, m)
				return
			}
			if len(all) > 2 {
				rich++
			}
			least := checkEachMatching(t, m, all)
			for _, options := range []robsat.Options{{}, {Backend: &embedded}, {Backend: &embedded, NoPresolve: true}} {
				result := testenv.Must(robsat.Solve(t.Context(), m, options))
				if result.Status != robsat.Optimal || result.B != least || oracle.Robustness(all, result.Matching, 1) != least {
					t.Errorf("%+v gives %+v, and the least b is %d", options, result, least)
				}
			}
			checkPoolModel(t, m, least, &embedded)
		})
	}
	if unsolvable < 15 || rich < 100 {
		t.Errorf("only %d pools had no stable matching, and %d more than two", unsolvable, rich)
	}
}

func checkOddRings(t *testing.T, m *market.Market) {
	result := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{}))
	if result.Status != robsat.Infeasible || len(result.OddRings) == 0 {
		t.Fatalf("got %+v", result)
	}
	var gone []int
	for _, ring := range result.OddRings {
		for i, a := range ring {
			next, before := ring[(i+1)%len(ring)], ring[(i+len(ring)-1)%len(ring)]
			if len(ring)%2 == 0 || oracle.Rank(m, market.Left, a, next) >= oracle.Rank(m, market.Left, a, before) {
				t.Errorf("%v is no odd ring", ring)
			}
		}
		gone = append(gone, ring[m.Size(market.Left)%len(ring)])
	}
	if len(oracle.RoommateMatchings(m.Without(func(p market.Pair) bool { return slices.Contains(gone, p.Left) }))) == 0 {
		t.Errorf("there is still no stable matching without %v", gone)
	}
}

// checkEachMatching returns the least b.
func checkEachMatching(t *testing.T, m *market.Market, all []market.Matching) int {
	least, listed := oracle.Unrepairable, make(map[string]int)
	for matching, b := range robsat.Enumerate(m) {
		listed[fmt.Sprint(matching)] = b
	}
	if counted := testenv.Must(robsat.Info(t.Context(), m)).StableMatchings; len(listed) != len(all) || int(counted) != len(all) {
		t.Fatalf("%d are listed and %d counted, of %d", len(listed), counted, len(all))
	}
	for _, matching := range all {
		b := oracle.Robustness(all, matching, 1)
		least = min(least, b)
		checked := testenv.Must(robsat.Check(t.Context(), m, matching, robsat.CheckOptions{}))
		if !checked.Stable || checked.B != b || listed[fmt.Sprint(matching)] != b {
			t.Errorf("%v has b = %d, is listed with %d, and checked as %+v", matching, b, listed[fmt.Sprint(matching)], checked)
		}
		for _, pair := range matching {
			checkPoolRepair(t, m, all, matching, pair)
		}
		if len(matching) > 0 && testenv.Must(robsat.Check(t.Context(), m, matching[1:], robsat.CheckOptions{})).Stable {
			t.Errorf("%v passes for stable", matching[1:])
		}
	}
	return least
}

func checkPoolRepair(t *testing.T, m *market.Market, all []market.Matching, matching market.Matching, pair market.Pair) {
	nearest := oracle.Nearest(all, matching, market.Matching{pair})
	repaired, err := robsat.Repair(t.Context(), m, matching, []market.Pair{pair})
	if _, isFixed := errors.AsType[*robsat.NoRepairError](err); isFixed && nearest == oracle.Unrepairable {
		return
	}
	isRepair := func(other market.Matching) bool {
		return slices.Equal(other, repaired.Matching) && !slices.Contains(other, pair)
	}
	if err != nil || repaired.Cost+1 != nearest || !slices.ContainsFunc(all, isRepair) {
		t.Errorf("breaking %v of %v loses %d, and got %+v, %v", pair, matching, nearest, repaired, err)
	}
}

// checkPoolModel holds the model that minimises, as it is exported, to the least b.
func checkPoolModel(t *testing.T, m *market.Market, least int, backend *gophersat.Backend) {
	poset := testenv.Must(roommates.Build(m))
	for _, noPresolve := range []bool{false, true} {
		for bound := max(least-1, 0); bound <= least && poset.Len() > 0; bound++ {
			model := testenv.Must(encode.Roommates(t.Context(), poset, encode.Options{NoPresolve: noPresolve}))
			if model.Floor > least {
				t.Fatalf("the model starts at b = %d, above %d", model.Floor, least)
			}
			if bound < model.Floor {
				continue
			}
			decision := &encode.Model{Vars: model.Vars, Clauses: model.Clauses}
			for i, bit := range model.Cost {
				if i >= bound-model.Floor {
					bit = -bit
				}
				decision.Add(bit)
			}
			for _, count := range model.Counts {
				count.AtMost, count.PlusCost = count.AtMost+bound-model.Floor, false
				decision.Counts = append(decision.Counts, count)
			}
			if isMet := testenv.Must(backend.Solve(t.Context(), decision)) != nil; isMet != (bound == least) {
				t.Errorf("the least b is %d, and the model at %d is satisfiable: %t", least, bound, isMet)
			}
		}
	}
}

// TestTangledPools has pools too large for the oracle, in which splitting finds sets that are not symmetric.
func TestTangledPools(t *testing.T) {
	testenv.Slow(t)
	for seed := range uint64(150) {
		m, least := plantedPool(24, 120, seed), robsat.Impossible
		for _, b := range robsat.Enumerate(m) {
			least = min(least, b)
		}
		result := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{}))
		if result.B != least {
			t.Errorf("seed %d: b = %d, and the least is %d", seed, result.B, least)
		}
	}
}

// These have too many matchings to list.
func TestSplittingOnMirrorsMatchesTheBackend(t *testing.T) {
	testenv.Slow(t)
	backend, split := new(gophersat.Backend), 0
	defer backend.Close()
	for seed := range uint64(40) {
		m := testenv.Must(generate.Tangled(160, 400, seed))
		got := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{}))
		if want := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{Backend: backend})); got.B != want.B || got.Status != want.Status {
			t.Errorf("seed %d: b = %d, and the backend has %d", seed, got.B, want.B)
		}
		if got.ProvedBy == "splitting" {
			split++
		}
	}
	if split == 0 {
		t.Error("no pool needed splitting")
	}
}

func TestWhatPoolsRefuse(t *testing.T) {
	m := poolOf([][]int32{{1}, {0}})
	for _, options := range []robsat.Options{{Against: market.Strike}, {Breakups: 2}, {Model: robsat.PaperModel}, {Prefer: robsat.LeftBest}, {MinPairs: new(1)}} {
		if _, err := robsat.Solve(t.Context(), m, options); !errors.Is(err, robsat.ErrOptions) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
	if _, err := robsat.Rematch(t.Context(), m, nil, robsat.Change{}); !errors.Is(err, market.ErrPool) {
		t.Errorf("got %v", err)
	}
	if _, err := market.NewPool([]market.Agent{{Name: "a", Capacity: 1, Choices: []int32{0}}}); err == nil {
		t.Error("someone may list themselves")
	}
}
