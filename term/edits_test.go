package term_test

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/problem"
	"github.com/robsat/robsat/term"
)

// coordinator edits a workbook as people do.
type coordinator struct {
	*excelize.File
	*rand.Rand
}

func cellName(column, line int) string {
	return testenv.Must(excelize.CoordinatesToCellName(column, line))
}

func do(errs ...error) { testenv.Must(0, errors.Join(errs...)) }

func (c coordinator) rows(sheet string) [][]string { return testenv.Must(c.GetRows(sheet)) }

func (c coordinator) sort(sheet string) {
	rows := c.rows(sheet)
	for i, from := range c.Perm(len(rows) - 1) {
		row := slices.Concat(rows[1+from], make([]string, 20))
		do(c.SetSheetRow(sheet, cellName(1, 2+i), &row))
	}
}

// addColumn puts one anywhere among the labels, or beyond all else, with a note in most rows and some comments.
func (c coordinator) addColumn(sheet, label string) {
	rows := c.rows(sheet)
	column := 1 + c.IntN(len(rows[0])+1)
	if column > len(rows[0]) {
		column = 1 + len(slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) }))
	}
	do(c.InsertCols(sheet, testenv.Must(excelize.ColumnNumberToName(column)), 1), c.SetCellStr(sheet, cellName(column, 1), label))
	for line := 2; line <= len(rows); line++ {
		if c.IntN(4) > 0 {
			do(c.SetCellStr(sheet, cellName(column, line), fmt.Sprint("note ", c.Int32())))
		}
	}
}

func (c coordinator) comment(sheet string) {
	rows := c.rows(sheet)
	for _, i := range c.Perm(len(rows) - 1)[:2] {
		do(c.AddComment(sheet, excelize.Comment{Cell: cellName(1+c.IntN(3), 2+i), Author: "Office", Text: fmt.Sprint("ring ", c.Int32())}))
	}
}

func (c coordinator) addOwnSheets() {
	points := testenv.Must(c.NewStyle(&excelize.Style{CustomNumFmt: new(`0.0" pts"`), Font: &excelize.Font{Italic: true}}))
	testenv.Must(c.NewSheet("Totals"))
	testenv.Must(c.NewSheet("Private"))
	do(c.SetCellStr("Totals", "A1", "# withdrawn"), c.SetCellFormula("Totals", "B1", `COUNTIF('By student'!A:Z,"withdrawn*")`),
		c.SetCellFloat("Totals", "B2", 66.456, -1, 64), c.SetCellStyle("Totals", "B2", "B2", points),
		c.SetCellStr("Private", "C7", "not for the students"), c.SetSheetVisible("Private", false))
}

func (c coordinator) edit(canCalculate bool) {
	sometimes := func(edit func()) {
		if c.IntN(3) > 0 {
			edit()
		}
	}
	for _, sheet := range []string{"By student", "By project", "By supervisor"} {
		sometimes(func() { c.sort(sheet) })
	}
	sometimes(func() { do(c.SetCellStr("By student", cellName(5, 2+c.IntN(100)), "has asked twice")) })
	for _, sheet := range []string{"By student", "By project", "By supervisor", "Decisions", "robsat settings"} {
		sometimes(func() { c.addColumn(sheet, "Told?") })
		sometimes(func() { c.comment(sheet) })
	}
	sometimes(func() { do(c.SetSheetVisible("robsat settings", false), c.SetSheetVisible("projects", false)) })
	c.addOwnSheets()
	for i, row := range c.rows("students")[1:] {
		if canCalculate && i%7 == 0 {
			do(c.SetCellValue("students", cellName(4, 2+i), nil), c.SetCellFormula("students", cellName(4, 2+i), row[3]+"*0.1*10"))
		}
	}
}

