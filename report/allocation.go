package report

import (
	"slices"

	"github.com/robsat/robsat/internal/placement"
	"github.com/robsat/robsat/market"
)

// allocation is what the page leads with: who is placed and at which choice, who is not, and which places are empty.
type allocation struct {
	Sizes      [2]int
	Placed     int
	Choices    []bar
	Unplaced   []string
	Vacancies  []vacancy
	EmptySeats int
	Loads      []load
}

type vacancy struct {
	Name         string
	Filled, Free int
}

// load is how many students a supervisor has.
type load struct {
	Name            string
	Students, Limit int
}

func (l load) IsLimited() bool { return l.Limit < market.NoLimit }

func newAllocation(p placement.Placement) allocation {
	m := p.Market
	a := allocation{Sizes: [2]int{m.Size(market.Left), m.Size(market.Right)}, EmptySeats: p.EmptySeats()}
	for left, partners := range p.Partners[market.Left] {
		if len(partners) == 0 {
			a.Unplaced = append(a.Unplaced, m.Name(market.Left, left))
		}
	}
	for right, partners := range p.Partners[market.Right] {
		if free := p.Room(right); free > 0 {
			a.Vacancies = append(a.Vacancies, vacancy{m.Name(market.Right, right), len(partners), free})
		}
	}
	for v, supervisor := range m.Supervisors() {
		a.Loads = append(a.Loads, load{supervisor.Name, p.Load(v), supervisor.Limit})
	}
	slices.SortStableFunc(a.Vacancies, func(v, w vacancy) int { return w.Free - v.Free })
	a.Placed, a.Choices = a.Sizes[market.Left]-len(a.Unplaced), choiceBars(p.Choices(), len(a.Unplaced))
	return a
}

// data is what the page's script works on. Its shape is declared in page.js.
type data struct {
	Nouns    [2]string   `json:"nouns"`
	Names    [2][]string `json:"names"`
	Rows     []row       `json:"rows"`
	Better   [][][2]int  `json:"better"`
	Seats    [][2]int    `json:"seats"`
	Barriers []string    `json:"barriers"`
	Troubles []*trouble  `json:"troubles"`
	Poset    *posetData  `json:"poset"`
}

// row is a left agent, its partner or none, and which choice that is.
type row [3]int

const none = -1

func (r row) pair() market.Pair { return market.Pair{Left: r[0], Right: r[1]} }

func newData(p placement.Placement, nouns [2]string) data {
	m := p.Market
	d := data{Nouns: nouns, Names: [2][]string{{}, {}}, Rows: []row{}, Better: [][][2]int{}, Seats: [][2]int{}}
	for left, partners := range p.Partners[market.Left] {
		for _, partner := range partners {
			d.Rows = append(d.Rows, row{left, partner.Agent, p.Choice(left, partner.Rank)})
		}
		if len(partners) == 0 {
			d.Rows = append(d.Rows, row{left, none, 0})
		}
		better := [][2]int{}
		for i := range p.Better(market.Left, left) {
			right, rank := int(m.Choices(market.Left, left)[i]), m.RankAtChoice(left, i)
			if rank > 0 {
				rank = m.Rank(market.Right, right, rank-1)
			}
			better = append(better, [2]int{right, rank})
		}
		d.Names[market.Left], d.Better = append(d.Names[market.Left], m.Name(market.Left, left)), append(d.Better, better)
	}
	for right := range p.Partners[market.Right] {
		d.Names[market.Right] = append(d.Names[market.Right], m.Name(market.Right, right))
		d.Seats = append(d.Seats, [2]int{m.Capacity(market.Right, right), p.Worst(market.Right, right)})
		barrier := ""
		if v, supervised := m.SupervisorOf(right); supervised && p.Free(market.Right, right) > 0 {
			barrier = m.Supervisors()[v].Name
		}
		d.Barriers = append(d.Barriers, barrier)
	}
	return d
}
