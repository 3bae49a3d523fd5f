package desk

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// What a table can be.
const (
	students    = "left"
	projects    = "right"
	supervisors = "supervisors"
	capacities  = "capacities"
	whole       = "market"
	decisions   = "decisions"
	unused      = "unused"
)

// setup is what the person has chosen.
type setup struct {
	Parts   map[string]string         // by table
	Columns map[string][]string       // by part, as in formats.Table; none leaves them to be guessed
	Layouts map[string]formats.Format // by part

	Ties            formats.Ties
	Against         market.Event
	Duplicates      formats.Duplicates
	Seed            string // which has more digits than a number in JavaScript
	SupervisorLimit int

	LeftTakesAnyone, RightTakesAnyone, DropUnknown, ZeroIsNever, PlaceRest bool
}

// desk is the files of one request, opened.
type desk struct {
	setup
	tables []formats.Sheet
	base   term.Source // of a term's workbook, if there is one
	faults error       // of the files that could not be opened
	notes  []string
	uses   map[string]formats.Use // by table
}

func newDesk(files []file, chosen *setup) *desk {
	d := &desk{uses: make(map[string]formats.Use)}
	options := formats.Options{Contents: make(map[string][]byte), Ties: formats.TiesKeep, Seed: 1, Warn: d.note}
	d.base.Settings = term.Settings{Options: options, Against: market.WithdrawLeft}
	for _, f := range files {
		options.Contents[f.Name] = f.Bytes
		d.faults = errors.Join(d.faults, d.open(f.Name, options))
	}
	d.setup = setupOf(d.base)
	if chosen != nil {
		d.setup = *chosen
	}
	d.assignParts()
	return d
}

func (d *desk) note(warning string) { d.notes = append(d.notes, warning) }

func (d *desk) open(name string, options formats.Options) error {
	if !term.IsWorkbook(name, options) {
		sheets, err := formats.ReadSheets(name, options)
		d.tables = append(d.tables, sheets...)
		return err
	}
	if d.base.AllocationPath != "" {
		return &formats.Error{File: name, Reason: "there is a term's workbook already: remove one of the two"}
	}
	source, err := term.Open(name, options)
	if err != nil {
		return err
	}
	d.base = source
	for _, part := range []string{whole, students, projects, capacities, supervisors} {
		if sheet, ok := source.Settings.Sheets[*pathOf(&source.Files, part)]; ok && d.table(sheet.File) == nil {
			d.tables = append(d.tables, sheet)
		}
	}
	return nil
}

func pathOf(f *formats.Files, part string) *string {
	return map[string]*string{
		whole: &f.Market, students: &f.Left, projects: &f.Right, capacities: &f.Capacities, supervisors: &f.Supervisors,
	}[part]
}

func (d *desk) table(file string) *formats.Sheet {
	if at := slices.IndexFunc(d.tables, func(s formats.Sheet) bool { return s.File == file }); at >= 0 {
		return &d.tables[at]
	}
	return nil
}

func setupOf(source term.Source) setup {
	s := source.Settings
	chosen := setup{
		Parts:            make(map[string]string),
		Columns:          map[string][]string{students: s.Left.Columns, projects: s.Right.Columns, supervisors: s.SupervisorColumns},
		Layouts:          map[string]formats.Format{students: s.Left.Format, projects: s.Right.Format},
		Ties:             s.Ties,
		Against:          s.Against,
		Duplicates:       s.Duplicates,
		Seed:             strconv.FormatUint(s.Seed, 10),
		SupervisorLimit:  s.SupervisorLimit,
		LeftTakesAnyone:  s.Unlisted[market.Left],
		RightTakesAnyone: s.Unlisted[market.Right],
		DropUnknown:      s.DropUnknownNames,
		ZeroIsNever:      slices.Contains(s.Unacceptable, "0"),
		PlaceRest:        s.PlaceRest,
	}
	for _, part := range []string{projects, students, whole, capacities, supervisors} {
		if path := *pathOf(&source.Files, part); path != "" {
			chosen.Parts[path] = part
		}
	}
	return chosen
}

// partWords are those by which a table's name says what it is, the surest first.
var partWords = []struct {
	part  string
	words *regexp.Regexp
}{
	{decisions, regexp.MustCompile(`(?i)decision`)},
	{capacities, regexp.MustCompile(`(?i)capacit`)},
	{students, regexp.MustCompile(`(?i)student|resident|mentee|applicant|pupil|response|\bform\b|left`)},
	{projects, regexp.MustCompile(`(?i)project|hospital|mentor|topic|school|right`)},
	{supervisors, regexp.MustCompile(`(?i)supervisor|lecturer|advis[eo]r|staff`)},
}

