package term_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// class is some random tables, with the facts that they hold.
type class struct {
	grades    []int
	choices   [][]int // by student, with misspelt for a name that is no project's
	seats     []int
	minimums  []int
	lists     [][]int // by project, or nil if the grades count
	hasLimits bool
}

const (
	misspelt        = -1
	supervisorLimit = 2
)

func studentName(s int) string { return "S" + string(rune('a'+s)) }

func projectName(p int) string { return "P" + string(rune('a'+p)) }

func randomClass(random *rand.Rand) class {
	const students, projects = 6, 4
	c := class{hasLimits: random.IntN(2) == 0}
	for s := range students {
		c.grades = append(c.grades, 50+random.IntN(4))
		c.choices = append(c.choices, random.Perm(projects)[:min(random.IntN(8), 3)])
		if len(c.choices[s]) > 1 && random.IntN(6) == 0 {
			c.choices[s][0] = misspelt
		}
	}
	hasTeams, hasLists := random.IntN(3) == 0, random.IntN(3) == 0
	for p := range projects {
		c.seats = append(c.seats, 1+random.IntN(2))
		c.minimums = append(c.minimums, 0)
		if hasTeams {
			c.minimums[p] = c.seats[p]
		}
		if hasLists {
			c.lists = append(c.lists, random.Perm(students)[:students-2])
		}
	}
	return c
}

func (c class) source(ties formats.Ties, seed uint64) term.Source {
	var form, projects strings.Builder
	form.WriteString("Student,Grade,Choice 1,Choice 2,Choice 3\n")
	for s, choices := range c.choices {
		fmt.Fprintf(&form, "%s,%d", studentName(s), c.grades[s])
		for _, p := range choices {
			form.WriteString("," + strings.Replace(projectName(p), projectName(misspelt), "Qx", 1))
		}
		form.WriteString("\n")
	}
	projects.WriteString("Project,Capacity,Minimum,Supervisor,Choice 1,Choice 2,Choice 3,Choice 4\n")
	for p, seats := range c.seats {
		fmt.Fprintf(&projects, "%s,%d,%d,Dr %d", projectName(p), seats, c.minimums[p], p/2)
		for i := 0; c.lists != nil && i < len(c.lists[p]); i++ {
			projects.WriteString("," + studentName(c.lists[p][i]))
		}
		projects.WriteString("\n")
	}
	options := formats.Options{
		Ties: ties, Seed: seed, DropUnknownNames: true, Contents: map[string][]byte{"l.csv": []byte(form.String()), "r.csv": []byte(projects.String())},
		Left: formats.Table{Columns: []string{"name=Student", "merit=Grade", "choice=#3", "choice=#4", "choice=#5"}},
	}
	if c.hasLimits {
		options.SupervisorLimit = supervisorLimit
	}
	return term.Source{Files: formats.Files{Left: "l.csv", Right: "r.csv"}, Settings: term.Settings{Options: options, Against: market.WithdrawLeft}}
}

func randomDecisions(random *rand.Rand, c class) (all []term.Decision) {
	for range random.IntN(3) {
		left, right := studentName(random.IntN(len(c.grades))), projectName(random.IntN(len(c.seats)))
		all = append(all, []term.Decision{
			{Kind: term.Pin, Left: left, Right: right}, {Kind: term.Forbid, Left: left, Right: right},
			{Kind: term.Withdraw, Left: left}, {Kind: term.Withdraw, Right: right},
		}[random.IntN(4)])
	}
	return all
}

// audit holds what is said of an allocation against its class.
type audit struct {
	*testing.T
	class
	*term.Allocation
	seen map[string]int
}

func (a audit) members(isAt func(project int) bool) (students []int) {
	for _, pair := range a.Matching {
		if isAt(pair.Right) {
			students = append(students, pair.Left)
		}
	}
	return students
}

// standing is lower for a student whom a project would rather have, and -1 if it would not have them.
func (a audit) standing(student, project int) int {
	if a.lists != nil {
		return slices.Index(a.lists[project], student)
	}
	return 100 - a.grades[student]
}

func (a audit) place(student, project int) (place, level, applicants int) {
	for other, choices := range a.choices {
		if !slices.Contains(choices, project) || a.Withdrawn(market.Left, other) {
			continue
		}
		applicants++
		if theirs := a.standing(other, project); theirs == a.standing(student, project) {
			level++
		} else if theirs >= 0 && theirs < a.standing(student, project) {
			place++
		}
	}
	return place + 1, level - 1, applicants
}

