package solving

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/cmd/internal/files"
	"github.com/robsat/robsat/cmd/internal/flags"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/market"
)

// searchFlags are the flags of the commands that search.
type searchFlags struct {
	model                       flags.Model
	timeLimit                   time.Duration
	heuristics                  string
	heuristicOnly, noSplitting  bool
	breakups, minPairs, threads int
}

// checkEngine refuses what only the engine for rotations can do.
func (f *searchFlags) checkEngine(in *files.Input) error {
	switch {
	case f.breakups > 1:
		return in.NeedRotations("--breakups above 1")
	case robsat.Model(in.Config.Solver.Model) == robsat.PaperModel:
		return in.NeedRotations("--model paper")
	}
	return nil
}

func (f *searchFlags) add(cmd *cobra.Command) {
	f.model.Add(cmd)
	flags.Against(cmd)
	flags.MinPairs(cmd, &f.minPairs)
	flags.TimeLimit(cmd, &f.timeLimit, "stop with the best answer so far after this long, such as 30s")
	cmd.Flags().StringVar(&f.heuristics, "heuristics", "ls,ga", "a `LIST` of ls, ga, hybrid, plugins' names and paths, or none")
	flags.Backend(cmd)
	flags.Count(cmd, &f.threads, "threads", 1, "how many bounds on b to work on at once (default 2, or 1 on one core)")
	cmd.Flags().BoolVar(&f.noSplitting, "no-splitting", false, "leave to the backend whatever the cheap rules do not settle")
	flags.Choice(cmd, new(string), "prefer", "", "choose among the most robust matchings",
		"egalitarian", "left", "right", "regret", "sex-equal")
}

// addSolveFlags adds those that a report has no use for.
func (f *searchFlags) addSolveFlags(cmd *cobra.Command) {
	flags.Breakups(cmd, &f.breakups)
	cmd.Flags().BoolVar(&f.heuristicOnly, "heuristic-only", false, "run only the heuristics, and prove nothing")
}

// search is a search whose options are checked, and whose market is yet to be read.
type search struct {
	*files.Input
	options  robsat.Options
	embedded gophersat.Backend
}

func (f *searchFlags) newSearch(in *files.Input) (s *search, err error) {
	f.model.Apply(in.Cmd, &in.Config)
	flags.Override(in.Cmd, "time-limit", &in.Config.Solver.TimeLimit, f.timeLimit)
	flags.Override(in.Cmd, "no-splitting", &in.Config.Solver.Splitting, !f.noSplitting)
	flags.Override(in.Cmd, "threads", &in.Config.Solver.Threads, f.threads)
	c := in.Config
	s = &search{Input: in, options: robsat.Options{
		Prefer: in.Source.Settings.Prefer, Breakups: f.breakups, HeuristicDelay: c.Heuristics.Delay, HeuristicOnly: f.heuristicOnly,
		Seed: in.Seed(), Model: robsat.Model(c.Solver.Model), NoPresolve: !c.Solver.Presolve,
		MaxLiterals: c.Limits.Literals, Threads: c.Solver.Threads,
		Against: in.Against(), MinPairs: flags.IfGiven(in.Cmd, "min-pairs", f.minPairs), IgnoreOrder: in.KeepsTies(),
	}}
	if err := f.checkEngine(in); err != nil {
		return nil, err
	}
	if named := in.Cmd.Flags().Changed("heuristics"); named {
		s.options.Heuristics, err = in.Programs().NamedHeuristics(f.heuristics)
	} else if f.breakups <= 1 && !in.Source.Settings.Roommates {
		s.options.Heuristics, err = in.Programs().ConfiguredHeuristics()
		if slices.Equal(c.Heuristics.Run, config.Defaults().Heuristics.Run) {
			s.options.BusyDelay = c.Heuristics.BusyDelay
		}
	}
	if err != nil {
		return nil, err
	}
	s.options.Backend, err = in.Backend()
	if err != nil {
		return nil, err
	}
	if s.options.Backend == nil && !c.Solver.Splitting {
		s.options.Backend = &s.embedded
	}
	return s, s.options.Validate()
}

func (s *search) close() { s.embedded.Close() }

// solve searches a market that has just been read.
func (s *search) solve(ctx context.Context, m *market.Market, withStats bool) (show.Verdict, error) {
	readTime := time.Since(s.Began)
	result, err := s.run(ctx, m)
	if err != nil {
		return show.Verdict{}, err
	}
	v := show.Verdict{
		Setting: s.Setting(), Result: result, Allocation: s.Term.Allocate(result.Matching), Options: s.options,
		Interrupted: ctx.Err() != nil, TimeLimited: s.Config.Solver.TimeLimit > 0,
	}
	if withStats {
		v.Stats = show.NewStats(readTime, time.Since(s.Began), result)
	}
	return v, nil
}

func (s *search) run(ctx context.Context, m *market.Market) (*robsat.Result, error) {
	line := s.LiveLine(robsat.PosetPhase)
	s.options.Progress = line.Update
	s.options.Against = s.Against() // whose default depends on the market
	ctx, cancel := s.WithDeadline(ctx, s.Config.Solver.TimeLimit)
	defer cancel()
	result, err := robsat.Solve(ctx, m, s.options)
	line.Clear()
	if err != nil {
		return nil, err
	}
	for _, warning := range result.Warnings {
		s.Warn(warning)
	}
	if named := s.Cmd.Flags().Lookup("backend"); named.Changed && !result.BackendAsked && result.Status == robsat.Optimal {
		s.Warn(fmt.Sprintf("the backend %s was never asked: %s", named.Value, whyUnasked(result)))
	}
	return result, nil
}

func whyUnasked(result *robsat.Result) string {
	if result.ProvedBy == "splitting" {
		return "robsat's own splitting settled b; --no-splitting leaves that to the backend"
	}
	return "b was settled without it"
}
