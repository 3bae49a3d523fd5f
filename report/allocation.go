package report

import (
	"github.com/robsat/robsat/internal/placement"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// allocation is what the page leads with: who is placed and at which choice, who is not, and who is where.
type allocation struct {
	Sizes                 [2]int
	Placed, Rest          int
	Choices               []bar
	Unplaced              []string
	Projects, Supervisors []holder
	EmptySeats            int
}

// holder is a project or a supervisor, with its students.
type holder struct {
	Name, Supervisor string
	Seats            int
	Students         []string
}

func (h holder) IsLimited() bool { return h.Seats < market.NoLimit }

func newAllocation(of *term.Allocation) allocation {
	m, p := of.Given, placement.Under(of, of.Given, of.Pairs())
	a := allocation{Sizes: [2]int{p.Size(market.Left), p.Size(market.Right)}, Rest: len(of.Rest), Unplaced: p.Unplaced(market.Left), EmptySeats: p.EmptySeats()}
	for right := range p.Agents(market.Right) {
		a.Projects = append(a.Projects, holder{m.Name(market.Right, right), p.SupervisorName(right), m.Capacity(market.Right, right), p.Students(right)})
	}
	for _, v := range m.Supervisors() {
		a.Supervisors = append(a.Supervisors, holder{Name: v.Name, Seats: v.Limit, Students: p.Students(v.Projects...)})
	}
	a.Placed = a.Sizes[market.Left] - len(a.Unplaced)
	a.Choices = choiceBars(p.Choices(), len(a.Unplaced))
	return a
}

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

const none = -1

func (r row) pair() market.Pair { return market.Pair{Left: r[0], Right: r[1]} }

func newData(of *term.Allocation) data {
	m, p := of.Given, placement.Under(of, of.Given, of.Pairs())
	d := data{Names: [2][]string{{}, {}}, Rows: []row{}, Reasons: []string{}, Better: make([][]int, m.Size(market.Left))}
	for side := market.Left; side <= market.Right; side++ {
		for agent := range m.Size(side) {
			d.Names[side] = append(d.Names[side], m.Name(side, agent))
		}
	}
	numbers := make(map[string]int) // most reasons are given many times
	for left := range p.Agents(market.Left) {
		for _, partner := range p.Partners[market.Left][left] {
			d.Rows = append(d.Rows, row{left, partner.Agent, p.Choice(left, partner.Rank)})
		}
		if len(p.Partners[market.Left][left]) == 0 {
			d.Rows = append(d.Rows, row{left, none, 0})
		}
		d.Better[left] = []int{}
		for _, reason := range of.Explain(market.Left, left) {
			if _, known := numbers[reason.Text]; !known {
				numbers[reason.Text] = len(d.Reasons)
				d.Reasons = append(d.Reasons, reason.Text)
			}
			d.Better[left] = append(d.Better[left], numbers[reason.Text])
		}
	}
	return d
}
