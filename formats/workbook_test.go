package formats_test

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/testing/testenv"
)

// workbook takes the name of each sheet, then its content as CSV.
func workbook(t *testing.T, sheets ...string) files { return edited(t, nil, sheets...) }

// edited is workbook with a change before it is saved. Each table starts at B2.
func edited(t *testing.T, edit func(*excelize.File) error, sheets ...string) files {
	book := excelize.NewFile()
	for i := 0; i < len(sheets); i += 2 {
		if _, err := book.NewSheet(sheets[i]); err != nil {
			t.Fatal(err)
		}
		for row, line := range strings.Split(sheets[i+1], "\n") {
			var cells []any
			for cell := range strings.SplitSeq(line, ",") {
				if n, err := strconv.Atoi(cell); err == nil {
					cells = append(cells, n)
				} else {
					cells = append(cells, cell)
				}
			}
			if err := book.SetSheetRow(sheets[i], fmt.Sprintf("B%d", row+2), &cells); err != nil {
				t.Fatal(err)
			}
		}
	}
	if edit != nil {
		if err := edit(book); err != nil {
			t.Fatal(err)
		}
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return files{"m.xlsx": out.String()}
}

func TestWorkbooks(t *testing.T) {
	checkSamples(t, map[string]sample{
		"two sheets":       {files: workbook(t, "A", leftCSV, "B", rightCSV), want: named},
		"three sheets":     {files: workbook(t, "A", leftCSV, "B", bareCSV, "C", "X,2\nY,1"), want: named, warns: "taken as capacities"},
		"by their names":   {files: workbook(t, "Capacities", "X,2\nY,1", "Hospitals", bareCSV, "Residents", leftCSV), want: named, warns: "names from column 2"},
		"a sheet of notes": {files: workbook(t, "Read me", "Hello", "Residents", leftCSV, "Hospitals", rightCSV), want: named, warns: "ignored"},
		"ranks":            {files: workbook(t, "A", leftRanks, "B", rightRanks, "C", "X,2\nY,1"), format: formats.Ranks, want: named, warns: "taken as capacities"},
		"a typo":           {files: workbook(t, "A", leftCSV+"dee,Z", "B", rightCSV), refused: []string{`m.xlsx[A]:6: "Z"`}},
		"damaged":          {files: files{"m.xlsx": workbook(t, "A", leftCSV)["m.xlsx"][:200]}, refused: []string{"not a readable"}},
		"too large":        {files: workbook(t, "A", leftCSV, "B", rightCSV), limits: formats.Limits{UnpackedBytes: 500}, refused: []string{"limit"}},
	})
}

// patched replaces text in the parts of a workbook, to make what excelize will not write.
func patched(t *testing.T, book files, pattern, replacement string) files {
	archive := testenv.Must(zip.NewReader(strings.NewReader(book["m.xlsx"]), int64(len(book["m.xlsx"]))))
	var out strings.Builder
	copied := zip.NewWriter(&out)
	for _, file := range archive.File {
		content := regexp.MustCompile(pattern).ReplaceAll(testenv.Must(fs.ReadFile(archive, file.Name)), []byte(replacement))
		testenv.Must(testenv.Must(copied.Create(file.Name)).Write(content))
	}
	if err := copied.Close(); err != nil {
		t.Fatal(err)
	}
	return files{"m.xlsx": out.String()}
}

func shownAs(format string, sheet, cell string, value any) func(*excelize.File) error {
	return func(book *excelize.File) error {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		return errors.Join(err, book.SetCellValue(sheet, cell, value), book.SetCellStyle(sheet, cell, cell, style))
	}
}

func TestWorkbooksByTheirValues(t *testing.T) {
	with := func(edit func(*excelize.File) error) files { return edited(t, edit, "A", leftCSV, "B", rightCSV) }
	const long = "1234567890123456"
	checkSamples(t, map[string]sample{
		"thousands":       {files: with(shownAs("#,##0", "B", "C3", 2500)), want: strings.Replace(named, "X: 2:", "X: 2500:", 1)},
		"a rounded count": {files: with(shownAs("0", "B", "C3", 2.6)), refused: []string{`"2.6"`}},
		"sixteen digits": {
			files: workbook(t, "A", strings.ReplaceAll(leftCSV, "ann", long), "B", strings.ReplaceAll(rightCSV, "ann", long)), want: strings.ReplaceAll(named, "ann", long),
		},
		"leading zeros in a matrix": {
			files:  edited(t, shownAs("000", "A", "B3", 7), "A", leftRanks, "B", strings.Replace(rightRanks, "ann", "'\"007\"", 1), "Places", "X,2\nY,1"),
			format: formats.Ranks, want: strings.ReplaceAll(named, "ann", "007"),
		},
		"merged cells": {
			files: edited(t, func(book *excelize.File) error { return book.MergeCell("A", "C4", "C5") }, "A", "Name,Choice 1,Choice 2\nbo,Y,X\nann,X,Y\ncy,,", "B", rightCSV),
			want:  "3 2\nbo: Y X\nann: X Y\ncy: X\nX: 2: cy bo ann\nY: ann bo\n",
		},
		"a formula without a value": {
			files:   patched(t, with(nil), `<c r="C3"[^>]*><v>2</v>`, `<c r="C3"><f>1+1</f>`),
			refused: []string{`m.xlsx[B]:3: under "Capacity" is a formula with no saved value`},
		},
		"a sheet that is cut short": {files: patched(t, with(nil), `(?s)<row r="4">.*`, ""), refused: []string{"cut short"}},
	})
}

func TestSheets(t *testing.T) {
	const plainRight, seats = "Name,Choice 1,Choice 2,Choice 3\nX,cy,bo,ann\nY,ann,bo", "Hospital,Capacity\nX,2\nY,1"
	hide := func(book *excelize.File) error { return book.SetSheetVisible("Seats", false) }
	checkSamples(t, map[string]sample{
		"hidden capacities":     {files: edited(t, hide, "A", leftCSV, "B", plainRight, "Seats", seats), want: named, warns: "taken from this hidden sheet"},
		"hidden old capacities": {files: edited(t, hide, "A", leftCSV, "B", rightCSV, "Seats", "X,9\nY,9"), want: named, warns: "hidden sheet was ignored"},
		"a long name": {
			files: patched(t, workbook(t, "A", leftCSV, "B", plainRight, "Seats", seats), `name="Seats"`, `name="Seats that each hospital offers this autumn"`), want: named,
		},
		"supervisors' limits": {
			files: workbook(t, "Students", leftCSV, "Projects", rightCSV, "Staff", "Lecturer,Limit\nL,2"), refused: []string{"no project has a supervisor"},
		},
		"preferences beside capacities": {
			files:  workbook(t, "Projects", seats, "Student preferences", leftRanks, "Staff preferences", rightRanks, "Read me", "Hello"),
			format: formats.Ranks, want: named, warns: "[Read me]:2: this sheet was ignored",
		},
		"only capacities on the right": {
			files: workbook(t, "Read me", "Hello", "Places", seats, "Answers", leftCSV), options: formats.Options{Unlisted: [2]bool{false, true}},
			ties: formats.TiesKeep, want: indifferent, warns: "ignored",
		},
		"too many": {files: workbook(t, "A", leftCSV, "B", rightCSV, "C", leftCSV), refused: []string{"--left-sheet"}},
		"named": {
			files: workbook(t, "A", rightCSV, "B", "Name,Choice 1\nann,Y", "C", leftCSV), want: named, warns: "[B]:2: this sheet was ignored",
			options: formats.Options{Left: formats.Table{Sheet: "c"}, Right: formats.Table{Sheet: "A"}},
		},
		"misnamed": {files: workbook(t, "A", leftCSV, "B", rightCSV), options: formats.Options{Left: formats.Table{Sheet: "D"}}, refused: []string{`there are "A", "B"`}},
	})
}
