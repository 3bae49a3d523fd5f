package formats_test

import (
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

// sheet is a table under construction, column by column.
type sheet struct {
	random  *rand.Rand
	m       *market.Market
	side    market.Side
	agents  []int      // of each row
	columns [][]string // each with its label first
	format  formats.Format
}

func pick[T any](random *rand.Rand, options ...T) T { return options[random.IntN(len(options))] }

func (s *sheet) column(label string, cell func(row int) string) []string {
	cells := []string{label}
	for row := range s.agents {
		cells = append(cells, cell(row))
	}
	return cells
}

func (s *sheet) add(label string, cell func(row int) string) {
	s.columns = append(s.columns, s.column(label, cell))
}

func (s *sheet) partner(x int32) string { return s.m.Name(s.side.Other(), int(x)) }

func (s *sheet) addNames() {
	label := [][]string{{"Student", "Name", "Student ID"}, {"Project", "Name", "Lab"}}[s.side]
	s.add(pick(s.random, label...), func(row int) string { return s.m.Name(s.side, s.agents[row]) })
	s.add(pick(s.random, "Capacity", "Places", "Max"), func(row int) string { return strconv.Itoa(s.m.Capacity(s.side, s.agents[row])) })
}

func (s *sheet) asLists() {
	s.addNames()
	label := pick(s.random, "Choice %d", "Preference #%d", "%d. Wunsch", "Rank %d", "Q%d")
	tie := pick(s.random, [3]string{"(", " ", ")"}, [3]string{"", "; ", ""}, [3]string{"(", ", ", ")"})
	for k := range s.m.Size(s.side.Other()) {
		s.add(fmt.Sprintf(label, k+1), func(row int) string {
			var names []string
			if tiers := slices.Collect(s.m.Tiers(s.side, s.agents[row])); k < len(tiers) {
				for _, x := range tiers[k] {
					names = append(names, s.partner(x))
				}
			}
			if len(names) < 2 {
				return strings.Join(names, "")
			}
			return tie[0] + strings.Join(names, tie[1]) + tie[2]
		})
	}
}

func (s *sheet) asGrid() {
	s.addNames()
	label, cell := pick(s.random, "Rank them [%s]", "%s"), pick(s.random, "%d", "Choice %d")
	if label == "%s" && cell == "%d" {
		s.format = formats.Ranks
	}
	for x := range int32(s.m.Size(s.side.Other())) {
		s.add(fmt.Sprintf(label, s.partner(x)), func(row int) string {
			if i := slices.Index(s.m.Choices(s.side, s.agents[row]), x); i >= 0 {
				return fmt.Sprintf(cell, s.m.Rank(s.side, s.agents[row], i))
			}
			return ""
		})
	}
}

func (s *sheet) asPairs() {
	var positions []int
	s.agents = nil
	for a := range s.m.Size(s.side) {
		for i := range s.m.Choices(s.side, a) {
			s.agents, positions = append(s.agents, a), append(positions, i)
		}
	}
	nouns := [2]string{"student", "school"}
	s.add(nouns[s.side], func(row int) string { return s.m.Name(s.side, s.agents[row]) })
	s.add(nouns[s.side.Other()], func(row int) string { return s.partner(s.m.Choices(s.side, s.agents[row])[positions[row]]) })
	s.add("rank", func(row int) string { return strconv.Itoa(s.m.Rank(s.side, s.agents[row], positions[row])) })
	if s.side == market.Right {
		s.add("seats", func(row int) string { return strconv.Itoa(s.m.Capacity(s.side, s.agents[row])) })
	}
	s.random.Shuffle(len(s.columns), func(i, j int) { s.columns[i], s.columns[j] = s.columns[j], s.columns[i] })
}

func (s *sheet) distract() {
	others := int32(s.m.Size(s.side.Other()))
	somePartner := func(int) string { return s.partner(s.random.Int32N(others)) }
	someNumber := func(int) string { return strconv.Itoa(1 + s.random.IntN(int(others))) }
	for _, column := range [][]string{
		s.column("Timestamp", func(row int) string { return fmt.Sprintf("2026-01-0%d 9:%02d", 1+s.side, row) }),
		s.column("Email", func(row int) string { return fmt.Sprintf("%s%d@example.org", s.side, s.agents[row]) }),
		s.column(pick(s.random, "Previous", "Last year", "Current placement", "Home", "Suggested"), somePartner),
		s.column(pick(s.random, "Class rank", "Year", "GPA", "Room"), someNumber),
		s.column("Comments", func(int) string { return pick(s.random, "", "thanks", "none") }),
	} {
		if s.random.IntN(3) == 0 {
			s.columns = slices.Insert(s.columns, s.random.IntN(len(s.columns)+1), column)
		}
	}
}

func (s *sheet) csv() string {
	var out strings.Builder
	records := csv.NewWriter(&out)
	for row := range len(s.agents) + 1 {
		var cells []string
		for _, column := range s.columns {
			cells = append(cells, column[row])
		}
		_ = records.Write(cells) // a builder cannot fail
	}
	records.Flush()
	return out.String()
}

func randomShape(random *rand.Rand, m *market.Market, side market.Side) (content string, format formats.Format) {
	s := &sheet{random: random, m: m, side: side}
	for a := range m.Size(side) {
		s.agents = append(s.agents, a)
	}
	shapes := []func(){s.asLists, s.asLists, s.asGrid}
	if !slices.ContainsFunc(s.agents, func(a int) bool { return len(m.Choices(side, a)) == 0 }) {
		shapes = append(shapes, s.asPairs)
	}
	pick(random, shapes...)()
	s.distract()
	return s.csv(), s.format
}

// meaning is a market without the order within its ties.
func meaning(m *market.Market) string {
	var lines []string
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			line := fmt.Sprint(side, m.Name(side, a), " ", m.Capacity(side, a))
			for tier := range m.Tiers(side, a) {
				var names []string
				for _, x := range tier {
					names = append(names, m.Name(side.Other(), int(x)))
				}
				line += fmt.Sprint(slices.Sorted(slices.Values(names)))
			}
			lines = append(lines, line)
		}
	}
	return strings.Join(slices.Sorted(slices.Values(lines)), "\n")
}

