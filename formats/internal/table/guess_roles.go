package table

import (
	"slices"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/internal/message"
)

// guessRoles gives a role to each column that the user has not.
func (t *listGuess) guessRoles() {
	if !t.has(Name) {
		t.give(Name, t.layout.names...)
		t.guessed = len(t.layout.names) > 1 || t.layout.names[0] > 0 && !headsNames(t.label(t.layout.names[0]))
	}
	if t.layout.seatsFollow {
		t.give(Capacity, t.layout.afterNames())
	}
	t.guessCapacity()
	t.filled, t.known = tally(t.body, t.width(), t.namesOthers)
	_, whole := tally(t.body, t.width(), lexicon.IsWhole)
	numeric := func(j int) bool { return whole[j] > 0 && whole[j] == t.filled[j] }
	vetoesGiven := t.has(Veto)
	for _, j := range t.free() {
		hint := lexicon.HintOf(t.label(j))
		if isVeto := hint == lexicon.Vetoes || hint == lexicon.Negation && !numeric(j); isVeto && t.mostlyKnown(j) && !vetoesGiven {
			t.give(Veto, j)
			t.guessed = true
		}
	}
	if t.choicesGiven = t.has(Choice, List); !t.choicesGiven {
		t.guessChoices(numeric)
	}
	for _, j := range t.free() {
		if t.needsSeats && !t.has(Capacity) && whole[j] == len(t.body.Rows) && mayHeadSeats(t.label(j)) {
			t.faults.Add(t.at.Errorf("the column %s holds counts: if they are capacities, pass --right-column capacity=%s, and otherwise ignore=%[2]s",
				t.describeColumn(j), lexicon.Quote(t.label(j))))
		}
	}
}

func mayHeadSeats(label string) bool {
	return label != "" && lexicon.RoleOf(label) == lexicon.NoRole && !lexicon.IdentifierWords.Describes(label)
}

// guessCapacity takes the one column that is labelled so, and refuses a limit on supervisors beside their projects.
func (p *plan) guessCapacity() {
	given := p.has(Capacity)
	ofSupervisors := lexicon.SupervisorWords.Describes(p.label(append(p.columns(Name), 0)[0]))
	for _, j := range p.free() {
		switch label := p.label(j); {
		case !ofSupervisors && lexicon.SupervisorWords.Describes(label) && isLimitLabel(label):
			p.faults.Add(draft.SharedCapacities(p.at, label))
		case given || !lexicon.IsCapacityLabel(label):
		case p.has(Capacity):
			p.faults.Add(p.at.Errorf("both %s and %s could hold the capacities: name one as the column capacity, with --left-column or --right-column",
				p.describeColumns(p.columns(Capacity)), message.Quote(label)))
			return
		default:
			p.give(Capacity, j)
		}
	}
}

func (t *listGuess) mostlyKnown(j int) bool { return t.known[j] > 0 && 2*t.known[j] >= t.filled[j] }

// column is a column that may hold choices, with what its label says.
type column struct {
	index  int
	label  string
	worded bool // it says "choice", or the like
	number int  // of its place in a series, or -1
}

func (t *listGuess) guessChoices(numeric func(int) bool) {
	var open []column
	for _, j := range t.free() {
		label := t.label(j)
		if role := lexicon.RoleOf(label); (role == lexicon.NoRole || role == lexicon.ChoiceRole) && lexicon.HintOf(label) == lexicon.NoHint {
			open = append(open, column{j, label, role == lexicon.ChoiceRole, lexicon.NumberInLabel(label)})
		}
	}
	if slices.ContainsFunc(open, func(c column) bool { return c.number >= 0 && t.mostlyKnown(c.index) }) {
		// Beside a numbered series, this is the agent's own rank, even if its values happen to be names.
		open = slices.DeleteFunc(open, func(c column) bool { return c.number < 0 && numeric(c.index) && saysRank(c.label) })
	}
	chosen := t.withoutStrays(t.likelyChoices(open), numeric)
	var columns []int
	for _, c := range chosen {
		columns = append(columns, c.index)
		leavesNoDoubt := c.worded && c.number >= 0 || chosen[0].worded && (c.label == "" || c == chosen[0])
		t.guessed = t.guessed || !leavesNoDoubt && t.filled[c.index] > 0
	}
	t.refuseTwoSeries(chosen)
	if len(columns) == 1 {
		t.give(List, columns...)
	} else {
		t.give(Choice, inLabelOrder(columns, t.header)...)
	}
	t.guessed = t.guessed || t.header == nil || t.body.Flipped
}

