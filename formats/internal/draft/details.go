package draft

import (
	"github.com/robsat/robsat/internal/placement"
	"github.com/robsat/robsat/market"
)

// About is what a market's files said besides the market.
type About struct {
	Nouns  [2]string
	Labels []string   // of the left table's other columns
	Cells  [][]string // by left agent, one for each label
}

// Details is a matching to send out.
type Details struct {
	placement.Placement
	About
	Rows []Detail
}

// Detail is a pair, or an agent without a partner. Its arrays go by side.
type Detail struct {
	Agents [2]int // -1 for nobody
	Ranks  [2]int // that each gives to the other; 0 without a partner
}

// NewDetails lists the left agents in order, and then the right agents who have nobody.
func NewDetails(p placement.Placement, about About) Details {
	d := Details{Placement: p, About: about}
	for left, partners := range p.Partners[market.Left] {
		for _, partner := range partners {
			_, byRight := p.Market.Ranks(market.Pair{Left: left, Right: partner.Agent})
			d.Rows = append(d.Rows, Detail{[2]int{left, partner.Agent}, [2]int{partner.Rank, byRight}})
		}
		if len(partners) == 0 {
			d.Rows = append(d.Rows, Detail{Agents: [2]int{left, -1}})
		}
	}
	for right, partners := range p.Partners[market.Right] {
		if len(partners) == 0 {
			d.Rows = append(d.Rows, Detail{Agents: [2]int{-1, right}})
		}
	}
	return d
}
