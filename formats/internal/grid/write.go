package grid

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/base/message"
)

// Sheet is rows of text under a name. The rows are gone through twice.
type Sheet struct {
	Name           string
	Rows           iter.Seq[[]string]
	Lines, Columns []int // as in source.Cells
	Header         int   // its line, or 0
	// Numeric, unless nil, reports whether a workbook may store a column's numbers as such.
	Numeric func(column int) bool
}

// EveryColumn is a Sheet's Numeric.
func EveryColumn(int) bool { return true }

// Write writes sheets as a workbook, or the first as CSV or TSV.
func Write(w io.Writer, format string, sheets ...Sheet) error {
	if format == source.XLSX {
		return writeWorkbook(w, sheets)
	}
	records := csv.NewWriter(w)
	if format == source.TSV {
		records.Comma = '\t'
	}
	var escaped []string
	for row := range sheets[0].Rows {
		escaped = escaped[:0]
		for _, cell := range row {
			escaped = append(escaped, escape(cell))
		}
		if err := records.Write(escaped); err != nil {
			return err
		}
	}
	records.Flush()
	return records.Error()
}

// escapeInWorkbook is escape for a cell that is marked as text, where a formula's first character needs no guard.
func escapeInWorkbook(text string) string {
	// A workbook spells some characters as _x000D_, and excelize mangles a text in which such spellings overlap or escape
	// each other.
	if escapedRune().MatchString(text) && (strings.Count(text, "_x") > 1 || strings.Contains(text, "_x005F_")) {
		return "'" + strings.ReplaceAll(strconv.Quote(text), "_x", `\x5fx`)
	}
	if escaped := escape(text); unescapeCell(text) != text || escaped != "'"+text {
		return escaped
	}
	return text
}

// bookWriter is a workbook with its styles.
type bookWriter struct {
	*excelize.File
	text, heading int
}

func writeWorkbook(w io.Writer, sheets []Sheet) (err error) {
	const asText = 49 // the built-in number format "@", which keeps a cell text even after it is edited
	book := bookWriter{File: excelize.NewFile()}
	defer func() { err = errors.Join(err, book.Close()) }()
	var textErr, headingErr error
	book.text, textErr = book.NewStyle(&excelize.Style{NumFmt: asText})
	book.heading, headingErr = book.NewStyle(&excelize.Style{NumFmt: asText, Font: &excelize.Font{Bold: true}})
	err = errors.Join(textErr, headingErr, book.SetSheetName(book.GetSheetName(0), sheets[0].Name))
	for i := 0; i < len(sheets) && err == nil; i++ {
		err = book.writeSheet(sheets[i])
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}

func (b bookWriter) writeSheet(sheet Sheet) error {
	if _, err := b.NewSheet(sheet.Name); err != nil {
		return err
	}
	stream, err := b.NewStreamWriter(sheet.Name)
	if err != nil {
		return err
	}
	if err := layOut(stream, sheet); err != nil {
		return err
	}
	i := 0
	for row := range sheet.Rows {
		line := placeOf(sheet.Lines, i)
		cells := make([]any, max(placeOf(sheet.Columns, max(len(row)-1, 0)), 0))
		for j, text := range row {
			isNumeric := sheet.Numeric != nil && sheet.Numeric(j)
			cells[placeOf(sheet.Columns, j)-1], err = b.cell(text, line == sheet.Header, isNumeric)
			if err != nil {
				return err
			}
		}
		if err := stream.SetRow("A"+strconv.Itoa(line), cells); err != nil {
			return err
		}
		i++
	}
	return stream.Flush()
}

// plainNumber is one that a spreadsheet gives back digit for digit.
var plainNumber = lexicon.Pattern(`^(0|-?[1-9]\d{0,10}|-?(0|[1-9]\d{0,5})\.\d{0,3}[1-9])$`)

func (b bookWriter) cell(text string, isHeading, isNumeric bool) (any, error) {
	escaped := escapeInWorkbook(text)
	switch {
	case text == "":
		return nil, nil
	case len(escaped) > excelize.TotalCellChars && len(utf16.Encode([]rune(escaped))) > excelize.TotalCellChars:
		return nil, fmt.Errorf("%s is too long for a cell of a workbook", message.Quote(text))
	case isHeading:
		return excelize.Cell{StyleID: b.heading, Value: escaped}, nil
	case isNumeric && plainNumber().MatchString(text):
		return strconv.ParseFloat(text, 64)
	}
	return excelize.Cell{StyleID: b.text, Value: escaped}, nil
}

// layOut fits the columns to the first rows, and keeps the header in view.
func layOut(stream *excelize.StreamWriter, sheet Sheet) error {
	const sample, mostColumns, narrowest, widest, margin = 1000, 200, 6, 60, 3
	var widths []int
	rows := 0
	for row := range sheet.Rows {
		for j, text := range row[:min(len(row), mostColumns)] {
			if j == len(widths) {
				widths = append(widths, narrowest)
			}
			widths[j] = max(widths[j], min(utf8.RuneCountInString(text), widest))
		}
		rows++
		if rows == sample {
			break
		}
	}
	// excelize puts each width before the last, and Excel takes only rising columns.
	for j := len(widths) - 1; j >= 0; j-- {
		if err := stream.SetColWidth(placeOf(sheet.Columns, j), placeOf(sheet.Columns, j), float64(widths[j]+margin)); err != nil {
			return err
		}
	}
	if sheet.Header == 0 {
		return nil
	}
	return stream.SetPanes(&excelize.Panes{
		Freeze: true, YSplit: sheet.Header, TopLeftCell: "A" + strconv.Itoa(sheet.Header+1), ActivePane: "bottomLeft",
	})
}
