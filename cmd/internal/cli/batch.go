package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/formats"
)

// batch is one run over many markets.
type batch struct {
	*input // has the flags and the settings, and no market
	flags  searchFlags
	output string
	stats  bool
}

func (a *app) batchCommand() *cobra.Command {
	b := &batch{input: a.newInput(&cobra.Command{
		Use:   "batch FILE...",
		Short: "Solve many markets, and give a row for each",
		Long: `Solve each market as 'robsat solve' would, several at once, and give a row for each in
the order of the files. --time-limit is for each market. A bad file gets a row with its
error, stops nothing, and makes the exit code 2.`,
		Example: "  robsat batch markets/*.txt -o results.csv\n  robsat batch markets/*.txt --ties keep --time-limit 10s --json",
	})}
	cmd := b.cmd
	cmd.RunE = func(cmd *cobra.Command, files []string) error { return b.run(cmd.Context(), files) }
	b.flags.add(cmd)
	b.flags.addSolveFlags(cmd)
	cmd.Flags().StringVarP(&b.output, "output", "o", "", "write the rows to this .csv, .tsv or .xlsx `FILE`")
	cmd.Flags().BoolVar(&b.stats, "stats", false, "add timings")
	cmd.Flags().Lookup("threads").Usage = "how many markets to solve at once (default one for each core)"
	for _, flag := range []string{"left", "right"} {
		mustBeDefined(cmd.Flags().MarkHidden(flag))
	}
	a.jsonFlag(cmd)
	return cmd
}

func (b *batch) check(files []string) error {
	switch {
	case len(files) == 0 || b.files.Left != "" || b.files.Right != "" || slices.Contains(files, "-"):
		return errors.New("name one file for each market (see 'robsat batch --help')")
	case b.output == "-" || !slices.Contains(tableFormats, formatOf(b.output)):
		return fmt.Errorf("cannot write the rows as %s: end the name in .csv, .tsv or .xlsx", b.output)
	}
	if err := b.loadConfig(); err != nil {
		return err
	}
	b.markets = files
	// A fault in the flags would be one of every file.
	probe := b.forOne()
	if err := probe.open(""); err != nil {
		return err
	}
	if _, err := b.flags.newSearch(probe); err != nil {
		return err
	}
	return probe.claimOutput(b.output, "a table of results")
}

// forOne returns an input with a clock and settings of its own, which only collects its warnings.
func (b *batch) forOne() *input {
	in := *b.input
	in.app = &app{began: time.Now(), config: b.config, stderr: io.Discard, print: &show.Printer{}}
	return &in
}

// batchRow is a market's row, with what is to be said beside it.
type batchRow struct {
	show.Row
	warnings []string
}

func (b *batch) run(ctx context.Context, files []string) error {
	if err := b.check(files); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	done := b.start(ctx, files)
	defer func() {
		cancel()
		for _, row := range done {
			<-row // nothing is left running
		}
	}()
	line := b.liveLine("batch")
	var rows []show.Row
	var err error
	for i := 0; i < len(files) && err == nil; i++ {
		row, isSolved := <-done[i]
		if !isSolved {
			break
		}
		rows = append(rows, row.Row)
		line.Update(robsat.Event{Phase: robsat.Phase(fmt.Sprintf("%d of %d markets", i+1, len(files))), Upper: robsat.Impossible})
		err = b.tell(row)
	}
	line.Clear()
	return cmp.Or(b.save(rows), err, b.failures(rows))
}

// start returns a channel for each file, which gets its row, unless the context has ended before its turn.
func (b *batch) start(ctx context.Context, files []string) []chan batchRow {
	done, waiting := make([]chan batchRow, len(files)), make(chan int, len(files))
	for i := range files {
		done[i] = make(chan batchRow, 1)
		waiting <- i
	}
	close(waiting)
	for range min(cmp.Or(b.flags.threads, b.config.Solver.Threads, runtime.GOMAXPROCS(0)), len(files)) {
		go func() {
			for i := range waiting {
				if ctx.Err() == nil {
					done[i] <- b.solveOne(ctx, files[i])
				}
				close(done[i])
			}
		}()
	}
	return done
}

func (b *batch) solveOne(ctx context.Context, file string) batchRow {
	in := b.forOne()
	verdict, err := b.verdictOn(ctx, in, file)
	return batchRow{show.Row{File: file, Verdict: verdict, Err: err, Seed: in.seed(), Version: versionString()}.Summed(), in.warnings}
}

func (b *batch) verdictOn(ctx context.Context, in *input, file string) (*show.Verdict, error) {
	if err := in.open(file); err != nil {
		return nil, err
	}
	s, err := b.flags.newSearch(in)
	if err != nil {
		return nil, err
	}
	defer s.close()
	s.options.Threads = 1 // the other markets fill the cores
	m, err := s.readMarket(ctx)
	if err != nil {
		return nil, err
	}
	result, err := s.run(ctx, m, s.liveLine(robsat.PosetPhase))
	if err != nil {
		return nil, err
	}
	v := s.verdict(ctx, result)
	if b.stats {
		v.Stats = show.NewStats(s.readTime, time.Since(s.began), result)
	}
	return &v, nil
}

func (b *batch) tell(row batchRow) error {
	for _, warning := range row.warnings {
		b.warn(warning)
	}
	b.line.Wipe()
	if b.output != "" && !b.print.JSON && row.Err == nil {
		return nil
	}
	return cmp.Or(b.print.Row(row.Row), b.out.Flush())
}

// save also keeps the rows that were done before an interrupt.
func (b *batch) save(rows []show.Row) error {
	if b.output == "" {
		return nil
	}
	sheet := formats.Sheet{Name: "results", Rows: show.Table(rows, b.stats), Header: 1}
	return b.write(context.Background(), b.output, func(w io.Writer) error { return formats.WriteSheets(w, formatOf(b.output), sheet) })
}

func (b *batch) failures(rows []show.Row) error {
	failed := 0
	for _, row := range rows {
		if row.Err != nil {
			failed++
		}
	}
	if failed == 0 {
		return nil
	}
	return fmt.Errorf("%d of the %d files gave an error", failed, len(rows))
}
