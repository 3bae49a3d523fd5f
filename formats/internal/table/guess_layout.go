package table

import (
	"slices"
	"strings"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/grid"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
)

// layout is a guess at where a table of lists keeps its agents: a row each, with the name in some columns. For a column
// per agent, the grid is transposed.
type layout struct {
	grid.Grid
	names       []int
	seatsFollow bool // without a header, the column after the names holds capacities
	directory   *draft.Directory
}

// layouts returns the plausible layouts of a table, the most usual first.
func (in *input) layouts(mentioned vocabulary) (all []layout) {
	for _, g := range in.orientations(mentioned) {
		for _, names := range in.nameCandidates(g, mentioned) {
			l := layout{Grid: g, names: names, directory: namesIn(g, names, mentioned)}
			if all = append(all, l); in.header < 0 && len(in.givenColumns(Capacity, Choice, List)) == 0 && l.mayHaveSeats() {
				l.seatsFollow = true
				all = append(all, l)
			}
		}
	}
	return all
}

func (in *input) orientations(mentioned vocabulary) []grid.Grid {
	g, untitled := in.grid, in.grid
	for len(untitled.Rows) > 1 && untitled.Filled(0) == 1 && untitled.Width() > 1 {
		untitled = untitled.From(1)
	}
	if in.header >= 0 || len(in.given) > 0 || !untitled.Transposes() {
		return []grid.Grid{g}
	}
	flipped := untitled.Transposed()
	isLabelled := func(g grid.Grid) bool {
		return labelRow(g) != nil || g.Width() == 2 && lexicon.IsCapacityLabel(g.Cell(0, 1))
	}
	switch byRow, byColumn := isLabelled(g), isLabelled(flipped); {
	case byRow && !byColumn:
		return []grid.Grid{g}
	case byColumn && !byRow && len(nameColumns(flipped, mentioned)) > 0:
		return []grid.Grid{flipped}
	}
	return []grid.Grid{g, flipped}
}

// labelRow returns an early row that is mostly labels of choices, or nil.
func labelRow(g grid.Grid) []string {
	at := firstRow(g, func(row []string) bool {
		labels, sample := 0, row[:min(len(row), 64)]
		for _, cell := range sample {
			if !lexicon.IsDigits(cell) && lexicon.RoleOf(cell) == lexicon.ChoiceRole {
				labels++
			}
		}
		return (labels > 1 || labels == 1 && headsNames(row[0])) && 3*labels >= len(sample)
	})
	if at < 0 {
		return nil
	}
	return g.Row(at)
}

// headerRow returns the row that the settings name, or else the first with several cells.
func (in *input) headerRow(g grid.Grid) int {
	if in.header >= 0 {
		return in.header
	}
	for i := range min(len(g.Rows), mostPreamble) {
		if g.Filled(i) > 1 {
			return i
		}
	}
	return 0
}

func (in *input) headerGuess(g grid.Grid) []string { return g.Row(in.headerRow(g)) }

// nameCandidates returns the columns, or pairs of them, that may hold the names. Where the other side has no lists, only
// the labels tell.
func (in *input) nameCandidates(g grid.Grid, mentioned vocabulary) (all [][]int) {
	if given := in.givenColumns(Name); given != nil {
		return [][]int{given}
	}
	header := in.headerGuess(g)
	for _, j := range nameColumns(g, mentioned) {
		all = append(all, []int{j})
	}
	byLabel, sure := namesByLabel(header)
	if byLabel != nil && !g.Flipped && (len(all) == 0 || sure && !headsNames(cellAt(header, all[0][0]))) {
		all = slices.Insert(slices.DeleteFunc(all, func(names []int) bool { return slices.Equal(names, byLabel) }), 0, byLabel)
	}
	all = append(all, joinedNames(g, mentioned)...)
	if !g.Flipped && !slices.ContainsFunc(all, func(names []int) bool { return slices.Equal(names, []int{0}) }) {
		all = append(all, []int{0})
	}
	isGiven := func(j int) bool { return slices.ContainsFunc(in.given, func(u use) bool { return u.column == j }) }
	return slices.DeleteFunc(all, func(names []int) bool { return slices.ContainsFunc(names, isGiven) })
}

func cellAt(row []string, j int) string {
	if j < len(row) {
		return row[j]
	}
	return ""
}

func headsNames(label string) bool {
	_, namesSide := lexicon.SideOf(label)
	isOther := lexicon.RoleOf(label) != lexicon.NoRole || lexicon.PersonalWords.Describes(label) || lexicon.HintOf(label) != lexicon.NoHint
	return (namesSide || lexicon.NameWords.Describes(label)) && !isOther && !strings.ContainsAny(label, "0123456789")
}

