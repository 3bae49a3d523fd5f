package relax

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/rotation"
)

// randomLP returns a small relaxation, and the closed sets that meet its rows.
func randomLP(random *rand.Rand) (*LP, []rotation.Set) {
	predecessors := make([][]int32, 3+random.IntN(8))
	for r := 1; r < len(predecessors); r++ {
		for range random.IntN(3) {
			predecessors[r] = append(predecessors[r], random.Int32N(int32(r)))
		}
	}
	order := testenv.Must(rotation.NewOrder(predecessors))
	lp := New(order, order.Prefix(random.IntN(order.Len())), -100)
	for range 1 + random.IntN(5) {
		var terms []Term
		for r := range int32(order.Len()) {
			terms = append(terms, Term{r, random.Int32N(9) - 4})
		}
		lp.Enforce(lp.AddRow(terms, random.IntN(6)-3), true)
	}
	var solutions []rotation.Set
	for set := range order.ClosedSets() {
		meets := true
		for _, row := range lp.rows[1:] {
			sum := 0
			for _, t := range row.terms {
				if set[t.Rotation] {
					sum += int(t.Weight)
				}
			}
			meets = meets && sum <= row.limit
		}
		if meets {
			solutions = append(solutions, append(rotation.Set{}, set...))
		}
	}
	return lp, solutions
}

func checkSound(t *testing.T, lp *LP, solutions []rotation.Set) {
	t.Helper()
	for _, set := range solutions {
		if lp.refutes() {
			t.Fatalf("refuted, although %v is a solution", set)
		}
		for r, member := range lp.Implied {
			if set[r] != member {
				t.Fatalf("rotation %d was fixed against the solution %v", r, set)
			}
		}
	}
}

func TestSolveIsOptimalAndSound(t *testing.T) {
	random, outcomes := rand.New(rand.NewPCG(7, 8)), map[Outcome]int{}
	for range 3000 {
		lp, solutions := randomLP(random)
		outcome := lp.Solve(t.Context(), 1000)
		outcomes[outcome]++
		checkSound(t, lp, solutions)
		// The dual values prove the bound that the point attains.
		if proved := -float64(lp.combine().room) / (1 << 24); outcome == Optimal && math.Abs(proved-lp.Z()) > 1e-3 {
			t.Fatalf("the point has z = %v, and the duals prove %v", lp.Z(), proved)
		}
	}
	if outcomes[Optimal] < 500 || outcomes[Refuted] < 500 || len(outcomes) != 2 {
		t.Errorf("the outcomes were %v", outcomes)
	}
}

func TestWrongDualValuesProveNothingFalse(t *testing.T) {
	random, garbage := rand.New(rand.NewPCG(9, 10)), []float64{-1, 0, 0.3, 1, 7, 1e300, math.Inf(1), math.NaN()}
	for range 3000 {
		lp, solutions := randomLP(random)
		lp.Solve(t.Context(), random.IntN(10))
		for _, duals := range [][]float64{lp.dual, lp.rowDual} {
			for i := range duals {
				duals[i] = garbage[random.IntN(len(garbage))]
			}
		}
		checkSound(t, lp, solutions)
	}
}
