package tree

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"iter"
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
	for side := market.Left; side <= market.Right; side++ {
		out.WriteString([]string{"{\n \"left\": {", "\n },\n \"right\": {"}[side])
		for a, name := range names[side] {
			var fields []string
			if capacity := m.Capacity(side, a); capacity != 1 {
				fields = append(fields, fmt.Sprintf(`"capacity": %d`, capacity))
			}
			if supervisor := draft.SupervisorName(m, side, a); supervisor != "" {
				fields = []string{fmt.Sprintf(`"capacity": %d, "supervisor": %s`, m.Capacity(side, a), quote(supervisor))}
			}
			writeAgent(out, a, name, fields, draft.OwnTiers(m, side, a), names[side.Other()])
		}
	}
	for i, v := range m.Supervisors() {
		if i == 0 {
			out.WriteString("\n },\n \"supervisors\": {")
		}
		limit := strconv.Itoa(v.Limit)
		if v.Limit == market.NoLimit {
			limit = "null"
		}
		writeAgent(out, i, quote(v.Name), []string{`"limit": ` + limit}, draft.SupervisorsTiers(m, v), names[market.Left])
	}
	out.WriteString("\n }\n}\n")
}

// writeAgent writes a list, or a record if there are other fields.
func writeAgent(out *bufio.Writer, index int, name string, fields []string, tiers iter.Seq[[]int32], others []string) {
	if index > 0 {
		out.WriteByte(',')
	}
	var choices []string
	for tier := range tiers {
		if len(tier) == 1 {
			choices = append(choices, others[tier[0]])
		} else {
			choices = append(choices, draft.SpelledTie(tier, others, "[", ", ", "]"))
		}
	}
	value := "[" + strings.Join(choices, ", ") + "]"
	if fields != nil {
		value = fmt.Sprintf(`{%s, "preferences": %s}`, strings.Join(fields, ", "), value)
	}
	fmt.Fprintf(out, "\n  %s: %s", name, value)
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