func (a audit) wentToOthers(pair market.Pair, members []int, said string) bool {
	last := 0
	for _, member := range members {
		if place, _, _ := a.place(member, pair.Right); !a.Pinned(market.Pair{Left: member, Right: pair.Right}) {
			last = max(last, place)
		}
	}
	place, level, applicants := a.place(pair.Left, pair.Right)
	want := fmt.Sprintf("Of the %d who applied, %s stands %s%s, ", applicants, studentName(pair.Left), strings.Repeat("joint ", min(level, 1)), message.Ordinal(place))
	if place == last {
		want += "level with the last who got in"
	} else {
		want += "and the last who got in stands " + message.Ordinal(last)
	}
	return len(members) == a.seats[pair.Right] && last <= place && strings.Contains(said, want) &&
		strings.Contains(said, fmt.Sprintf("had %d place", len(members))) && strings.Contains(said, "ranked") == (a.lists != nil)
}

func (a audit) checkReason(student int, r term.Reason) {
	pair, said := market.Pair{Left: student, Right: r.Choice}, r.Text+" "+r.Detail
	members := a.members(func(p int) bool { return p == r.Choice })
	isPinned := func(member int) bool { return a.Pinned(market.Pair{Left: member, Right: r.Choice}) }
	facts := map[string]bool{
		"no longer on offer":  a.Withdrawn(market.Right, r.Choice),
		"ruled out":           a.Forbidden(pair),
		"was not considered":  slices.ContainsFunc(a.Matching, func(p market.Pair) bool { return p.Left == student && a.Pinned(p) }),
		"did not run":         members == nil && strings.Contains(said, fmt.Sprint("at least ", a.minimums[r.Choice])),
		"besides those":       len(slices.DeleteFunc(slices.Clone(members), func(m int) bool { return !isPinned(m) })) == a.seats[r.Choice],
		"did not list":        a.standing(student, r.Choice) < 0,
		"supervisor's limit.": a.hasLimits && len(a.members(func(p int) bool { return p/2 == r.Choice/2 })) == supervisorLimit,
		"which went to":       a.wentToOthers(pair, members, said),
	}
	isChecked := false
	for words, holds := range facts {
		if strings.Contains(said, words) {
			a.seen[words]++
			isChecked = holds
		}
	}
	isSecret := strings.Contains(r.Detail, "did not list") || strings.Contains(r.Detail, "ranked")
	if !isChecked || r.Blocks || isSecret && r.Text != projectName(r.Choice)+" could not offer a place." {
		a.Errorf("%s is told %q, in %v of %+v under %v", studentName(student), said, a.Matching, a.class, a.Decisions)
	}
}

func (a audit) checkNotices() {
	var out bytes.Buffer
	do(a.WriteNotices(&out, formats.CSV))
	for _, row := range testenv.Must(csv.NewReader(&out).ReadAll())[1:] {
		student, _ := a.Given.Find(market.Left, row[0])
		above := a.choices[student]
		choice := slices.IndexFunc(above, func(p int) bool { return projectName(p) == row[2] })
		if choice >= 0 {
			above = above[:choice]
		}
		if got, _ := strconv.Atoi(row[3]); got != choice+1 || (row[5] == "placed") != (row[2] != "") || !strings.Contains(row[6], row[4]) {
			a.Errorf("the notice is %q, for the choices %v", row, a.choices[student])
		}
		for _, p := range above {
			if !strings.Contains(row[4], strings.Replace(projectName(p), projectName(misspelt), "Qx", 1)) {
				a.Errorf("the notice %q says nothing of the choice %d", row, p)
			}
		}
		for _, r := range a.Explain(market.Left, student) {
			a.checkReason(student, r)
		}
	}
}

func (a audit) checkClaims(result *robsat.Result) {
	measure := words.Measure{Pairs: len(a.Matching), Basis: words.BasisOf(a.Input, a.Settings.Options, len(a.Decisions)), HasMinimums: a.Market.HasMinimums()}
	claim := words.Voice{}.Size(measure, len(a.Matching), -1, result)[0]
	isMost := len(oracle.NewTied(a.Market).Contenders(nil)[0]) == len(a.Matching)
	if strings.Contains(claim, "proved") && !isMost || strings.Contains(claim, "ties broken") != a.Input.TiesBroken ||
		strings.Contains(claim, fmt.Sprint("number ", a.Settings.Seed)) != (a.Input.TiesBroken && a.Settings.Ties == formats.TiesLottery) ||
		strings.Contains(claim, "decisions") != (len(a.Decisions) > 0) {
		a.Errorf("%q is said of %v in %+v", claim, a.Matching, a.class)
	}
}

