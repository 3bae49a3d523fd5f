package tree

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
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

// WriteDetails writes a matching with its ranks, and with null for the partner of an agent who has none.
func WriteDetails(w io.Writer, d draft.Details) error {
	type row struct {
		Left      *string           `json:"left"`
		Right     *string           `json:"right"`
		LeftRank  int               `json:"left_rank,omitempty"`
		RightRank int               `json:"right_rank,omitempty"`
		Columns   map[string]string `json:"columns,omitempty"`
	}
	name := func(side market.Side, agent int) *string {
		if agent < 0 {
			return nil
		}
		return new(d.Market.Name(side, agent))
	}
	rows := []row{}
	for _, detail := range d.Rows {
		left := detail.Agents[market.Left]
		r := row{name(market.Left, left), name(market.Right, detail.Agents[market.Right]), detail.Ranks[market.Left], detail.Ranks[market.Right], map[string]string{}}
		for j := 0; left >= 0 && j < len(d.Labels); j++ {
			label := d.Labels[j]
			if slices.Index(d.Labels, label) < j {
				label += " #" + strconv.Itoa(j+1)
			}
			r.Columns[label] = d.Cells[left][j]
		}
		rows = append(rows, r)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(map[string]any{"matching": rows})
}
