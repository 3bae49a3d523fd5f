package table

import (
	"slices"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
)

// Capacities reads a column of names and one of capacities, or two such rows.
func Capacities(g Grid) ([]draft.Capacity, error) {
	for len(g.rows) > 1 && g.filled(0) == 1 {
		g = g.from(1) // a title
	}
	if runsAcross(g) {
		g = g.transposed()
	}
	var header []string
	isHeader := func(row []string) bool {
		return !slices.ContainsFunc(row[1:], lexicon.IsWhole) && (header == nil || slices.ContainsFunc(row, lexicon.IsCapacityLabel))
	}
	for len(g.rows) > 0 && isHeader(g.rows[0]) {
		header, g = g.rows[0], g.from(1)
	}
	var found source.Problems
	refuseUnsupported(g, header, 0, &found)
	column := slices.IndexFunc(header, lexicon.IsCapacityLabel)
	switch {
	case len(g.rows) == 0:
		return nil, source.Place{File: g.file, Line: 1}.Errorf("there are no capacities here")
	case column < 0 && max(g.width(), len(header)) != 2:
		return nil, g.at(0, 0).Errorf("capacities need two columns, name and number, or a column headed \"capacity\"; lower quotas are not supported")
	case column < 0:
		column = 1
	}
	names := slices.IndexFunc(header, func(label string) bool { return lexicon.Words(label) == "name" })
	if names < 0 {
		names = 1 - min(column, 1)
	}
	var seats []draft.Capacity
	for i := range g.rows {
		name := g.cell(i, names)
		seats = append(seats, draft.Capacity{Name: name, At: g.at(i, column), Capacity: draft.CapacityOf(g.at(i, column), name, g.cell(i, column), &found)})
	}
	return seats, found.Err()
}

// runsAcross reports whether a table is a row of names above a row of capacities.
func runsAcross(g Grid) bool {
	if len(g.rows) != 2 || g.width() < 2 || !lexicon.IsWhole(g.cell(1, 1)) {
		return false
	}
	if endsInLabel := lexicon.RoleOf(g.cell(0, g.width()-1)) != lexicon.NoRole; endsInLabel {
		return false
	}
	namesOnTop := !lexicon.IsWhole(g.cell(0, 1)) && (lexicon.IsWhole(g.cell(1, 0)) || g.width() > 2)
	tooWideForColumns := g.width() > 3
	return namesOnTop || tooWideForColumns || lexicon.IsCapacityLabel(g.cell(1, 0))
}
