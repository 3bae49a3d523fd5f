package presolve

import (
	"cmp"
	"context"
	"slices"

	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// Unserved returns the robustness of a closed set and, the dearest first, those of the spans that it leaves without a
// repair within the bound.
func Unserved(ctx context.Context, costs *repair.Costs, spans []repair.Span, set rotation.Set, bound int) (int, []repair.Span, error) {
	distances, err := costs.Distances(ctx, set)
	if err != nil {
		return 0, nil, err
	}
	var unserved []repair.Span
	for _, span := range spans {
		if span.In(set) && distances.Nearest(span)-1 > bound {
			unserved = append(unserved, span)
		}
	}
	slices.SortStableFunc(unserved, func(a, b repair.Span) int { return cmp.Compare(distances.Nearest(b), distances.Nearest(a)) })
	return distances.Robustness(), unserved, nil
}

// Learn returns the robustness of a closed set, and adds a few of the spans that it serves worst. A refutation rarely
// needs more than a hundred spans, out of thousands.
func (s *State) Learn(ctx context.Context, spans []repair.Span, set rotation.Set) (b int, err error) {
	const atOnce = 16
	b, unserved, err := Unserved(ctx, s.costs, spans, set, s.Limit-1)
	unserved = slices.DeleteFunc(unserved, func(span repair.Span) bool { return s.known[span] })
	for _, span := range unserved[:min(len(unserved), atOnce)] {
		s.Add(span)
	}
	return b, err
}

// Approach learns from the set nearest to start, applies the rules, and repeats that a few times. It returns the last
// such set with its robustness, or nil if it has proved that no set is within the bound.
func (s *State) Approach(ctx context.Context, spans []repair.Span, start rotation.Set) (set rotation.Set, b int, err error) {
	const rounds = 4
	for range rounds {
		set = s.Clip(start)
		b, err = s.Learn(ctx, spans, set)
		if err != nil || b < s.Limit {
			break
		}
		facts := len(s.Trail)
		if !s.Propagate(ctx) {
			return nil, 0, nil
		}
		if len(s.Trail) == facts {
			break
		}
	}
	return set, b, err
}

// Bracket narrows the range of the least b by bisection with the cheap rules, given a closed set with robustness high.
func Bracket(ctx context.Context, costs *repair.Costs, spans []repair.Span, start rotation.Set, high int) (lower, upper int, err error) {
	lower = min(1, high)
	upper = high
	for unrefuted := high; lower < unrefuted; {
		bound := (lower + unrefuted) / 2
		set, b, err := New(costs, bound).Approach(ctx, spans, start)
		switch {
		case err != nil:
			return 0, 0, err
		case set == nil:
			lower = bound + 1
		default:
			unrefuted = min(bound, b)
			upper = min(upper, b)
		}
	}
	return lower, upper, nil
}
