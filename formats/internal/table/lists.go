package table

import (
	"cmp"
	"slices"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
)

// layout is a guess at where a table of lists keeps its agents: a row each, with the name in some column. For a column
// per agent, the grid is transposed.
type layout struct {
	Grid
	names       int
	seatsFollow bool // without a header, the column after the names holds capacities
	directory   *draft.Directory
}

// vocabulary is the folded text of every cell of a table.
type vocabulary map[string]bool

func vocabularyOf(g Grid) vocabulary {
	seen, v := make(map[string]bool), make(vocabulary)
	for _, row := range g.rows {
		for _, cell := range row {
			if cell == "" || seen[cell] {
				continue
			}
			seen[cell], v[lexicon.Fold(cell)] = true, true
			for _, part := range splitCell(cell) {
				v[lexicon.Fold(part)] = true
			}
		}
	}
	return v
}

func (v vocabulary) has(cell string) bool { return v[lexicon.Fold(cell)] }

// layouts returns the plausible layouts of a table, the most usual first.
func layouts(g Grid, mentioned vocabulary) (all []layout) {
	untitled := g
	for len(untitled.rows) > 1 && untitled.filled(0) == 1 && untitled.width() > 1 {
		untitled = untitled.from(1)
	}
	both := []Grid{g, {}}
	if untitled.transposes() {
		both[1] = untitled.transposed()
	}
	if byRow, byColumn := labelRow(both[0]) != nil, labelRow(both[1]) != nil; byRow && !byColumn || both[1].rows == nil {
		both = both[:1]
	} else if byColumn && !byRow && len(nameColumns(both[1], mentioned)) > 0 {
		both = both[1:]
	}
	for _, g := range both {
		for _, j := range nameColumns(g, mentioned) {
			all = append(all, newLayouts(g, j, mentioned)...)
		}
	}
	return all
}

// labelRow returns an early row that is mostly labels of choices, or nil.
func labelRow(g Grid) []string {
	for _, row := range g.rows[:min(len(g.rows), mostPreamble)] {
		labels, sample := 0, row[:min(len(row), 64)]
		for _, cell := range sample {
			if !lexicon.IsDigits(cell) && lexicon.RoleOf(cell) == lexicon.ChoiceRole {
				labels++
			}
		}
		if labels > 1 && 3*labels >= len(sample) {
			return row
		}
	}
	return nil
}

// nameColumns returns the first few columns that could hold the names, and the last. Names are mostly distinct, and are
// what the other table mentions.
func nameColumns(g Grid, mentioned vocabulary) (columns []int) {
	const most, farthest = 3, 32
	labels := labelRow(g)
	plausible := func(j int) bool {
		if j < len(labels) && lexicon.RoleOf(labels[j]) != lexicon.NoRole {
			return false
		}
		known, filled, distinct := 0, 0, make(map[string]bool)
		for i := range g.rows {
			if cell := g.cell(i, j); cell != "" {
				if distinct[cell], filled = true, filled+1; mentioned.has(cell) {
					known++
				}
			}
		}
		// The two tables may share the words of a header, but not of more rows.
		mostlyDistinct := 4*len(distinct) >= 3*filled
		onlyHeaderKnown := known == 1 && filled > 2 && mentioned.has(g.cell(0, j))
		return mostlyDistinct && known > 0 && !onlyHeaderKnown
	}
	width := g.width()
	for j := range width {
		early, last := j < farthest && len(columns) < most, j == width-1
		if (early || last) && plausible(j) {
			columns = append(columns, j)
		}
		if len(columns) > 0 && !slices.ContainsFunc(g.rows[0], func(cell string) bool { return !lexicon.IsWhole(cell) && !lexicon.IsBlank(cell) }) {
			break // nothing but numbers, so no header could say that the names come later
		}
	}
	headsNames := func(j int) bool { return g.cell(0, j) != "" && lexicon.RoleOf(g.cell(0, j)) == lexicon.NoRole }
	if len(columns) > 1 && g.cell(0, columns[0]) == "" && headsNames(columns[1]) {
		columns[0], columns[1] = columns[1], columns[0] // the row numbers that R and pandas write
	}
	if !g.flipped && !slices.Contains(columns, 0) {
		columns = append(columns, 0)
	}
	return columns
}

func newLayouts(g Grid, column int, mentioned vocabulary) []layout {
	var names []string
	numbers := 0
	for i := range g.rows {
		name := g.cell(i, column)
		isHeading := i == 0 && mentioned.has(name) && lexicon.NameWords.Describes(name)
		if name != "" && !isHeading {
			names = append(names, name)
		}
		if lexicon.IsWhole(g.cell(i, column+1)) {
			numbers++
		}
	}
	l := layout{Grid: g, names: column, directory: draft.NewDirectory(0, names, func(_, _ int) {})}
	if numbers == 0 || labelRow(g) != nil || numbers < len(g.rows)-mostPreamble {
		return []layout{l}
	}
	seated := l
	seated.seatsFollow = true
	return []layout{l, seated}
}

