package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
)

var (
	ordinalCell     = lexicon.Pattern(`^(?i)(?:choice |rank )?(\d+)(?:st|nd|rd|th|\.)?(?: choice| preference)?$`)
	maybeThousands  = lexicon.Pattern(`^[1-9]\d{0,2},\d{3}$`)
	bracketedOption = lexicon.Pattern(`\[([^\]]+)\]$`)
)

// number reads a cell of a matrix, with a decimal point or a decimal comma.
func (g Grid) number(cell string) (value float64, ok bool) {
	if lexicon.IsBlank(cell) {
		return math.NaN(), true
	}
	if strings.Contains(cell, ",") {
		if g.commas && maybeThousands().MatchString(cell) {
			return 0, false
		}
		cell = strings.Replace(cell, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(strings.Replace(cell, "−", "-", 1), 64)
	if err != nil {
		if found := ordinalCell().FindStringSubmatch(cell); found != nil {
			value, err = strconv.ParseFloat(found[1], 64)
		}
	}
	return value, err == nil && !math.IsInf(value, 0)
}

func (g Grid) isNumber(cell string) bool {
	value, ok := g.number(cell)
	return ok && !math.IsNaN(value)
}

// withoutTitle drops the first rows while they have a single cell, in the first column.
func withoutTitle(g Grid) Grid {
	for len(g.rows) > 1 && len(g.rows[0]) == 1 && !g.isNumber(g.rows[0][0]) && g.width() > 1 {
		g = g.from(1)
	}
	return g
}

// looksLikeMatrix reports whether a table has numbers only, under a header of the names along an edge of the other.
func looksLikeMatrix(g, other Grid) bool {
	g, other = withoutTitle(g), withoutTitle(other)
	isLabel := func(cell string) bool { return !lexicon.IsDigits(cell) && lexicon.RoleOf(cell) == lexicon.ChoiceRole }
	if len(g.rows) < 2 || len(g.rows[0]) < 2 || g.isNumber(g.cell(0, 0)) {
		return false
	}
	if labelsChoices := slices.ContainsFunc(g.rows[0][1:], isLabel) || isLabel(g.cell(len(g.rows)-1, 0)); labelsChoices {
		return false
	}
	numbers := 0
	for _, row := range g.rows[1:] {
		for _, cell := range row[1:] {
			if _, ok := g.number(cell); !ok {
				return false
			}
			numbers++
		}
	}
	top := slices.DeleteFunc(slices.Clone(g.rows[0][1:]), lexicon.IsCapacityLabel)
	var edge []string
	for i := 1; i < len(other.rows); i++ {
		edge = append(edge, other.cell(i, 0))
	}
	// Two tables of lists may both be headed 1, 2, 3, but rarely have equally many rows.
	sharesTop := sameNames(top, other.rows[0][1:]) && (!countsUp(top) || len(g.rows) == len(other.rows))
	return numbers > 0 && (sameNames(top, edge) || sharesTop)
}

// overlap counts the names that two lists share, less those that only one has.
func overlap(a, b []string) int {
	inA := make(map[string]bool, len(a))
	for _, name := range a {
		inA[lexicon.Fold(name)] = true
	}
	shared := 0
	for _, name := range b {
		if inA[lexicon.Fold(name)] {
			shared++
		}
	}
	return 3*shared - len(a) - len(b)
}

func sameNames(a, b []string) bool { return len(a) == len(b) && overlap(a, b) == len(a) }

// readMatrix reads a matrix with labels along its top and down one column, or one of bare numbers.
func readMatrix(r *source.Reader, g Grid, other vocabulary, found *source.Problems) *draft.Matrix {
	g, footers := withoutTitle(g).withoutFooters(other.has)
	r.Warnings = append(r.Warnings, footers...)
	m, names := &draft.Matrix{}, -1
	columns := make([]int, g.width())
	for j := range columns {
		columns[j] = j
	}
	whole := g
	if !g.isNumber(g.cell(0, 0)) {
		names, columns = matrixColumns(r, g, other, found)
		g = g.from(1)
	}
	for _, j := range columns {
		label := strconv.Itoa(j + 1)
		if names >= 0 {
			label = optionOf(whole.cell(0, j), other)
		}
		m.Labels[draft.ByColumn], m.Places[draft.ByColumn] = append(m.Labels[draft.ByColumn], label), append(m.Places[draft.ByColumn], whole.at(0, j))
	}
	capacities := slices.IndexFunc(whole.rows[0], func(label string) bool { return !other.has(label) && lexicon.IsCapacityLabel(label) })
	for i := range g.rows {
		label := strconv.Itoa(i + 1)
		if names >= 0 {
			label = g.cell(i, names)
		}
		if !other.has(label) && lexicon.IsCapacityLabel(label) {
			for k, j := range columns {
				name, at := m.Labels[draft.ByColumn][k], g.at(i, j)
				m.Seats = append(m.Seats, draft.Capacity{Name: name, At: at, Capacity: draft.CapacityOf(at, name, g.cell(i, j), found)})
			}
			continue
		}
		if capacities >= 0 {
			m.Seats = append(m.Seats, draft.Capacity{Name: label, At: g.at(i, 0), Capacity: draft.CapacityOf(g.at(i, 0), label, g.cell(i, capacities), found)})
		}
		row := make([]float64, len(columns))
		for k, j := range columns {
			var ok bool
			if row[k], ok = g.number(g.cell(i, j)); !ok {
				found.Add(g.at(i, j).Errorf("%s, under %s, is not a plain number", message.Quote(g.cell(i, j)), message.Quote(m.Labels[draft.ByColumn][k])))
			}
		}
		m.Labels[draft.ByRow], m.Places[draft.ByRow], m.Values = append(m.Labels[draft.ByRow], label), append(m.Places[draft.ByRow], g.at(i, 0)), append(m.Values, row)
	}
	return m
}

// optionOf takes the name out of a form's label such as "Rank the hospitals [City]".
func optionOf(label string, other vocabulary) string {
	if found := bracketedOption().FindStringSubmatch(label); found != nil && !other.has(label) {
		return found[1]
	}
	return label
}

// matrixColumns finds the column of names and those of numbers, which a form's export has other columns beside.
func matrixColumns(r *source.Reader, g Grid, other vocabulary, found *source.Problems) (names int, columns []int) {
	header, body := g.rows[0], g.from(1)
	known := func(j int) bool { return g.cell(0, j) != "" && other.has(optionOf(g.cell(0, j), other)) }
	count := func(j int, test func(string) bool) (n int) {
		for i := range body.rows {
			if test(body.cell(i, j)) {
				n++
			}
		}
		return n
	}
	for j := 1; j < g.width(); j++ {
		if !known(j) && count(j, body.isNumber) == 0 && count(j, other.has) > count(names, other.has) {
			names = j
		}
	}
	var ignored []string
	var unsupported []string
	for j := range g.width() {
		role := lexicon.RoleOf(g.cell(0, j))
		unsupported = append(unsupported, "")
		pastRowNumbers := j > names || len(columns) > 0
		switch {
		case j == names || !known(j) && role == lexicon.CapacityRole:
		case !known(j) && (role == lexicon.LowerQuotaRole || role == lexicon.CouplesRole):
			unsupported[j] = header[j]
		case known(j) || pastRowNumbers && count(j, body.isNumber) > 0:
			columns = append(columns, j)
		default:
			ignored = append(ignored, message.Quote(g.cell(0, j)))
		}
	}
	if refuseUnsupported(body, unsupported, names, found); len(ignored) > 0 {
		r.Warnf(g.at(0, 0), "ignored %s: %s", message.Counted(len(ignored), "column"), strings.Join(ignored, ", "))
	}
	return names, columns
}
