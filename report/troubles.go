package report

import (
	"github.com/robsat/robsat"
	"github.com/robsat/robsat/market"
)

// trouble is what one kind of event would cost, row by row.
type trouble struct {
	Against market.Event `json:"against"`
	OfRow   []int        `json:"ofRow"` // an index of Repairs, or none
	Repairs []repairData `json:"repairs"`
	B       int          `json:"-"`
	Bars    []bar        `json:"-"`
}

// repairData has the pairs that a repair loses and gains or, where there is a poset, the rotation that they follow from.
type repairData struct {
	Cost   int      `json:"cost"` // or fixedCost, or unknownCost
	Open   bool     `json:"open,omitempty"`
	Root   int32    `json:"root,omitempty"`
	Lost   [][2]int `json:"lost,omitempty"`
	Gained [][2]int `json:"gained,omitempty"`
}

const (
	fixedCost   = -1
	unknownCost = -2
)

func newTrouble(checked *robsat.Assessment, rows []row) *trouble {
	// A page has room for only so many moves. The script says so where a repair's are left out.
	const room = 100_000
	t := &trouble{Against: checked.Against, B: checked.B, Repairs: []repairData{}, OfRow: []int{}}
	key := func(p market.Pair) market.Pair {
		if side, withdraws := t.Against.Withdraws(); withdraws {
			return side.Pair(p.Agent(side), none)
		}
		return p
	}
	indexOf, used := make(map[market.Pair]int), 0
	for i, e := range checked.Events {
		r := repairData{Cost: e.Cost, Open: e.LowerBound < e.Cost}
		switch lost, gained := e.Repair(); {
		case e.LowerBound == robsat.Impossible:
			r.Cost = fixedCost
		case e.Cost == robsat.Impossible:
			r.Cost = unknownCost
		case used < room:
			r.Lost, r.Gained, used = compactPairs(lost), compactPairs(gained), used+len(lost)+len(gained)
		}
		t.Repairs, indexOf[key(e.Pair)] = append(t.Repairs, r), i
	}
	for _, r := range rows {
		if r.pair().Right == none {
			t.OfRow = append(t.OfRow, none)
		} else {
			t.OfRow = append(t.OfRow, indexOf[key(r.pair())])
		}
	}
	t.Bars = costBars(t.Repairs)
	return t
}

func compactPairs(pairs market.Matching) [][2]int {
	all := make([][2]int, len(pairs))
	for i, p := range pairs {
		all[i] = [2]int{p.Left, p.Right}
	}
	return all
}
