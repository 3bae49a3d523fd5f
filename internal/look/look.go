// Package look is what the report and the allocator's page share: their style, a little script, and the overview that both show.
package look

import (
	_ "embed"

	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/market"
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
	EmptySeats            int
}

// Holder is a project or a supervisor, with its students.
type Holder struct {
	Name, Supervisor string
	Seats            int
	IsLimited        bool
	Students         []string
}

// NewOverview leaves out those who have withdrawn.
func NewOverview(p placement.Placement) Overview {
	m := p.Market
	o := Overview{Sizes: [2]int{p.Size(market.Left), p.Size(market.Right)}, Unplaced: p.Unplaced(market.Left), EmptySeats: p.EmptySeats()}
	for right := range p.Agents(market.Right) {
		o.Projects = append(o.Projects, Holder{
			m.Name(market.Right, right), p.SupervisorName(right), m.Capacity(market.Right, right), true, p.Students(right),
		})
	}
	for _, v := range m.Supervisors() {
		o.Supervisors = append(o.Supervisors, Holder{
			Name: v.Name, Seats: v.Limit, IsLimited: v.Limit < market.NoLimit, Students: p.Students(v.Projects...),
		})
	}
	o.Placed = o.Sizes[market.Left] - len(o.Unplaced)
	o.Choices = choiceBars(p.Choices(), len(o.Unplaced))
	return o
}
