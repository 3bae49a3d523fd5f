package desk

import (
	"errors"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/base/message"
)

// The library's messages end in the flags that would help. Here those become buttons.

// problem is a fault, at its cell if it has one.
type problem struct {
	Text         string
	Table        string
	Line, Column int
	Remedies     []remedy
}

// remedy is a button that changes the setup, or makes an edit.
type remedy struct {
	Label string
	Set   map[string]any `json:",omitempty"`
	Edit  *edit          `json:",omitempty"`
}

var remedies = []struct {
	cue string
	remedy
}{
	{"is not on the", remedy{Label: "Leave out names that have no row", Set: map[string]any{"DropUnknown": true}}},
	{"--duplicates", remedy{Label: "Count each person's last answer", Set: map[string]any{"Duplicates": formats.DuplicatesLast}}},
	{"--duplicates", remedy{Label: "Count the first", Set: map[string]any{"Duplicates": formats.DuplicatesFirst}}},
	{"--unacceptable 0", remedy{Label: "Read 0 as “not at all”", Set: map[string]any{"ZeroIsNever": true}}},
	{"--unlisted right", remedy{Label: "Treat everyone alike", Set: map[string]any{"RightTakesAnyone": true}}},
}

func faultsIn(err error) (all []error) {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []error{err}
	}
	for _, part := range joined.Unwrap() {
		all = append(all, faultsIn(part)...)
	}
	return all
}

func (d *desk) problems(err error) (all []problem) {
	if err == nil {
		return nil
	}
	for _, fault := range faultsIn(err) {
		placed, hasPlace := errors.AsType[*formats.Error](fault)
		switch {
		case !hasPlace:
			all = append(all, problem{Text: inPlainWords(fault.Error())})
		case strings.HasPrefix(placed.Reason, "check these flags"): // the roles that are shown are that reading
		case d.table(placed.File) == nil:
			all = append(all, problem{Text: inPlainWords(fault.Error())})
		default:
			all = append(all, d.problemAt(placed))
		}
	}
	return all
}

func (d *desk) problemAt(fault *formats.Error) problem {
	p := problem{Text: inPlainWords(fault.Reason), Table: fault.File, Line: fault.Line, Column: columnOf(*d.table(fault.File), fault)}
	if strings.Contains(fault.Reason, "the right side has no lists") {
		p.Text = "This table does not rank the students. Who should come first where places are short?"
		p.Remedies = d.byGrade()
	}
	if strings.Contains(fault.Reason, "a matrix of numbers") {
		p.Text = "This looks like a grid of numbers. What do they mean?"
		p.Remedies = []remedy{
			d.layout("Ranks: the lowest is best", fault.File, formats.Ranks),
			d.layout("Scores: the highest is best", fault.File, formats.Scores),
		}
	}
	if strings.Contains(fault.Reason, "give it the role") ||
		strings.Contains(fault.Reason, "give them the role") || strings.Contains(fault.Reason, "not clear") {
		p.Remedies = append(p.Remedies, remedy{Label: "The roles shown are right", Edit: &edit{Table: fault.File}})
	}
	for _, r := range remedies {
		if strings.Contains(fault.Reason, r.cue) && d.Parts[fault.File] != decisions {
			p.Remedies = append(p.Remedies, r.remedy)
		}
	}
	return p
}

func (d *desk) layout(label, table string, format formats.Format) remedy {
	layouts := maps.Clone(d.Layouts)
	layouts[d.Parts[table]] = format
	return remedy{Label: label, Set: map[string]any{"Layouts": layouts}}
}

// byGrade offers each of the students' unused columns that holds only numbers.
func (d *desk) byGrade() (offers []remedy) {
	table := d.table(d.tableOf(students))
	if table == nil {
		return nil
	}
	body := table.Rows[slices.Index(table.Lines, d.uses[table.File].Header)+1:]
	for j, c := range d.columnsOf(*table) {
		hasText := slices.ContainsFunc(body, func(row []string) bool { return j < len(row) && !numberOrBlank.MatchString(row[j]) })
		if c.Role == "ignore" && c.Label != "" && !hasText {
			offers = append(offers, remedy{
				Label: "The highest " + message.Quote(c.Label), Edit: &edit{Table: table.File, Column: c.Number, Role: "merit"},
			},
				remedy{Label: "The lowest " + message.Quote(c.Label), Edit: &edit{Table: table.File, Column: c.Number, Role: "position"}})
		}
	}
	return offers
}

var (
	numberOrBlank = regexp.MustCompile(`^-?[\d.,]*$`)
	quotedText    = regexp.MustCompile(`"(?:[^"\\]|\\.)*"`)
	// flagAdvice is from the clause with the first flag on, outside any quoted name.
	flagAdvice    = regexp.MustCompile(`(?:[.:;] |, or )[^.:;"]* --[a-z].*$| \(--[a-z][^)]*\)`)
	restatesRoles = regexp.MustCompile(`: (names|a row for each choice|a column for each agent|ignored \d+ column)`)
	sideWords     = strings.NewReplacer(
		"on the left side", "among the students", "on the right side", "among the projects", "the left side", "the students' table",
		"the right side", "the projects' table", "left agent", "student",
		"right agent", "project", "an agent", "a row", "one agent", "one person",
		"; the role list would order them", "; if they are in order, choose “Whole list”",
	)
)

// columnOf returns the column of the last thing that a message quotes from its row, or else the header, or 0.
func columnOf(table formats.Sheet, fault *formats.Error) int {
	quotes := quotedText.FindAllString(strings.Split(fault.Reason, "; the nearest")[0], -1)
	for _, i := range []int{max(slices.Index(table.Lines, fault.Line), 0), 0} {
		for _, quote := range slices.Backward(quotes) {
			text, _ := strconv.Unquote(quote)
			j := slices.Index(table.Rows[i], text)
			if j < 0 && text != "" {
				j = slices.IndexFunc(table.Rows[i], func(cell string) bool { return strings.Contains(cell, text) })
			}
			if j >= 0 {
				return table.Columns[j]
			}
		}
	}
	return 0
}

// inPlainWords drops a message's flags, and its talk of sides. What it quotes stays as it is.
func inPlainWords(text string) string {
	quotes := quotedText.FindAllString(text, -1)
	text = sideWords.Replace(flagAdvice.ReplaceAllString(quotedText.ReplaceAllString(text, `""`), ""))
	text = quotedText.ReplaceAllStringFunc(text, func(string) string {
		quote := quotes[0]
		quotes = quotes[1:]
		return quote
	})
	if first, _, _ := strings.Cut(text, " "); !strings.ContainsAny(first, ".[:") {
		text = message.Capitalised(text) // unless it starts with a file's name
	}
	return strings.TrimSuffix(text, ".") + "."
}

// plainly words the error of a request. The rows of a workbook that the page keeps to itself mean nothing to the person.
func plainly(err error) string {
	var texts []string
	for _, fault := range faultsIn(err) {
		text := fault.Error()
		if strings.Contains(text, "does not fit") {
			text = otherPins.ReplaceAllString(text, "$1 does not fit beside the other pins$2")
		}
		texts = append(texts, inPlainWords(text))
	}
	return strings.Join(texts, " ")
}

var otherPins = regexp.MustCompile(`^.*?(the pin of ".*") does not fit(?: beside what is pinned [^:]*)?(:.*?)(?:\. To end a pin.*)?$`)