// peoplesWork returns all that they have put in a workbook. In robsat's sheets it goes by the name in each row, and by the labels.
func peoplesWork(book []byte) map[string]string {
	f := testenv.Must(excelize.OpenReader(bytes.NewReader(book)))
	keys := map[string]string{"By student": "Student", "By project": "Project", "By supervisor": "Supervisor", "Decisions": "left", "robsat settings": "setting"}
	work := make(map[string]string)
	for _, sheet := range f.GetSheetList() {
		work[sheet] = fmt.Sprint("visible: ", testenv.Must(f.GetSheetVisible(sheet)))
		rows := testenv.Must(f.GetRows(sheet, excelize.Options{RawCellValue: true}))
		place := func(i, j int) string {
			if keys[sheet] == "" {
				return sheet + " " + cellName(j+1, i+1)
			}
			return fmt.Sprint(sheet, " ", rows[i][slices.Index(rows[0], keys[sheet])], " ", append(rows[0], make([]string, j)...)[j])
		}
		for i, row := range rows {
			for j, cell := range row {
				switch {
				case sheet == "Totals" && i == 0:
					work[place(i, 0)] = row[0] + testenv.Must(f.GetCellFormula(sheet, "B1")) // whose value is to change
				case keys[sheet] == "":
					style := testenv.Must(f.GetStyle(testenv.Must(f.GetCellStyle(sheet, cellName(j+1, i+1)))))
					work[place(i, j)] = fmt.Sprint(cell, testenv.Must(f.GetCellFormula(sheet, cellName(j+1, i+1))), style.NumFmt, style.DecimalPlaces == nil, style.Font != nil && style.Font.Italic)
				case strings.HasPrefix(cell, "note ") || strings.HasSuffix(cell, "has asked twice"):
					work[place(i, j)] = cell[strings.LastIndex(cell, " "):]
				}
			}
		}
		for _, comment := range testenv.Must(f.GetComments(sheet)) {
			column, line, _ := excelize.CellNameToCoordinates(comment.Cell)
			work["comment on "+place(line-1, column-1)] = fmt.Sprint(comment.Text, len(comment.Paragraph))
		}
	}
	return work
}

func repairedBook(t *testing.T, book []byte, decisions ...term.Decision) (_ []byte, _ *term.Repair, warnings []*problem.Problem) {
	t.Helper()
	source, err := term.Open("term.xlsx", formats.Options{
		Contents:  map[string][]byte{"term.xlsx": book},
		OnWarning: func(warning *problem.Problem) { warnings = append(warnings, warning) },
	})
	if err != nil {
		t.Fatal(err)
	}
	read := testenv.Must(source.Read())
	r := testenv.Must(read.Repair(t.Context(), robsat.Repairer{}, testenv.Must(read.ReadOld(read.AllocationPath)), decisions...))
	saved := workbookOf(t, r.Allocation)
	return saved, r, slices.DeleteFunc(warnings, func(p *problem.Problem) bool { return p.Code != problem.EditedByHand })
}

func TestEveryEditOutlastsARepair(t *testing.T) {
	const seeds, byLibreOffice = 24, 8
	testenv.Slow(t)
	first := firstAllocation(t)
	var books [][]byte
	for seed := range uint64(seeds) {
		c := coordinator{testenv.Must(excelize.OpenReader(bytes.NewReader(workbookOf(t, first)))), rand.New(rand.NewPCG(seed, 1))}
		c.edit(seed < byLibreOffice)
		books = append(books, testenv.Must(c.WriteToBuffer()).Bytes())
	}
	copy(books, throughLibreOffice(t, books[:byLibreOffice]...))
	for seed, before := range books {
		if !sameAllocation(reopened(before), first) {
			t.Fatalf("seed %d: the allocation is read as another", seed)
		}
		leaver := fmt.Sprintf("S%03d", 10+seed)
		after, r, warnings := repairedBook(t, before, term.Decision{Kind: term.Withdraw, Left: leaver},
			term.Decision{Kind: term.Withdraw, Right: "Algae"}, term.Decision{Kind: term.Capacity, Right: "Coral", Number: new(12)},
			term.Decision{Kind: term.Limit, Right: "Dr Cole"})
		again, _, more := repairedBook(t, after)
		was, now := peoplesWork(before), peoplesWork(again)
		for _, place := range slices.Sorted(maps.Keys(was)) {
			if now[place] != was[place] {
				t.Fatalf("seed %d: %s had %q, and has %q", seed, place, was[place], now[place])
			}
		}
		if !sameAllocation(reopened(again), r.Allocation) || len(warnings)+len(more) > 0 {
			t.Fatalf("seed %d: the repair came back as another, or with %v %v", seed, warnings, more)
		}
		books[seed] = again
	}
	for _, book := range throughLibreOffice(t, books[0], books[seeds-1]) {
		if total := rowsOf(book, "Totals")[0][1]; total != "1" {
			t.Errorf("the formula counts %s who have withdrawn", total)
		}
	}
}

