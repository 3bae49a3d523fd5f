package cli

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/market"
)

// searchFlags are the flags of the commands that search.
type searchFlags struct {
	modelFlags
	timeLimit                   duration
	heuristics                  string
	heuristicOnly, noSplitting  bool
	breakups, minPairs, threads int
}

type modelFlags struct {
	model      string
	noPresolve bool
}

func (f *modelFlags) add(cmd *cobra.Command) {
	choiceFlag(cmd, &f.model, "model", string(robsat.CompactModel), "the formulation", "compact", "paper")
	cmd.Flags().BoolVar(&f.noPresolve, "no-presolve", false, "keep the whole model: drop no pair or row, and fix no rotation")
}

func (f *modelFlags) apply(in *input) {
	override(in.cmd, "model", &in.config.Solver.Model, f.model)
	override(in.cmd, "no-presolve", &in.config.Solver.Presolve, !f.noPresolve)
}

// checkEngine refuses what only the engine for rotations can do.
func (f *searchFlags) checkEngine(in *input) error {
	switch {
	case f.breakups > 1:
		return in.needRotations("--breakups above 1")
	case robsat.Model(in.config.Solver.Model) == robsat.PaperModel:
		return in.needRotations("--model paper")
	}
	return nil
}

func (f *searchFlags) add(cmd *cobra.Command) {
	f.modelFlags.add(cmd)
	againstFlag(cmd)
	minPairsFlag(cmd, &f.minPairs)
	cmd.Flags().Var(&f.timeLimit, "time-limit", "stop with the best answer so far after this long, such as 30s")
	cmd.Flags().StringVar(&f.heuristics, "heuristics", "ls,ga", "a `LIST` of ls, ga, hybrid, plugins' names and paths, or none")
	backendFlag(cmd)
	cmd.Flags().Var(atLeast{&f.threads, 1}, "threads", "how many bounds on b to work on at once (default 2, or 1 on one core)")
	cmd.Flags().BoolVar(&f.noSplitting, "no-splitting", false, "leave to the backend whatever the cheap rules do not settle")
	choiceFlag(cmd, new(string), "prefer", "", "choose among the most robust matchings", "egalitarian", "left", "right", "regret", "sex-equal")
}

// addSolveFlags adds those that a report has no use for.
func (f *searchFlags) addSolveFlags(cmd *cobra.Command) {
	breakupsFlag(cmd, &f.breakups)
	cmd.Flags().BoolVar(&f.heuristicOnly, "heuristic-only", false, "run only the heuristics, and prove nothing")
}

// search is a search whose options are checked, and whose market is yet to be read.
type search struct {
	*input
	options  robsat.Options
	embedded gophersat.Backend
	readTime time.Duration
}

func (f *searchFlags) newSearch(in *input) (s *search, err error) {
	f.apply(in)
	override(in.cmd, "time-limit", &in.config.Solver.TimeLimit, time.Duration(f.timeLimit))
	override(in.cmd, "no-splitting", &in.config.Solver.Splitting, !f.noSplitting)
	override(in.cmd, "threads", &in.config.Solver.Threads, f.threads)
	c := in.config
	s = &search{input: in, options: robsat.Options{
		Prefer: in.source.Settings.Prefer, Breakups: f.breakups, HeuristicDelay: c.Heuristics.Delay, HeuristicOnly: f.heuristicOnly,
		Seed: in.seed(), Model: robsat.Model(c.Solver.Model), NoPresolve: !c.Solver.Presolve,
		MaxLiterals: c.Limits.Literals, Threads: c.Solver.Threads,
		Against: in.against(), MinPairs: ifGiven(in.cmd, "min-pairs", f.minPairs), IgnoreOrder: in.keepsTies(),
	}}
	if err := f.checkEngine(in); err != nil {
		return nil, err
	}
	if named := in.cmd.Flags().Changed("heuristics"); named {
		s.options.Heuristics, err = in.programs().NamedHeuristics(f.heuristics)
	} else if f.breakups <= 1 && !in.source.Settings.Roommates {
		s.options.Heuristics, err = in.programs().ConfiguredHeuristics()
		if slices.Equal(c.Heuristics.Run, config.Defaults().Heuristics.Run) {
			s.options.BusyDelay = c.Heuristics.BusyDelay
		}
	}
	if err != nil {
		return nil, err
	}
	s.options.Backend, err = in.backend()
	if err != nil {
		return nil, err
	}
	if s.options.Backend == nil && !c.Solver.Splitting {
		s.options.Backend = &s.embedded
	}
	return s, s.options.Validate()
}

func (s *search) close() { s.embedded.Close() }

func (s *search) run(ctx context.Context, m *market.Market, line *show.LiveLine) (*robsat.Result, error) {
	s.readTime, s.options.Progress = time.Since(s.began), line.Update
	s.options.Against = s.against() // whose default depends on the market
	ctx, cancel := s.withDeadline(ctx, s.config.Solver.TimeLimit)
	defer cancel()
	result, err := robsat.Solve(ctx, m, s.options)
	line.Clear()
	if err != nil {
		return nil, err
	}
	for _, warning := range result.Warnings {
		s.warn(warning)
	}
	if named := s.cmd.Flags().Lookup("backend"); named.Changed && !result.BackendAsked && result.Status == robsat.Optimal {
		s.warn(fmt.Sprintf("the backend %s was never asked: %s", named.Value, whyUnasked(result)))
	}
	return result, nil
}

func whyUnasked(result *robsat.Result) string {
	if result.ProvedBy == "splitting" {
		return "robsat's own splitting settled b; --no-splitting leaves that to the backend"
	}
	return "b was settled without it"
}

func (s *search) verdict(ctx context.Context, result *robsat.Result) show.Verdict {
	return show.Verdict{
		Setting: s.setting(), Result: result, Allocation: s.term.Allocate(result.Matching), Options: s.options, Interrupted: ctx.Err() != nil, TimeLimited: s.config.Solver.TimeLimit > 0,
	}
}
