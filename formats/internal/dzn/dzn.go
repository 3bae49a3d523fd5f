// Package dzn reads the data of MiniZinc's stable-marriage model.
package dzn

import (
	"bytes"
	"strconv"
	"strings"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
)

var (
	dznComment    = lexicon.Pattern(`(?s)%[^\n]*|/\*.*?\*/`)
	dznAssignment = lexicon.Pattern(`(\w+)\s*=\s*([^;]*)`)
	dznArray2D    = lexicon.Pattern(`(?s)^array2d\s*\(.*?\[(.*)\]\s*\)$`)
)

// assigned is the text after an equals sign.
type assigned struct {
	at   source.Place
	text string
}

// Read reads the data of MiniZinc's stable-marriage model, in which entry [a, x] is the rank that a gives x.
func Read(sources []*source.File) (*draft.Draft, error) {
	s := sources[0]
	if len(sources) > 1 {
		return nil, s.At(1).Errorf("MiniZinc data holds both sides: give it as the one market file")
	}
	data := dznComment().ReplaceAllFunc(s.Data, func(comment []byte) []byte {
		return bytes.Repeat([]byte("\n"), bytes.Count(comment, []byte("\n")))
	})
	var both [2]*draft.Matrix
	size, line, counted := -1, 1, 0
	values := make(map[string]assigned)
	for _, found := range dznAssignment().FindAllSubmatchIndex(data, -1) {
		line, counted = line+bytes.Count(data[counted:found[4]], []byte("\n")), found[4]
		name, value := string(data[found[2]:found[3]]), assigned{at: s.At(line), text: strings.TrimSpace(string(data[found[4]:found[5]]))}
		if _, again := values[name]; again {
			return nil, value.at.Errorf("%s is given twice", message.Quote(name))
		}
		switch values[name] = value; {
		case lexicon.RoleOf(name) == lexicon.CouplesRole:
			return nil, draft.Couples(value.at)
		case name == "n":
			if size, _ = lexicon.WholeNumber(value.text); size == 0 {
				return nil, value.at.Errorf("n is %s, not a number of agents", message.Quote(value.text))
			}
		case name != "rankMen" && name != "rankWomen":
			return nil, value.at.Errorf("%s is not part of the stable-marriage data, which has n, rankMen and rankWomen", message.Quote(name))
		}
	}
	for side, name := range []string{"rankMen", "rankWomen"} {
		value, ok := values[name]
		if !ok {
			return nil, s.At(line).Errorf("%s is missing", name)
		}
		var err error
		if both[side], err = dznMatrix(value, size); err != nil {
			return nil, err
		}
	}
	return draft.FromMatrices(both, [2]int{draft.ByRow, draft.ByRow}, false)
}

// dznMatrix reads [| 1, 2 | 2, 1 |] or array2d(…, [1, 2, 2, 1]). The size is n, or -1 if that is not given.
func dznMatrix(value assigned, size int) (*draft.Matrix, error) {
	var rows []string
	if flat := dznArray2D().FindStringSubmatch(value.text); flat != nil && size > 0 {
		cells := strings.Split(strings.TrimRight(flat[1], ", \t\r\n"), ",")
		for ; len(cells) > 0; cells = cells[min(size, len(cells)):] {
			rows = append(rows, strings.Join(cells[:min(size, len(cells))], ","))
		}
	} else if len(value.text) >= 4 && strings.HasPrefix(value.text, "[|") && strings.HasSuffix(value.text, "|]") {
		rows = strings.Split(value.text[2:len(value.text)-2], "|")
	} else {
		return nil, value.at.Errorf("%s is not a whole matrix such as [| 1, 2 | 2, 1 |]", message.Quote(value.text))
	}
	m, at := &draft.Matrix{}, value.at
	for i, text := range rows {
		here := source.Place{File: at.File, Line: at.Line + strings.Count(text[:len(text)-len(strings.TrimLeft(text, " \t\r\n"))], "\n")}
		at.Line += strings.Count(text, "\n")
		var row []float64
		for cell := range strings.SplitSeq(strings.TrimRight(text, ", \t\r\n"), ",") {
			rank, ok := lexicon.WholeNumber(strings.TrimSpace(cell))
			if !ok {
				return nil, here.Errorf("%s is not a rank", message.Quote(strings.TrimSpace(cell)))
			}
			row = append(row, float64(rank))
		}
		ragged := i > 0 && len(row) != len(m.Values[0])
		notSquare := size > 0 && (len(row) != size || len(rows) != size)
		if ragged || notSquare {
			return nil, here.Errorf("this row of %d ranks, one of %d rows, does not fit n or the other rows", len(row), len(rows))
		}
		m.Values, m.Labels[draft.ByRow], m.Places[draft.ByRow] = append(m.Values, row), append(m.Labels[draft.ByRow], strconv.Itoa(i+1)), append(m.Places[draft.ByRow], here)
	}
	for j := range m.Values[0] {
		m.Labels[draft.ByColumn], m.Places[draft.ByColumn] = append(m.Labels[draft.ByColumn], strconv.Itoa(j+1)), append(m.Places[draft.ByColumn], value.at)
	}
	return m, nil
}
