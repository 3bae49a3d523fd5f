package solving

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/backends/external"
	"github.com/robsat/robsat/certificate"
	"github.com/robsat/robsat/cmd/internal/app"
	"github.com/robsat/robsat/cmd/internal/flags"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/market"
)

type certificateFlags struct{ dir, kind string }

func (f *certificateFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.dir, "certificate", "", "write a proof that 'robsat verify' checks to this `DIR`")
	flags.Choice(cmd, &f.kind, "proof", string(certificate.DRAT),
		"the certificate's kind, of which the second is far quicker on hard markets", "drat", "veripb")
}

func (s *search) checkCertificate(f certificateFlags) error {
	switch {
	case f.dir == "" && s.Cmd.Flags().Changed("proof"):
		return errors.New("--proof is the kind of a certificate: add --certificate DIR")
	case f.dir == "":
		return nil
	case !s.OnRotations():
		return s.NeedRotations("--certificate")
	case s.options.Breakups > 1:
		return fmt.Errorf("a certificate covers one break-up, not %d", s.options.Breakups)
	case s.options.HeuristicOnly:
		return errors.New("a certificate needs the exact search: leave out --heuristic-only")
	}
	for _, name := range certificate.Files() {
		if err := s.RefuseReplacing(filepath.Join(f.dir, name), "a certificate"); err != nil {
			return err
		}
	}
	return certificate.CheckTarget(f.dir)
}

func (s *search) certify(ctx context.Context, f certificateFlags, m *market.Market, result *robsat.Result) error {
	if result.LowerBound != result.B {
		s.Warn("no certificate was written, because b was not proved within the time limit")
		return nil
	}
	if err := s.Out.Flush(); err != nil {
		return err
	}
	ctx, cancel := s.WithDeadline(ctx, s.Config.Solver.TimeLimit)
	defer cancel()
	line := s.LiveLine("certificate")
	options := certificate.Options{Proof: certificate.Proof(f.kind), Prover: s.prover(), MaxLiterals: s.Config.Limits.Literals}
	hint := ""
	if options.Proof != certificate.VeriPB {
		const slow = 3 * time.Second
		hint = "; --proof veripb is far quicker on hard markets"
		line.SayAfter(slow, "note: a DRAT proof can take very long"+hint)
	}
	err := certificate.Write(ctx, f.dir, m, result, options)
	line.Clear()
	switch {
	case err == nil:
		s.Print.Certified(f.dir)
	case app.Is[*encode.TooLargeError](err):
		return fmt.Errorf("no certificate was written%s: %w", hint, err)
	case err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded):
		s.Warn("no certificate was written: the time limit came before its refutation was found and checked" + hint)
		return nil
	case ctx.Err() == nil:
		return app.Failure(fmt.Errorf("no certificate was written: %w", err))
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
