package table

import (
	"cmp"
	"io"
	"slices"
	"strconv"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/grid"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// Pairs goes by a header of "left" and "right", and otherwise by the two columns that have the most known names.
func Pairs(g grid.Grid, directories [2]*draft.Directory) (pairs []draft.ListedPair) {
	labelled := func(row []string, side market.Side) int {
		return slices.IndexFunc(row, func(label string) bool { return lexicon.Fold(label) == side.String() })
	}
	var columns [2]int
	if at := firstRow(g, func(row []string) bool {
		return labelled(row, market.Left) >= 0 && labelled(row, market.Right) >= 0
	}); at >= 0 {
		columns, g = [2]int{labelled(g.Row(at), market.Left), labelled(g.Row(at), market.Right)}, g.From(at+1)
	} else {
		columns = likeliestColumns(g, directories)
		for len(g.Rows) > 1 && !directories[0].Has(g.Cell(0, columns[0])) && !directories[1].Has(g.Cell(0, columns[1])) {
			if lexicon.RightComesFirst(g.Cell(0, columns[0]), g.Cell(0, columns[1])) {
				columns[0], columns[1] = columns[1], columns[0] // numbers fit either side, so only the labels tell
			}
			g = g.From(1)
		}
	}
	for i := range g.Rows {
		pair, absent := draft.ListedPair{At: g.At(i, 0)}, 0
		for side, j := range columns {
			if pair.Names[side] = g.Cell(i, j); lexicon.IsBlank(pair.Names[side]) && !directories[side].Has(pair.Names[side]) {
				absent = side + 1
			}
		}
		// A known agent without a partner is simply unmatched.
		if absent == 0 || !directories[2-absent].Has(pair.Names[2-absent]) && !lexicon.IsBlank(pair.Names[2-absent]) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func likeliestColumns(g grid.Grid, directories [2]*draft.Directory) [2]int {
	width := min(max(g.Width(), 2), 64)
	known := [2][]int{make([]int, width), make([]int, width)}
	for i, row := range g.Rows {
		for j := range min(len(row), width) {
			for side, d := range directories {
				if d.Has(g.Cell(i, j)) {
					known[side][j]++
				}
			}
		}
	}
	best := [2]int{0, 1}
	for left := range width {
		for right := range width {
			if left != right && known[0][left]+known[1][right] > known[0][best[0]]+known[1][best[1]] {
				best = [2]int{left, right}
			}
		}
	}
	return best
}

// WriteMatching writes the columns left and right.
func WriteMatching(w io.Writer, m *market.Market, matching market.Matching, format string) error {
	rows, spell := [][]string{{"left", "right"}}, escaper(format)
	for _, p := range matching {
		rows = append(rows, []string{spell(m.Name(market.Left, p.Left)), spell(m.Name(market.Right, p.Right))})
	}
	return write(w, format, grid.Sheet{Name: "matching", Rows: slices.Values(rows)})
}

// WriteDetails writes a matching with its ranks and its unmatched agents, and in a workbook again by right agent.
func WriteDetails(w io.Writer, d draft.Details, format string) error {
	spell := escaper(format)
	names := draft.Spelled(d.Market, spell)
	rows := [][]string{append([]string{"left", "right", "left_rank", "right_rank"}, spelled(d.Labels, spell)...)}
	for _, detail := range d.Rows {
		row := make([]string, 4+len(d.Labels))
		for side, agent := range detail.Agents {
			if agent >= 0 {
				row[side] = names[side][agent]
			}
			if detail.Ranks[side] > 0 {
				row[2+side] = strconv.Itoa(detail.Ranks[side])
			}
		}
		if left := detail.Agents[market.Left]; left >= 0 {
			copy(row[4:], spelled(d.Cells[left], spell))
		}
		rows = append(rows, row)
	}
	byRight := [][]string{{cmp.Or(d.Nouns[market.Right], "right"), "seats", "free seats", message.Plural(cmp.Or(d.Nouns[market.Left], "partner"))}}
	for right, partners := range d.Partners[market.Right] {
		row := []string{names[market.Right][right], strconv.Itoa(d.Market.Capacity(market.Right, right)), strconv.Itoa(d.Free(market.Right, right))}
		for _, partner := range partners {
			row = append(row, names[market.Left][partner.Agent])
		}
		byRight = append(byRight, row)
	}
	sheets := []grid.Sheet{
		{Name: "matching", Rows: slices.Values(rows), Numeric: func(j int) bool { return j == 2 || j == 3 }},
		{Name: byRightSheet, Rows: slices.Values(byRight), Numeric: func(j int) bool { return j == 1 || j == 2 }},
	}
	if d.Market.Supervisors() != nil {
		loads := [][]string{{supervisorWord, "load", "limit"}}
		for v, supervisor := range d.Market.Supervisors() {
			loads = append(loads, []string{spell(supervisor.Name), strconv.Itoa(d.Load(v)), draft.LimitCell(supervisor)})
		}
		sheets = append(sheets, grid.Sheet{Name: bySupervisorSheet, Rows: slices.Values(loads), Numeric: func(j int) bool { return j > 0 }})
	}
	return write(w, format, sheets...)
}
