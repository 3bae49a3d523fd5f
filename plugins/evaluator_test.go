package plugins

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

func TestTheEvaluatorMatchesTheOracle(t *testing.T) {
	oracle.Each(t, 120, func(t *testing.T, s oracle.Sample) {
		poset, random := rotation.Build(s.Market), rand.New(rand.NewPCG(1, 1))
		costs := repair.NewCosts(poset)
		incremental, afresh := testenv.Must(NewEvaluator(t.Context(), costs)), testenv.Must(newEvaluator(t.Context(), costs, 0))
		for step := range 4 * poset.Len() {
			neighbour := incremental.RandomNeighbour(random)
			if !slices.Contains(incremental.Neighbours(), neighbour) {
				t.Fatalf("rotation %d is no neighbour of %v", neighbour, incremental.Set())
			}
			incremental.Toggle([]int32{neighbour, random.Int32N(int32(poset.Len()))}[step%2])
			if step%3 == 0 {
				incremental.Undo()
			}
			afresh.MoveTo(incremental.Set())
			want := oracle.Robustness(s.Stable, poset.Matching(incremental.Set()), 1)
			if poset.Validate(incremental.Set()) != nil || int(incremental.Cost()) != want || afresh.Cost() != incremental.Cost() {
				t.Fatalf("%v costs %v, or afresh %v, with b = %d", incremental.Set(), incremental.Cost(), afresh.Cost(), want)
			}
		}
	})
}
