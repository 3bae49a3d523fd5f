package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/backends/external"
	"github.com/robsat/robsat/backends/gophersat"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/proof/certificate"
	"github.com/robsat/robsat/market"
)

// searchFlags are the flags of the commands that search.
type searchFlags struct {
	modelFlags
	timeLimit           duration
	heuristics, backend string
	prefer              string
	heuristicOnly       bool
	breakups            int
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

func (f *searchFlags) add(cmd *cobra.Command) {
	f.modelFlags.add(cmd)
	cmd.Flags().Var(&f.timeLimit, "time-limit", "stop with the best answer so far after this long, such as 30s")
	cmd.Flags().StringVar(&f.heuristics, "heuristics", "ls,ga", "a `LIST` of ls, ga, hybrid, plugins' names and paths, or none")
	choiceFlag(cmd, &f.backend, "backend", config.Embedded, "the solver, unless config.toml declares it", config.Defaults().BackendNames()...)
	choiceFlag(cmd, &f.prefer, "prefer", "", "choose among the most robust matchings", "egalitarian", "left", "right", "regret", "sex-equal")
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
	c := in.config
	s = &search{input: in, options: robsat.Options{
		Prefer: robsat.Preference(f.prefer), Breakups: f.breakups, HeuristicDelay: c.Heuristics.Delay, HeuristicOnly: f.heuristicOnly,
		Seed: c.Solver.Seed, Model: robsat.Model(c.Solver.Model), NoPresolve: !c.Solver.Presolve,
		MaxLiterals: c.Limits.Literals, Threads: c.Solver.Threads,
	}}
	if named := in.cmd.Flags().Changed("heuristics"); named {
		s.options.Heuristics, err = in.namedHeuristics(f.heuristics)
	} else if f.breakups <= 1 {
		s.options.Heuristics, err = in.configuredHeuristics()
	}
	if err != nil {
		return nil, err
	}
	if s.options.Backend, err = in.externalBackend(f.backend, in.cmd.Flags().Changed("backend")); err != nil {
		return nil, err
	}
	if s.options.Backend == nil && !c.Solver.Splitting {
		s.options.Backend = &s.embedded
	}
	return s, s.options.Validate()
}

func (s *search) close() { s.embedded.Close() }

// limited applies the time limit, which counts from the start of the process.
func (s *search) limited(ctx context.Context) (context.Context, context.CancelFunc) {
	if limit := s.config.Solver.TimeLimit; limit > 0 {
		return context.WithDeadline(ctx, s.began.Add(limit))
	}
	return context.WithCancel(ctx)
}

func (s *search) run(ctx context.Context, m *market.Market, line *liveLine) (*robsat.Result, error) {
	s.readTime, s.options.Progress = time.Since(s.began), line.update
	ctx, cancel := s.limited(ctx)
	defer cancel()
	result, err := robsat.Solve(ctx, m, s.options)
	if line.clear(); err != nil {
		return nil, err
	}
	for _, warning := range result.Warnings {
		s.warn(warning)
	}
	return result, nil
}

func (a *app) solveCommand() *cobra.Command {
	var (
		flags  searchFlags
		output matchingOutput
		proof  string
		stats  bool
	)
	cmd := a.marketCommand(&cobra.Command{
		Use:   "solve MARKET",
		Short: "Find the most robust stable matching",
		Long: `Find the stable matching with the least b: whichever pair breaks up, stability can be
restored by moving at most b other pairs. Ctrl-C prints the best answer so far.`,
		Example: `  robsat solve market.txt
  robsat solve --left residents.csv --right hospitals.csv --prefer left -o matching.xlsx
  robsat solve market.txt --time-limit 30s --json
  robsat solve market.txt --certificate proof`,
	}, func(ctx context.Context, in *input) error {
		s, err := flags.newSearch(in)
		if err != nil {
			return err
		}
		defer s.close()
		if err := errors.Join(output.check(in), s.checkCertificate(proof)); err != nil {
			return err
		}
		return s.solve(ctx, output, proof, stats)
	})
	flags.add(cmd)
	output.addFlag(cmd)
	a.jsonFlag(cmd)
	breakupsFlag(cmd, &flags.breakups)
	cmd.Flags().BoolVar(&flags.heuristicOnly, "heuristic-only", false, "run only the heuristics, and prove nothing")
	cmd.Flags().StringVar(&proof, "certificate", "", "write a proof that 'robsat verify' checks to this `DIR`")
	cmd.Flags().BoolVar(&stats, "stats", false, "add timings, and who found which bound")
	return cmd
}

func (s *search) solve(ctx context.Context, output matchingOutput, proof string, stats bool) error {
	m, err := s.market(ctx)
	if err != nil {
		return err
	}
	result, err := s.run(ctx, m, s.startLiveLine("poset"))
	if err != nil {
		return err
	}
	v := verdict{app: s.app, market: m, Result: result, options: s.options, interrupted: ctx.Err() != nil}
	if stats {
		v.stats = newStats(s.readTime, time.Since(s.began), result.Events)
	}
	// A long search must not be lost to a file that cannot be written, so the answer is printed whatever happens.
	saveErr := output.save(m, result.Matching)
	if saveErr == nil {
		v.savedTo = output.path
	}
	if err := errors.Join(saveErr, v.print()); err != nil {
		return err
	}
	if result.Status == robsat.Infeasible {
		return errNegative
	}
	if proof == "" || ctx.Err() != nil {
		return nil
	}
	return s.certify(ctx, proof, m, result)
}

func (s *search) checkCertificate(dir string) error {
	switch {
	case dir == "":
		return nil
	case s.options.Breakups > 1:
		return fmt.Errorf("a certificate covers one break-up, not %d", s.options.Breakups)
	case s.options.HeuristicOnly:
		return errors.New("a certificate needs the exact search: leave out --heuristic-only")
	}
	return certificate.CheckTarget(dir)
}

func (s *search) certify(ctx context.Context, dir string, m *market.Market, result *robsat.Result) error {
	if result.LowerBound != result.B {
		s.warn("no certificate was written, because b was not proved within the time limit")
		return nil
	}
	if err := s.out.Flush(); err != nil {
		return err
	}
	ctx, cancel := s.limited(ctx)
	defer cancel()
	line := s.startLiveLine("certificate")
	err := certificate.Write(ctx, dir, m, result.Matching, result.B, s.prover(), s.config.Limits.Literals)
	switch line.clear(); {
	case err == nil && !s.json:
		s.printf("\nThe certificate is in %s; 'robsat verify' checks it.", dir)
	case err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded):
		s.warn("no certificate was written: the time limit came before its refutation was found and checked")
		return nil
	case err != nil && ctx.Err() == nil && !is[*encode.TooLargeError](err):
		return &exitError{exitFailure, fmt.Errorf("no certificate was written: %w", err)}
	}
	return err
}

// prover is the chosen backend if that writes proofs, and otherwise gophersat.
func (s *search) prover() backends.Prover {
	if solver, ok := s.options.Backend.(external.Solver); ok && len(solver.ProofCommand) > 0 {
		return solver
	}
	return &s.embedded
}
