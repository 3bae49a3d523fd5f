package report

import (
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// data is what the page's script works on. Its shape is declared in page.js.
type data struct {
	Names    [2][]string `json:"names"`
	Rows     []row       `json:"rows"`
	Reasons  []string    `json:"reasons"`
	Better   [][]int     `json:"better"`
	Troubles []*trouble  `json:"troubles"`
	Poset    *posetData  `json:"poset"`
}

// row is a left agent, its partner or none, and which choice that is, or 0.
type row [3]int

const none = placement.Nobody

func (r row) pair() market.Pair { return market.Pair{Left: r[0], Right: r[1]} }

func newData(of *term.Allocation) data {
	m := of.Given
	p := placement.Of(of, of.Given)
	d := data{Names: [2][]string{{}, {}}, Rows: []row{}, Reasons: []string{}, Better: make([][]int, m.Size(market.Left))}
	for side := market.Left; side <= market.Right; side++ {
		for agent := range m.Size(side) {
			d.Names[side] = append(d.Names[side], m.Name(side, agent))
		}
	}
	numbers := make(map[string]int) // most reasons are given many times
	for left := range p.Agents(market.Left) {
		for _, partner := range p.PlacesOf(left) {
			d.Rows = append(d.Rows, row{left, partner.Agent, p.Choice(left, partner.Rank)})
		}
		d.Better[left] = []int{}
		for _, reason := range of.Why(left, false) {
			if _, known := numbers[reason]; !known {
				numbers[reason] = len(d.Reasons)
				d.Reasons = append(d.Reasons, reason)
			}
			d.Better[left] = append(d.Better[left], numbers[reason])
		}
	}
	return d
}
