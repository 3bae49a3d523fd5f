package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"github.com/robsat/robsat/formats/internal/source"
)

// sheets reads a workbook's visible sheets.
func sheets(r *source.Reader, s *source.File) (grids []Grid, err error) {
	defer func() {
		if crash := recover(); crash != nil { // excelize indexes by what a damaged file says
			err = fmt.Errorf("%v", crash)
		}
		if err != nil {
			err = s.At(1).Errorf("this is not a readable .xlsx workbook within the limit of %d unpacked bytes: %v", r.Limits.UnpackedBytes, err)
		}
	}()
	// Names are read as they are shown, but numbers in full: rounding them for display would make ties.
	book, err := excelize.OpenReader(bytes.NewReader(s.Data), excelize.Options{
		UnzipSizeLimit: r.Limits.UnpackedBytes, UnzipXMLSizeLimit: min(r.Limits.UnpackedBytes, 256<<20),
	})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	if len(book.GetSheetList()) == 0 {
		return nil, errors.New("it has no sheets")
	}
	for _, sheet := range book.GetSheetList() {
		if visible, err := book.GetSheetVisible(sheet); err != nil || !visible {
			continue
		}
		rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: s.Format == source.Ranks || s.Format == source.Scores})
		if err != nil {
			return nil, err
		}
		g := Grid{file: fmt.Sprintf("%s[%s]", s.Name, sheet), sheet: sheet}
		for i, cells := range rows {
			g.add(cells, i+1)
		}
		grids = append(grids, g)
	}
	return grids, nil
}

// writeSheet writes a workbook of one sheet, in which every cell is text.
func writeSheet(w io.Writer, name string, rows [][]string) (err error) {
	book := excelize.NewFile()
	defer func() { err = errors.Join(err, book.Close()) }()
	if err := book.SetSheetName(book.GetSheetName(0), name); err != nil {
		return err
	}
	const asText = 49 // the built-in number format "@", which keeps a cell text even after it is edited
	style, err := book.NewStyle(&excelize.Style{NumFmt: asText})
	if err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter(name)
	if err != nil {
		return err
	}
	for i, row := range rows {
		cells := make([]any, len(row))
		for j, text := range row {
			if escaped := escapeCell(text); unescapeCell(text) != text || escaped != "'"+text {
				text = escaped // a formula's first character needs no guard here
			}
			cells[j] = excelize.Cell{StyleID: style, Value: text}
		}
		if err := sheet.SetRow(fmt.Sprintf("A%d", i+1), cells); err != nil {
			return err
		}
	}
	if err := sheet.Flush(); err != nil {
		return err
	}
	return book.Write(w)
}
