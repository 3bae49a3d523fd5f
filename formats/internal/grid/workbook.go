package grid

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
)

// Unsaved stands in a cell whose formula was never worked out, as when a program wrote the workbook.
const Unsaved = "(a formula with no saved value)"

// sheets reads a workbook's sheets.
func sheets(r *source.Reader, s *source.File, numbers bool) (grids []Grid, err error) {
	defer func() {
		if crash := recover(); crash != nil { // excelize indexes by what a damaged file says
			err = fmt.Errorf("%v", crash)
		}
		if err != nil {
			err = s.At(1).Errorf("this is not a readable .xlsx workbook within the limit of %d unpacked bytes: %v", r.Limits.UnpackedBytes, err)
		}
	}()
	book, names, err := open(s.Data, r.Limits.UnpackedBytes)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	for i, sheet := range book.WorkBook.Sheets.Sheet {
		g := Grid{File: fmt.Sprintf("%s[%s]", s.Name, names[i]), Sheet: names[i], Words: &r.Words, Hidden: sheet.State != "" && sheet.State != "visible"}
		rows, err := values(book, sheet.Name, numbers)
		if err != nil && !g.Hidden {
			return nil, fmt.Errorf("the sheet %s is damaged or cut short: %w", message.Quote(names[i]), err)
		}
		var row []source.Word
		for i, cells := range rows {
			for _, cell := range cells {
				row = append(row, g.clean(cell))
			}
			g.add(row, i+1)
			row = row[:0]
		}
		grids = append(grids, g)
	}
	return grids, nil
}

// open returns a workbook with the true names of its sheets. excelize cannot read a sheet with a name that Excel would not
// give it, such as a long one, so then they are all renamed.
func open(data []byte, unpacked int64) (book *excelize.File, names []string, err error) {
	options := excelize.Options{UnzipSizeLimit: unpacked, UnzipXMLSizeLimit: min(unpacked, 256<<20)}
	if book, err = excelize.OpenReader(bytes.NewReader(data), options); err != nil {
		return nil, nil, err
	}
	if names = book.GetSheetList(); len(names) == 0 {
		return nil, nil, errors.Join(errors.New("it has no sheets"), book.Close())
	}
	refused := func(name string) bool {
		_, err := book.GetSheetIndex(name)
		return err != nil
	}
	if !slices.ContainsFunc(names, refused) {
		return book, names, nil
	}
	if err := book.Close(); err != nil {
		return nil, nil, err
	}
	if data, err = renamed(data); err == nil {
		book, err = excelize.OpenReader(bytes.NewReader(data), options)
	}
	return book, names, err
}

var sheetName = lexicon.Pattern(`(<(?:\w+:)?sheet\b[^>]*?\sname=)(?:"[^"]*"|'[^']*')`)

func renamed(data []byte) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	copied := zip.NewWriter(&out)
	for _, file := range archive.File {
		if path.Base(file.Name) == "workbook.xml" {
			err = copyRenamed(copied, archive, file.Name)
		} else {
			err = copied.Copy(file)
		}
		if err != nil {
			return nil, err
		}
	}
	err = copied.Close()
	return out.Bytes(), err
}

func copyRenamed(to *zip.Writer, from fs.FS, name string) error {
	content, err := fs.ReadFile(from, name)
	if err != nil {
		return err
	}
	count := 0
	content = sheetName().ReplaceAllFunc(content, func(element []byte) []byte {
		count++
		return fmt.Appendf(nil, `%s"%d"`, sheetName().FindSubmatch(element)[1], count)
	})
	w, err := to.Create(name)
	if err == nil {
		_, err = w.Write(content)
	}
	return err
}

// values returns what a sheet's cells hold.
func values(book *excelize.File, sheet string, numbers bool) ([][]string, error) {
	// This parses the whole sheet, and so notices a fault that reading its rows passes over.
	merged, err := book.GetMergeCells(sheet, true)
	if err != nil {
		if strings.Contains(err.Error(), "is not a worksheet") { // but a chart
			return nil, nil
		}
		return nil, err
	}
	rows, shownErr := book.GetRows(sheet)
	stored, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
	if err := errors.Join(shownErr, err); err != nil {
		return nil, err
	}
	for i, row := range stored {
		for j, value := range row {
			switch shown := cellOf(rows, i, j); {
			case value == "" && isUnsaved(book, sheet, i, j):
				row[j] = Unsaved
			case value != shown:
				row[j] = meant(value, shown, numbers && i > 0 && j > 0)
			}
		}
	}
	for _, area := range merged {
		if err := spread(stored, area); err != nil {
			return nil, err
		}
	}
	return stored, nil
}

func cellOf(rows [][]string, i, j int) string {
	if i < len(rows) && j < len(rows[i]) {
		return rows[i][j]
	}
	return ""
}

func isUnsaved(book *excelize.File, sheet string, i, j int) bool {
	// None of these can fail on a sheet that has been parsed.
	cell, _ := excelize.CoordinatesToCellName(j+1, i+1)
	formula, _ := book.GetCellFormula(sheet, cell)
	if formula == "" {
		return false
	}
	kind, _ := book.GetCellType(sheet, cell)
	return kind != excelize.CellTypeFormula // which is the type of a saved text, here the empty one
}

var (
	zeroPadded = lexicon.Pattern(`^0\d+$`)
	figure     = lexicon.Pattern(`^[-+(\p{Sc}\s]*(#+|-?|[\d.,'\s\x{a0}]+(E[-+]\d+)?)[%)\p{Sc}\s]*$`)
)

// meant chooses between a cell's value and how it is shown. Rounding and separators only hide the number. But leading
// zeros, dates and words make it a name, unless it has to be a number.
func meant(value, shown string, mustBeNumber bool) string {
	number, err := strconv.ParseFloat(value, 64)
	switch {
	case err != nil:
		return cmp.Or(shown, value)
	case zeroPadded().MatchString(shown) && strings.TrimLeft(shown, "0") == value:
		return shown
	case !mustBeNumber && !figure().MatchString(shown):
		return shown
	case lexicon.IsDigits(value):
		return value // which may have more digits than a float holds
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}

// spread gives a merged cell's value to each row that it covers, and a number to each column too. Text across columns is
// a title or one choice.
func spread(rows [][]string, area excelize.MergeCell) error {
	left, top, err := excelize.CellNameToCoordinates(area.GetStartAxis())
	if err != nil {
		return err
	}
	right, bottom, err := excelize.CellNameToCoordinates(area.GetEndAxis())
	if err != nil {
		return err
	}
	value := cellOf(rows, top-1, left-1)
	if _, notNumber := strconv.ParseFloat(value, 64); notNumber != nil || left == 1 {
		right = left
	}
	for i := top - 1; i < min(bottom, len(rows)) && value != ""; i++ {
		if len(rows[i]) == 0 {
			continue // a row that is only there for height
		}
		rows[i] = append(rows[i], make([]string, max(right-len(rows[i]), 0))...)
		for j := left - 1; j < right; j++ {
			rows[i][j] = value
		}
	}
	return nil
}
