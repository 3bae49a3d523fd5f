package report

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/rotation"
)

// dotEscaper guards what Graphviz would otherwise read as the end of a label, an escape or an entity.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func dotText(name string) string {
	return dotEscaper.Replace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, name))
}

// DOT writes a market's rotation poset for Graphviz. Each rotation has its variable's number in an export, and the
// first few pairs that it breaks up.
func DOT(w io.Writer, m *market.Market) error {
	if m.IsPool() {
		return market.ErrPool
	}
	const mostPairs = 6
	poset := rotation.Build(m)
	broken := make([][]market.Pair, poset.Len())
	for _, pair := range poset.Pairs() {
		if pair.Eliminator != rotation.None {
			broken[pair.Eliminator] = append(broken[pair.Eliminator], pair.Pair)
		}
	}
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, "digraph rotations {\n  node [shape=box];")
	for r, pairs := range broken {
		fmt.Fprintf(out, `  r%d [label="rotation %[1]d`, r+1)
		for _, p := range pairs[:min(len(pairs), mostPairs)] {
			fmt.Fprintf(out, `\n%s – %s`, dotText(m.Name(market.Left, p.Left)), dotText(m.Name(market.Right, p.Right)))
		}
		if len(pairs) > mostPairs {
			fmt.Fprintf(out, `\nand %d more`, len(pairs)-mostPairs)
		}
		fmt.Fprintln(out, `"];`)
		for _, q := range poset.Predecessors(int32(r)) {
			fmt.Fprintf(out, "  r%d -> r%d;\n", q+1, r+1)
		}
	}
	fmt.Fprintln(out, "}")
	return out.Flush()
}
