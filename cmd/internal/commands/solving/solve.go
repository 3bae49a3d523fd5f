// Package solving is the commands that search for the most robust matching, and the one that checks their proof.
package solving

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/app"
	"github.com/robsat/robsat/cmd/internal/files"
	"github.com/robsat/robsat/cmd/internal/flags"
)

// Solve is the command that solves one market.
func Solve(a *app.App) *cobra.Command {
	var (
		f      searchFlags
		output files.MatchingOutput
		proof  certificateFlags
		stats  bool
	)
	cmd := files.MarketCommand(a, &cobra.Command{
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
	}, func(ctx context.Context, in *files.Input) error {
		s, err := f.newSearch(in)
		if err != nil {
			return err
		}
		defer s.close()
		if err := errors.Join(output.Claim(in), s.checkCertificate(proof)); err != nil {
			return err
		}
		return s.solveAndSave(ctx, output, proof, stats)
	})
	f.add(cmd)
	output.AddFlags(cmd)
	flags.JSON(cmd, a.Print)
	f.addSolveFlags(cmd)
	proof.add(cmd)
	cmd.Flags().BoolVar(&stats, "stats", false, "add timings, and who found which bound")
	return cmd
}

func (s *search) solveAndSave(ctx context.Context, output files.MatchingOutput, proof certificateFlags, stats bool) error {
	m, err := s.Market(ctx)
	if err != nil {
		return err
	}
	if err := s.checkCertificate(proof); err != nil {
		return err // now that the supervisors are known
	}
	v, err := s.solve(ctx, m, stats)
	if err != nil {
		return err
	}
	// A long search must not be lost to a file that cannot be written, so the answer is printed whatever happens.
	var saveErr error
	v.Saved, saveErr = output.Save(v.Allocation)
	if err := errors.Join(saveErr, s.Print.Verdict(v)); err != nil {
		return err
	}
	if v.Status == robsat.Infeasible {
		return app.ErrNegative
	}
	if proof.dir == "" || ctx.Err() != nil {
		return nil
	}
	return s.certify(ctx, proof, m, v.Result)
}