func TestARandomShapeIsReadExactlyOrRefused(t *testing.T) {
	tries := testenv.Seeds(600)
	refused := 0
	for seed := range uint64(tries) {
		random := rand.New(rand.NewPCG(seed, 3))
		m := testenv.Must(generate.Cohort(4+random.IntN(9), 3+random.IntN(3), 1+random.IntN(3), 3, seed))
		if seed%3 > 0 { // the generators name agents by numbers, which is the hardest case
			text := written(t, m, formats.Text)
			lines, number := strings.SplitAfter(text, "\n"), regexp.MustCompile(`([ (])(\d+)\b([^:]|$)`)
			for i := 1; i < len(lines)-1; i++ {
				own, other := "s", "${1}p$2$3"
				if i > m.Size(market.Left) {
					own, other = "p", "${1}s$2$3"
				}
				lines[i] = own + number.ReplaceAllString(number.ReplaceAllString(lines[i], other), other)
			}
			m = testenv.Must(formats.ReadMarket("-", formats.Options{Stdin: strings.NewReader(strings.Join(lines, "")), Ties: formats.TiesKeep}))
		}
		options := formats.Options{Ties: formats.TiesKeep}
		var left, right string
		left, options.Left.Format = randomShape(random, m, market.Left)
		right, options.Right.Format = randomShape(random, m, market.Right)
		got, err := formats.ReadFiles(formats.Files{Left: save(t, "left.csv", left), Right: save(t, "right.csv", right)}, options)
		if err != nil {
			refused++
		} else if meaning(got) != meaning(m) {
			t.Errorf("seed %d:\n%s\n%s\ngave\n%s", seed, left, right, written(t, got, formats.Text))
		}
	}
	if refused > tries/4 {
		t.Errorf("%d of %d pairs of tables were refused", refused, tries)
	}
}
