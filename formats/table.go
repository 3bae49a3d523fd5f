package formats

import (
	"slices"
	"strings"

	"github.com/robsat/robsat/internal/message"
)

// tableMarket reads a market from tables: one for each side, perhaps one of capacities, or one that has both sides.
func (r *reader) tableMarket(sources []*source, seats []seatCount) (*draft, error) {
	var grids []grid
	var own []seatCount
	var err error
	if len(sources) == 1 {
		if grids, err = r.grids(sources[0]); err != nil {
			return nil, err
		}
		if len(grids) == 1 {
			return r.bothSides(grids[0])
		}
		if grids, own, err = r.sortSheets(sources[0], grids); err != nil {
			return nil, err
		}
	} else {
		for _, s := range sources {
			g, err := r.onlyGrid(s)
			if err != nil {
				return nil, err
			}
			grids = append(grids, g)
		}
	}
	var d *draft
	if seats = append(slices.Clip(seats), own...); r.Format == fmtRanks || r.Format == fmtScores {
		d, err = r.matrixMarket([2]grid(grids), seats)
	} else {
		d, err = r.listsMarket([2]grid(grids), len(seats) > 0)
	}
	if err != nil {
		return nil, err
	}
	return d, d.seat(own)
}

// sortSheets tells a workbook's sides from its capacities, by the names of the sheets and otherwise by their order.
func (r *reader) sortSheets(s *source, sheets []grid) (sides []grid, seats []seatCount, err error) {
	at := slices.IndexFunc(sheets, func(g grid) bool { return isCapacityLabel(g.sheet) })
	var named []grid
	for i, g := range sheets {
		_, namesSide := sideOf(g.sheet)
		switch role := roleOf(g.sheet); {
		case role == couplesRole:
			return nil, nil, couples(g.at(0, 0))
		case role == lowerQuotaRole:
			return nil, nil, g.at(0, 0).errorf("this sheet gives lower quotas, and lower quotas are not supported")
		case namesSide && i != at:
			named = append(named, g)
		}
	}
	if at < 0 && len(sheets) == 3 {
		// Beside two sheets that are named as sides, the third holds capacities only if it looks like it.
		other := slices.IndexFunc(sheets, func(g grid) bool { _, namesSide := sideOf(g.sheet); return !namesSide })
		if len(named) != 2 {
			at = 2
		} else if _, err := seatsOfGrid(sheets[other]); err == nil {
			at = other
		}
	}
	if at >= 0 {
		if seats, err = seatsOfGrid(sheets[at]); err != nil {
			return nil, nil, err
		}
		sheets = slices.Delete(sheets, at, at+1)
	}
	if len(sheets) > 2 && len(named) == 2 {
		sheets = named
		r.warnf(s.at(1), "the sides are the sheets %s and %s; other sheets of lists were ignored", message.Quote(named[0].sheet), message.Quote(named[1].sheet))
	}
	if len(sheets) != 2 {
		return nil, nil, s.at(1).errorf("a workbook needs a sheet for each side and at most one of capacities; name them left, right and capacities")
	}
	if rightComesFirst(sheets[0].sheet, sheets[1].sheet) {
		slices.Reverse(sheets)
	}
	return sheets, seats, nil
}

// dropBlanks removes the entries such as NA that pad a list, unless an agent has that name.
func dropBlanks(agents, others []listedAgent) {
	names := make(map[string]bool)
	for _, other := range others {
		names[other.name] = true
	}
	for a := range agents {
		agents[a].choices = slices.DeleteFunc(agents[a].choices, func(c listedChoice) bool { return isBlank(c.name) && !names[c.name] })
	}
}

// refuseUnsupported reports the first lower quota and the first couple in the columns that are headed so.
func refuseUnsupported(body grid, header []string, names int, found *problems) {
	for j, label := range header {
		role := roleOf(label)
		if role != lowerQuotaRole && role != couplesRole {
			continue
		}
		for i := range body.rows {
			if cell := body.cell(i, j); isNothing(cell) {
				continue
			} else if role == couplesRole {
				found.add(couples(body.at(i, j)))
			} else {
				found.add(lowerQuota(body.at(i, j), body.cell(i, names), cell))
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
		n := numberInLabel(header[j])
		if n < 0 || taken[n] {
			return columns
		}
		number[j], taken[n] = n, true
	}
	return slices.SortedFunc(slices.Values(columns), func(a, b int) int { return number[a] - number[b] })
}

// numberInLabel returns the first number or ordinal in a label, or -1.
func numberInLabel(label string) int {
	for word := range strings.FieldsSeq(words(label)) {
		if n, ok := wholeNumber(word); ok {
			return n
		}
		if i := slices.Index(ordinalWords, word); i >= 0 {
			return i + 1
		}
	}
	return -1
}
