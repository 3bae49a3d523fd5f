package tree

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/market"
)

func quote(name string) string {
	encoded, _ := json.Marshal(name) // a string always can be
	return string(encoded)
}

// Write writes a market as JSON.
func Write(out *bufio.Writer, m *market.Market) {
	names := draft.Spelled(m, quote)
	for side, opening := range []string{"{\n \"left\": {", "\n },\n \"right\": {"} {
		out.WriteString(opening)
		for a, name := range names[side] {
			if a > 0 {
				out.WriteByte(',')
			}
			var choices []string
			for tier := range m.Tiers(market.Side(side), a) {
				if len(tier) == 1 {
					choices = append(choices, names[1-side][tier[0]])
				} else {
					choices = append(choices, draft.SpelledTie(tier, names[1-side], "[", ", ", "]"))
				}
			}
			value := "[" + strings.Join(choices, ", ") + "]"
			if capacity := m.Capacity(market.Side(side), a); capacity != 1 {
				value = fmt.Sprintf(`{"capacity": %d, "preferences": %s}`, capacity, value)
			}
			fmt.Fprintf(out, "\n  %s: %s", name, value)
		}
	}
	out.WriteString("\n }\n}\n")
}

// WriteMatching writes a list of pairs as JSON.
func WriteMatching(w io.Writer, m *market.Market, matching market.Matching) error {
	pairs := make([]string, len(matching))
	for i, p := range matching {
		pairs[i] = fmt.Sprintf("\n {\"left\": %s, \"right\": %s}", quote(m.Name(market.Left, p.Left)), quote(m.Name(market.Right, p.Right)))
	}
	_, err := fmt.Fprintf(w, "{\"matching\": [%s\n]}\n", strings.Join(pairs, ","))
	return err
}
