package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/backends/external"
	"github.com/robsat/robsat/certificate"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/market"
)

type certificateFlags struct{ dir, kind string }

func (f *certificateFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.dir, "certificate", "", "write a proof that 'robsat verify' checks to this `DIR`")
	choiceFlag(cmd, &f.kind, "proof", string(certificate.DRAT), "the certificate's kind, of which the second is far quicker on hard markets", "drat", "veripb")
}

func (s *search) checkCertificate(f certificateFlags) error {
	switch {
	case f.dir == "" && s.cmd.Flags().Changed("proof"):
		return errors.New("--proof is the kind of a certificate: add --certificate DIR")
	case f.dir == "":
		return nil
	case !s.onRotations():
		return s.needRotations("--certificate")
	case s.options.Breakups > 1:
		return fmt.Errorf("a certificate covers one break-up, not %d", s.options.Breakups)
	case s.options.HeuristicOnly:
		return errors.New("a certificate needs the exact search: leave out --heuristic-only")
	}
	for _, name := range certificate.Files() {
		if err := s.refuseReplacing(filepath.Join(f.dir, name), "a certificate"); err != nil {
			return err
		}
	}
	return certificate.CheckTarget(f.dir)
}

func (s *search) certify(ctx context.Context, f certificateFlags, m *market.Market, result *robsat.Result) error {
	if result.LowerBound != result.B {
		s.warn("no certificate was written, because b was not proved within the time limit")
		return nil
	}
	if err := s.out.Flush(); err != nil {
		return err
	}
	ctx, cancel := s.withDeadline(ctx, s.config.Solver.TimeLimit)
	defer cancel()
	line := s.liveLine("certificate")
	options, hint := certificate.Options{Proof: certificate.Proof(f.kind), Prover: s.prover(), MaxLiterals: s.config.Limits.Literals}, ""
	if options.Proof != certificate.VeriPB {
		const slow = 3 * time.Second
		hint = "; --proof veripb is far quicker on hard markets"
		line.SayAfter(slow, "note: a DRAT proof can take very long"+hint)
	}
	err := certificate.Write(ctx, f.dir, m, result, options)
	line.Clear()
	switch {
	case err == nil:
		s.print.Certified(f.dir)
	case is[*encode.TooLargeError](err):
		return fmt.Errorf("no certificate was written%s: %w", hint, err)
	case err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded):
		s.warn("no certificate was written: the time limit came before its refutation was found and checked" + hint)
		return nil
	case ctx.Err() == nil:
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

func (a *app) verifyCommand() *cobra.Command {
	var dir string
	cmd := a.longCommand(&cobra.Command{
		Use:   "verify MARKET --certificate DIR",
		Short: "Check a certificate of optimality, without a solver",
		Long: `Check that the certificate's matching is stable and has its b, derive the formula for b - 1
from the market again, and check its refutation. The exit code is 1 if any of that fails.`,
		Example: "  robsat solve market.txt --certificate proof\n  robsat verify market.txt --certificate proof",
	}, func(ctx context.Context, in *input) error {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return fmt.Errorf("there is no folder %s", dir)
		}
		m, err := in.market(ctx)
		if err != nil {
			return err
		}
		if in.lacksRotations() {
			return in.needRotations("--certificate")
		}
		verified, err := certificate.Verify(ctx, dir, m, certificate.Options{MaxLiterals: a.config.Limits.Literals})
		if invalid, ok := errors.AsType[*certificate.InvalidError](err); ok {
			return &exitError{exitNegative, a.print.Invalid(invalid)}
		} else if err != nil {
			return err
		}
		return a.print.Verified(verified)
	})
	requiredFlag(cmd, &dir, "certificate", "the `DIR` that 'robsat solve --certificate' wrote")
	a.jsonFlag(cmd)
	return cmd
}
