package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/robsat/robsat/internal/poset/presolve"
	"github.com/robsat/robsat/internal/poset/relax"
)

// The split is chosen by reliability branching (Achterberg, Koch and Martin, 2005): try both sides of the most
// promising candidates for a few pivots, until enough is known of a candidate to predict it.
const (
	mostTried      = 3
	pivotsPerTrial = 50
	reliableAfter  = 2
)

const wholeTolerance = 1e-4

// candidate is a fact to split on, with how far the relaxation's point is from it and from its opposite.
type candidate struct {
	fact     presolve.Fact
	distance [2]float64
	promise  float64
}

func (c candidate) sides() [2]presolve.Fact { return [2]presolve.Fact{c.fact, c.fact.Opposite()} }

// average is how much assuming a fact has raised the relaxation, for each unit of distance.
type average struct {
	sum   float64
	count int
}

func (t *tree) predict(c candidate) (gain [2]float64) {
	for side, fact := range c.sides() {
		gain[side] = c.distance[side]
		if past := t.history[fact]; past.count > 0 {
			gain[side] *= past.sum / float64(past.count)
		}
	}
	return gain
}

func score(gain [2]float64) float64 {
	const floor = 1e-3
	return (gain[0] + floor) * (gain[1] + floor)
}

// candidates returns, the most promising first, the spans that neither repair serves at the relaxation's point, or
// failing those one rotation for each fractional value.
func (t *tree) candidates() []candidate {
	var all []candidate
	for _, rows := range t.state.Choices {
		if t.state.RowValue(rows[0]) != presolve.Open || t.state.RowValue(rows[1]) != presolve.Open {
			continue
		}
		near, far := rows[0], rows[1]
		if t.lp.Excess(t.lpRows[far]) < t.lp.Excess(t.lpRows[near]) {
			near, far = far, near
		}
		if t.lp.Excess(t.lpRows[near]) > 0.01 {
			floor := min(t.lp.Z(), 0)
			all = append(all, candidate{
				fact:     presolve.Fact{OfRow: true, Index: near, Value: presolve.Yes},
				distance: [2]float64{t.lp.Excess(t.lpRows[near]) - floor, t.lp.Excess(t.lpRows[far]) - floor},
			})
		}
	}
	if len(all) == 0 {
		seen := make(map[float64]bool)
		for r, x := range t.lp.X() {
			value := math.Round(x * 1e7)
			if x > wholeTolerance && x < 1-wholeTolerance && !seen[value] && t.state.Rotations[r] == presolve.Open {
				seen[value] = true
				all = append(all, candidate{fact: presolve.Membership(int32(r), true), distance: [2]float64{1 - x, x}})
			}
		}
	}
	for i := range all {
		all[i].promise = score(t.predict(all[i]))
	}
	slices.SortStableFunc(all, func(a, b candidate) int { return cmp.Compare(b.promise, a.promise) })
	return all
}

// choose returns the fact to explore first, or one that a trial has refuted.
func (t *tree) choose(ctx context.Context, candidates []candidate, basis *relax.Basis) (best presolve.Fact, refuted bool) {
	facts, z := len(t.state.Trail), t.lp.Z()
	best, bestScore, tried := candidates[0].fact, 0.0, 0
	for _, c := range candidates {
		gain := t.predict(c)
		if min(t.history[c.fact].count, t.history[c.fact.Opposite()].count) < reliableAfter {
			if tried++; tried > mostTried {
				break
			}
			for side, fact := range c.sides() {
				t.state.Assume(fact)
				outcome := t.relax(ctx, pivotsPerTrial)
				gain[side] = max(t.lp.Z()-z, 0)
				t.backtrack(facts, basis)
				if outcome == relax.Refuted {
					return fact, true
				}
				past := t.history[fact]
				t.history[fact] = average{past.sum + gain[side]/c.distance[side], past.count + 1}
			}
		}
		if score(gain) > bestScore {
			best, bestScore = c.fact, score(gain)
			if gain[1] < gain[0] {
				best = best.Opposite()
			}
		}
	}
	return best, false
}