func TestAChangeByHandIsNeverUndoneInSilence(t *testing.T) {
	testenv.Slow(t)
	book := workbookOf(t, firstAllocation(t))
	deleted := testenv.Must(excelize.OpenReader(bytes.NewReader(book)))
	do(deleted.RemoveRow("By student", 3))
	unplaced := 1 + slices.IndexFunc(rowsOf(book, "By student"), func(row []string) bool { return row[1] == "" })
	for want, faulty := range map[string][]byte{
		`:3: "S002" has "Soil" here and "Wetlands" on the sheet "By project"`: edited(t, book, "By student", 3, "S002", "soil"),
		`"S002" has no place here`:              edited(t, book, "By student", 3, "S002", nil),
		`the row of "S002" has been deleted`:    testenv.Must(deleted.WriteToBuffer()).Bytes(),
		`:102: "Newcomer" is not in the tables`: edited(t, book, "By student", 0, "Newcomer", "Soil"),
		`in place of "new@example.org"`:         edited(t, book, "By student", 3, "S002", "Wetlands", nil, nil, nil, "2026-09-07 09:47", "new@example.org"),
		`taken to have applied late`:            edited(t, book, "By student", unplaced, nil),
	} {
		saved, _, warnings := repairedBook(t, faulty)
		if len(warnings) != 1 || !strings.Contains(warnings[0].Error(), want) {
			t.Errorf("want %s, got %v", want, warnings)
		}
		if strings.Contains(want, "Newcomer") && placeOf(saved, "Newcomer") != "Soil" || placeOf(saved, "S002") != "Wetlands" {
			t.Errorf("after %s: the typed row is gone, or S002 has %s", want, placeOf(saved, "S002"))
		}
	}
}

func TestWhoeverLeavesTheFormKeepsTheirRow(t *testing.T) {
	testenv.Slow(t)
	book := edited(t, workbookOf(t, firstAllocation(t)), "students", 3, nil, nil, nil, nil, nil, nil, nil)
	for range 2 {
		var warnings []*problem.Problem
		book, _, warnings = repairedBook(t, book)
		if placeOf(book, "S002") != "no longer in the tables" || len(warnings) > 0 || strings.Contains(fmt.Sprint(rowsOf(book, "By project")), "S002") {
			t.Fatalf("S002 has %q, after %v", placeOf(book, "S002"), warnings)
		}
	}
}

func TestASaveLosesNoOtherSave(t *testing.T) {
	testenv.Slow(t)
	path := filepath.Join(t.TempDir(), "term.xlsx")
	first := firstAllocation(t)
	do(first.SaveWorkbook(path))
	without := func(student string) *term.Repair {
		read := testenv.Must(testenv.Must(term.Open(path, formats.Options{})).Read())
		return testenv.Must(read.Repair(t.Context(), robsat.Repairer{}, testenv.Must(read.ReadOld(read.AllocationPath)), term.Decision{Kind: term.Withdraw, Left: student}))
	}
	one, other := without("S002"), without("S003")
	do(one.SaveWorkbook(path))
	saved := testenv.Must(os.ReadFile(path))
	if err := other.SaveWorkbook(path); err == nil || !bytes.Equal(testenv.Must(os.ReadFile(path)), saved) {
		t.Fatalf("the second save gave %v", err)
	}
	do(first.SaveWorkbook(path), first.SaveWorkbook(path))
	if !bytes.Equal(testenv.Must(os.ReadFile(strings.Replace(path, ".xlsx", ".old-1.xlsx", 1))), saved) {
		t.Error("the term that was replaced has not been kept")
	}
}

func TestWhatASheetCannotHold(t *testing.T) {
	read := func(form string) *term.Term {
		source := term.Source{Files: formats.Files{Left: "form.csv", Right: "projects.csv"}}
		source.Settings.Contents = map[string][]byte{"form.csv": []byte(form), "projects.csv": []byte("Project,Capacity\nBees,17000\n")}
		source.Settings.Unlisted[1] = true
		return testenv.Must(source.Read())
	}
	long := problem.In(read("Student,Choice 1,Essay\nann,Bees,short\nbo,Bees," + strings.Repeat("x", 40_000)).CheckWorkbook())
	if len(long) != 1 || long[0].Place != (problem.Place{File: "form.csv", Line: 3, Column: 3}) {
		t.Errorf("a long cell gave %v", long)
	}
	testenv.Slow(t)
	var form strings.Builder
	for s := range 17_000 {
		form.WriteString("\nS" + strconv.Itoa(s) + ",Bees")
	}
	crowd := read("Student,Choice 1" + form.String())
	do(crowd.CheckWorkbook())
	_, r, warnings := repairedBook(t, workbookOf(t, crowd.Allocate(crowd.Market.LeftOptimal())), term.Decision{Kind: term.Withdraw, Left: "S1"})
	if len(r.Moves) != 1 || len(r.Matching) != 16_999 || len(warnings) > 0 {
		t.Errorf("%d move, with %v", len(r.Moves), warnings)
	}
}
