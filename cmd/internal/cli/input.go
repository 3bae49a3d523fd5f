package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/system/huge"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// input is the flags of every command that reads a market.
type input struct {
	*app
	cmd         *cobra.Command
	files       formats.Files
	configPath  string
	decisions   string
	reading     readingFlags
	markets     []string // of a batch
	outputs     []string // that have been claimed
	source      term.Source
	term        *term.Term    // once it has been read
	giveUpAfter time.Duration // the time limit of a longCommand, or 0
}

// marketCommand completes a command that reads a market. By the time run is called, the settings are loaded.
func (a *app) marketCommand(cmd *cobra.Command, run func(ctx context.Context, in *input) error) *cobra.Command {
	in := a.newInput(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := in.prepare(args); err != nil {
			return err
		}
		return in.explainRings(run(cmd.Context(), in))
	}
	return cmd
}

func (a *app) newInput(cmd *cobra.Command) *input {
	in := &input{app: a, cmd: cmd}
	flags := cmd.Flags()
	flags.StringVar(&in.files.Left, "left", "", "the `FILE` with the left side's lists, in place of MARKET")
	flags.StringVar(&in.files.Right, "right", "", "the `FILE` with the right side's lists")
	flags.StringVar(&in.files.Capacities, "capacities", "", "a `FILE` of names and capacities")
	flags.StringVar(&in.files.Supervisors, "supervisors", "", "a `FILE` of supervisors: name, limit, and perhaps a list of students or projects")
	flags.StringVar(&in.decisions, "decisions", "", "a `FILE` of pins, bans, withdrawals, capacities and limits")
	in.reading.add(cmd)
	configFlag(cmd, &in.configPath)
	cmd.Args = cobra.ArbitraryArgs
	return in
}

// longCommand is marketCommand for one that can run long, and has no best answer so far. It shows that it is alive, and
// takes a time limit. That is no deadline of the context, which would make a search with ties use all of it.
func (a *app) longCommand(cmd *cobra.Command, run func(ctx context.Context, in *input) error) *cobra.Command {
	var limit duration
	cmd.Flags().Var(&limit, "time-limit", "give up after this long, such as 30s")
	return a.marketCommand(cmd, func(ctx context.Context, in *input) error {
		ctx, cancel := context.WithCancelCause(ctx)
		defer cancel(nil)
		late := &exitError{exitFailure, fmt.Errorf("it did not finish within the time limit of %s", &limit)}
		in.giveUpAfter = time.Duration(limit)
		if limit > 0 {
			timer := time.AfterFunc(in.giveUpAfter-time.Since(a.began), func() { cancel(late) })
			defer timer.Stop()
		}
		if streams := cmd.Annotations[streaming] != "" && !cmd.Flags().Changed("output"); !streams || !a.print.Terminal {
			defer a.liveLine(robsat.Phase(cmd.Name())).Clear()
		}
		err := run(ctx, in)
		if errors.Is(err, context.Canceled) && errors.Is(context.Cause(ctx), late) || errors.Is(err, context.DeadlineExceeded) {
			return late
		}
		return err
	})
}

// withDeadline lets a search use all of a time limit, unless that is 0. It counts from the start of the process.
func (a *app) withDeadline(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit > 0 {
		return context.WithDeadline(ctx, a.began.Add(limit))
	}
	return context.WithCancel(ctx)
}

// streaming annotates a command that prints as it goes, which a line of progress would garble.
const streaming = "streaming"

func (in *input) prepare(args []string) error {
	oneFile := len(args) == 1 && in.files.Left == "" && in.files.Right == ""
	twoFiles := len(args) == 0 && in.files.Left != "" && in.files.Right != ""
	if !oneFile && !twoFiles {
		return fmt.Errorf("give one MARKET file, - for standard input, or both --left and --right (see '%s --help')", in.cmd.CommandPath())
	}
	if err := in.loadConfig(); err != nil {
		return err
	}
	return in.open(strings.Join(args, ""))
}

func (in *input) loadConfig() (err error) {
	in.config, err = config.Load(in.configPath)
	return err
}

// open settles how to read a market, which is "" if it has a file for each side.
func (in *input) open(path string) (err error) {
	in.files.Market = path
	in.source = term.Source{Files: in.files, Settings: in.config.Settings()}
	in.source.Settings.Stdin, in.source.Settings.Warn = in.stdin, in.warn
	if path != "" && term.IsWorkbook(in.files.Market, in.source.Settings.Options) {
		in.source, err = term.Open(in.files.Market, in.source.Settings.Options)
		if err != nil {
			return err
		}
	} else {
		fallBack(in.cmd, "supervisors", &in.files.Supervisors, in.config.Input.Supervisors)
		fallBack(in.cmd, "decisions", &in.decisions, in.config.Input.Decisions)
	}
	in.source.Files.Capacities = cmp.Or(in.files.Capacities, in.source.Files.Capacities)
	in.source.Files.Supervisors = cmp.Or(in.files.Supervisors, in.source.Files.Supervisors)
	return cmp.Or(in.reading.apply(in.cmd, &in.source.Settings), in.checkStdin(), in.checkPool())
}

// fallBack replaces the value of a flag that was not given.
func fallBack(cmd *cobra.Command, flag string, value *string, setting string) {
	if !cmd.Flags().Changed(flag) {
		*value = setting
	}
}