// mayList reports whether a fair share of the numbers at the ends of some rows name agents of the other side. Numbers fit
// many layouts, and this spares trying most of them on a large table.
func (l layout) mayList(other layout) bool {
	const rows, cells = 64, 8
	known, filled := 0, 0
	for i := 0; i < len(l.rows); i += 1 + len(l.rows)/rows {
		for _, cell := range l.rows[i][max(len(l.rows[i])-cells, 0):] {
			if lexicon.IsDigits(cell) {
				if filled++; other.directory.Has(cell) {
					known++
				}
			}
		}
	}
	return filled < rows || 3*known >= filled
}

// interpretation is the outcome of a layout for each side.
type interpretation struct {
	draft   *draft.Draft
	found   draft.Lookups
	layouts [2]layout
	draft.Agreement
	headed bool // both tables label their columns, and call that of the names so
}

// doubt weighs an error as more than an entry that is merely repeated or not returned.
func (i interpretation) doubt() int { return i.found.Count + i.Faults() }

// isBeyondDoubt reports that the lists agree entirely, or under labels or on names that could not have fitted by chance.
func (i interpretation) isBeyondDoubt() bool {
	numbered := func(l layout) bool { return slices.ContainsFunc(l.directory.Names, lexicon.IsWhole) }
	if i.found.Count > 0 || i.Pairs == 0 {
		return false
	}
	couldFitByChance := numbered(i.layouts[0]) || numbered(i.layouts[1])
	return i.IsPerfect() || i.headed || !couldFitByChance
}

// listsMarket reads two tables of lists in the layouts under which they agree best.
func listsMarket(r *source.Reader, grids [2]Grid, hasSeats bool) (*draft.Draft, error) {
	mentioned := [2]vocabulary{vocabularyOf(grids[1]), vocabularyOf(grids[0])}
	for side, g := range grids {
		if r.Format == "" && looksLikeMatrix(g, grids[1-side]) {
			return nil, g.at(0, 0).Errorf("this looks like a matrix of numbers: say what they are with --input-format ranks " +
				"(lower is better) or scores (higher is better), or with csv if each row is a list of names")
		}
	}
	var all []interpretation
	rights := layouts(grids[1], mentioned[1])
	for _, left := range layouts(grids[0], mentioned[0]) {
		for _, right := range rights {
			if len(all) > 0 && (!left.mayList(right) || !right.mayList(left)) {
				continue
			}
			i, ok := interpret([2]layout{left, right}, mentioned, hasSeats)
			if ok && len(all) == 0 && i.isBeyondDoubt() {
				return i.draft, nil
			} else if ok {
				all = append(all, i)
			}
		}
	}
	return bestOf(all)
}

// bestOf chooses among interpretations, of which the first is the most usual.
func bestOf(all []interpretation) (*draft.Draft, error) {
	// A layout that sees little also finds little wrong, so only those that explain most of the pairs compete.
	best := all[0]
	if most := slices.MaxFunc(all, func(a, b interpretation) int { return cmp.Compare(a.Pairs, b.Pairs) }).Pairs; most > 0 {
		best = slices.MinFunc(slices.DeleteFunc(slices.Clone(all), func(i interpretation) bool { return 5*i.Pairs < 4*most }),
			func(a, b interpretation) int { return cmp.Compare(a.doubt()-a.Pairs, b.doubt()-b.Pairs) })
	}
	if best.found.Count > 0 {
		return nil, best.found.Err()
	}
	for _, rival := range all {
		for side, l := range rival.layouts {
			chosen := best.layouts[side]
			differsInSeatsAlone := l.seatsFollow != chosen.seatsFollow && l.flipped == chosen.flipped && l.names == chosen.names
			if differsInSeatsAlone && rival.found.Count == 0 && !best.ClearlyBeats(rival.Agreement, len(l.rows)) {
				return nil, l.at(0, l.names+1).Errorf("the numbers after the names could be capacities or first choices: " +
					"add a header row such as name, capacity, choice 1, choice 2")
			}
		}
	}
	return best.draft, nil
}

// interpret reads both tables. It reports false for layouts that add nothing to another.
func interpret(both [2]layout, mentioned [2]vocabulary, hasSeats bool) (_ interpretation, ok bool) {
	var sides [2][]draft.ListedAgent
	var found source.Problems
	var warnings []string
	headed := true
	for side, l := range both {
		t := newListTable(l, both[1-side].directory, mentioned[side])
		if l.seatsFollow && t.header != nil {
			return interpretation{}, false
		}
		if len(t.body.rows) == 0 {
			found.Add(l.at(0, 0).Errorf("the table has a header and no agents"))
		}
		t.needsSeats = side == 1 && !hasSeats && len(sides[0]) > len(t.body.rows)
		headed = headed && lexicon.NameWords.Describes(t.label(t.names))
		sides[side] = t.agents(&found)
		warnings = append(warnings, t.warnings...)
	}
	dropBlanks(sides[0], sides[1])
	dropBlanks(sides[1], sides[0])
	i := interpretation{layouts: both, headed: headed}
	i.draft, i.found = draft.Resolve(sides)
	found.Merge(i.found.Problems)
	i.found.Problems = found
	i.draft.Warnings = append(warnings, i.draft.Warnings...)
	i.Agreement = i.draft.Agreement(i.found)
	return i, true
}
