package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/system/atomicfile"
	"github.com/robsat/robsat/market"
)

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func (a *app) printf(format string, args ...any) { fmt.Fprintf(a.out, format+"\n", args...) }

func (a *app) printJSON(value any) error {
	encoder := json.NewEncoder(a.out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// printTable is printRows after some text.
func (a *app) printTable(header string, rows int, row func(i int) string, hint string) {
	a.printf("")
	a.printRows(header, rows, row, hint)
}

// printRows prints rows under a header. A terminal gets only the first of many, and a hint on how to see the rest.
func (a *app) printRows(header string, rows int, row func(i int) string, hint string) {
	const most, shortened = 40, 20
	shown := rows
	if rows > most && isTerminal(a.stdout) {
		shown = shortened
	}
	table := tabwriter.NewWriter(a.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, header)
	for i := range shown {
		fmt.Fprintln(table, row(i))
	}
	_ = table.Flush() // flushing the output reports it
	if shown < rows {
		a.printf("… and %d more (%s)", rows-shown, hint)
	}
}

func (a *app) printPairs(m *market.Market, pairs []market.Pair, hint string) {
	a.printTable("left\tright", len(pairs), func(i int) string { return shownPair(m, pairs[i], "\t") }, hint)
}

// shown keeps a name from steering the terminal or breaking a table.
func shown(m *market.Market, side market.Side, agent int) string {
	name := m.Name(side, agent)
	if strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }) {
		return strconv.Quote(name)
	}
	return name
}

func shownPair(m *market.Market, p market.Pair, between string) string {
	return shown(m, market.Left, p.Left) + between + shown(m, market.Right, p.Right)
}

func shownPairs(m *market.Market, pairs []market.Pair, separator string) string {
	all := make([]string, len(pairs))
	for i, p := range pairs {
		all[i] = shownPair(m, p, "=")
	}
	return strings.Join(all, separator)
}

// countOrNull is a robustness or a distance in JSON.
func countOrNull(n int) *int {
	if n == robsat.Impossible || n == robsat.Unmeasured {
		return nil
	}
	return &n
}

type jsonPair struct {
	Left  string `json:"left"`
	Right string `json:"right"`
}

func namedPair(m *market.Market, p market.Pair) jsonPair {
	return jsonPair{m.Name(market.Left, p.Left), m.Name(market.Right, p.Right)}
}

func namedPairs(m *market.Market, pairs []market.Pair) []jsonPair {
	named := make([]jsonPair, len(pairs))
	for i, p := range pairs {
		named[i] = namedPair(m, p)
	}
	return named
}

func isFile(path string) bool { return path != "" && path != "-" }

func checkFolder(path string) error {
	if !isFile(path) {
		return nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return &atomicfile.Error{Path: path, Err: errors.New("it is a folder")}
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return &atomicfile.Error{Path: path, Err: errors.New("its folder does not exist")}
	}
	return nil
}

// write sends a result to a file, whole or not at all, or to standard output if there is no path.
func (a *app) write(ctx context.Context, path string, fill func(io.Writer) error) error {
	if !isFile(path) {
		return fill(stoppable{ctx, a.out})
	}
	return atomicfile.Write(path, func(w io.Writer) error { return fill(stoppable{ctx, w}) })
}

type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.Writer.Write(p)
}

func ending(path string) string { return strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".") }

// matchingOutput is the -o flag of the commands that produce a matching.
type matchingOutput struct{ path string }

func (o *matchingOutput) addFlag(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write the matching to this .csv, .tsv, .json or .xlsx `FILE`")
}

func (o *matchingOutput) format() formats.Format {
	if e := ending(o.path); e != "" && e != "txt" {
		return formats.Format(e)
	}
	return formats.CSV
}

func (o *matchingOutput) check(in *input) error {
	switch o.format() {
	case formats.CSV, formats.TSV, formats.JSON, formats.XLSX:
		if o.path == "-" {
			return errors.New("standard output has the summary: use --json for a matching that programs can read")
		}
		return in.checkOutput(o.path)
	}
	return fmt.Errorf("cannot write a matching as %s: end the name in .csv, .tsv, .json or .xlsx", o.path)
}

// save writes the matching if that was asked for, also after an interrupt.
func (o *matchingOutput) save(m *market.Market, matching market.Matching) error {
	if o.path == "" || matching == nil {
		return nil
	}
	return atomicfile.Write(o.path, func(w io.Writer) error { return formats.WriteMatching(w, m, matching, o.format()) })
}
