// Package presolve draws the cheap conclusions that follow from a bound on b:
//
//   - a repair that is already too dear forces the pair's other repair;
//   - a forced repair rules out every rotation that would make it too dear;
//   - a rotation takes its predecessors into the set, and its successors out of it.
//
// The rules follow "Polynomial Time Presolve Algorithms for Rotation-Based Models Solving the Robust Stable Matching
// Problem" (2024). A State knows only the spans that it is given, so rows are built only when they are needed, and its
// conclusions can be undone, so that a search can split on them.
package presolve

import (
	"context"
	"slices"

	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// Value is what is known of a rotation (is it in the set?) or of a row (is the repair within the limit?).
type Value int8

// The values.
const (
	Open Value = iota
	Yes
	No
)

// Fact gives a value to a rotation or to a row.
type Fact struct {
	OfRow bool
	Index int32
	Value Value
}

// Membership returns the fact that a rotation is, or is not, in the set.
func Membership(r int32, member bool) Fact {
	if member {
		return Fact{Index: r, Value: Yes}
	}
	return Fact{Index: r, Value: No}
}

// Opposite returns the fact with the other value.
func (f Fact) Opposite() Fact { return Fact{f.OfRow, f.Index, Yes + No - f.Value} }

// Row stands for the distance of one repair. On a closed set, the weights of the cells that the repair moves add up
// to the distance if that is within the limit, and to more than the limit otherwise.
type Row struct {
	Direction repair.Direction
	Cells     []Cell // the root first; one whose Reach exceeds the limit drags no other
	Value     Value
}

// Moved returns the value of a rotation that the repair moves.
func (r *Row) Moved() Value {
	if r.Direction == repair.Up {
		return Yes
	}
	return No
}

// NoRow stands for the repair that a span does not have.
const NoRow = -1

// State is what is known of the closed sets whose pairs all have a repair within a limit. Callers only read its fields.
type State struct {
	Limit     int // on the distance: b + 1
	Rotations []Value
	Rows      []Row
	Spans     []repair.Span
	Choices   [][2]int32 // for each span, its rows by direction: one of them must hold
	Trail     []Fact     // in the order in which they became known
	// Probed, if set before any span is added, makes the state fit for a proof. Each row is then part of its whole row,
	// and Probed hears of each two facts that exclude each other for a reason that unit propagation does not see.
	Probed func(row, rotation Fact)

	costs   *repair.Costs
	builder *rowBuilder
	rowAt   [2][]int32 // by root: the row's index + 1
	known   map[repair.Span]bool
}

// New returns the state for a bound on b, with no spans.
func New(costs *repair.Costs, bound int) *State {
	n := costs.Order().Len()
	return &State{
		Limit: bound + 1, Rotations: make([]Value, n), costs: costs, builder: newRowBuilder(costs),
		rowAt: [2][]int32{make([]int32, n), make([]int32, n)}, known: make(map[repair.Span]bool),
	}
}

// Add adds a span, with its rows. It is not undone by Undo.
func (s *State) Add(span repair.Span) {
	choice := [2]int32{NoRow, NoRow}
	for d := repair.Up; d <= repair.Down; d++ {
		root := span.Root(d)
		if root == rotation.None {
			continue
		}
		if s.rowAt[d][root] == 0 {
			s.Rows = append(s.Rows, Row{Direction: d, Cells: s.builder.cellsOf(d, root, s.Limit)})
			s.rowAt[d][root] = int32(len(s.Rows))
			if s.Probed != nil {
				reweigh(s.costs, d, s.Rows[len(s.Rows)-1].Cells)
			}
		}
		choice[d] = s.rowAt[d][root] - 1
	}
	s.known[span] = true
	s.Spans = append(s.Spans, span)
	s.Choices = append(s.Choices, choice)
}

// RowValue returns the value of a row, which is No for NoRow.
func (s *State) RowValue(row int32) Value {
	if row == NoRow {
		return No
	}
	return s.Rows[row].Value
}

func (s *State) valueOf(f Fact) *Value {
	if f.OfRow {
		return &s.Rows[f.Index].Value
	}
	return &s.Rotations[f.Index]
}

// Assume adds a fact, with the rotations that closure demands, and reports whether it agrees with what is known.
func (s *State) Assume(f Fact) bool {
	if known := *s.valueOf(f); known != Open {
		return known == f.Value
	}
	*s.valueOf(f) = f.Value
	s.Trail = append(s.Trail, f)
	if f.OfRow {
		return true
	}
	d := repair.Up
	if f.Value == Yes {
		d = repair.Down
	}
	// Known values are closed already, so whatever an open rotation drags is open or agrees.
	for i := len(s.Trail) - 1; i < len(s.Trail); i++ {
		for _, r := range s.costs.Dragged(d, s.Trail[i].Index) {
			if s.Rotations[r] == Open {
				s.Rotations[r] = f.Value
				s.Trail = append(s.Trail, Fact{false, r, f.Value})
			}
		}
	}
	return true
}

// Undo forgets all but the first facts of the trail.
func (s *State) Undo(keep int) {
	for _, f := range s.Trail[keep:] {
		*s.valueOf(f) = Open
	}
	s.Trail = s.Trail[:keep]
}

// Load returns the weight of a row's cells that are known to move, and of those that are open.
func (s *State) Load(row *Row) (moved, open int) {
	var byValue [4]int
	for _, cell := range row.Cells {
		byValue[s.Rotations[cell.Rotation]&3] += int(cell.Weight)
	}
	return byValue[row.Moved()], byValue[Open]
}

// Propagate applies the rules until they add nothing or the context ends, and reports false at a contradiction.
func (s *State) Propagate(ctx context.Context) bool {
	for before := -1; before != len(s.Trail) && ctx.Err() == nil; {
		before = len(s.Trail)
		for _, choice := range s.Choices {
			for d, row := range choice {
				if other := choice[1-d]; s.RowValue(row) == No && (other == NoRow || !s.Assume(Fact{true, other, Yes})) {
					return false
				}
			}
		}
		for i := range s.Rows {
			if s.Rows[i].Value != No && !s.tighten(int32(i)) {
				return false
			}
		}
	}
	return true
}

func (s *State) tighten(index int32) bool {
	row := &s.Rows[index]
	moved, open := s.Load(row)
	if moved > s.Limit {
		return s.Assume(Fact{true, index, No})
	}
	if row.Value == Yes && moved+open > s.Limit {
		for _, cell := range row.Cells {
			if s.Rotations[cell.Rotation] == Open && max(int(cell.Reach), moved+int(cell.Weight)) > s.Limit {
				moves := Fact{false, cell.Rotation, row.Moved()}
				s.Assume(moves.Opposite())
				if s.Probed != nil && moved+int(cell.Weight) <= s.Limit {
					s.Probed(Fact{true, index, Yes}, moves)
				}
			}
		}
	}
	return true
}

// Clip returns the closed set that is nearest to the closed set start among those that agree with what is known.
func (s *State) Clip(start rotation.Set) rotation.Set {
	clipped := slices.Clone(start)
	for _, f := range s.Trail {
		if !f.OfRow {
			clipped[f.Index] = f.Value == Yes
		}
	}
	return clipped
}
