package formats

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/robsat/robsat/internal/message"
)

// grid is a table of trimmed cells, without its empty rows and columns. No row ends in an empty cell.
type grid struct {
	file, sheet string
	rows        [][]string
	lines       []int // of each row in the file; of each column once flipped
	flipped     bool
	commas      bool // commas part its cells
}

func (g grid) cell(i, j int) string {
	if j < len(g.rows[i]) {
		return g.rows[i][j]
	}
	return ""
}

func (g grid) at(i, j int) place {
	if g.flipped {
		i = j
	}
	return place{g.file, g.lines[min(i, len(g.lines)-1)]}
}

func (g grid) width() (width int) {
	for _, row := range g.rows {
		width = max(width, len(row))
	}
	return width
}

// filled counts the cells of a row that are not empty.
func (g grid) filled(i int) (count int) {
	for _, cell := range g.rows[i] {
		if cell != "" {
			count++
		}
	}
	return count
}

// from returns the grid without its first rows.
func (g grid) from(first int) grid {
	if g.rows = g.rows[first:]; !g.flipped {
		g.lines = g.lines[first:]
	}
	return g
}

// withoutFooters drops last rows such as "Total, 24" that have no agent's name in them, with a warning for each.
func (g grid) withoutFooters(isName func(cell string) bool) (_ grid, warnings []string) {
	for last := len(g.rows) - 1; last > 0; last-- {
		row := g.rows[last]
		first := row[slices.IndexFunc(row, func(cell string) bool { return cell != "" })]
		if !footerWords.describes(first) && words(first) != "" || slices.ContainsFunc(row, func(cell string) bool { return !isWhole(cell) && isName(cell) }) {
			break
		}
		warnings, g.rows = append(warnings, g.at(last, 0).sayf("%s was taken as a footer", message.Quote(strings.Join(row, " ")))), g.rows[:last]
	}
	return g, warnings
}

// transposes reports whether the columns are not mostly gaps. Lists have few, and the gaps above a few very long rows
// could fill the memory.
func (g grid) transposes() bool {
	cells, withGaps, reached := 0, 0, 0
	for i, row := range slices.Backward(g.rows) {
		cells, withGaps, reached = cells+len(row), withGaps+(i+1)*max(len(row)-reached, 0), max(reached, len(row))
	}
	return withGaps <= 8*cells+1<<16
}

func (g grid) transposed() grid {
	columns := make([][]string, g.width())
	for i, row := range g.rows {
		for j, cell := range row {
			if cell != "" {
				columns[j] = append(append(columns[j], make([]string, i-len(columns[j]))...), cell)
			}
		}
	}
	g.rows, g.flipped = slices.DeleteFunc(columns, func(column []string) bool { return len(column) == 0 }), !g.flipped
	return g
}

func isPadding(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }

