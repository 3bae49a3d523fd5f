// Package look is what the report and the allocator's page share: their style, a little script, and the overview that both show.
package look

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/lexicon"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// Style and Script come before a page's own.
var (
	//go:embed look.css
	Style string
	//go:embed look.js
	Script string
)

// Overview is who is placed and at which choice, who is not, and who is where.
type Overview struct {
	Sizes                 [2]int
	Placed                int
	Choices               []Bar
	Unplaced              []string
	Projects, Supervisors []Holder
	Seats                 placement.Seats
	MostWanted            []placement.Demand
	Rows                  []Row // by name

	Basis    words.Basis `json:"-"`
	IsStable bool
	// These are sentences.
	Method, Stability, Rest, Teams, EmptySeats, Decisions []string
}

// Row is a left agent with one of its places, or with none.
type Row struct {
	Left                int
	Name, Place, Remark string
	Choice, Back        int // which choice the place is, and the rank that it gives in return
	IsPinned            bool
}

// Holder is a project or a supervisor, with its students.
type Holder struct {
	Name, Supervisor string
	Seats            int
	IsLimited        bool
	Students         []string
	Minimum          int
	Remark           string // on a team
}

// NewOverview leaves out those who have withdrawn.
func NewOverview(a *term.Allocation, voice words.Voice) Overview {
	const mostWanted = 5
	p := placement.Of(a, a.Given)
	m := p.Market
	o := Overview{Sizes: [2]int{p.Size(market.Left), p.Size(market.Right)}, Unplaced: p.Unplaced(market.Left), Seats: p.Seats()}
	for right := range p.Agents(market.Right) {
		o.Projects = append(o.Projects, Holder{
			Name: m.Name(market.Right, right), Supervisor: p.SupervisorName(right), Seats: m.Capacity(market.Right, right), IsLimited: true,
			Students: p.Students(right), Minimum: m.Minimum(right), Remark: p.TeamRemark(right),
		})
	}
	o.Supervisors = Supervisors(p, m.Supervisors())
	o.Placed = o.Sizes[market.Left] - len(o.Unplaced)
	o.Choices = choiceBars(p.Choices(), len(o.Unplaced))
	o.MostWanted = p.MostWanted()
	o.MostWanted = o.MostWanted[:min(len(o.MostWanted), mostWanted)]
	o.Rows = rowsOf(a, p)
	o.addSentences(a, voice)
	return o
}

// Supervisors returns each with their students.
func Supervisors(p placement.Placement, all []market.Supervisor) (holders []Holder) {
	for _, v := range all {
		h := Holder{Name: v.Name, IsLimited: v.Limit < market.NoLimit, Students: p.Students(v.Projects...)}
		if h.IsLimited {
			h.Seats = v.Limit
		}
		holders = append(holders, h)
	}
	return holders
}

func rowsOf(a *term.Allocation, p placement.Placement) (rows []Row) {
	for left := range p.Agents(market.Left) {
		for _, partner := range p.PlacesOf(left) {
			rows = append(rows, Row{
				Left: left, Name: a.Given.Name(market.Left, left), Place: p.PartnerName(market.Right, partner.Agent), Remark: p.Remark(left, partner.Agent),
				Choice: p.Choice(left, partner.Rank), Back: partner.Back, IsPinned: a.Pinned(market.Pair{Left: left, Right: partner.Agent}),
			})
		}
	}
	keys := make([]string, a.Given.Size(market.Left))
	for _, row := range rows {
		keys[row.Left] = sortKey(row.Name)
	}
	slices.SortStableFunc(rows, func(x, y Row) int { return strings.Compare(keys[x.Left], keys[y.Left]) })
	return rows
}

var digits = lexicon.Pattern(`[0-9]+`)

// sortKey puts "Émile" among the Es, and 9 before 10. Package collate would add a megabyte to the page.
func sortKey(name string) string {
	padded := digits().ReplaceAllStringFunc(name, func(number string) string { return fmt.Sprintf("%012s", number) })
	return norm.NFD.String(strings.ToLower(padded))
}

func (o *Overview) addSentences(a *term.Allocation, voice words.Voice) {
	project := func(right int) string { return a.Market.Name(market.Right, right) }
	hasLimits, hasMinimums := a.Given.HasLimits(), a.Market.HasMinimums()
	o.Basis = words.BasisOf(a.Input, a.Settings.Options, len(a.Decisions))
	o.Teams = voice.Teams(a.Teams(), project)
	if len(a.Rest) > 0 {
		o.Rest = voice.Rest(len(a.Rest), o.Basis)
	}
	for i, d := range a.Decisions {
		o.Decisions = append(o.Decisions, words.Decision(string(d.Kind), d.Left, d.Right, d.Number, d.Note))
		if !a.Stands(i) {
			o.Decisions[i] += " " + words.NoLongerCounts
		}
	}
	faults := a.Faults()
	o.IsStable = faults.None()
	if !o.IsStable {
		o.Stability = voice.NotStable(len(faults.BlockingPairs), placement.Names(a.Market, market.Right, faults.Short))
		return
	}
	o.Method = voice.Method(o.Basis, hasLimits, hasMinimums)
	o.Stability = []string{voice.Stability(o.Basis, hasLimits, hasMinimums)}
	o.EmptySeats = voice.EmptySeats(o.Seats, len(o.Unplaced))
}
