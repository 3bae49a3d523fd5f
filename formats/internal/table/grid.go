package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
)

// Grid is a table of trimmed cells, without its empty rows and columns. No row ends in an empty cell.
type Grid struct {
	file, sheet string
	rows        [][]string
	lines       []int // of each row in the file; of each column once flipped
	flipped     bool
	commas      bool // commas part its cells
}

func (g Grid) cell(i, j int) string {
	if j < len(g.rows[i]) {
		return g.rows[i][j]
	}
	return ""
}

func (g Grid) at(i, j int) source.Place {
	if g.flipped {
		i = j
	}
	return source.Place{File: g.file, Line: g.lines[min(i, len(g.lines)-1)]}
}

func (g Grid) width() (width int) {
	for _, row := range g.rows {
		width = max(width, len(row))
	}
	return width
}

// filled counts the cells of a row that are not empty.
func (g Grid) filled(i int) (count int) {
	for _, cell := range g.rows[i] {
		if cell != "" {
			count++
		}
	}
	return count
}

// from returns the grid without its first rows.
func (g Grid) from(first int) Grid {
	if g.rows = g.rows[first:]; !g.flipped {
		g.lines = g.lines[first:]
	}
	return g
}

// withoutFooters drops last rows such as "Total, 24" that have no agent's name in them, with a warning for each.
func (g Grid) withoutFooters(isName func(cell string) bool) (_ Grid, warnings []string) {
	for last := len(g.rows) - 1; last > 0; last-- {
		row := g.rows[last]
		first := row[slices.IndexFunc(row, func(cell string) bool { return cell != "" })]
		startsAsFooter := lexicon.FooterWords.Describes(first) || lexicon.Words(first) == ""
		namesAgent := func(cell string) bool { return !lexicon.IsWhole(cell) && isName(cell) }
		if !startsAsFooter || slices.ContainsFunc(row, namesAgent) {
			break
		}
		warnings, g.rows = append(warnings, g.at(last, 0).Sayf("%s was taken as a footer", message.Quote(strings.Join(row, " ")))), g.rows[:last]
	}
	return g, warnings
}

// transposes reports whether the columns are not mostly gaps. Lists have few, and the gaps above a few very long rows
// could fill the memory.
func (g Grid) transposes() bool {
	cells, withGaps, reached := 0, 0, 0
	for i, row := range slices.Backward(g.rows) {
		cells, withGaps, reached = cells+len(row), withGaps+(i+1)*max(len(row)-reached, 0), max(reached, len(row))
	}
	return withGaps <= 8*cells+1<<16
}

func (g Grid) transposed() Grid {
	columns := make([][]string, g.width())
	for i, row := range g.rows {
		for j, cell := range row {
			if cell != "" {
				columns[j] = append(append(columns[j], make([]string, i-len(columns[j]))...), cell)
			}
		}
	}
	g.rows, g.flipped = slices.DeleteFunc(columns, func(column []string) bool { return len(column) == 0 }), !g.flipped
	return g
}

func isPadding(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

// add appends a row of a file, unless it is empty.
func (g *Grid) add(cells []string, line int) {
	for j, cell := range cells {
		cells[j] = unescapeCell(strings.TrimFunc(cell, isPadding))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if isComment := len(cells) == 1 && strings.HasPrefix(cells[0], "# "); len(cells) > 0 && !isComment {
		g.rows, g.lines = append(g.rows, cells), append(g.lines, line)
	}
}

func (g *Grid) dropEmptyColumns() {
	used := make([]bool, g.width())
	for _, row := range g.rows {
		for j, cell := range row {
			used[j] = used[j] || cell != ""
		}
	}
	for i, row := range g.rows {
		g.rows[i] = row[:0]
		for j, cell := range row {
			if used[j] {
				g.rows[i] = append(g.rows[i], cell)
			}
		}
	}
}