// checkRepair holds the counts of a repair against the two allocations.
func (a audit) checkRepair(decisions []term.Decision) {
	r, err := a.Repair(a.Context(), robsat.Repairer{}, a.Old(), decisions...)
	if err != nil {
		return // the decisions do not fit
	}
	lost := a.Matching.Without(r.Matching)
	var kept, forced, cost, before, after, ignored int
	summary := r.Summary(false)
	testenv.Must(fmt.Sscanf(summary[1], "Old pairs kept: %d. Ended by the change itself: %d. Ended to restore stability: %d.", &kept, &forced, &cost))
	testenv.Must(fmt.Sscanf(summary[3], "Placed: %d of %d before, and %d of", &before, &ignored, &after))
	hit := slices.DeleteFunc(slices.Clone(lost), func(p market.Pair) bool {
		hasPin := slices.ContainsFunc(r.Market.Pins(), func(pin market.Pair) bool { return pin.Left == p.Left })
		return !hasPin && !r.Forbidden(p) && !r.Withdrawn(market.Left, p.Left) && !r.Withdrawn(market.Right, p.Right)
	})
	if kept != len(a.Matching)-len(lost) || forced+cost != len(lost) || forced < len(hit) || cost < 0 || before != len(a.Matching) || after != len(r.Matching) {
		a.Errorf("%q is said of %v, after %v and %v", summary, r.Matching, a.Matching, decisions)
	}
}

func TestAllThatIsSaidIsTrue(t *testing.T) {
	seen := map[string]int{}
	for seed := range uint64(testenv.Seeds(600)) {
		random := rand.New(rand.NewPCG(seed, 34))
		c := randomClass(random)
		read := testenv.Must(c.source([]formats.Ties{formats.TiesKeep, formats.TiesLottery, formats.TiesListed}[seed%3], seed).Read())
		decided, err := read.With(randomDecisions(random, c)...)
		if err != nil {
			continue
		}
		result := testenv.Must(robsat.Solve(t.Context(), decided.Market, decided.Options()))
		a := audit{t, c, decided.Adopt(result), seen}
		a.checkNotices()
		a.checkClaims(result)
		a.checkRepair(randomDecisions(random, c))
	}
	if len(seen) < testenv.Floor(8) {
		t.Errorf("only these reasons were given: %v", seen)
	}
}

func TestAWorkbookKeepsWhatWasProvedUntilItChanges(t *testing.T) {
	testenv.Slow(t)
	read := firstAllocation(t).Term
	result := testenv.Must(robsat.Solve(t.Context(), read.Market, read.Options()))
	book := workbookOf(t, read.Adopt(result))
	if kept := reopened(book).Result(); kept == nil || kept.Status != result.Status || kept.PairsBound != result.PairsBound || kept.B != result.B {
		t.Fatalf("it kept %+v", kept)
	}
	last := len(rowsOf(book, "robsat settings"))
	claim := strings.Replace(rowsOf(book, "robsat settings")[last-1][1], "at most", "at most 1", 1)
	for what, changed := range map[string][]byte{
		"a claim":    edited(t, book, "robsat settings", last, "proved", claim),
		"an event":   edited(t, book, "robsat settings", 0, "against", "strike"),
		"a capacity": edited(t, book, "Decisions", 0, "capacity", "", "Coral", 50),
	} {
		if kept := reopened(changed).Result(); kept != nil {
			t.Errorf("after a change of %s it claims %+v", what, kept)
		}
	}
}

func TestProjectsAndSupervisorsAreToldWhomTheyHave(t *testing.T) {
	testenv.Slow(t)
	a := firstAllocation(t)
	for _, write := range []func(io.Writer, formats.Format) error{a.WriteRightNotices, a.WriteSupervisorNotices} {
		var out bytes.Buffer
		do(write(&out, formats.CSV))
		told := 0
		for _, row := range testenv.Must(csv.NewReader(&out).ReadAll())[1:] {
			for name := range strings.FieldsSeq(strings.ReplaceAll(row[2], ";", "")) {
				told += min(strings.Count(row[3], name), 1)
			}
		}
		if told != len(a.Pairs()) {
			t.Errorf("%d of %d are named", told, len(a.Pairs()))
		}
	}
}
