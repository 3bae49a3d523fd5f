// Package words is the home of every sentence about a result or a reason, as a function of plain facts. The terminal, the page,
// the report and the notices only lay them out.
package words

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

// Voice is how to speak to a reader.
type Voice struct {
	Nouns [2]string // the word for an agent of each side, or ""
	// Lay is for someone who runs an allocation, and knows neither b nor the command line.
	Lay bool
}

// lines gathers sentences.
type lines []string

func (l *lines) add(format string, args ...any) { *l = append(*l, fmt.Sprintf(format, args...)) }

// noun has a word even where the files have none.
func (v Voice) noun(side market.Side) string { return placement.Nouns(v.Nouns)[side] }

func (v Voice) matching() string {
	if v.Lay {
		return "allocation"
	}
	return "matching"
}

// Agents returns words such as "3 students", or else "3 on the left".
func (v Voice) Agents(n int, side market.Side) string {
	if v.Nouns[side] == "" && !v.Lay {
		return fmt.Sprintf("%d on the %s", n, side)
	}
	return message.Counted(n, v.noun(side))
}

// Heading stands over a side's names.
func (v Voice) Heading(side market.Side) string { return cmp.Or(v.Nouns[side], side.String()) }

// Stability says what stable means, and what else may keep two apart.
func (v Voice) Stability(b Basis, hasLimits, hasMinimums bool) string {
	left, right := v.noun(market.Left), v.noun(market.Right)
	if hasMinimums {
		right = "running " + right
	}
	sentence := fmt.Sprintf("It is stable: no %s and %s would both rather have each other", left, right)
	if b.Order != OwnLists {
		sentence = fmt.Sprintf("It is stable: no %s would rather have any %s that has a place free", left, right)
	}
	if b.Order == Merits {
		sentence += ", or that took someone of lower priority"
	}
	var rules []string
	if hasLimits {
		rules = append(rules, "a supervisor's limit")
	}
	if b.HasBars {
		rules = append(rules, "a rule on who may go where")
	}
	if b.Decisions > 0 {
		rules = append(rules, "one of the decisions")
	}
	if rules != nil {
		sentence += ", unless " + message.Listed(rules, "or") + " stands in the way"
	}
	return sentence + "."
}

// NotStable tells a lay reader what is wrong. It takes the names of the teams that are short.
func (v Voice) NotStable(blocking int, short []string) []string {
	all := lines{"This allocation is not stable."}
	if blocking > 0 {
		all.add("In %s, someone was passed over for a place that they would rather have, and should have been given.",
			message.Counted(blocking, "case"))
	}
	if len(short) > 0 {
		all.add("Below their minimum: %s.", strings.Join(short, ", "))
	}
	return all
}

// Rest says how those who have none of their choices were placed.
func (v Voice) Rest(n int, b Basis) []string {
	var all lines
	all.add("A place that was left went to %s who got none of their choices. Lottery number %d chose who goes where.",
		message.Counted(n, v.noun(market.Left)), b.Seed)
	if b.Order == OwnLists {
		all.add("They go to %s that never saw an application from them.", message.Plural(v.noun(market.Right)))
	}
	return append(all, "What is said of stability and of the most that can be placed counts them as not placed.")
}

// EmptySeats says why there are some, while so many have no place in a stable allocation.
func (v Voice) EmptySeats(s placement.Seats, unplaced int) []string {
	if unplaced == 0 || s.Taken == s.All {
		return nil
	}
	var all lines
	all.add("%s empty, though %s no place.", message.CountedAs(s.All-s.Taken, "place is", "places are"), message.CountedAs(unplaced, "has", "have"))
	add := func(n int, why string) {
		if n > 0 {
			all.add("%s %s.", message.CountedAs(n, "is", "are"), why)
		}
	}
	add(s.Empty, "with "+message.Plural(v.noun(market.Right))+" that those without a place did not choose, or that could not accept them")
	add(s.BeyondLimit, "beyond the limit of a supervisor")
	add(s.Closed, "in teams that did not run")
	return all
}

// Choices says who got which choice, from counts as in placement.Choices.
func Choices(counts []int, emptySeats int) string {
	const named = 3
	counts = append(counts, make([]int, named)...)
	line := fmt.Sprintf("First choice: %d, second: %d, third: %d", counts[1], counts[2], counts[3])
	lower := 0
	for _, count := range counts[named+1:] {
		lower += count
	}
	if lower > 0 {
		line += fmt.Sprintf(", lower: %d", lower)
	}
	if counts[0] > 0 {
		line += fmt.Sprintf(", not one of their choices: %d", counts[0])
	}
	return fmt.Sprintf("%s. Empty seats: %d.", line, emptySeats)
}

// AtTheirLimit counts the supervisors who can take nobody more.
func AtTheirLimit(full, all int) string {
	return fmt.Sprintf("Supervisors at their limit: %d of %d.", full, all)
}

// OddRings says that a pool has no stable matching, around its rings.
func OddRings(rings []string) []string {
	all := lines{"This pool has no stable matching: however its people pair up, some two would rather have each other."}
	all.add("The proof is %s, in which everyone prefers the next person to the one before, and the first follows the last:",
		message.Counted(len(rings), "odd ring"))
	for _, ring := range rings {
		all.add("  %s", ring)
	}
	return append(all, "Taking any one person out of each ring leaves a pool that has a stable matching.")
}

// Verified says what a valid certificate shows.
func Verified(b, clauses, steps int) []string {
	if b == 0 {
		return lines{"The certificate is valid: its matching is the market's only stable matching."}
	}
	return lines{
		fmt.Sprintf("The certificate is valid: its matching is stable with b = %d, and no stable matching does better.", b),
		fmt.Sprintf("The %d constraints for b <= %d were derived again, and refuted in %s.", clauses, b-1, message.Counted(steps, "step")),
	}
}

// NoLongerCounts follows a decision that a later one has replaced or ended.
const NoLongerCounts = "This no longer counts."

// Decision words a row of the decisions.
func Decision(kind, left, right string, number *int, note string) string {
	name := cmp.Or(left, right)
	text := ""
	switch {
	case kind == "pin":
		text = left + " is pinned to " + right
	case kind == "forbid":
		text = left + " may not have " + right
	case kind == "withdraw":
		text = name + " is withdrawn"
	case kind == "capacity":
		text = name + " has " + message.Counted(*number, "place")
	case kind == "minimum" && *number <= 1:
		text = name + " runs however few it has"
	case kind == "minimum":
		text = fmt.Sprintf("%s runs with at least %d", name, *number)
	case number == nil:
		text = name + " has no limit"
	default:
		text = fmt.Sprintf("%s takes at most %d", name, *number)
	}
	if note != "" {
		text += " (" + note + ")"
	}
	return text + "."
}
