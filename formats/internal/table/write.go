package table

import (
	"io"
	"iter"
	"slices"
	"strconv"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/grid"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/market"
)

// byRightSheet is the second sheet of a workbook with details.
const byRightSheet = "by right agent"

func escaper(format string) func(string) string {
	if format == source.XLSX {
		return grid.EscapeInWorkbook
	}
	return grid.Escape
}

// write writes sheets as a workbook, or the first as CSV or TSV.
func write(w io.Writer, format string, sheets ...grid.Sheet) error {
	switch format {
	case source.XLSX:
		return grid.WriteWorkbook(w, sheets...)
	case source.TSV:
		return grid.WriteDelimited(w, sheets[0].Rows, '\t')
	}
	return grid.WriteDelimited(w, sheets[0].Rows, ',')
}

// Write writes a market as one table.
func Write(w io.Writer, m *market.Market, format string) error {
	const capacities = 2
	return write(w, format, grid.Sheet{Name: "market", Rows: marketRows(m, escaper(format)), Numeric: func(j int) bool { return j == capacities }})
}

// marketRows yields the header, and then a row for each agent.
func marketRows(m *market.Market, spell func(string) string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		if !yield(marketHeader(m)) {
			return
		}
		names, tokens := draft.Spelled(m, spell), draft.Spelled(m, lexicon.Quote)
		for side := market.Left; side <= market.Right; side++ {
			for a, name := range names[side] {
				row := []string{side.String(), name, strconv.Itoa(m.Capacity(side, a))}
				for tier := range m.Tiers(side, a) {
					if len(tier) == 1 {
						row = append(row, names[side.Other()][tier[0]])
					} else {
						row = append(row, tieCell(m, side.Other(), tier, tokens[side.Other()]))
					}
				}
				if !yield(row) {
					return
				}
			}
		}
	}
}

func marketHeader(m *market.Market) []string {
	header := []string{"side", "name", "capacity"}
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			n := 0
			for range m.Tiers(side, a) {
				if n++; n > len(header)-3 {
					header = append(header, "choice "+strconv.Itoa(n))
				}
			}
		}
	}
	return header
}

// tieCell writes a tie so that it is not also some agent's name.
func tieCell(m *market.Market, side market.Side, tier []int32, tokens []string) string {
	for open := "("; ; open += " " {
		cell := draft.SpelledTie(tier, tokens, open, " ", ")")
		if _, taken := m.Find(side, cell); !taken {
			return cell
		}
	}
}

// WriteMatching writes the columns left and right.
func WriteMatching(w io.Writer, m *market.Market, matching market.Matching, format string) error {
	rows, spell := [][]string{{"left", "right"}}, escaper(format)
	for _, p := range matching {
		rows = append(rows, []string{spell(m.Name(market.Left, p.Left)), spell(m.Name(market.Right, p.Right))})
	}
	return write(w, format, grid.Sheet{Name: "matching", Rows: slices.Values(rows)})
}
