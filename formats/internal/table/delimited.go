package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
)

var separatorLine = lexicon.Pattern(`\A"?sep=([,;\t|])"?[,;\t]*\r?\n`)

func delimited(s *source.File) ([]Grid, error) {
	data, firstLine, separator := s.Data, 0, '\t'
	if declared := separatorLine().FindSubmatch(data[:min(len(data), 256)]); declared != nil {
		data, firstLine, separator = data[len(declared[0]):], 1, rune(declared[1][0])
	} else if s.Format != source.TSV {
		separator = sniffSeparator(data)
	}
	// A quote inside a cell that is not quoted, as in 5" disk, is only a character.
	for _, lazy := range []bool{false, true} {
		g, records := Grid{file: s.Name, commas: separator == ','}, newRecords(data, separator, lazy)
		for {
			cells, err := records.Read()
			if errors.Is(err, io.EOF) {
				return []Grid{g}, nil
			}
			if bad, ok := errors.AsType[*csv.ParseError](err); ok && !errors.Is(err, csv.ErrBareQuote) {
				return nil, s.At(firstLine + bad.StartLine).Errorf("a quoted cell is not closed, or has text after its closing quote")
			} else if err != nil {
				break
			}
			line, _ := records.FieldPos(0)
			g.add(cells, firstLine+line)
		}
	}
	return nil, s.At(1).Errorf("this is not a table")
}

var spaceAfterQuote = lexicon.Pattern(`"[ \x{a0}]+([,;\t|]|\r?\n|\z)`)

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
