package term_test

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

const example = "../examples/projects/"

func firstAllocation(t *testing.T) *term.Allocation {
	source := term.Source{
		Files:     formats.Files{Left: example + "students.csv", Right: example + "projects.csv", Supervisors: example + "supervisors.csv"},
		Decisions: testenv.Must(term.ReadDecisions(example+"decisions.csv", formats.Options{})),
		Settings: term.Settings{Against: market.WithdrawLeft, PlaceRest: true, Options: formats.Options{
			Ties: formats.TiesKeep, Seed: 1<<63 + 1, Left: formats.Table{Columns: []string{"merit=Grade"}},
		}},
	}
	read := testenv.Must(source.Read())
	return read.Allocate(testenv.Must(robsat.Solve(t.Context(), read.Market, read.Options())).Matching)
}

func workbookOf(t *testing.T, a *term.Allocation) []byte {
	var book bytes.Buffer
	if err := a.WriteWorkbook(&book); err != nil {
		t.Fatal(err)
	}
	return book.Bytes()
}

func open(book []byte) (*term.Term, error) {
	source, err := term.Open("term.xlsx", formats.Options{Contents: map[string][]byte{"term.xlsx": book}})
	if err != nil {
		return nil, err
	}
	return source.Read()
}

func reopened(book []byte) *term.Allocation {
	read := testenv.Must(open(book))
	return testenv.Must(read.ReadAllocation(read.AllocationPath))
}

// edited returns a workbook with a row in the place of a line, or after the last if that is 0.
func edited(t *testing.T, book []byte, sheet string, line int, row ...any) []byte {
	file := testenv.Must(excelize.OpenReader(bytes.NewReader(book)))
	if line == 0 {
		line = len(testenv.Must(file.GetRows(sheet))) + 1
	}
	if err := file.SetSheetRow(sheet, "A"+strconv.Itoa(line), &row); err != nil {
		t.Fatal(err)
	}
	return testenv.Must(file.WriteToBuffer()).Bytes()
}

func rowsOf(book []byte, sheet string) [][]string {
	return testenv.Must(testenv.Must(excelize.OpenReader(bytes.NewReader(book))).GetRows(sheet))
}

// checkWorkbook holds the allocation against the oracle's stability, and each choice against the cells of the form.
func checkWorkbook(t *testing.T, book []byte) {
	t.Helper()
	a := reopened(book)
	if blocking := oracle.BlockingPairs(a.Market, a.Matching); len(blocking) > 0 {
		t.Fatalf("%v block", blocking)
	}
	form := make(map[string][]string)
	for _, row := range rowsOf(book, "students") {
		form[row[2]] = row[4:]
	}
	for _, row := range rowsOf(book, "By student")[1:] {
		want := 1 + slices.IndexFunc(form[row[0]], func(cell string) bool { return slices.Contains(strings.Split(cell, "; "), row[1]) })
		if got, _ := strconv.Atoi(row[3]); row[1] != "" && got != want {
			t.Fatalf("%q, but on the form that is choice %d", row, want)
		}
	}
	if placeOf(book, "S008") != "Lasers" || placeOf(book, "S001") == "Ciphers" {
		t.Fatal("the pin or the ban has been forgotten")
	}
}

func placeOf(book []byte, student string) string {
	for _, row := range rowsOf(book, "By student") {
		if row[0] == student {
			return cmp.Or(row[1], append(row, "", "", "")[4])
		}
	}
	return "no row"
}

func TestAWholeTerm(t *testing.T) {
	testenv.Slow(t)
	first := firstAllocation(t)
	book := workbookOf(t, first)
	step := func(decisions ...term.Decision) *term.Repair {
		t.Helper()
		read := testenv.Must(open(book))
		r := testenv.Must(read.Repair(t.Context(), robsat.Repairer{Seed: read.Settings.Seed}, testenv.Must(read.ReadOld(read.AllocationPath)), decisions...))
		book = workbookOf(t, r.Allocation)
		checkWorkbook(t, book)
		return r
	}
	if r := step(); len(first.Rest) == 0 || len(r.Moves) > 0 || r.Settings.Seed != first.Settings.Seed {
		t.Fatalf("%d of the rest are placed, and doing nothing moves %v", len(first.Rest), r.Moves)
	}
	for _, student := range []string{"S002", "S004"} {
		if r := step(term.Decision{Kind: term.Withdraw, Left: student}); r.Cost > 1 || placeOf(book, student) != "withdrawn" {
			t.Fatalf("the withdrawal of %s gave %+v", student, r)
		}
	}
	book = edited(t, book, "students", 0, "", "s101@example.org", "S101", 9, "Lasers", "Robotics")
	step()
	if placeOf(book, "S101") != "Lasers" {
		t.Fatalf("the late applicant with the best grade has %q", placeOf(book, "S101"))
	}
	step(term.Decision{Kind: term.Withdraw, Right: "Algae"})
	last := step(term.Decision{Kind: term.Limit, Right: "Dr Cole", Number: new(4)})
	if row := rowsOf(book, "By supervisor")[3]; !slices.Equal(row[:3], []string{"Dr Cole", "4", "4"}) || len(rowsOf(book, "Decisions")) != 7 {
		t.Fatalf("got %q after %q", row, rowsOf(book, "Decisions"))
	}
	checkNotices(t, last.Allocation)
}

