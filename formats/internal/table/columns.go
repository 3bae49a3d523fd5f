package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
)

// mostPreamble is how many rows of titles and headers may come before the first agent.
const mostPreamble = 10

// listTable is a table of lists under one layout, with its header found and its columns told apart.
type listTable struct {
	layout
	others     *draft.Directory
	header     []string
	body       Grid
	needsSeats bool // this is the smaller, right side, and no capacities were given for it
	warnings   []string
}

func newListTable(l layout, others *draft.Directory, mentioned vocabulary) *listTable {
	t := &listTable{layout: l, others: others}
	first := 0
	for first < min(len(l.rows), mostPreamble) && !t.isAgent(first, mentioned) {
		first++
	}
	if first == len(l.rows) || first == mostPreamble {
		first = 0 // nothing is recognised, so let the errors say why
		if t.isHeader(0) {
			first = 1
		}
	}
	// The header is the last row of labels. Rows after it are agents who list nobody and whom nobody lists.
	at := first - 1
	for at >= 0 && !t.isHeader(at) && l.filled(at) < 2 {
		at--
	}
	for i := at; i >= 0; i-- {
		if t.isHeader(i) {
			at = i
			break
		}
	}
	if at >= 0 {
		t.header, first = l.rows[at], at+1
	} else if first > 0 {
		t.warnings = append(t.warnings, l.at(0, 0).Sayf("%s was taken as a title", message.Quote(strings.Join(l.rows[0], ""))))
	}
	var dropped []string
	t.body, dropped = l.from(first).withoutFooters(func(cell string) bool { return mentioned.has(cell) || others.Has(cell) })
	t.warnings = append(t.warnings, dropped...)
	return t
}

// isHeader reports whether a row has a label that says what its column holds.
func (t *listTable) isHeader(i int) bool {
	labels, names := 0, 0
	for j, cell := range t.rows[i] {
		switch {
		case j == t.names || cell == "" || lexicon.IsDigits(cell):
		case t.others.Has(cell):
			names++
		case lexicon.RoleOf(cell) != lexicon.NoRole:
			labels++
		}
	}
	return labels > names
}

// isAgent reports whether a row names someone whom the other table mentions, or lists someone from it.
func (t *listTable) isAgent(i int, mentioned vocabulary) bool {
	name := t.cell(i, t.names)
	_, namesSide := lexicon.SideOf(name)
	headsNames := !strings.ContainsAny(name, "0123456789") && (namesSide || lexicon.NameWords.Describes(name))
	isLabel := name == "" || headsNames
	if t.isHeader(i) || isLabel && countsUp(t.rows[i][min(t.names+1, len(t.rows[i])):]) {
		return false
	}
	for j, cell := range t.rows[i] {
		headsOthers := isLabel && t.isLabelOfOthers(cell)
		if j != t.names && t.namesOthers(cell) && !headsOthers {
			return true
		}
	}
	listedByOthers := mentioned.has(name) && !isLabel && !t.others.Has(name)
	return listedByOthers || lexicon.IsDigits(name)
}

// isLabelOfOthers reports whether a cell is only the word above the other side's names.
func (t *listTable) isLabelOfOthers(cell string) bool {
	return t.others.Find(cell) == 0 && !lexicon.IsDigits(cell)
}

// countsUp reports whether cells are 1, 2, 3 and so on, or the same from 0.
func countsUp(cells []string) bool {
	for j, cell := range cells {
		first, _ := lexicon.WholeNumber(cells[0])
		if n, ok := lexicon.WholeNumber(cell); !ok || first > 1 || n != first+j {
			return false
		}
	}
	return len(cells) > 0
}

// splitCell parts a cell that holds several names, such as "A; B; C" or "(A B)".
func splitCell(cell string) []string {
	inner := cell
	within := func(open, end string) bool { return strings.HasPrefix(cell, open) && strings.HasSuffix(cell, end) }
	if within("(", ")") || within("[", "]") {
		inner = cell[1 : len(cell)-1]
	}
	for _, separator := range []string{";", "|", ">", "\n", ",", " "} {
		if strings.Contains(inner, separator) {
			parts := strings.Split(inner, separator)
			for i := range parts {
				parts[i] = strings.Trim(parts[i], " \t\r'\"")
			}
			return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
		}
	}
	return []string{strings.Trim(inner, "'\"")}
}

// namesOthers reports whether a cell is an agent of the other side, or mostly several of them.
func (t *listTable) namesOthers(cell string) bool {
	if cell == "" || t.others.Has(cell) {
		return cell != ""
	}
	parts := splitCell(cell)
	return 2*len(slices.DeleteFunc(slices.Clone(parts), t.others.Has)) < len(parts)
}

func (t *listTable) label(j int) string {
	if j < len(t.header) {
		return t.header[j]
	}
	return ""
}

// column counts the cells of a column that have something in them, that name the other side, and that are counts.
type column struct{ filled, known, whole int }

func (t *listTable) survey() []column {
	columns := make([]column, max(t.body.width(), len(t.header)))
	for _, row := range t.body.rows {
		for j, cell := range row {
			if t.namesOthers(cell) {
				columns[j].known++
			} else if lexicon.IsBlank(cell) {
				continue
			}
			if columns[j].filled++; lexicon.IsWhole(cell) {
				columns[j].whole++
			}
		}
	}
	return columns
}

