package text

import (
	"bufio"
	"fmt"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/market"
)

// Write writes a market in the clean format.
func Write(out *bufio.Writer, m *market.Market) {
	names := draft.Spelled(m, lexicon.Quote)
	fmt.Fprintln(out, m.Size(market.Left), m.Size(market.Right))
	for side := market.Left; side <= market.Right; side++ {
		for a, name := range names[side] {
			out.WriteString(name + ":")
			if capacity := m.Capacity(side, a); capacity != 1 {
				fmt.Fprintf(out, " %d:", capacity)
			}
			for tier := range m.Tiers(side, a) {
				if out.WriteByte(' '); len(tier) == 1 {
					out.WriteString(names[side.Other()][tier[0]])
				} else {
					out.WriteString(draft.SpelledTie(tier, names[side.Other()], "(", " ", ")"))
				}
			}
			out.WriteByte('\n')
		}
	}
}