func checkNotices(t *testing.T, a *term.Allocation) {
	var out strings.Builder
	if err := a.WriteNotices(&out, formats.CSV); err != nil {
		t.Fatal(err)
	}
	rows := testenv.Must(csv.NewReader(strings.NewReader(out.String())).ReadAll())[1:]
	for _, row := range rows {
		name, rest := row[0], strings.ReplaceAll(strings.Join(row[1:], ","), row[0], "")
		if !strings.HasPrefix(rest, strings.ToLower(name)+"@example.org,") || strings.Contains(rest, "S0") || strings.Contains(rest, "Dr ") {
			t.Errorf("%s lacks its address, or names someone else", row)
		}
	}
	for _, reason := range []string{"Algae was no longer on offer.", "places, which went to students with a higher or equal grade.", "within the supervisor's limit.", "had a place left."} {
		if len(rows) != 99 || !strings.Contains(out.String(), reason) {
			t.Errorf("none of the %d notices says %q", len(rows), reason)
		}
	}
}

func sameAllocation(a, b *term.Allocation) bool {
	return slices.Equal(a.Matching, b.Matching) && slices.Equal(a.Rest, b.Rest) && a.Options().Seed == b.Options().Seed && len(a.Decisions) == len(b.Decisions)
}

// throughLibreOffice has it open and save some workbooks.
func throughLibreOffice(t *testing.T, books ...[]byte) (saved [][]byte) {
	dir := t.TempDir()
	cmd := exec.Command(testenv.Need(t, "soffice"), "-env:UserInstallation=file://"+dir, "--headless", "--convert-to", "xlsx", "--outdir", "saved")
	cmd.Dir = dir
	for i, book := range books {
		cmd.Args = append(cmd.Args, strconv.Itoa(i)+".xlsx")
		testenv.Must(0, os.WriteFile(filepath.Join(dir, strconv.Itoa(i)+".xlsx"), book, 0o600))
	}
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for i := range books {
		saved = append(saved, testenv.Must(os.ReadFile(filepath.Join(dir, "saved", strconv.Itoa(i)+".xlsx"))))
	}
	return saved
}

func TestAWorkbookSurvivesLibreOffice(t *testing.T) {
	a := firstAllocation(t)
	book := throughLibreOffice(t, workbookOf(t, a))[0]
	checkWorkbook(t, book)
	if !term.IsWorkbook("saved.xlsx", formats.Options{Contents: map[string][]byte{"saved.xlsx": book}}) || !sameAllocation(reopened(book), a) {
		t.Error("it came back as another")
	}
}

// The file was written by the first release that had workbooks. Never regenerate it.
func TestAStoredWorkbookOpens(t *testing.T) {
	book := testenv.Must(os.ReadFile("testdata/v1/term.xlsx"))
	checkWorkbook(t, book)
	if a := reopened(book); len(a.Matching) != 82 || len(a.Rest) != 14 || len(a.Decisions) != 5 || a.Options().Against != market.WithdrawLeft {
		t.Errorf("it has %d and %d pairs, and %d decisions", len(a.Matching), len(a.Rest), len(a.Decisions))
	}
}

// The release that wrote this one took the form's counter for the names.
func TestAStoredWorkbookKeepsItsNames(t *testing.T) {
	a := reopened(testenv.Must(os.ReadFile("testdata/v1/counter.xlsx")))
	if first := a.Market.Name(market.Left, 0); first != "1" || len(a.Matching) != 2 || len(a.Decisions) != 2 {
		t.Errorf("it has %v, and starts with %q", a.Matching, first)
	}
}

func TestFaultsInAWorkbookNameTheirCell(t *testing.T) {
	book := testenv.Must(os.ReadFile("testdata/v1/term.xlsx"))
	const settings = "robsat settings"
	for want, faulty := range map[string][]byte{
		"term.xlsx[robsat settings]:2: this robsat reads version 1": edited(t, book, settings, 2, "version", 2),
		`"backend" is no setting`:                                   edited(t, book, settings, 0, "backend", "./evil"),
		`no sheet with content is named "/etc/passwd"`:              edited(t, book, settings, 0, "capacities-sheet", "/etc/passwd"),
		`"sometimes" is not one of listed`:                          edited(t, book, settings, 0, "ties", "sometimes"),
		`term.xlsx[Decisions]:7: "swap" is no decision`:             edited(t, book, "Decisions", 0, "swap", "S001", "S003"),
		`term.xlsx[Decisions]:7: "S002" has withdrawn`:              edited(t, book, "Decisions", 0, "pin", "S002", "Coral"),
		`term.xlsx[students]:102: "Lasres" is not on the right`:     edited(t, book, "students", 0, "", "", "S101", 3, "Lasres"),
	} {
		if _, err := open(faulty); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %s, got %v", want, err)
		}
	}
}

func TestAnyMarketGoesIntoAWorkbook(t *testing.T) {
	oracle.EachTied(t, 20, func(t *testing.T, s *oracle.Tied) {
		if s.Market.Pins() != nil {
			return
		}
		var text bytes.Buffer
		if err := formats.WriteMarket(&text, s.Market, formats.Text); err != nil {
			t.Fatal(err)
		}
		options := formats.Options{Ties: formats.TiesKeep, Contents: map[string][]byte{"m.txt": text.Bytes()}}
		a := testenv.Must(term.Source{Files: formats.Files{Market: "m.txt"}, Settings: term.Settings{Options: options}}.Read()).Allocate(s.Stable[0])
		if again := reopened(workbookOf(t, a)); !sameAllocation(a, again) || len(oracle.NewTied(again.Market).Stable) != len(s.Stable) {
			t.Fatalf("%v came back as %v", a.Matching, again.Matching)
		}
	})
}