// namesByLabel returns the first columns that are labelled as names or, less surely, the first after a form's own.
func namesByLabel(header []string) (columns []int, sure bool) {
	for j, label := range header {
		switch next := cellAt(header, j+1); {
		case lexicon.AreNameParts(label, next):
			return []int{j, j + 1}, true
		case lexicon.AreNameParts(next, label):
			return []int{j + 1, j}, true
		case headsNames(label):
			return []int{j}, true
		}
	}
	j := slices.IndexFunc(header, func(label string) bool { return !lexicon.PersonalWords.Describes(label) })
	if j > 0 && lexicon.RoleOf(header[j]) != lexicon.NoRole {
		j-- // only an e-mail address is left
	}
	if j < 0 {
		return nil, false
	}
	return []int{j}, false
}

// nameColumns returns the first few columns that could hold the names, and the last. Names are mostly distinct, and are
// what the other table mentions.
func nameColumns(g grid.Grid, mentioned vocabulary) (columns []int) {
	const most, farthest = 3, 32
	labels, width := labelRow(g), g.Width()
	// With nothing but numbers on top, no header could say that the names come later.
	onlyNumbers := !slices.ContainsFunc(g.Row(0), func(cell string) bool { return !lexicon.IsWhole(cell) && !lexicon.IsBlank(cell) })
	for j := 0; j < width && (!onlyNumbers || len(columns) == 0); j++ {
		early, last := j < farthest && len(columns) < most, j == width-1
		label := cellAt(labels, j)
		if (early || last) && lexicon.RoleOf(label) == lexicon.NoRole && lexicon.HintOf(label) == lexicon.NoHint && holdsNames(g, j, mentioned) {
			columns = append(columns, j)
		}
	}
	isHeaded := func(j int) bool { return g.Cell(0, j) != "" && lexicon.RoleOf(g.Cell(0, j)) == lexicon.NoRole }
	if len(columns) > 1 && g.Cell(0, columns[0]) == "" && isHeaded(columns[1]) {
		columns[0], columns[1] = columns[1], columns[0] // the row numbers that R and pandas write
	}
	return columns
}

func holdsNames(g grid.Grid, j int, mentioned vocabulary) bool {
	known, filled, distinct := 0, 0, make(map[source.Word]bool)
	for i := range g.Rows {
		if cell := g.Word(i, j); cell != 0 {
			if distinct[cell], filled = true, filled+1; mentioned.has(g.Cell(i, j)) {
				known++
			}
		}
	}
	// The two tables may share the words of a header, but not of more rows.
	onlyHeaderKnown := known == 1 && filled > 2 && mentioned.has(g.Cell(0, j))
	// A form that some have sent twice repeats names, but its label tells.
	mostlyDistinct := 4*len(distinct) >= 3*filled || headsNames(g.Cell(0, j))
	return mostlyDistinct && known > 0 && !onlyHeaderKnown
}

// joinedNames returns the early pairs of columns that together make what the other table mentions.
func joinedNames(g grid.Grid, mentioned vocabulary) (all [][]int) {
	const farthest, sample = 8, 40
	rows, width := min(len(g.Rows), sample), min(g.Width(), farthest)
	for first := range width {
		for second := range width {
			known := 0
			for i := range rows {
				if g.Word(i, first) != 0 && g.Word(i, second) != 0 && mentioned.has(name(g, i, []int{first, second})) {
					known++
				}
			}
			if first != second && known > 0 && 4*known >= rows {
				all = append(all, []int{first, second})
			}
		}
	}
	return all
}

func namesIn(g grid.Grid, columns []int, mentioned vocabulary) *draft.Directory {
	var names []string
	for i := range g.Rows {
		name := name(g, i, columns)
		isHeading := i == 0 && mentioned.has(name) && lexicon.NameWords.Describes(name)
		if name != "" && !isHeading {
			names = append(names, name)
		}
	}
	return draft.NewDirectory(0, names, func(_, _ int) {})
}

func (l layout) afterNames() int { return slices.Max(l.names) + 1 }

func (l layout) mayHaveSeats() bool {
	numbers := 0
	for i := range l.Rows {
		if lexicon.IsWhole(l.Cell(i, l.afterNames())) {
			numbers++
		}
	}
	return numbers > 0 && numbers >= len(l.Rows)-mostPreamble && labelRow(l.Grid) == nil
}

// mayList reports whether a fair share of the numbers at the ends of some rows name agents of the other side. Numbers fit
// many layouts, and this spares trying most of them on a large table.
func (l layout) mayList(others *draft.Directory) bool {
	const rows, cells = 64, 8
	known, filled := 0, 0
	for i := 0; i < len(l.Rows); i += 1 + len(l.Rows)/rows {
		for j := max(len(l.Rows[i])-cells, 0); j < len(l.Rows[i]); j++ {
			if cell := l.Cell(i, j); lexicon.IsDigits(cell) {
				if filled++; others.Has(cell) {
					known++
				}
			}
		}
	}
	return filled < rows || 3*known >= filled || labelRow(l.Grid) != nil
}
