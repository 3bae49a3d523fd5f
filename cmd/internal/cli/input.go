package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/system/huge"
	"github.com/robsat/robsat/market"
)

// input is the flags of every command that reads a market.
type input struct {
	*app
	cmd         *cobra.Command
	files       formats.Files
	configPath  string
	reading     readingFlags
	options     formats.Options
	seed        uint64
	read        *formats.Input // once the market has been read
	giveUpAfter time.Duration  // the time limit of a longCommand, or 0
}

// marketCommand completes a command that reads a market. By the time run is called, the settings are loaded.
func (a *app) marketCommand(cmd *cobra.Command, run func(ctx context.Context, in *input) error) *cobra.Command {
	in, defaults := &input{app: a, cmd: cmd}, config.Defaults()
	flags := cmd.Flags()
	flags.StringVar(&in.files.Left, "left", "", "the `FILE` with the left side's lists, in place of MARKET")
	flags.StringVar(&in.files.Right, "right", "", "the `FILE` with the right side's lists")
	flags.StringVar(&in.files.Capacities, "capacities", "", "a `FILE` of names and capacities")
	flags.StringVar(&in.files.Supervisors, "supervisors", "", "a `FILE` of supervisors: name, limit, and perhaps a list of students or projects")
	in.reading.add(cmd)
	flags.Uint64Var(&in.seed, "seed", defaults.Solver.Seed, "the seed `N` of the heuristics, and of the lots that decide ties")
	configFlag(cmd, &in.configPath)
	cmd.Args = cobra.ArbitraryArgs
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := in.prepare(args); err != nil {
			return err
		}
		return run(cmd.Context(), in)
	}
	return cmd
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

func (in *input) prepare(args []string) (err error) {
	if len(args) > 0 {
		in.files.Market = args[0]
	}
	oneFile := len(args) == 1 && in.files.Left == "" && in.files.Right == ""
	twoFiles := len(args) == 0 && in.files.Left != "" && in.files.Right != ""
	if !oneFile && !twoFiles {
		return fmt.Errorf("give one MARKET file, - for standard input, or both --left and --right (see '%s --help')", in.cmd.CommandPath())
	}
	if in.config, err = config.Load(in.configPath); err != nil {
		return err
	}
	if twoFiles && !in.cmd.Flags().Changed("supervisors") {
		in.files.Supervisors = in.config.Input.Supervisors
	}
	override(in.cmd, "seed", &in.config.Solver.Seed, in.seed)
	if flag := in.cmd.Flags().Lookup("against"); flag != nil {
		override(in.cmd, "against", &in.config.Solver.Against, flag.Value.String())
	}
	if in.options, err = in.reading.options(in.cmd, &in.config.Input); err != nil {
		return err
	}
	in.options.Seed, in.options.Limits, in.options.Stdin, in.options.Warn = in.config.Solver.Seed, in.config.Limits.OfInput(), in.stdin, in.warn
	return robsat.Options{Against: in.against()}.Validate()
}

func (in *input) keepsTies() bool { return formats.Ties(in.config.Input.Ties) == formats.TiesKeep }

// hasLimits is false until the market has been read.
func (in *input) hasLimits() bool { return in.read != nil && in.read.Market.HasLimits() }

// lacksRotations goes by the flags for ties, so that the shape of a result does not depend on whether any turn up.
func (in *input) lacksRotations() bool { return in.keepsTies() || in.hasLimits() }

// against returns the event that was asked for, which is "" only for the default run on strict lists.
func (in *input) against() market.Event {
	if in.config.Solver.Against == "" && in.lacksRotations() {
		return market.Strike
	}
	return market.Event(in.config.Solver.Against)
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
	return show.Setting{Input: in.read, Against: in.against(), LacksRotations: in.lacksRotations()}
}

func (in *input) paths() []string {
	return []string{in.files.Market, in.files.Left, in.files.Right, in.files.Capacities, in.files.Supervisors}
}

// title names the market for a reader.
func (in *input) title() string {
	if in.files.Market == "" {
		return in.files.Left + " and " + in.files.Right
	}
	return in.files.Market
}

func (in *input) size() (bytes int64) {
	for _, path := range in.paths() {
		if info, err := os.Stat(path); err == nil {
			bytes += info.Size()
		}
	}
	return bytes
}

func (in *input) market(ctx context.Context) (m *market.Market, err error) {
	huge.PrepareHeap(in.size())
	if in.read, err = unlessInterrupted(ctx, func() (*formats.Input, error) { return formats.Read(in.files, in.options) }); err != nil {
		return nil, err
	}
	if flag := tableFlag(in.cmd); flag != "" && !in.read.FromTables {
		return nil, fmt.Errorf("%s is for a side's own table, and %s has none", flag, in.title())
	}
	in.print.Nouns = in.read.Nouns
	return in.read.Market, nil
}

// marketAndMatching reads a market and, if a path is given, a matching of it.
func (in *input) marketAndMatching(ctx context.Context, path string) (*market.Market, market.Matching, error) {
	if err := in.claimStdin(path); err != nil {
		return nil, nil, err
	}
	m, err := in.market(ctx)
	if err != nil || path == "" {
		return m, nil, err
	}
	matching, err := in.matching(ctx, path)
	return m, matching, err
}

func (in *input) matching(ctx context.Context, path string) (market.Matching, error) {
	return unlessInterrupted(ctx, func() (market.Matching, error) { return formats.ReadMatching(path, in.read.Market, in.options) })
}

func (in *input) claimStdin(path string) error {
	for _, other := range in.paths() {
		if path == "-" && other == "-" {
			return errors.New("only one file can come from standard input")
		}
	}
	return nil
}

// checkOutput refuses, before any work is done, a file that is part of the market or that has no folder to go in.
func (in *input) checkOutput(path string) error {
	if isFile(path) && slices.ContainsFunc(in.paths(), func(other string) bool { return sameFile(path, other) }) {
		return fmt.Errorf("%s is part of the market: write to another file", path)
	}
	return checkWritable(path)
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
