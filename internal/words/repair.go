package words

import (
	"fmt"
	"slices"
	"strings"

	"github.com/robsat/robsat/internal/base/message"
)

// Totals are how many there are on the left, how many of them are placed, and how many pairs are a first choice.
type Totals struct{ Lefts, Placed, First int }

// Change is how a repair differs from what it replaces.
type Change struct {
	Moved, NewlyPlaced, Displaced, Outside int // left agents, the last of whom now have a place that they did not choose
	Kept, Forced, Cost                     int // the old pairs: those that stay, that had to end, and that end besides
	Proved                                 bool
	Before, After                          Totals
	IsPool                                 bool
}

// Moves says how many move, how many lose their place, and how many get one.
func Moves(c Change) string {
	var parts []string
	add := func(n int, one, many string) {
		if n > 0 {
			parts = append(parts, message.CountedAs(n, one, many))
		}
	}
	add(c.Moved, "moves", "move")
	add(c.Displaced, "loses their place", "lose their place")
	add(c.NewlyPlaced, "is newly placed", "are newly placed")
	switch {
	case parts == nil:
		return "Nobody moves."
	case c.Moved == 0:
		parts = slices.Insert(parts, 0, "Nobody moves")
	}
	sentence := message.Listed(parts, "and") + "."
	if c.Outside > 0 {
		sentence += " Of them, " + message.CountedAs(c.Outside, "goes", "go") + " outside their list."
	}
	return sentence
}

// Nearness says how near a repair is to what it replaces.
func (v Voice) Nearness(c Change) []string {
	var all lines
	if !v.Lay {
		all.add("Old pairs kept: %d. Ended by the change itself: %d. Ended to restore stability: %d.", c.Kept, c.Forced, c.Cost)
	}
	switch {
	case c.Proved && !v.Lay:
		all.add("No stable matching keeps more: proved.")
	case c.Proved:
	case v.Lay:
		all.add("It is not proved that this moves the fewest.")
	default:
		all.add("That is not proved to be the fewest: a longer --time-limit lets the search go on.")
	}
	return all
}

// BeforeAndAfter gives the totals.
func BeforeAndAfter(c Change) []string {
	if c.IsPool {
		return nil
	}
	return lines{fmt.Sprintf("Placed: %d of %d before, and %d of %d after. First choices: %d before, and %d after.",
		c.Before.Placed, c.Before.Lefts, c.After.Placed, c.After.Lefts, c.Before.First, c.After.First)}
}

// KeepsToTheOld is said of a repair in place of a bound on its size.
const KeepsToTheOld = "It keeps to the earlier allocation as far as it can, so a fresh one might place more."

// NewUnplaced names those without a place of whom the old allocation said nothing.
func NewUnplaced(names []string) string {
	return "New, and without a place: " + strings.Join(names, ", ") + "."
}

// Departed names those who had a place, and are no longer in the tables. It takes the names of their pairs.
func Departed(pairs [][2]string) []string {
	if len(pairs) == 0 {
		return nil
	}
	var gone []string
	for _, pair := range pairs {
		gone = append(gone, pair[0]+" ("+pair[1]+")")
	}
	return lines{"No longer in the tables, and so losing their place: " + strings.Join(gone, ", ") + "."}
}
