package formats

import (
	"cmp"
	"slices"
)

// layout is a guess at where a table of lists keeps its agents: a row each, with the name in some column. For a column
// per agent, the grid is transposed.
type layout struct {
	grid
	names       int
	seatsFollow bool // without a header, the column after the names holds capacities
	directory   *directory
}

// vocabulary is the folded text of every cell of a table.
type vocabulary map[string]bool

func vocabularyOf(g grid) vocabulary {
	seen, v := make(map[string]bool), make(vocabulary)
	for _, row := range g.rows {
		for _, cell := range row {
			if cell == "" || seen[cell] {
				continue
			}
			seen[cell], v[fold(cell)] = true, true
			for _, part := range splitCell(cell) {
				v[fold(part)] = true
			}
		}
	}
	return v
}

func (v vocabulary) has(cell string) bool { return v[fold(cell)] }

// layouts returns the plausible layouts of a table, the most usual first. Names are what the other table mentions.
func layouts(g grid, mentioned vocabulary) []layout {
	const mostColumns = 3
	untitled := g
	for len(untitled.rows) > 1 && untitled.filled(0) == 1 && untitled.width() > 1 {
		untitled = untitled.from(1)
	}
	var all []layout
	for _, g := range []grid{g, untitled.transposed()} {
		var columns []int
		hits := func(j int) bool {
			known, filled := 0, 0
			for i := range g.rows {
				if cell := g.cell(i, j); cell != "" {
					if filled++; mentioned.has(cell) {
						known++
					}
				}
			}
			// The two tables may share the words of a header, but not of more rows.
			return known > 1 || known == 1 && (filled <= 2 || !mentioned.has(g.cell(0, j)))
		}
		width := g.width()
		for j := 0; j < width && len(columns) < mostColumns; j++ {
			if hits(j) {
				columns = append(columns, j)
			}
		}
		for _, j := range []int{width - 1, 0} {
			if !slices.Contains(columns, j) && (j == 0 || hits(j)) {
				columns = append(columns, j)
			}
		}
		for _, j := range columns {
			all = append(all, newLayouts(g, j, mentioned)...)
		}
	}
	return all
}

func newLayouts(g grid, column int, mentioned vocabulary) []layout {
	var names []string
	numbers := 0
	for i := range g.rows {
		if name := g.cell(i, column); name != "" && (i > 0 || !mentioned.has(name) || !nameWord().MatchString(words(name))) {
			names = append(names, name)
		}
		if isWhole(g.cell(i, column+1)) {
			numbers++
		}
	}
	l := layout{grid: g, names: column, directory: newDirectory(0, names, func(_, _ int) {})}
	if numbers == 0 || numbers < len(g.rows)-mostPreamble {
		return []layout{l}
	}
	seated := l
	seated.seatsFollow = true
	return []layout{l, seated}
}

// interpretation is the outcome of a layout for each side.
type interpretation struct {
	draft         *draft
	found         lookups
	layouts       [2]layout
	faults, pairs int
}

// doubt weighs an error as more than an entry that is merely not returned.
func (i interpretation) doubt() int { return 2*i.found.count + i.faults - 2*i.pairs }

// listsMarket reads two tables of lists in the layouts under which they agree best.
func (r *reader) listsMarket(grids [2]grid, hasSeats bool) (*draft, error) {
	mentioned := [2]vocabulary{vocabularyOf(grids[1]), vocabularyOf(grids[0])}
	for side, g := range grids {
		if r.Format == "" && looksLikeMatrix(g, grids[1-side]) {
			return nil, g.at(0, 0).errorf("this looks like a matrix of numbers: say what they are with --input-format ranks " +
				"(lower is better) or scores (higher is better), or with csv if each row is a list of names")
		}
	}
	var all []interpretation
	for _, left := range layouts(grids[0], mentioned[0]) {
		for _, right := range layouts(grids[1], mentioned[1]) {
			i, ok := interpret([2]layout{left, right}, mentioned, hasSeats)
			if ok && i.found.count == 0 && i.faults == 0 && i.pairs > 0 && len(all) == 0 {
				return i.draft, nil
			} else if ok {
				all = append(all, i)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b interpretation) int { return cmp.Compare(a.doubt(), b.doubt()) })
	best := all[0]
	if best.found.count > 0 {
		return nil, best.found.err()
	}
	for _, rival := range all[1:] {
		for side, l := range rival.layouts {
			chosen := best.layouts[side]
			if l.seatsFollow != chosen.seatsFollow && l.flipped == chosen.flipped && l.names == chosen.names &&
				rival.found.count == 0 && best.faults > 0 && rival.faults-best.faults < max(2, (3*len(l.rows)+3)/4) {
				return nil, l.at(0, l.names+1).errorf("the numbers after the names could be capacities or first choices: " +
					"add a header row such as name, capacity, choice 1, choice 2")
			}
		}
	}
	return best.draft, nil
}

// interpret reads both tables. It reports false for layouts that add nothing to another.
func interpret(both [2]layout, mentioned [2]vocabulary, hasSeats bool) (_ interpretation, ok bool) {
	var sides [2][]listedAgent
	var found problems
	var warnings []string
	for side, l := range both {
		t := newListTable(l, both[1-side].directory, mentioned[side])
		if l.seatsFollow && t.header != nil {
			return interpretation{}, false
		}
		t.needsSeats = side == 1 && !hasSeats && len(sides[0]) > len(t.body.rows)
		sides[side] = t.agents(&found)
		warnings = append(warnings, t.warnings...)
	}
	dropBlanks(sides[0], sides[1])
	dropBlanks(sides[1], sides[0])
	i := interpretation{layouts: both}
	i.draft, i.found = resolve(sides)
	found.merge(i.found.problems)
	i.found.problems = found
	i.draft.warnings = append(warnings, i.draft.warnings...)
	i.faults, i.pairs = i.draft.disagreement()
	return i, true
}
