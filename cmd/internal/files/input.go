// Package files is what commands read and write: a market with its settings, the outputs, and the guard that keeps an
// output from replacing an input.
package files

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/cmd/internal/app"
	"github.com/robsat/robsat/cmd/internal/flags"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/base/huge"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// Input is the flags of every command that reads a market.
type Input struct {
	*app.App
	Cmd         *cobra.Command
	files       formats.Files
	configPath  string
	decisions   string
	reading     readingFlags
	markets     []string // of a batch
	outputs     []string // that have been claimed
	Source      term.Source
	Term        *term.Term    // once it has been read
	GiveUpAfter time.Duration // the time limit of a LongCommand, or 0
}

// Open settles how to read a market, which is "" if it has a file for each side.
func (in *Input) Open(path string) (err error) {
	in.files.Market = path
	in.Source = term.Source{Files: in.files, Settings: in.Config.Settings()}
	in.Source.Settings.Stdin = in.Stdin
	in.Source.Settings.Warn = in.Warn
	if path != "" && term.IsWorkbook(in.files.Market, in.Source.Settings.Options) {
		in.Source, err = term.Open(in.files.Market, in.Source.Settings.Options)
		if err != nil {
			return err
		}
	} else {
		flags.FallBack(in.Cmd, "supervisors", &in.files.Supervisors, in.Config.Input.Supervisors)
		flags.FallBack(in.Cmd, "decisions", &in.decisions, in.Config.Input.Decisions)
	}
	in.Source.Files.Capacities = cmp.Or(in.files.Capacities, in.Source.Files.Capacities)
	in.Source.Files.Supervisors = cmp.Or(in.files.Supervisors, in.Source.Files.Supervisors)
	return cmp.Or(in.reading.apply(in.Cmd, &in.Source.Settings), in.checkStdin(), in.checkPool())
}

// Title names the market for a reader.
func (in *Input) Title() string {
	if in.files.Market == "" {
		return in.files.Left + " and " + in.files.Right
	}
	return in.files.Market
}

func (in *Input) size() (bytes int64) {
	for _, f := range in.inputs() {
		if info, err := os.Stat(f.path); err == nil {
			bytes += info.Size()
		}
	}
	return bytes
}

// Market reads the term, and returns the market to solve.
func (in *Input) Market(ctx context.Context) (*market.Market, error) {
	huge.PrepareHeap(in.size())
	return in.ReadMarket(ctx)
}

// ReadMarket is Market without preparing the heap, which pays only once in a process.
func (in *Input) ReadMarket(ctx context.Context) (_ *market.Market, err error) {
	in.Term, err = app.UnlessInterrupted(ctx, in.readTerm)
	if err != nil {
		return nil, err
	}
	if flag := tableFlag(in.Cmd); flag != "" && !in.Term.Input.FromTables {
		return nil, fmt.Errorf("%s is for a side's own table, and %s has none", flag, in.Title())
	}
	in.Print.Nouns = in.Term.Nouns
	return in.Term.Market, nil
}

func (in *Input) readTerm() (*term.Term, error) {
	source := in.Source
	if in.decisions != "" {
		more, err := term.ReadDecisions(in.decisions, source.Settings.Options)
		if err != nil {
			return nil, err
		}
		source.Decisions = append(source.Decisions, more...)
	}
	if IsFile(source.Files.Market) && in.files.Supervisors != "" && !in.Cmd.Flags().Changed("supervisors") {
		// The settings' supervisors give way to those that a market has been saved with.
		quietly := source.Settings.Options
		quietly.Warn = nil
		if m, err := formats.ReadMarket(source.Files.Market, quietly); err == nil && m.Supervisors() != nil {
			source.Files.Supervisors = ""
		}
	}
	return source.Read()
}

// MatchingPath returns the file of --matching, or else what stands for a workbook's own allocation, or "".
func (in *Input) MatchingPath() string {
	return cmp.Or(flags.Value(in.Cmd, "matching"), in.Source.AllocationPath)
}

// ErrNoMatching is the error where MatchingPath is "".
var ErrNoMatching = errors.New("give the matching with --matching FILE, or a term's workbook as MARKET")

// Allocation reads the term and its allocation.
func (in *Input) Allocation(ctx context.Context) (*term.Allocation, error) {
	if in.MatchingPath() == "" {
		return nil, ErrNoMatching
	}
	if _, err := in.Market(ctx); err != nil {
		return nil, err
	}
	return app.UnlessInterrupted(ctx, func() (*term.Allocation, error) { return in.Term.ReadAllocation(in.MatchingPath()) })
}

// ForOne returns the input for one market of a batch, with a clock, settings and warnings of its own.
func (in *Input) ForOne() *Input {
	one := *in
	one.App = in.Quiet()
	return &one
}
