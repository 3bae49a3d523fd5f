// Package report shows a result to people: as one self-contained HTML page, and the rotation poset for Graphviz.
package report

import (
	"context"
	"embed"
	"errors"
	"html/template"
	"io"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/internal/poset/closure"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

//go:embed page.html page.css page.js
var assets embed.FS

// Options add to a page.
type Options struct {
	Title    string
	Matching market.Matching // a stable matching to examine in place of the result's, or nil
	Notes    []string        // for instance the warnings from reading the market
}

// page is what the template shows.
type page struct {
	Options
	*robsat.Result
	Proved        bool
	Lefts, Rights int
	Unmatched     [2][]string
	Compared      []compared
	Subject       compared // the matching that the rest of the page examines
	Bars          []bar
	Drawing       drawing
	Data          data
	Style         template.CSS
	Script        template.JS
}

// compared is a row of the comparison.
type compared struct {
	Name                string
	B, Worst            int
	LeftMean, RightMean float64
	Shared              int // pairs in common with the most robust matching
	set                 rotation.Set
}

// data is what the page's script works on. Its shape is declared in page.js.
type data struct {
	Names        [2][]string `json:"names"`
	Pairs        [][6]int32  `json:"pairs"`
	Predecessors [][]int32   `json:"predecessors"`
	Members      []int32     `json:"members"`
	Rows         [][3]int    `json:"rows"`
}

// HTML writes a page about the result of [robsat.Solve] for one break-up. It needs no network, and no knowledge of the
// theory.
func HTML(ctx context.Context, w io.Writer, m *market.Market, result *robsat.Result, options Options) error {
	if result.Matching == nil {
		return errors.New("the result has no matching to report on")
	}
	poset := result.Poset(m)
	costs := repair.NewCosts(poset)
	p := page{Options: options, Result: result, Proved: result.LowerBound == result.B, Lefts: m.Size(market.Left), Rights: m.Size(market.Right)}
	if err := p.compare(ctx, poset, costs); err != nil {
		return err
	}
	distances, err := costs.Distances(ctx, p.Subject.set)
	if err != nil {
		return err
	}
	p.collect(poset, distances)
	p.Bars, p.Drawing = histogram(p.Data.Rows, p.Subject.B), draw(poset.Order, p.Subject.set)

	style, styleErr := assets.ReadFile("page.css")
	script, scriptErr := assets.ReadFile("page.js")
	layout, err := template.New("page.html").Funcs(template.FuncMap{"counted": message.Counted}).ParseFS(assets, "page.html")
	if err := errors.Join(styleErr, scriptErr, err); err != nil {
		return err
	}
	p.Style, p.Script = template.CSS(style), template.JS(script)
	return layout.Execute(w, p)
}

func (p *page) compare(ctx context.Context, poset *rotation.Poset, costs *repair.Costs) error {
	add := func(name string, set rotation.Set) {
		matching := poset.Matching(set)
		ranks, pairs := robsat.RanksOf(poset.Market(), matching), float64(max(len(matching), 1))
		p.Compared = append(p.Compared, compared{
			Name: name, B: costs.Robustness(set), Worst: ranks.Worst, LeftMean: float64(ranks.LeftSum) / pairs, RightMean: float64(ranks.RightSum) / pairs,
			Shared: len(matching) - len(matching.Without(p.Result.Matching)), set: set,
		})
	}
	if p.Options.Matching != nil {
		given, err := poset.SetOf(p.Options.Matching)
		if err != nil {
			return err
		}
		add("Your matching", given)
	}
	robust, err := poset.SetOf(p.Result.Matching)
	if err != nil {
		return err
	}
	if costs.Robustness(robust) != p.B {
		return errors.New("the result is not this market's for one break-up")
	}
	fairest, err := closure.Cheapest(ctx, poset.Order, closure.RankSum(poset, 1, 1))
	if err != nil {
		return err
	}
	add(map[bool]string{true: "Most robust", false: "Most robust found"}[p.Proved], robust)
	add("Best for the left side", poset.Prefix(0))
	add("Best for the right side", poset.Prefix(poset.Len()))
	add("Best ranks overall (egalitarian)", fairest)
	p.Subject = p.Compared[0]
	return nil
}

func (p *page) collect(poset *rotation.Poset, distances repair.Distances) {
	m, set := poset.Market(), p.Subject.set
	p.Data = data{Names: [2][]string{{}, {}}, Pairs: [][6]int32{}, Predecessors: [][]int32{}, Members: []int32{}, Rows: [][3]int{}}
	for side := market.Left; side <= market.Right; side++ {
		for agent := range m.Size(side) {
			p.Data.Names[side] = append(p.Data.Names[side], m.Name(side, agent))
		}
		for _, agent := range m.Unmatched(side, p.Result.Matching) {
			p.Unmatched[side] = append(p.Unmatched[side], m.Name(side, agent))
		}
	}
	for r := range int32(poset.Len()) {
		if p.Data.Predecessors = append(p.Data.Predecessors, append([]int32{}, poset.Predecessors(r)...)); set[r] {
			p.Data.Members = append(p.Data.Members, r)
		}
	}
	for i, pair := range poset.Pairs() {
		p.Data.Pairs = append(p.Data.Pairs, [6]int32{int32(pair.Left), int32(pair.Right), pair.Producer, pair.Eliminator, pair.LeftRank, pair.RightRank})
		if !pair.In(set) {
			continue
		}
		up, down := distances.Of(repair.Up, pair.Producer), distances.Of(repair.Down, pair.Eliminator)
		switch {
		case pair.Fixed():
			p.Data.Rows = append(p.Data.Rows, [3]int{i, fixedCost, rotation.None})
		case up <= down:
			p.Data.Rows = append(p.Data.Rows, [3]int{i, up - 1, int(pair.Producer)})
		default:
			p.Data.Rows = append(p.Data.Rows, [3]int{i, down - 1, int(pair.Eliminator)})
		}
	}
}