// assignParts proposes a part for each table that is new: by its name, or else the longest for the students.
func (d *desk) assignParts() {
	known := d.Parts
	d.Parts = make(map[string]string)
	var nameless []formats.Sheet
	for _, table := range d.tables {
		part := cmp.Or(known[table.File], partByName(table))
		if part == "" {
			nameless = append(nameless, table)
		}
		if known[table.File] == "" && d.tableOf(part) != "" && known[d.tableOf(part)] == "" {
			part = unused // only a table that comes later replaces another
		}
		d.assign(table.File, cmp.Or(part, unused))
	}
	slices.SortStableFunc(nameless, func(a, b formats.Sheet) int { return len(b.Rows) - len(a.Rows) })
	for _, part := range []string{students, projects, supervisors} {
		if len(nameless) > 0 && d.tableOf(part) == "" && d.tableOf(whole) == "" {
			d.assign(nameless[0].File, part)
			nameless = nameless[1:]
		}
	}
	if staff := d.tableOf(supervisors); d.tableOf(projects) == "" && staff != "" && known[staff] == "" && d.tableOf(students) != "" {
		d.assign(staff, projects) // students choose among the supervisors themselves
	}
}

func partByName(table formats.Sheet) string {
	if slices.Contains(table.Rows[0], "side") && slices.Contains(table.Rows[0], "name") {
		return whole
	}
	for _, candidate := range partWords {
		if candidate.words.MatchString(cmp.Or(table.Name, table.File)) {
			return candidate.part
		}
	}
	return ""
}

// assign gives a table a part, and takes that from any other.
func (d *desk) assign(table, part string) {
	if other := d.tableOf(part); other != "" && part != unused {
		d.Parts[other] = unused
	}
	d.Parts[table] = part
}

func (d *desk) tableOf(part string) string {
	for _, table := range d.tables {
		if d.Parts[table.File] == part {
			return table.File
		}
	}
	return ""
}

// read returns the term that the tables give under the setup.
func (d *desk) read() (*term.Term, error) {
	source, err := d.source()
	err = errors.Join(d.faults, err)
	if err != nil {
		return nil, err
	}
	if path := d.tableOf(decisions); path != "" {
		more, err := term.ReadDecisions(path, source.Settings.Options)
		if err != nil {
			return nil, err
		}
		source.Decisions = append(source.Decisions, more...)
	}
	return source.Read()
}

func (d *desk) source() (source term.Source, err error) {
	source = d.base
	isOneForm := source.Files.Left != "" && source.Files.Left == source.Files.Right
	source.Files = formats.Files{Market: d.tableOf(whole), Capacities: d.tableOf(capacities), Supervisors: d.tableOf(supervisors)}
	if source.Files.Market == "" {
		source.Files.Left = d.tableOf(students)
		source.Files.Right = d.tableOf(projects)
	}
	if isOneForm {
		source.Files.Right = cmp.Or(source.Files.Right, source.Files.Left)
	}
	s := &source.Settings
	s.Sheets = map[string]formats.Sheet{source.AllocationPath: s.Sheets[source.AllocationPath]}
	for _, table := range d.tables {
		s.Sheets[table.File] = table
	}
	s.Seen = func(use formats.Use) { d.uses[d.tableOf(use.Part)] = use }
	s.Left.Columns = d.Columns[students]
	s.Right.Columns = d.Columns[projects]
	s.SupervisorColumns = d.Columns[supervisors]
	s.Left.Format, s.Right.Format = d.Layouts[students], d.Layouts[projects]
	s.Ties = d.Ties
	s.Against = d.Against
	s.Duplicates = d.Duplicates
	s.SupervisorLimit = d.SupervisorLimit
	s.Unlisted = [2]bool{d.LeftTakesAnyone, d.RightTakesAnyone}
	s.DropUnknownNames = d.DropUnknown
	s.PlaceRest = d.PlaceRest
	s.Unacceptable = slices.DeleteFunc(slices.Clone(s.Unacceptable), func(value string) bool { return value == "0" })
	if d.ZeroIsNever {
		s.Unacceptable = append(s.Unacceptable, "0")
	}
	s.Seed, err = strconv.ParseUint(strings.TrimSpace(d.Seed), 10, 64)
	if err != nil {
		return source, fmt.Errorf("the lottery's number is %q, which is not a whole number from 0 up", d.Seed)
	}
	if f := source.Files; f.Market == "" && (f.Left == "" || f.Right == "") && d.faults == nil {
		return source, errors.New("it takes one table with the students and their choices, and one with the projects: " +
			"add the other, or say which is which")
	}
	return source, nil
}
