package cli

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/show"
)

func (a *app) solveCommand() *cobra.Command {
	var (
		flags  searchFlags
		output matchingOutput
		proof  certificateFlags
		stats  bool
	)
	cmd := a.marketCommand(&cobra.Command{
		Use:   "solve MARKET",
		Short: "Find the most robust stable matching",
		Long: `Find the stable matching with the least b: whichever pair breaks up, stability can be
restored by moving at most b other pairs. Ctrl-C prints the best answer so far.

With --ties keep it places as many as it can first. --against measures b by a strike or a
withdrawal in place of a break-up. Either way a run ends by itself, proved or not, and
--time-limit lets it go on until then.`,
		Example: `  robsat solve market.txt
  robsat solve --left residents.csv --right hospitals.csv --prefer left -o matching.xlsx
  robsat solve market.txt --ties keep --against withdraw-left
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
	output.addFlags(cmd)
	a.jsonFlag(cmd)
	flags.addSolveFlags(cmd)
	proof.add(cmd)
	cmd.Flags().BoolVar(&stats, "stats", false, "add timings, and who found which bound")
	return cmd
}

func (s *search) solve(ctx context.Context, output matchingOutput, proof certificateFlags, stats bool) error {
	m, err := s.market(ctx)
	if err != nil {
		return err
	}
	if err := s.checkCertificate(proof); err != nil {
		return err // now that the supervisors are known
	}
	result, err := s.run(ctx, m, s.liveLine(robsat.PosetPhase))
	if err != nil {
		return err
	}
	v := s.verdict(ctx, result)
	if stats {
		v.Stats = show.NewStats(s.readTime, time.Since(s.began), result)
	}
	// A long search must not be lost to a file that cannot be written, so the answer is printed whatever happens.
	var saveErr error
	v.Saved, saveErr = output.save(v.Allocation)
	if err := errors.Join(saveErr, s.print.Verdict(v)); err != nil {
		return err
	}
	if result.Status == robsat.Infeasible {
		return errNegative
	}
	if proof.dir == "" || ctx.Err() != nil {
		return nil
	}
	return s.certify(ctx, proof, m, result)
}
