package placement

import (
	"slices"
	"strings"

	"github.com/robsat/robsat/market"
)

// NoteLabel heads the remarks.
const NoteLabel = "Note"

// The remarks.
const (
	withdrawn      = "withdrawn"
	notPlaced      = "not placed"
	agreed         = "agreed beforehand"
	notChosen      = "not one of their choices"
	NotInTheTables = "no longer in the tables"
)

func isRemark(text string) bool {
	return slices.Contains([]string{withdrawn, notPlaced, agreed, notChosen, NotInTheTables}, text)
}

// Remark says what is special about a left agent's place, if anything. The right agent may be Nobody.
func (p Placement) Remark(left, right int) string {
	switch {
	case p.rulings.Withdrawn(market.Left, left):
		return withdrawn
	case right < 0:
		return notPlaced
	case p.rulings.Pinned(market.Pair{Left: left, Right: right}):
		return agreed
	case p.rulings.Choice(market.Pair{Left: left, Right: right}) == 0:
		return notChosen
	}
	return ""
}

// TeamRemark says what is special about a project with a minimum, if anything.
func (p Placement) TeamRemark(right int) string {
	switch {
	case has(p.Teams.Wanted, right):
		return "closed, though enough would rather have it"
	case has(p.Teams.Closed, right):
		return "closed"
	case has(p.Teams.Short, right):
		return "below its minimum"
	case has(p.Teams.Excused, right):
		return "below its minimum, with a place agreed beforehand"
	case has(p.Teams.AtMinimum, right):
		return "at its minimum"
	}
	return ""
}

// HasRemark reports whether a cell starts with one.
func HasRemark(cell string) bool {
	first, _, _ := strings.Cut(cell, "; ")
	return isRemark(first)
}

// WithRemark returns a cell with a remark, or none, in place of the one that it had. Whatever a person has written there follows.
func WithRemark(cell, remark string) string {
	if HasRemark(cell) {
		_, cell, _ = strings.Cut(cell, "; ")
	}
	if cell == "" || remark == "" {
		return remark + cell
	}
	return remark + "; " + cell
}
