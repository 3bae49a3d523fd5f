package table

import (
	"encoding/csv"
	"io"
	"iter"
	"strconv"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/market"
)

// Write writes a market as one table.
func Write(out io.Writer, m *market.Market) error {
	records := csv.NewWriter(out)
	for row := range marketRows(m, escapeCell) {
		_ = records.Write(row) // Error reports the first failure
	}
	records.Flush()
	return records.Error()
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
	rows := [][]string{{"left", "right"}}
	for _, p := range matching {
		rows = append(rows, []string{m.Name(market.Left, p.Left), m.Name(market.Right, p.Right)})
	}
	if format == source.XLSX {
		return writeSheet(w, "matching", rows)
	}
	for _, row := range rows {
		for j, cell := range row {
			row[j] = escapeCell(cell)
		}
	}
	records := csv.NewWriter(w)
	if format == source.TSV {
		records.Comma = '\t'
	}
	return records.WriteAll(rows)
}
