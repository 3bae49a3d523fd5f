package formats

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/robsat/robsat/internal/message"
)

var (
	dznComment    = pattern(`(?s)%[^\n]*|/\*.*?\*/`)
	dznAssignment = pattern(`(\w+)\s*=\s*([^;]*)`)
	dznArray2D    = pattern(`(?s)^array2d\s*\(.*?\[(.*)\]\s*\)$`)
)

// dznMarket reads the data of MiniZinc's stable-marriage model, in which entry [a, x] is the rank that a gives x.
func (r *reader) dznMarket(sources []*source) (*draft, error) {
	s := sources[0]
	if len(sources) > 1 {
		return nil, s.at(1).errorf("MiniZinc data holds both sides: give it as the one market file")
	}
	data := dznComment().ReplaceAllFunc(s.data, func(comment []byte) []byte {
		return bytes.Repeat([]byte("\n"), bytes.Count(comment, []byte("\n")))
	})
	var both [2]*matrix
	size, line, counted := -1, 1, 0
	values := make(map[string]node)
	for _, found := range dznAssignment().FindAllSubmatchIndex(data, -1) {
		line, counted = line+bytes.Count(data[counted:found[4]], []byte("\n")), found[4]
		name, value := string(data[found[2]:found[3]]), node{at: s.at(line), text: strings.TrimSpace(string(data[found[4]:found[5]]))}
		if _, again := values[name]; again {
			return nil, value.at.errorf("%s is given twice", message.Quote(name))
		}
		switch values[name] = value; {
		case roleOf(name) == couplesRole:
			return nil, couples(value.at)
		case name == "n":
			if size, _ = wholeNumber(value.text); size == 0 {
				return nil, value.at.errorf("n is %s, not a number of agents", message.Quote(value.text))
			}
		case name != "rankMen" && name != "rankWomen":
			return nil, value.at.errorf("%s is not part of the stable-marriage data, which has n, rankMen and rankWomen", message.Quote(name))
		}
	}
	for side, name := range []string{"rankMen", "rankWomen"} {
		value, ok := values[name]
		if !ok {
			return nil, s.at(line).errorf("%s is missing", name)
		}
		var err error
		if both[side], err = dznMatrix(value, size); err != nil {
			return nil, err
		}
	}
	return fromMatrices(both, [2]int{byRow, byRow}, false)
}

// dznMatrix reads [| 1, 2 | 2, 1 |] or array2d(…, [1, 2, 2, 1]). The size is n, or -1 if that is not given.
func dznMatrix(value node, size int) (*matrix, error) {
	var rows []string
	if flat := dznArray2D().FindStringSubmatch(value.text); flat != nil && size > 0 {
		cells := strings.Split(strings.TrimRight(flat[1], ", \t\r\n"), ",")
		for ; len(cells) > 0; cells = cells[min(size, len(cells)):] {
			rows = append(rows, strings.Join(cells[:min(size, len(cells))], ","))
		}
	} else if len(value.text) >= 4 && strings.HasPrefix(value.text, "[|") && strings.HasSuffix(value.text, "|]") {
		rows = strings.Split(value.text[2:len(value.text)-2], "|")
	} else {
		return nil, value.at.errorf("%s is not a whole matrix such as [| 1, 2 | 2, 1 |]", message.Quote(value.text))
	}
	m, at := &matrix{}, value.at
	for i, text := range rows {
		here := place{at.file, at.line + strings.Count(text[:len(text)-len(strings.TrimLeft(text, " \t\r\n"))], "\n")}
		at.line += strings.Count(text, "\n")
		var row []float64
		for cell := range strings.SplitSeq(strings.TrimRight(text, ", \t\r\n"), ",") {
			rank, ok := wholeNumber(strings.TrimSpace(cell))
			if !ok {
				return nil, here.errorf("%s is not a rank", message.Quote(strings.TrimSpace(cell)))
			}
			row = append(row, float64(rank))
		}
		if i > 0 && len(row) != len(m.values[0]) || size > 0 && (len(row) != size || len(rows) != size) {
			return nil, here.errorf("this row of %d ranks, one of %d rows, does not fit n or the other rows", len(row), len(rows))
		}
		m.values, m.labels[byRow], m.places[byRow] = append(m.values, row), append(m.labels[byRow], strconv.Itoa(i+1)), append(m.places[byRow], here)
	}
	for j := range m.values[0] {
		m.labels[byColumn], m.places[byColumn] = append(m.labels[byColumn], strconv.Itoa(j+1)), append(m.places[byColumn], value.at)
	}
	return m, nil
}
