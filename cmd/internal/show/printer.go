// Package show words the commands' results, for people and as JSON.
package show

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"text/tabwriter"

	terminal "golang.org/x/term"

	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// IsTerminal reports whether a person is watching.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && terminal.IsTerminal(int(file.Fd()))
}

// Printer words results for people, or as JSON.
type Printer struct {
	Out      io.Writer // whose owner reports a failure to write
	Terminal bool      // it gets only the start of a long table
	JSON     bool
	Nouns    [2]string // the files' own word for an agent of each side, or ""
}

func (p *Printer) printf(format string, args ...any) { fmt.Fprintf(p.Out, format+"\n", args...) }

func (p *Printer) printJSON(value any) error {
	encoder := json.NewEncoder(p.Out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// printTable is printRows after some text.
func (p *Printer) printTable(header string, rows int, row func(i int) string, hint string) {
	p.printf("")
	p.printRows(header, rows, row, hint)
}

// printRows prints rows under a header. A terminal gets only the first of many, and a hint on how to see the rest.
func (p *Printer) printRows(header string, rows int, row func(i int) string, hint string) {
	const most, shortened = 40, 20
	shown := rows
	if rows > most && p.Terminal {
		shown = shortened
	}
	table := tabwriter.NewWriter(p.Out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, header)
	for i := range shown {
		fmt.Fprintln(table, row(i))
	}
	_ = table.Flush() // flushing the output reports it
	if shown < rows {
		p.printf("… and %d more (%s)", rows-shown, hint)
	}
}

func (p *Printer) printPairs(m *market.Market, pairs []market.Pair, hint string) {
	p.printTable(p.headings(m), len(pairs), func(i int) string { return shownPair(m, pairs[i], "\t") }, hint)
}

// Saved holds the paths of the files that were written, or "".
type Saved struct{ Matching, Workbook, Notices, Market string }

func (p *Printer) printSaved(s Saved) {
	for _, line := range [][2]string{
		{"The matching is in %s.", s.Matching}, {"The notices are in %s.", s.Notices},
		{"The term is in %s: give that for the next step.", s.Workbook},
		{"The changed market is in %s: give that for the next change.", s.Market},
	} {
		if line[1] != "" {
			p.printf(line[0], line[1])
		}
	}
}

// Setting is the market that a result is about, and how it was asked for.
type Setting struct {
	*term.Term
	Against market.Event // "" unless --against or --ties keep was given, or there are limits
	// LacksRotations says that ties are kept, or some supervisor has a limit.
	LacksRotations bool
}

// onEvents reports whether a result has nothing to say of rotations.
func (s Setting) onEvents() bool {
	return s.LacksRotations || s.Against != "" && s.Against != market.Break
}

func (p *Printer) heading(side market.Side) string { return cmp.Or(p.Nouns[side], side.String()) }

// headings stand over the two members of a pair.
func (p *Printer) headings(m *market.Market) string {
	if m.IsPool() {
		return "person\tpartner"
	}
	return p.heading(market.Left) + "\t" + p.heading(market.Right)
}

// agents returns words such as "3 students", or else "3 on the left".
func (p *Printer) agents(n int, side market.Side) string {
	if p.Nouns[side] == "" {
		return fmt.Sprintf("%d on the %s", n, side)
	}
	return message.Counted(n, p.Nouns[side])
}
