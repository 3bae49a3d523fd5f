package breakup

import (
	"context"
	"slices"

	"github.com/robsat/robsat/encode"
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
