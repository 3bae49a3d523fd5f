package text

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/market"
)

func quote(name string) string {
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return !unicode.IsPrint(r) || strings.ContainsRune(` ,;:()#"`, r) }) {
		return strconv.Quote(name)
	}
	return name
}

// Write writes a market in the clean format.
func Write(out *bufio.Writer, m *market.Market) {
	names := draft.Spelled(m, quote)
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
