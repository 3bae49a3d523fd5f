package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/internal/paper/relax"
	"github.com/robsat/robsat/rotation"
)

// Demand is met by a closed set that has one of some facts about rotations, or meets one of some rows.
type Demand struct {
	Facts []presolve.Fact
	Rows  []Condition
}

// Judge reports whether a closed set is an answer, and otherwise returns some demands on every answer that it fails.
type Judge func(set rotation.Set) (isAnswer bool, failed []Demand, err error)

// demandTree splits on the ways to meet a demand, where a tree splits on the two repairs of a span.
type demandTree struct {
	tree
	judge   Judge
	demands []demand
}

type demand struct {
	facts  []presolve.Fact
	rows   []int32 // of the relaxation
	chosen bool    // one of the ways is in force
}

// DecideDemands answers a question whose robustness only a judge knows. It has no use for its Spans, Passing and Log.
func DecideDemands(ctx context.Context, q Question, judge Judge) (rotation.Set, error) {
	t := &demandTree{tree: tree{Question: q, state: presolve.New(q.Costs, q.Bound)}, judge: judge}
	t.startRelaxation()
	return t.explore(ctx, 0)
}

func (t *demandTree) explore(ctx context.Context, depth int) (rotation.Set, error) {
	for ; t.Nodes > 0; t.Nodes-- {
		outcome := t.relax(ctx)
		if outcome == relax.Optimal {
			if !t.assumeImplied() {
				return nil, nil
			}
			outcome = t.relax(ctx)
		}
		if outcome == relax.Refuted {
			return nil, nil
		} else if outcome != relax.Optimal {
			break
		}
		if worst := t.worstDemand(); worst >= 0 {
			return t.splitOn(ctx, depth, worst)
		}
		set := t.round()
		isAnswer, failed, err := t.judge(set)
		if err != nil || isAnswer && t.meetsConditions(set) {
			return set, err
		}
		t.add(failed)
		if t.worstDemand() >= 0 {
			continue
		}
		fact, ok := t.centralRotation()
		if !ok {
			break
		}
		if found, err := t.under(ctx, depth, func() { t.state.Assume(fact) }); found != nil || err != nil {
			return found, err
		}
		t.state.Assume(fact.Opposite())
	}
	return nil, cmp.Or(ctx.Err(), ErrGaveUp)
}

func (t *demandTree) add(demands []Demand) {
	for _, given := range demands {
		d := demand{facts: given.Facts}
		for _, row := range given.Rows {
			d.rows = append(d.rows, t.lp.AddRow(row.Terms, row.Limit))
		}
		t.demands = append(t.demands, d)
	}
}

// worstDemand returns the demand that the relaxation's point is the farthest from meeting, or -1.
func (t *demandTree) worstDemand() int {
	worst, most := -1, excessTolerance
	for i, d := range t.demands {
		excess := math.MaxFloat32
		for _, row := range d.rows {
			excess = min(excess, t.lp.Excess(row))
		}
		for _, fact := range d.facts {
			distance := t.lp.X()[fact.Index]
			if fact.Value == presolve.Yes {
				distance = 1 - distance
			}
			excess = float64(excess * distance)
		}
		if !d.chosen && excess > most {
			worst, most = i, excess
		}
	}
	return worst
}

// splitOn tries each way to meet a demand.
func (t *demandTree) splitOn(ctx context.Context, depth, index int) (rotation.Set, error) {
	t.demands[index].chosen = true
	defer func() { t.demands[index].chosen = false }()
	d := t.demands[index]
	for _, fact := range d.facts {
		if t.state.Rotations[fact.Index] == fact.Opposite().Value {
			continue
		}
		if found, err := t.under(ctx, depth, func() { t.state.Assume(fact) }); found != nil || err != nil {
			return found, err
		}
		if !t.state.Assume(fact.Opposite()) {
			return nil, nil
		}
	}
	for _, row := range slices.SortedStableFunc(slices.Values(d.rows),
		func(a, b int32) int { return cmp.Compare(t.lp.Excess(a), t.lp.Excess(b)) }) {
		found, err := t.under(ctx, depth, func() { t.lp.Enforce(row, true) })
		t.lp.Enforce(row, false)
		if found != nil || err != nil {
			return found, err
		}
	}
	return nil, nil
}

// under explores with one more assumption, and then forgets the facts that came of it.
func (t *demandTree) under(ctx context.Context, depth int, assume func()) (rotation.Set, error) {
	t.Nodes--
	t.sync()
	facts := len(t.state.Trail)
	basis := t.basisAt(depth)
	t.lp.Save(basis)
	assume()
	found, err := t.explore(ctx, depth+1)
	t.backtrack(facts, basis)
	return found, err
}