// likelyChoices goes by the labels where some say "choice", so that a column such as "Supervisor" stays out, and otherwise
// by content. A column that is like one of choices counts even if all its names are mistyped.
func (t *listGuess) likelyChoices(open []column) (chosen []column) {
	someWorded := slices.ContainsFunc(open, func(c column) bool { return c.worded && t.mostlyKnown(c.index) })
	stems := make(map[string]bool)
	for _, c := range open {
		if c.label != "" && t.mostlyKnown(c.index) && (c.worded || !someWorded) {
			stems[lexicon.Stem(c.label)] = true
		}
	}
	names, width := t.layout.names[0], len(t.filled)
	for _, c := range open {
		j, afterChoices := c.index, len(chosen) > 0
		var likely bool
		if c.label == "" {
			continuesList := j > names && (afterChoices || t.header == nil || t.mostlyKnown(j))
			precedesLastName := names == width-1 && t.mostlyKnown(j)
			likely = continuesList || precedesLastName
		} else {
			labelledAsChoice := c.worded && (t.known[j] > 0 || c.number >= 0 || !someWorded)
			nextInSeries := t.mostlyKnown(j) && (afterChoices && c.number >= 0 || lexicon.TierWords.Describes(c.label))
			likely = stems[lexicon.Stem(c.label)] || labelledAsChoice || nextInSeries
		}
		if likely {
			chosen = append(chosen, c)
		}
	}
	return chosen
}

// withoutStrays leaves out the columns that name the other side, but stand apart from the choices: beside a numbered
// series, or before the first degree of liking.
func (t *listGuess) withoutStrays(chosen []column, numeric func(int) bool) []column {
	series := slices.DeleteFunc(slices.Clone(chosen), func(c column) bool { return c.number < 0 })
	if len(series) == 0 {
		start := slices.IndexFunc(chosen, func(c column) bool { return c.worded || lexicon.TierWords.Describes(c.label) })
		return chosen[max(start, 0):]
	}
	first := slices.MinFunc(series, func(a, b column) int { return a.number - b.number })
	return slices.DeleteFunc(chosen, func(c column) bool {
		switch before := c.index < first.index; {
		case c.number >= 0 || c.label == "" || before && first.number > 1:
			return false
		case numeric(c.index): // a grade or a rank, whose values happen to be names
			return before || !lexicon.ShareChoiceWord(c.label, first.label)
		case c.worded:
			return !before && first.worded && !lexicon.ShareChoiceWord(c.label, first.label)
		case !lexicon.TierWords.Describes(c.label) && lexicon.Stem(c.label) != lexicon.Stem(first.label):
			t.faults.Add(t.at.Errorf("%s names partners, but is not one of the series that %s starts: name the columns of choices, or this one as ignore or veto, "+
				"with --left-column or --right-column", message.Quote(c.label), message.Quote(first.label)))
		}
		return false
	})
}

// refuseTwoSeries objects to two columns that claim one place under different words, if some agent fills both.
func (t *listGuess) refuseTwoSeries(chosen []column) {
	byNumber := make(map[int]column)
	for _, c := range chosen {
		other, taken := byNumber[c.number]
		byNumber[c.number] = c
		if c.number < 0 || !taken || !c.worded || !other.worded || lexicon.Stem(c.label) == lexicon.Stem(other.label) || c.number > len(chosen) {
			continue
		}
		t.guessed = true
		if isBackup := lexicon.TierWords.Describes(c.label); !isBackup && t.filled[c.index]+t.filled[other.index] > len(t.body.Rows) {
			t.faults.Add(t.at.Errorf("both %s and %s could be choice %d: name the columns of choices with --left-column or --right-column",
				message.Quote(other.label), message.Quote(c.label), c.number))
			return
		}
	}
}

// inLabelOrder sorts the columns of choices by the numbers in their labels, if each has one of its own.
func inLabelOrder(columns []int, header []string) []int {
	number, taken := make(map[int]int), make(map[int]bool)
	for _, j := range columns {
		n := lexicon.NumberInLabel(cellAt(header, j))
		if n < 0 || taken[n] {
			return columns
		}
		number[j], taken[n] = n, true
	}
	return slices.SortedFunc(slices.Values(columns), func(a, b int) int { return number[a] - number[b] })
}
