package formats

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// matrix is a table of ranks or scores. Along one of its two axes lie the agents whose opinions it holds.
type matrix struct {
	labels [2][]string // of the rows, and of the columns
	places [2][]place
	values [][]float64 // NaN where a pair is unacceptable
	seats  []seatCount // from a column of capacities
}

const (
	byRow    = 0
	byColumn = 1
)

func (m *matrix) value(axis, agent, other int) float64 {
	if axis == byColumn {
		agent, other = other, agent
	}
	return m.values[agent][other]
}

var (
	ordinalCell     = pattern(`^(?i)(?:choice |rank )?(\d+)(?:st|nd|rd|th|\.)?(?: choice| preference)?$`)
	maybeThousands  = pattern(`^[1-9]\d{0,2},\d{3}$`)
	bracketedOption = pattern(`\[([^\]]+)\]$`)
)

// number reads a cell of a matrix, with a decimal point or a decimal comma.
func (g grid) number(cell string) (value float64, ok bool) {
	if isBlank(cell) {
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

func (g grid) isNumber(cell string) bool {
	value, ok := g.number(cell)
	return ok && !math.IsNaN(value)
}

// withoutTitle drops the first rows while they have a single cell, in the first column.
func withoutTitle(g grid) grid {
	for len(g.rows) > 1 && len(g.rows[0]) == 1 && !g.isNumber(g.rows[0][0]) && g.width() > 1 {
		g = g.from(1)
	}
	return g
}

// looksLikeMatrix reports whether a table has numbers only, under a header of the names along an edge of the other.
func looksLikeMatrix(g, other grid) bool {
	g, other = withoutTitle(g), withoutTitle(other)
	isLabel := func(cell string) bool { return !isDigits(cell) && roleOf(cell) == choiceRole }
	if len(g.rows) < 2 || len(g.rows[0]) < 2 || g.isNumber(g.cell(0, 0)) || slices.ContainsFunc(g.rows[0][1:], isLabel) ||
		isLabel(g.cell(len(g.rows)-1, 0)) {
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
	top := slices.DeleteFunc(slices.Clone(g.rows[0][1:]), isCapacityLabel)
	var edge []string
	for i := 1; i < len(other.rows); i++ {
		edge = append(edge, other.cell(i, 0))
	}
	return numbers > 0 && (sameNames(top, edge) || sameNames(top, other.rows[0][1:]) && (!countsUp(top) || len(g.rows) == len(other.rows)))
}

// overlap counts the names that two lists share, less those that only one has.
func overlap(a, b []string) int {
	inA := make(map[string]bool, len(a))
	for _, name := range a {
		inA[fold(name)] = true
	}
	shared := 0
	for _, name := range b {
		if inA[fold(name)] {
			shared++
		}
	}
	return 3*shared - len(a) - len(b)
}

func sameNames(a, b []string) bool { return len(a) == len(b) && overlap(a, b) == len(a) }

// readMatrix reads a matrix with labels along its top and down one column, or one of bare numbers.
func (r *reader) readMatrix(g grid, other vocabulary, found *problems) *matrix {
	g, footers := withoutTitle(g).withoutFooters(other.has)
	r.warnings = append(r.warnings, footers...)
	m, names := &matrix{}, -1
	columns := make([]int, g.width())
	for j := range columns {
		columns[j] = j
	}
	whole := g
	if !g.isNumber(g.cell(0, 0)) {
		names, columns = r.matrixColumns(g, other, found)
		g = g.from(1)
	}
	for _, j := range columns {
		label := strconv.Itoa(j + 1)
		if names >= 0 {
			label = optionOf(whole.cell(0, j), other)
		}
		m.labels[byColumn], m.places[byColumn] = append(m.labels[byColumn], label), append(m.places[byColumn], whole.at(0, j))
	}
	capacities := slices.IndexFunc(whole.rows[0], func(label string) bool { return !other.has(label) && isCapacityLabel(label) })
	for i := range g.rows {
		label := strconv.Itoa(i + 1)
		if names >= 0 {
			label = g.cell(i, names)
		}
		if !other.has(label) && isCapacityLabel(label) {
			for k, j := range columns {
				m.seats = append(m.seats, seatCount{name: m.labels[byColumn][k], at: g.at(i, j), capacity: capacityOf(g.at(i, j), m.labels[byColumn][k], g.cell(i, j), found)})
			}
			continue
		}
		if capacities >= 0 {
			m.seats = append(m.seats, seatCount{name: label, at: g.at(i, 0), capacity: capacityOf(g.at(i, 0), label, g.cell(i, capacities), found)})
		}
		row := make([]float64, len(columns))
		for k, j := range columns {
			var ok bool
			if row[k], ok = g.number(g.cell(i, j)); !ok {
				found.add(g.at(i, j).errorf("%s, under %s, is not a plain number", message.Quote(g.cell(i, j)), message.Quote(m.labels[byColumn][k])))
			}
		}
		m.labels[byRow], m.places[byRow], m.values = append(m.labels[byRow], label), append(m.places[byRow], g.at(i, 0)), append(m.values, row)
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
func (r *reader) matrixColumns(g grid, other vocabulary, found *problems) (names int, columns []int) {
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
		role := roleOf(g.cell(0, j))
		unsupported = append(unsupported, "")
		switch {
		case j == names || !known(j) && role == capacityRole:
		case !known(j) && (role == lowerQuotaRole || role == couplesRole):
			unsupported[j] = header[j]
		case known(j) || count(j, body.isNumber) > 0 && (j > names || len(columns) > 0):
			columns = append(columns, j)
		default:
			ignored = append(ignored, message.Quote(g.cell(0, j)))
		}
	}
	if refuseUnsupported(body, unsupported, names, found); len(ignored) > 0 {
		r.warnf(g.at(0, 0), "ignored %s: %s", message.Counted(len(ignored), "column"), strings.Join(ignored, ", "))
	}
	return names, columns
}

// agents sorts each agent's partners by their numbers. Equal numbers are ties, in the order of the file.
func (m *matrix) agents(axis int, higherIsBetter bool) []listedAgent {
	agents := make([]listedAgent, len(m.labels[axis]))
	for a, name := range m.labels[axis] {
		var order []int
		for other := range m.labels[1-axis] {
			if !math.IsNaN(m.value(axis, a, other)) {
				order = append(order, other)
			}
		}
		slices.SortStableFunc(order, func(x, y int) int {
			if higherIsBetter {
				x, y = y, x
			}
			return cmp.Compare(m.value(axis, a, x), m.value(axis, a, y))
		})
		agents[a] = listedAgent{name: name, at: m.places[axis][a], capacity: unstated}
		for i, other := range order {
			tied := i > 0 && m.value(axis, a, other) == m.value(axis, a, order[i-1])
			agents[a].choices = append(agents[a].choices, listedChoice{m.labels[1-axis][other], m.places[1-axis][other].line, tied})
		}
	}
	return agents
}

// checkRanks refuses a 0 that could mean either "best" or "unacceptable". It is a rank only if everyone has just one.
func (m *matrix) checkRanks(axis int, found *problems) {
	var zeros []int
	for a := range m.labels[axis] {
		count := 0
		for other := range m.labels[1-axis] {
			if value := m.value(axis, a, other); value == 0 {
				count++
			} else if value < 0 {
				found.add(m.places[axis][a].errorf("%s gives the rank %v: leave the cell empty for an unacceptable partner", message.Quote(m.labels[axis][a]), value))
			}
		}
		zeros = append(zeros, count)
	}
	if a := slices.IndexFunc(zeros, func(n int) bool { return n > 0 }); a >= 0 && (slices.Min(zeros) != 1 || slices.Max(zeros) != 1) {
		found.add(m.places[axis][a].errorf("%s gives the rank 0: count ranks from 1, and leave the cell empty for an unacceptable partner", message.Quote(m.labels[axis][a])))
	}
}

// fromMatrices resolves two matrices, given the axis along which each has its own side.
func fromMatrices(both [2]*matrix, axes [2]int, higherIsBetter bool) (*draft, error) {
	var found problems
	var sides [2][]listedAgent
	for side, m := range both {
		if !higherIsBetter {
			m.checkRanks(axes[side], &found)
		}
		newDirectory(0, m.labels[1-axes[side]], func(_, again int) {
			found.add(m.places[1-axes[side]][again].errorf("%s is given twice", message.Quote(m.labels[1-axes[side]][again])))
		})
		sides[side] = m.agents(axes[side], higherIsBetter)
	}
	d, lookups := resolve(sides)
	if found.merge(lookups.problems); found.count > 0 {
		return nil, found.err()
	}
	for i := range both[market.Left].seats {
		both[market.Left].seats[i].left = d.directory[market.Left].has(both[market.Left].seats[i].name) && len(both[market.Left].seats) == len(d.sides[market.Left])
	}
	return d, d.seat(slices.Concat(both[market.Left].seats, both[market.Right].seats))
}
