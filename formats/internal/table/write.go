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

// The further sheets of a workbook with details.
const (
	byRightSheet      = "by right agent"
	bySupervisorSheet = "by supervisor"
)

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

// infoPrefix marks a column that a saved market only carries along, whatever the rest of its label says.
const infoPrefix = "info: "

// Write writes a market as one table.
func Write(w io.Writer, m *market.Market, about draft.About, format string) error {
	const capacities = 2
	return write(w, format, grid.Sheet{Name: "market", Rows: marketRows(m, about, escaper(format)), Numeric: func(j int) bool { return j == capacities }})
}

// marketRows yields the header, and then a row for each agent and supervisor.
func marketRows(m *market.Market, about draft.About, spell func(string) string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		header := marketHeader(m)
		width := len(header)
		for _, label := range about.Labels {
			header = append(header, spell(infoPrefix+label))
		}
		if !yield(header) {
			return
		}
		w := rowWriter{m, spell, draft.Spelled(m, spell), draft.Spelled(m, lexicon.Quote)}
		for side := market.Left; side <= market.Right; side++ {
			word := sideWord(side, about.Nouns)
			for a, name := range w.names[side] {
				row := w.row([]string{word, name, strconv.Itoa(m.Capacity(side, a))}, draft.SupervisorName(m, side, a), draft.OwnTiers(m, side, a), side.Other())
				if side == market.Left && len(about.Labels) > 0 {
					row = slices.Concat(row, make([]string, width-len(row)), spelled(about.Cells[a], spell))
				}
				if !yield(row) {
					return
				}
			}
		}
		for _, v := range m.Supervisors() {
			if !yield(w.row([]string{supervisorWord, spell(v.Name), draft.LimitCell(v)}, "", draft.SupervisorsTiers(m, v), market.Left)) {
				return
			}
		}
	}
}

type rowWriter struct {
	*market.Market
	spell         func(string) string
	names, tokens [2][]string // as a cell of their own, and within a tie
}

// row completes a row with a supervisor, if the market has any, and a list of one side's agents.
func (w rowWriter) row(row []string, supervisor string, tiers iter.Seq[[]int32], listed market.Side) []string {
	if w.Supervisors() != nil {
		row = append(row, spelled([]string{supervisor}, w.spell)...)
	}
	for tier := range tiers {
		if len(tier) == 1 {
			row = append(row, w.names[listed][tier[0]])
		} else {
			row = append(row, tieCell(w.Market, listed, tier, w.tokens[listed]))
		}
	}
	return row
}

// sideWord returns the files' word for a side, if it reads back as that side.
func sideWord(side market.Side, nouns [2]string) string {
	if named, ok := lexicon.SideOf(nouns[side]); ok && named == side {
		return nouns[side]
	}
	return side.String()
}

func spelled(cells []string, spell func(string) string) []string {
	all := make([]string, len(cells))
	for j, cell := range cells {
		if cell != "" {
			all[j] = spell(cell)
		}
	}
	return all
}

func marketHeader(m *market.Market) []string {
	header := []string{"side", "name", "capacity"}
	if m.Supervisors() != nil {
		header = append(header, supervisorWord)
	}
	fixed := len(header)
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			n := 0
			for range m.Tiers(side, a) {
				n++
				if n > len(header)-fixed {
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
