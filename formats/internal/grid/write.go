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

	"github.com/xuri/excelize/v2"

	"github.com/robsat/robsat/internal/message"
)

// Sheet is rows of text under a name.
type Sheet struct {
	Name string
	Rows iter.Seq[[]string]
	// Numeric, unless nil, reports whether a column's cells are robsat's own counts, which a workbook stores as numbers.
	Numeric func(column int) bool
}

// WriteDelimited writes rows whose cells have been through Escape.
func WriteDelimited(w io.Writer, rows iter.Seq[[]string], separator rune) error {
	records := csv.NewWriter(w)
	records.Comma = separator
	for row := range rows {
		if err := records.Write(row); err != nil {
			return err
		}
	}
	records.Flush()
	return records.Error()
}

// EscapeInWorkbook is Escape for a cell that is marked as text, where a formula's first character needs no guard.
func EscapeInWorkbook(text string) string {
	// A workbook spells some characters as _x000D_, and excelize mangles a text in which such spellings overlap or escape
	// each other.
	if escapedRune().MatchString(text) && (strings.Count(text, "_x") > 1 || strings.Contains(text, "_x005F_")) {
		return "'" + strings.ReplaceAll(strconv.Quote(text), "_x", `\x5fx`)
	}
	if escaped := Escape(text); unescapeCell(text) != text || escaped != "'"+text {
		return escaped
	}
	return text
}

// WriteWorkbook writes sheets whose cells have been through EscapeInWorkbook.
func WriteWorkbook(w io.Writer, sheets ...Sheet) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := book.SetSheetName(book.GetSheetName(0), sheets[0].Name); err != nil {
		return err
	}
	const asText = 49 // the built-in number format "@", which keeps a cell text even after it is edited
	style, err := book.NewStyle(&excelize.Style{NumFmt: asText})
	for i := 0; i < len(sheets) && err == nil; i++ {
		err = writeSheet(book, sheets[i], style)
	}
	if err != nil {
		return err
	}
	return book.Write(w)
}

func writeSheet(book *excelize.File, sheet Sheet, textStyle int) error {
	if _, err := book.NewSheet(sheet.Name); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(sheet.Name)
	if err != nil {
		return err
	}
	line := 0
	for row := range sheet.Rows {
		cells := make([]any, len(row))
		for j, text := range row {
			if len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars {
				return fmt.Errorf("%s is too long for a cell of a workbook", message.Quote(text))
			}
			cells[j] = excelize.Cell{StyleID: textStyle, Value: text}
			if n, err := strconv.Atoi(text); err == nil && line > 0 && sheet.Numeric != nil && sheet.Numeric(j) {
				cells[j] = n
			}
		}
		line++
		if err := stream.SetRow("A"+strconv.Itoa(line), cells); err != nil {
			return err
		}
	}
	return stream.Flush()
}
