package grid

import "github.com/robsat/robsat/formats/internal/source"

// Cells returns the texts of a grid that is not flipped, with their places in the file.
func (g Grid) Cells() source.Cells {
	cells := source.Cells{File: g.File, Name: g.Sheet, Lines: g.lines[:len(g.Rows)], Columns: g.numbers}
	for i := range g.Rows {
		cells.Rows = append(cells.Rows, g.Row(i))
	}
	return cells
}

// Use returns the account of a table that has no roles to tell of.
func (g Grid) Use(part string) source.Use { return source.Use{Part: part, Cells: g.Cells} }

func fromCells(r *source.Reader, s *source.File) Grid {
	g := Grid{File: s.Name, Sheet: s.Cells.Name, Words: &r.Words, Commas: true}
	var words []source.Word
	for i, row := range s.Cells.Rows {
		words = words[:0]
		for j, cell := range row {
			words = append(words, r.Words.Of(cell))
			if j == len(g.numbers) {
				g.numbers = append(g.numbers, placeOf(s.Cells.Columns, j))
			}
		}
		g.add(words, placeOf(s.Cells.Lines, i))
	}
	return g
}

// placeOf returns the number of a row or a column. Those beyond the known ones follow the last of them.
func placeOf(known []int, i int) int {
	if len(known) == 0 {
		return i + 1
	}
	last := min(i, len(known)-1)
	return known[last] + i - last
}
