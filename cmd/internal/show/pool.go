package show

import (
	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

func namesIn(m *market.Market, people []int) []string {
	names := make([]string, len(people))
	for i, person := range people {
		names[i] = m.Name(market.Left, person)
	}
	return names
}

func namedRings(m *market.Market, rings [][]int) (named [][]string) {
	for _, ring := range rings {
		named = append(named, namesIn(m, ring))
	}
	return named
}

// OddRings says that a pool has no stable matching, and why.
func (p *Printer) OddRings(m *market.Market, rings [][]int) error {
	if p.JSON {
		return p.printJSON(map[string]any{"status": robsat.Infeasible, "odd_rings": namedRings(m, rings)})
	}
	p.printf("This pool has no stable matching: however its people pair up, some two would rather have each other.")
	p.printf("The proof is %s, in which everyone prefers the next person to the one before, and the first follows the last:",
		message.Counted(len(rings), "odd ring"))
	for _, ring := range namedRings(m, rings) {
		p.printf("  %s", shownNames(ring))
	}
	p.printf("Taking any one person out of each ring leaves a pool that has a stable matching.")
	return nil
}

func (p *Printer) printPool(v Verdict) {
	p.printMeaning(v)
	p.printf("Pairs: %d, of which %d fixed (in every stable matching).", len(v.Matching), v.FixedPairs)
	p.printNames("Without a partner in any stable matching", v.unmatched(market.Left), "--json has them all")
}

func (p *Printer) printPoolInfo(m *market.Market, s *robsat.Summary, entries int, counted string) error {
	p.printf("people            %d, with %d list entries", m.Size(market.Left), entries)
	if s.Unsolvable != nil {
		return p.OddRings(m, s.Unsolvable.Rings)
	}
	p.printf("stable matchings  %s", counted)
	p.printf("rotations         %d", s.Rotations)
	p.printf("pairs             %d in each stable matching, %d in some, %d fixed (in all)", s.Pairs, s.StablePairs, s.FixedPairs)
	return nil
}