func (in *input) seed() uint64 { return in.source.Settings.Seed }

func (in *input) keepsTies() bool { return in.source.Settings.Ties == formats.TiesKeep }

// hasLimits is false until the market has been read.
func (in *input) hasLimits() bool { return in.term != nil && in.term.Market.HasLimits() }

// lacksRotations goes by the flags for ties, so that the shape of a result does not depend on whether any turn up.
func (in *input) lacksRotations() bool { return in.keepsTies() || in.hasLimits() }

// against returns the event that was asked for, which is "" only for the default run on strict lists.
func (in *input) against() market.Event {
	if in.lacksRotations() {
		return cmp.Or(in.source.Settings.Against, market.Strike)
	}
	return in.source.Settings.Against
}

// backend returns the solver that the flag or the settings name, or nil for gophersat.
func (in *input) backend() (backends.Backend, error) {
	flag := in.cmd.Flags().Lookup("backend")
	return in.programs().Backend(flag.Value.String(), flag.Changed)
}

// repairBackend is backend for the commands that need none on strict lists, where the settings' one need not be installed.
func (in *input) repairBackend() (backends.Backend, error) {
	if !in.lacksRotations() && !in.cmd.Flags().Changed("backend") {
		return nil, nil
	}
	return in.backend()
}

// onRotations reports whether the flags ask for strict lists against a break, and no supervisor has a limit.
func (in *input) onRotations() bool {
	return !in.lacksRotations() && cmp.Or(in.against(), market.Break) == market.Break
}

// needRotations refuses a flag that works only on them.
func (in *input) needRotations(flag string) error {
	switch {
	case in.onRotations():
		return nil
	case in.hasLimits():
		return fmt.Errorf("%s does not cover supervisors' limits: leave it out", flag)
	case in.keepsTies():
		return fmt.Errorf("%s needs strict lists: leave it out, or break the ties with --ties listed or lottery", flag)
	}
	return fmt.Errorf("%s covers only --against break, not %s", flag, in.against())
}

// setting says, for the wording of a result, how it was asked for.
func (in *input) setting() show.Setting {
	return show.Setting{Term: in.term, Against: in.against(), LacksRotations: in.lacksRotations()}
}

// title names the market for a reader.
func (in *input) title() string {
	if in.files.Market == "" {
		return in.files.Left + " and " + in.files.Right
	}
	return in.files.Market
}

func (in *input) size() (bytes int64) {
	for _, f := range in.inputs() {
		if info, err := os.Stat(f.path); err == nil {
			bytes += info.Size()
		}
	}
	return bytes
}

// market reads the term, and returns the market to solve.
func (in *input) market(ctx context.Context) (*market.Market, error) {
	huge.PrepareHeap(in.size())
	return in.readMarket(ctx)
}

// readMarket is market without preparing the heap, which pays only once in a process.
func (in *input) readMarket(ctx context.Context) (_ *market.Market, err error) {
	in.term, err = unlessInterrupted(ctx, in.readTerm)
	if err != nil {
		return nil, err
	}
	if flag := tableFlag(in.cmd); flag != "" && !in.term.Input.FromTables {
		return nil, fmt.Errorf("%s is for a side's own table, and %s has none", flag, in.title())
	}
	in.print.Nouns = in.term.Nouns
	return in.term.Market, nil
}

func (in *input) readTerm() (*term.Term, error) {
	source := in.source
	if in.decisions != "" {
		more, err := term.ReadDecisions(in.decisions, source.Settings.Options)
		if err != nil {
			return nil, err
		}
		source.Decisions = append(source.Decisions, more...)
	}
	if isFile(source.Files.Market) && in.files.Supervisors != "" && !in.cmd.Flags().Changed("supervisors") {
		// The settings' supervisors give way to those that a market has been saved with.
		quietly := source.Settings.Options
		quietly.Warn = nil
		if m, err := formats.ReadMarket(source.Files.Market, quietly); err == nil && m.Supervisors() != nil {
			source.Files.Supervisors = ""
		}
	}
	return source.Read()
}

// matchingPath returns the file of --matching, or else what stands for a workbook's own allocation, or "".
func (in *input) matchingPath() string {
	return cmp.Or(flagValue(in.cmd, "matching"), in.source.AllocationPath)
}

var errNoMatching = errors.New("give the matching with --matching FILE, or a term's workbook as MARKET")

// allocation reads the term and its allocation.
func (in *input) allocation(ctx context.Context) (*term.Allocation, error) {
	if in.matchingPath() == "" {
		return nil, errNoMatching
	}
	if _, err := in.market(ctx); err != nil {
		return nil, err
	}
	return unlessInterrupted(ctx, func() (*term.Allocation, error) { return in.term.ReadAllocation(in.matchingPath()) })
}

// unlessInterrupted abandons work that cannot be cancelled, such as waiting for input. The process is about to end.
func unlessInterrupted[T any](ctx context.Context, work func() (T, error)) (result T, err error) {
	type outcome struct {
		result T
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		result, err := work()
		done <- outcome{result, err}
	}()
	select {
	case o := <-done:
		return o.result, o.err
	case <-ctx.Done():
		return result, ctx.Err()
	}
}
