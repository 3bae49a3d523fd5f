package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/show"
)

func (a *app) checkCommand() *cobra.Command {
	var breakups, maxB int
	cmd := a.longCommand(&cobra.Command{
		Use:   "check MARKET --matching FILE",
		Short: "Test a matching's stability and measure its robustness",
		Long: `Name the blocking pairs of an unstable matching, or say what each pair of a stable one
costs to repair, or with --against each event. The exit code is 1 if it is unstable,
or is not shown to have a b within --max-b.

With ties kept, --max-b can be hard to decide, and --time-limit lets it go on until then.`,
		Example: "  robsat check market.txt --matching matching.csv\n  robsat check market.txt --matching matching.csv --max-b 3",
	}, func(ctx context.Context, in *input) error {
		allocation, err := in.allocation(ctx)
		if err != nil {
			return err
		}
		if breakups > 1 && !in.onRotations() {
			return in.needRotations("--breakups above 1")
		}
		backend, err := in.repairBackend()
		if err != nil {
			return err
		}
		m, matching := allocation.Market, allocation.Matching
		options := robsat.CheckOptions{
			Breakups: breakups, Against: in.against(), MaxB: ifGiven(in.cmd, "max-b", maxB), Seed: in.seed(), Backend: backend,
		}
		if options.MaxB != nil && in.lacksRotations() {
			var cancel context.CancelFunc
			ctx, cancel = in.withDeadline(ctx, in.giveUpAfter)
			defer cancel()
		}
		found, err := robsat.Check(ctx, m, matching, options)
		if err != nil {
			return err
		}
		if !found.Stable {
			return negative(a.print.Unstable(m, found.BlockingPairs))
		}
		c := show.Checked{Setting: in.setting(), Size: len(matching), Assessment: found, Breakups: breakups, MaxB: options.MaxB}
		if err := a.print.Checked(c); err != nil {
			return err
		}
		if found.B == robsat.Impossible || !c.Within() {
			return errNegative
		}
		return nil
	})
	matchingFlag(cmd)
	cmd.Flags().Var(atLeast{&maxB, 0}, "max-b", "test whether b is at most this")
	againstFlag(cmd)
	backendFlag(cmd)
	breakupsFlag(cmd, &breakups)
	a.jsonFlag(cmd)
	return cmd
}