// sortColumns returns the columns of choices, best first, and that of the capacities or -1.
func (t *listTable) sortColumns(found *source.Problems) (choices []int, capacities int) {
	columns, capacities := t.survey(), -1
	if t.seatsFollow {
		capacities = t.names + 1
	}
	isChoice := t.choiceTest(columns)
	var ignored []string
	for j, c := range columns {
		switch role := lexicon.RoleOf(t.label(j)); {
		case j == t.names || j == capacities || role == lexicon.LowerQuotaRole || role == lexicon.CouplesRole:
		case role == lexicon.CapacityRole && capacities < 0:
			capacities = j
		case role == lexicon.CapacityRole:
			found.Add(t.at(0, j).Errorf("both %s and %s could hold the capacities", message.Quote(t.label(capacities)), message.Quote(t.label(j))))
		case isChoice(j, len(choices) > 0):
			choices = append(choices, j)
		case c.filled > 0:
			ignored = append(ignored, t.describe(j))
		}
	}
	for j, c := range columns {
		unused := j != t.names && !slices.Contains(choices, j)
		if t.needsSeats && capacities < 0 && unused && t.mayHoldSeats(j, c) {
			found.Add(t.at(0, j).Errorf("the column %s holds counts: head it \"capacity\" if that is what they are, or remove it", t.describe(j)))
		}
	}
	if len(ignored) > 0 {
		t.warnings = append(t.warnings, t.at(0, 0).Sayf("ignored %s: %s", message.Counted(len(ignored), "column"), strings.Join(ignored[:min(len(ignored), 10)], ", ")))
	}
	return inLabelOrder(choices, t.header), capacities
}

// mayHoldSeats reports whether a column has a count for every agent, under a label that says nothing else of it.
func (t *listTable) mayHoldSeats(j int, c column) bool {
	label := t.label(j)
	unexplained := label != "" && lexicon.RoleOf(label) == lexicon.NoRole && !lexicon.IdentifierWords.Describes(label)
	return unexplained && c.whole == len(t.body.rows)
}

func (t *listTable) describe(j int) string {
	if t.label(j) == "" {
		return "the one that starts with " + message.Quote(t.body.cell(0, j))
	}
	return message.Quote(t.label(j))
}

// choiceTest goes by the labels where some say "choice", so that a column such as "Current hospital" stays out, and
// otherwise by content. A column that is like one of choices counts even if all its names are mistyped.
func (t *listTable) choiceTest(columns []column) func(j int, afterChoices bool) bool {
	stem := func(j int) string {
		return strings.Join(strings.FieldsFunc(lexicon.Words(t.label(j)), unicode.IsDigit), "")
	}
	mostlyKnown := func(j int) bool {
		return j != t.names && columns[j].known > 0 && 2*columns[j].known >= columns[j].filled
	}
	labelled, stems := false, make(map[string]bool)
	for j := range t.header {
		labelled = labelled || mostlyKnown(j) && lexicon.RoleOf(t.header[j]) == lexicon.ChoiceRole
	}
	for j := range t.header {
		if mostlyKnown(j) && (!labelled || lexicon.RoleOf(t.header[j]) == lexicon.ChoiceRole) && t.header[j] != "" {
			stems[stem(j)] = true
		}
	}
	return func(j int, afterChoices bool) bool {
		label := t.label(j)
		if label == "" {
			continuesList := j > t.names && (afterChoices || t.header == nil || mostlyKnown(j))
			precedesLastName := t.names == len(columns)-1 && j < t.names && mostlyKnown(j)
			return continuesList || precedesLastName
		}
		numbered := strings.ContainsAny(label, "0123456789")
		labelledAsChoice := lexicon.RoleOf(label) == lexicon.ChoiceRole && (columns[j].known > 0 || numbered || !labelled)
		nextInSeries := mostlyKnown(j) && afterChoices && numbered
		return stems[stem(j)] || labelledAsChoice || nextInSeries
	}
}

func (t *listTable) agents(found *source.Problems) []draft.ListedAgent {
	refuseUnsupported(t.body, t.header, t.names, found)
	choices, capacities := t.sortColumns(found)
	agents := make([]draft.ListedAgent, 0, len(t.body.rows))
	for i, row := range t.body.rows {
		if t.header != nil && slices.Equal(row, t.header) {
			continue // the header again, where two exports were joined
		}
		agent := draft.ListedAgent{Name: t.body.cell(i, t.names), At: t.body.at(i, t.names), Capacity: draft.Unstated}
		if capacities >= 0 {
			agent.Capacity = draft.CapacityOf(t.body.at(i, capacities), agent.Name, t.body.cell(i, capacities), found)
		}
		for _, j := range choices {
			agent.Choices = t.appendChoices(agent.Choices, t.body.cell(i, j), t.body.at(i, j).Line, len(choices) == 1)
		}
		agents = append(agents, agent)
	}
	return agents
}

// appendChoices reads a cell: a name, a tie in parentheses, or a whole list if there is no other column of choices.
func (t *listTable) appendChoices(choices []draft.ListedChoice, cell string, line int, alone bool) []draft.ListedChoice {
	tie := strings.HasPrefix(cell, "(")
	mayHoldSeveral := tie || alone
	switch {
	case cell == "" || alone && cell == "[]":
	case t.others.Has(cell) || !mayHoldSeveral || !slices.ContainsFunc(splitCell(cell), t.others.Has):
		choices = append(choices, draft.ListedChoice{Name: cell, Line: line})
	default:
		for i, part := range splitCell(cell) {
			choices = append(choices, draft.ListedChoice{Name: part, Line: line, Tied: tie && i > 0})
		}
	}
	return choices
}