// add appends a row of a file, unless it is empty.
func (g *grid) add(cells []string, line int) {
	for j, cell := range cells {
		cells[j] = unescapeCell(strings.TrimFunc(cell, isPadding))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	if isComment := len(cells) == 1 && strings.HasPrefix(cells[0], "# "); len(cells) > 0 && !isComment {
		g.rows, g.lines = append(g.rows, cells), append(g.lines, line)
	}
}

func (g *grid) dropEmptyColumns() {
	used := make([]bool, g.width())
	for _, row := range g.rows {
		for j, cell := range row {
			used[j] = used[j] || cell != ""
		}
	}
	for i, row := range g.rows {
		g.rows[i] = row[:0]
		for j, cell := range row {
			if used[j] {
				g.rows[i] = append(g.rows[i], cell)
			}
		}
	}
}

// formulaStarts are the characters by which a spreadsheet would take a cell for a formula.
const formulaStarts = "=+-@"

// isFragile reports whether a character would not survive in a CSV file or a workbook.
func isFragile(r rune) bool {
	return unicode.IsControl(r) && r != '\n' && r != '\t' || r == 0xfffe || r == 0xffff
}

// escapeCell guards a name with an apostrophe if a spreadsheet would run it, or reading would trim or skip it.
func escapeCell(name string) string {
	switch {
	case name == "" || name != strings.TrimFunc(name, isPadding) || strings.ContainsFunc(name, isFragile):
		return "'" + strconv.Quote(name)
	case strings.ContainsRune(formulaStarts, rune(name[0])) || unescapeCell(name) != name:
		return "'" + name
	}
	return name
}

// unescapeCell undoes escapeCell, and the ="007" by which programs keep a spreadsheet from changing a name.
func unescapeCell(cell string) string {
	if len(cell) < 2 {
		return cell
	}
	if cell[0] == '\'' && strings.ContainsRune(formulaStarts+"'", rune(cell[1])) {
		return cell[1:]
	}
	if (cell[0] == '\'' || cell[0] == '=') && cell[1] == '"' {
		if name, err := strconv.Unquote(cell[1:]); err == nil {
			return name
		}
	}
	return cell
}

// grids returns the tables of a file: one, or a workbook's visible sheets that have content.
func (r *reader) grids(s *source) ([]grid, error) {
	read := r.sheets
	if !s.isWorkbook() {
		read = delimited
	}
	grids, err := read(s)
	if grids = slices.DeleteFunc(grids, func(g grid) bool { return len(g.rows) == 0 }); err == nil && len(grids) == 0 {
		err = s.at(1).errorf("the table is empty")
	}
	for i := range grids {
		grids[i].dropEmptyColumns()
	}
	return grids, err
}

func (r *reader) onlyGrid(s *source) (grid, error) {
	grids, err := r.grids(s)
	if err != nil {
		return grid{}, err
	}
	if len(grids) > 1 {
		r.warnf(s.at(1), "only the first sheet, %s, was read", message.Quote(grids[0].sheet))
	}
	return grids[0], nil
}

var separatorLine = pattern(`\A"?sep=([,;\t|])"?[,;\t]*\r?\n`)

func delimited(s *source) ([]grid, error) {
	data, firstLine, separator := s.data, 0, '\t'
	if declared := separatorLine().FindSubmatch(data[:min(len(data), 256)]); declared != nil {
		data, firstLine, separator = data[len(declared[0]):], 1, rune(declared[1][0])
	} else if s.format != fmtTSV {
		separator = sniffSeparator(data)
	}
	// A quote inside a cell that is not quoted, as in 5" disk, is only a character.
	for _, lazy := range []bool{false, true} {
		g, records := grid{file: s.name, commas: separator == ','}, newRecords(data, separator, lazy)
		for {
			cells, err := records.Read()
			if errors.Is(err, io.EOF) {
				return []grid{g}, nil
			}
			if bad, ok := errors.AsType[*csv.ParseError](err); ok && !errors.Is(err, csv.ErrBareQuote) {
				return nil, s.at(firstLine + bad.StartLine).errorf("a quoted cell is not closed, or has text after its closing quote")
			} else if err != nil {
				break
			}
			line, _ := records.FieldPos(0)
			g.add(cells, firstLine+line)
		}
	}
	return nil, s.at(1).errorf("this is not a table")
}

var spaceAfterQuote = pattern(`"[ \x{a0}]+([,;\t|]|\r?\n|\z)`)

func newRecords(data []byte, separator rune, lazy bool) *csv.Reader {
	records := func(data []byte) *csv.Reader {
		r := csv.NewReader(bytes.NewReader(data))
		r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, -1, lazy, separator != '\t'
		return r
	}
	if bytes.Contains(data, []byte(`" `)) || bytes.Contains(data, []byte("\"\u00a0")) {
		if _, err := records(data).ReadAll(); err != nil {
			data = spaceAfterQuote().ReplaceAll(data, []byte(`"$1`))
		}
	}
	return records(data)
}

// sniffSeparator takes the separator that splits the most of the first rows. Commas also stand in names and numbers, so
// they lose a tie.
func sniffSeparator(data []byte) rune {
	const sample, candidates = 200, "\t;|,"
	var rowsWith [len(candidates)]int
	var inRow [len(candidates)]bool
	quoted, cellStart, rows := false, true, 0
	for i := 0; i <= len(data) && rows < sample; i++ {
		c := byte('\n')
		if i < len(data) {
			c = data[i]
		}
		switch which := strings.IndexByte(candidates, c); {
		case c == '"' && (quoted || cellStart || data[i-1] == '"'):
			quoted = !quoted
		case quoted || c == ' ':
		case which >= 0:
			inRow[which], cellStart = true, true
		case c == '\n':
			for which, has := range inRow {
				if has {
					rowsWith[which]++
				}
			}
			inRow, cellStart, rows = [len(candidates)]bool{}, true, rows+1
		default:
			cellStart = false
		}
	}
	most := slices.Max(rowsWith[:])
	if most == 0 && !bytes.ContainsRune(data, '"') {
		return ' '
	}
	return rune(candidates[slices.Index(rowsWith[:], most)])
}
