package branch_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/paper/branch"
	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/internal/paper/relax"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// Random conditions make the relaxation fractional, so that even the oracle's small markets need splitting.
func TestDecideMatchesTheOracle(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	oracle.Each(t, 600, func(t *testing.T, s oracle.Sample) {
		poset := rotation.Build(s.Market)
		costs := repair.NewCosts(poset)
		q := branch.Question{Costs: costs, Spans: costs.Undominated(), Start: poset.Prefix(random.IntN(poset.Len() + 1)), Nodes: 1000}
		for range random.IntN(4) {
			c := branch.Condition{Limit: random.IntN(5) - 3}
			for r := range int32(poset.Len()) {
				c.Terms = append(c.Terms, relax.Term{Rotation: r, Weight: random.Int32N(15) - 7})
			}
			q.Conditions = append(q.Conditions, c)
		}
		cost := func(set rotation.Set) int {
			for _, c := range q.Conditions {
				if !c.Holds(set) {
					return oracle.Unrepairable
				}
			}
			return oracle.Robustness(s.Stable, poset.Matching(set), 1)
		}
		least := oracle.Unrepairable
		for set := range poset.ClosedSets() {
			least = min(least, cost(set))
		}
		for q.Bound = range 9 {
			got := testenv.Must(branch.Decide(t.Context(), q)).Set
			if (got != nil) != (least <= q.Bound) || got != nil && (poset.Validate(got) != nil || cost(got) > q.Bound) {
				t.Fatalf("bound %d gave %v, and the least is %d", q.Bound, got, least)
			}
		}
	})
}

// Whatever the cheap rules conclude at a bound must be true of every matching within it.
func TestPresolveKeepsEveryMatchingWithinTheBound(t *testing.T) {
	fixed := 0
	oracle.Each(t, 300, func(t *testing.T, s oracle.Sample) {
		poset := rotation.Build(s.Market)
		costs := repair.NewCosts(poset)
		for bound := range 6 {
			state := presolve.New(costs, bound)
			for _, span := range costs.Spans() {
				state.Add(span)
			}
			possible := state.Propagate(t.Context())
			fixed += len(state.Trail)
			for set := range poset.ClosedSets() {
				agrees := possible
				for r, member := range state.Clip(set) {
					agrees = agrees && member == set[r]
				}
				if b := oracle.Robustness(s.Stable, poset.Matching(set), 1); b <= bound && !agrees {
					t.Fatalf("bound %d rules out %v, which has b = %d", bound, set, b)
				}
			}
		}
	})
	if fixed == 0 {
		t.Error("presolve concluded nothing")
	}
}

func TestDecideGivesUpWithoutNodes(t *testing.T) {
	costs := repair.NewCosts(rotation.Build(testenv.Must(generate.Planted(200, 1000, 1))))
	_, err := branch.Decide(t.Context(), branch.Question{Costs: costs, Spans: costs.Spans(), Bound: 22, Start: costs.Order().Prefix(0)})
	if !errors.Is(err, branch.ErrGaveUp) {
		t.Errorf("got %v", err)
	}
}
