package formats_test

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

var awkwardNames = []string{
	"=1+1", "+1", "-", "@home", "'=x", "'t Hooft", "''", `'"q"`, `="7"`, "a,b", "a;b", "tab\there", "two\nlines", "cr\rhere", " padded ",
	"padded", `say "hi"`, `"`, `back\slash`, "#1", "# note", "(a b)", "a: 2:", "NA", "null", "007", "7", "7.0", "Zoë", "Zoe\u0308", "ZOË",
	"<b>&amp;", "left", "right", "name", "capacity", "matching", "_x0041_", "\u202eright to left", "💡", "\x01",
}

// awkward is a market in which the agents of each name prefer each other.
func awkward(t *testing.T) (*market.Market, market.Matching) {
	var b market.Builder
	var matching market.Matching
	for i, name := range awkwardNames {
		choices := slices.Concat(awkwardNames[i:], awkwardNames[:i])
		b.Add(market.Left, name, 1+i%2, choices...)
		b.Add(market.Right, name, 1+i%3, choices...)
		matching = append(matching, market.Pair{Left: i, Right: i})
	}
	b.Add(market.Right, "closed", 0)
	m, err := b.Market()
	if err != nil {
		t.Fatal(err)
	}
	return m, matching
}

func TestMarketsComeBackUnchanged(t *testing.T) {
	m, _ := awkward(t)
	samples := make(map[string]sample)
	for _, format := range []formats.Format{formats.Text, formats.JSON, formats.CSV} {
		for _, name := range []string{"m." + string(format), "no-ending-" + string(format)} {
			samples[name] = sample{files: files{name: written(t, m, format)}, want: written(t, m, formats.Text)}
		}
	}
	checkSamples(t, samples)
}

func writtenMatching(t *testing.T, format formats.Format) string {
	m, matching := awkward(t)
	var out strings.Builder
	if err := formats.WriteMatching(&out, m, matching, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestMatchingsComeBackUnchanged(t *testing.T) {
	m, want := awkward(t)
	for _, format := range []formats.Format{formats.CSV, formats.TSV, formats.JSON, formats.XLSX} {
		path := save(t, "matching."+string(format), writtenMatching(t, format))
		got, err := formats.ReadMatching(path, m, formats.Options{Warn: func(warning string) { t.Errorf("%s: %s", format, warning) }})
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", format, got, err)
		}
	}
}

func TestNoNameBecomesAFormula(t *testing.T) {
	m, _ := awkward(t)
	for _, content := range []string{writtenMatching(t, formats.CSV), written(t, m, formats.CSV)} {
		records := csv.NewReader(strings.NewReader(content))
		records.FieldsPerRecord = -1
		rows, err := records.ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, cell := range slices.Concat(rows...) {
			if strings.ContainsAny(cell[:1], "=+-@\t\r ") {
				t.Errorf("a spreadsheet could run %q", cell)
			}
		}
	}
	book, err := excelize.OpenReader(strings.NewReader(writtenMatching(t, formats.XLSX)))
	if err != nil {
		t.Fatal(err)
	}
	value, _ := book.GetCellValue("matching", "A2")
	if formula, err := book.GetCellFormula("matching", "A2"); err != nil || formula != "" || value != "=1+1" {
		t.Errorf("the cell has the value %q and the formula %q: %v", value, formula, err)
	}
}

var matchingSamples = map[string]string{
	"swapped.csv":   "Right;Left\nX;cy\nY;ann\nX;bo",
	"bare.txt":      "ann\tY\nbo\tX\ncy\tX",
	"form.csv":      "Our result\n\nNo,Hospital,Resident\n1,y,ANN \n2,X,bo\n3,X,cy",
	"by-right.json": `{"X": ["bo", "cy"], "Y": ["ann"]}`,
	"by-left.yml":   "ann: Y\nbo: X\ncy: X",
	"pairs.json":    `[["ann", "Y"], ["bo", "X"], ["cy", "X"]]`,
}

func TestMatchingsAreReadTolerantly(t *testing.T) {
	m, err := formats.ReadMarket(save(t, "m.txt", named), formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := market.Matching{{Left: 0, Right: 1}, {Left: 1, Right: 0}, {Left: 2, Right: 0}}
	for name, content := range matchingSamples {
		if got, err := formats.ReadMatching(save(t, name, content), m, formats.Options{}); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	for content, reason := range map[string]string{
		"left,right\nann,\nanne,X": `m.csv:3: "anne" is not on the left side; the nearest name is "ann"`,
		"left,right\ncy,Y":         `m.csv:2: "cy" and "Y" do not both list each other`,
		"ann,Y\nbo,Y":              `m.csv:2: "Y" has more partners than its capacity`,
	} {
		if _, err := formats.ReadMatching(save(t, "m.csv", content), m, formats.Options{}); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("want %q, got %v", reason, err)
		}
	}
}

func TestTiesComeBackUnchanged(t *testing.T) {
	var b market.Builder
	names := append([]string{"a", "b"}, awkwardNames...) // the tie of these two is also a name
	for i, name := range names {
		tiers := slices.Collect(slices.Chunk(slices.Concat(names[i:], names[:i]), 2+i%3))
		b.AddTied(market.Left, name, 1, tiers...)
		b.AddTied(market.Right, name, 2, tiers...)
	}
	m := testenv.Must(b.Market())
	samples := make(map[string]sample)
	for _, format := range []formats.Format{formats.Text, formats.JSON, formats.CSV} {
		samples[string(format)] = sample{files: files{"m." + string(format): written(t, m, format)}, ties: formats.TiesKeep, want: written(t, m, formats.Text)}
	}
	checkSamples(t, samples)
	if !strings.Contains(samples["text"].want, "\na: (a b) (=1+1 +1) ") {
		t.Errorf("the ties were not written: %.80s", samples["text"].want)
	}
}
