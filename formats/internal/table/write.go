package table

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/market"
)

// Write writes a market as one table.
func Write(out io.Writer, m *market.Market) error {
	names, header := draft.Spelled(m, escapeCell), []string{"side", "name", "capacity"}
	for side := market.Left; side <= market.Right; side++ {
		for a := range names[side] {
			for n := len(header) - 2; n <= len(m.Choices(side, a)); n++ {
				header = append(header, "choice "+strconv.Itoa(n))
			}
		}
	}
	records := csv.NewWriter(out)
	_ = records.Write(header) // Error reports the first failure
	for side := market.Left; side <= market.Right; side++ {
		for a, name := range names[side] {
			row := []string{side.String(), name, strconv.Itoa(m.Capacity(side, a))}
			for _, choice := range m.Choices(side, a) {
				row = append(row, names[side.Other()][choice])
			}
			_ = records.Write(row)
		}
	}
	records.Flush()
	return records.Error()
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
