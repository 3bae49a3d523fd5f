// Package table reads and writes CSV, TSV and workbooks, as lists or as matrices.
package table

import (
	"slices"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
)

// Read reads a market from tables: one for each side, perhaps one of capacities, or one that has both sides.
func Read(r *source.Reader, sources []*source.File, seats []draft.Capacity) (*draft.Draft, error) {
	var grids []Grid
	var own []draft.Capacity
	var err error
	if len(sources) == 1 {
		if grids, err = readGrids(r, sources[0]); err != nil {
			return nil, err
		}
		if len(grids) == 1 {
			return bothSides(r, grids[0])
		}
		if grids, own, err = sortSheets(r, sources[0], grids); err != nil {
			return nil, err
		}
	} else {
		for _, s := range sources {
			g, err := OnlyGrid(r, s)
			if err != nil {
				return nil, err
			}
			grids = append(grids, g)
		}
	}
	var d *draft.Draft
	if seats = append(slices.Clip(seats), own...); r.Format == source.Ranks || r.Format == source.Scores {
		d, err = matrixMarket(r, [2]Grid(grids), seats)
	} else {
		d, err = listsMarket(r, [2]Grid(grids), len(seats) > 0)
	}
	if err != nil {
		return nil, err
	}
	return d, d.Seat(own)
}

// sortSheets tells a workbook's sides from its capacities, by the names of the sheets and otherwise by their order.
func sortSheets(r *source.Reader, s *source.File, sheets []Grid) (sides []Grid, seats []draft.Capacity, err error) {
	at := slices.IndexFunc(sheets, func(g Grid) bool { return lexicon.IsCapacityLabel(g.sheet) })
	var named []Grid
	for i, g := range sheets {
		_, namesSide := lexicon.SideOf(g.sheet)
		switch role := lexicon.RoleOf(g.sheet); {
		case role == lexicon.CouplesRole:
			return nil, nil, draft.Couples(g.at(0, 0))
		case role == lexicon.LowerQuotaRole:
			return nil, nil, g.at(0, 0).Errorf("this sheet gives lower quotas, and lower quotas are not supported")
		case namesSide && i != at:
			named = append(named, g)
		}
	}
	if at < 0 && len(sheets) == 3 {
		// Beside two sheets that are named as sides, the third holds capacities only if it looks like it.
		other := slices.IndexFunc(sheets, func(g Grid) bool { _, namesSide := lexicon.SideOf(g.sheet); return !namesSide })
		if len(named) != 2 {
			at = 2
		} else if _, err := Capacities(sheets[other]); err == nil {
			at = other
		}
	}
	if at >= 0 {
		if seats, err = Capacities(sheets[at]); err != nil {
			return nil, nil, err
		}
		sheets = slices.Delete(sheets, at, at+1)
	}
	if len(sheets) > 2 && len(named) == 2 {
		sheets = named
		r.Warnf(s.At(1), "the sides are the sheets %s and %s; other sheets of lists were ignored", message.Quote(named[0].sheet), message.Quote(named[1].sheet))
	}
	if len(sheets) != 2 {
		return nil, nil, s.At(1).Errorf("a workbook needs a sheet for each side and at most one of capacities; name them left, right and capacities")
	}
	if lexicon.RightComesFirst(sheets[0].sheet, sheets[1].sheet) {
		slices.Reverse(sheets)
	}
	return sheets, seats, nil
}

// dropBlanks removes the entries such as NA that pad a list, unless an agent has that name.
func dropBlanks(agents, others []draft.ListedAgent) {
	names := make(map[string]bool)
	for _, other := range others {
		names[other.Name] = true
	}
	for a := range agents {
		agents[a].Choices = slices.DeleteFunc(agents[a].Choices, func(c draft.ListedChoice) bool { return lexicon.IsBlank(c.Name) && !names[c.Name] })
	}
}

// refuseUnsupported reports the first lower quota and the first couple in the columns that are headed so.
func refuseUnsupported(body Grid, header []string, names int, found *source.Problems) {
	for j, label := range header {
		role := lexicon.RoleOf(label)
		if role != lexicon.LowerQuotaRole && role != lexicon.CouplesRole {
			continue
		}
		for i := range body.rows {
			if cell := body.cell(i, j); lexicon.IsNothing(cell) {
				continue
			} else if role == lexicon.CouplesRole {
				found.Add(draft.Couples(body.at(i, j)))
			} else {
				found.Add(draft.LowerQuota(body.at(i, j), body.cell(i, names), cell))
			}
			break
		}
	}
}

// inLabelOrder sorts the columns of choices by the numbers in their labels, if each has one of its own.
func inLabelOrder(columns []int, header []string) []int {
	number, taken := make(map[int]int), make(map[int]bool)
	for _, j := range columns {
		if j >= len(header) {
			return columns
		}
		n := lexicon.NumberInLabel(header[j])
		if n < 0 || taken[n] {
			return columns
		}
		number[j], taken[n] = n, true
	}
	return slices.SortedFunc(slices.Values(columns), func(a, b int) int { return number[a] - number[b] })
}

// OnlyGrid returns a file's table, or a workbook's first.
func OnlyGrid(r *source.Reader, s *source.File) (Grid, error) {
	grids, err := readGrids(r, s)
	if err != nil {
		return Grid{}, err
	}
	if len(grids) > 1 {
		r.Warnf(s.At(1), "only the first sheet, %s, was read", message.Quote(grids[0].sheet))
	}
	return grids[0], nil
}

// readGrids returns the tables of a file: one, or a workbook's visible sheets that have content.
func readGrids(r *source.Reader, s *source.File) ([]Grid, error) {
	var grids []Grid
	var err error
	if s.IsWorkbook() {
		grids, err = sheets(r, s)
	} else {
		grids, err = delimited(s)
	}
	if grids = slices.DeleteFunc(grids, func(g Grid) bool { return len(g.rows) == 0 }); err == nil && len(grids) == 0 {
		err = s.At(1).Errorf("the table is empty")
	}
	for i := range grids {
		grids[i].dropEmptyColumns()
	}
	return grids, err
}
