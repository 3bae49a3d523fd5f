package breakup

import (
	"context"
	"slices"

	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/paper/branch"
	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/internal/paper/relax"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// Constrain adds to a model that a matching which has all of a group's spans can repair them within the bound. Unlike
// with one break-up the condition is needed, since a repair of some pairs could bring in one that the matching lacks.
func (c *Checker) Constrain(ctx context.Context, model *encode.Model, group []repair.Span, bound int) {
	var clause []encode.Lit
	for _, span := range group {
		if span.Producer != rotation.None {
			clause = append(clause, -encode.Member(span.Producer))
		}
		if span.Eliminator != rotation.None {
			clause = append(clause, encode.Member(span.Eliminator))
		}
	}
	slices.Sort(clause)
	clause = slices.Compact(clause)

	n := c.costs.Order().Len()
	var choose func(rest []repair.Span, cones [2][]bool)
	choose = func(rest []repair.Span, cones [2][]bool) {
		if len(rest) == 0 {
			guard := model.NewVar()
			clause = append(clause, guard)
			model.Counts = append(model.Counts, encode.Count{If: guard, Terms: c.lostPairs(cones), AtMost: bound + c.breakups})
			return
		}
		for d := repair.Up; d <= repair.Down && ctx.Err() == nil; d++ {
			root := rest[0].Root(d)
			if root == rotation.None || cones[d.Opposite()][root] {
				continue
			}
			grown := cones
			grown[d] = c.cone(d, root)
			for r, marked := range cones[d] {
				grown[d][r] = grown[d][r] || marked
			}
			choose(rest[1:], grown)
		}
	}
	choose(group, [2][]bool{make([]bool, n), make([]bool, n)})
	model.Add(clause...)
}

// lostPairs returns the distance of the repair that moves two disjoint unions of cones.
func (c *Checker) lostPairs(cones [2][]bool) (terms []encode.Term) {
	for d := repair.Up; d <= repair.Down; d++ {
		for r, marked := range cones[d] {
			if !marked {
				continue
			}
			term := encode.Term{Lit: encode.Member(int32(r))}
			if d == repair.Down {
				term.Lit = -term.Lit
			}
			for _, span := range c.costs.SpansAt(d.Opposite(), int32(r)) {
				if from := span.Root(d); from == rotation.None || !cones[d][from] {
					term.Weight += int(span.Pairs)
				}
			}
			if term.Weight > 0 {
				terms = append(terms, term)
			}
		}
	}
	return terms
}

// Demand is Constrain for splitting.
func (c *Checker) Demand(ctx context.Context, group []repair.Span, bound int) (d branch.Demand) {
	n := c.costs.Order().Len()
	model := &encode.Model{Vars: n}
	c.Constrain(ctx, model, group, bound)
	for _, l := range model.Clauses[0] {
		if l.Var() <= n {
			d.Facts = append(d.Facts, presolve.Membership(int32(l.Var()-1), l > 0))
		}
	}
	for _, count := range model.Counts {
		row := branch.Condition{Limit: count.AtMost}
		for _, t := range count.Terms {
			if t.Lit < 0 {
				row.Limit, t.Weight = row.Limit-t.Weight, -t.Weight
			}
			row.Terms = append(row.Terms, relax.Term{Rotation: int32(t.Lit.Var() - 1), Weight: int32(t.Weight)})
		}
		d.Rows = append(d.Rows, row)
	}
	return d
}
