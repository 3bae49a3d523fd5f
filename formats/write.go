package formats

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/robsat/robsat/market"
)

// WriteMarket writes a market as Text, JSON or CSV, from each of which it reads back the same.
func WriteMarket(w io.Writer, m *market.Market, format Format) error {
	out := bufio.NewWriterSize(w, 1<<16)
	switch format {
	case Text:
		writeText(out, m)
	case JSON:
		writeDictionaries(out, m)
	case CSV:
		if err := writeTable(out, m); err != nil {
			return err
		}
	default:
		return fmt.Errorf("a market is written as text, json or csv, not %q", format)
	}
	return out.Flush()
}

// spelled returns every agent's name as a format writes it.
func spelled(m *market.Market, spell func(string) string) (names [2][]string) {
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			names[side] = append(names[side], spell(m.Name(side, a)))
		}
	}
	return names
}

func textName(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) || strings.ContainsRune(` ,;:()#"`, r) }) {
		return strconv.Quote(name)
	}
	return name
}

func writeText(out *bufio.Writer, m *market.Market) {
	names := spelled(m, textName)
	fmt.Fprintln(out, m.Size(market.Left), m.Size(market.Right))
	for side := market.Left; side <= market.Right; side++ {
		for a, name := range names[side] {
			out.WriteString(name + ":")
			if capacity := m.Capacity(side, a); capacity != 1 {
				fmt.Fprintf(out, " %d:", capacity)
			}
			for _, choice := range m.Choices(side, a) {
				out.WriteByte(' ')
				out.WriteString(names[side.Other()][choice])
			}
			out.WriteByte('\n')
		}
	}
}

func jsonName(name string) string {
	encoded, _ := json.Marshal(name) // a string always can be
	return string(encoded)
}

func writeDictionaries(out *bufio.Writer, m *market.Market) {
	names := spelled(m, jsonName)
	for side, opening := range []string{"{\n \"left\": {", "\n },\n \"right\": {"} {
		out.WriteString(opening)
		for a, name := range names[side] {
			if a > 0 {
				out.WriteByte(',')
			}
			var choices []string
			for _, choice := range m.Choices(market.Side(side), a) {
				choices = append(choices, names[1-side][choice])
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

func writeTable(out io.Writer, m *market.Market) error {
	names, header := spelled(m, escapeCell), []string{"side", "name", "capacity"}
	for side := market.Left; side <= market.Right; side++ {
		for a := range names[side] {
			for n := len(header) - 2; n <= len(m.Choices(side, a)); n++ {
				header = append(header, "choice "+strconv.Itoa(n))
			}
		}
	}
	records := csv.NewWriter(out)
	_ = records.Write(header) // Error reports the first failure
	for side := market.Left; side <= market.Right; side++ {
		for a, name := range names[side] {
			row := []string{side.String(), name, strconv.Itoa(m.Capacity(side, a))}
			for _, choice := range m.Choices(side, a) {
				row = append(row, names[side.Other()][choice])
			}
			_ = records.Write(row)
		}
	}
	records.Flush()
	return records.Error()
}

// WriteMatching writes a matching as CSV, TSV, JSON or XLSX. No name can become a formula, and ReadMatching gives every
// name back unchanged.
func WriteMatching(w io.Writer, m *market.Market, matching market.Matching, format Format) error {
	rows := func(spell func(string) string) [][]string {
		all := [][]string{{"left", "right"}}
		for _, p := range matching {
			all = append(all, []string{spell(m.Name(market.Left, p.Left)), spell(m.Name(market.Right, p.Right))})
		}
		return all
	}
	switch format {
	case CSV, TSV:
		records := csv.NewWriter(w)
		if format == TSV {
			records.Comma = '\t'
		}
		return records.WriteAll(rows(escapeCell))
	case XLSX:
		return writeSheet(w, "matching", rows(func(name string) string { return name }))
	case JSON:
		var pairs []string
		for _, row := range rows(jsonName)[1:] {
			pairs = append(pairs, fmt.Sprintf("\n {\"left\": %s, \"right\": %s}", row[0], row[1]))
		}
		_, err := fmt.Fprintf(w, "{\"matching\": [%s\n]}\n", strings.Join(pairs, ","))
		return err
	}
	return fmt.Errorf("a matching is written as csv, tsv, json or xlsx, not %q", format)
}
