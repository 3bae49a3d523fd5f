package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

func (a *app) explainCommand() *cobra.Command {
	var names [2]string
	cmd := a.marketCommand(&cobra.Command{
		Use:   "explain MARKET --matching FILE --left-agent NAME",
		Short: "Say why someone did not get a better choice",
		Long: `Give the reason for each choice that an agent likes better than what it has. The answer
names none of its rivals, so it can be passed on.`,
		Example: "  robsat explain market.txt --matching matching.csv --left-agent ann",
	}, func(ctx context.Context, in *input) error {
		allocation, err := in.allocation(ctx)
		if err != nil {
			return err
		}
		side := market.Left
		if in.cmd.Flags().Changed("right-agent") {
			side = market.Right
		}
		agent, err := formats.FindAgent(allocation.Market, side, names[side])
		if err != nil {
			return fmt.Errorf("--%s-agent: %w", side, err)
		}
		reasons := allocation.Explain(side, agent)
		err = a.print.Explanation(allocation, side, agent, reasons)
		if slices.ContainsFunc(reasons, func(r term.Reason) bool { return r.Blocks }) {
			return negative(err)
		}
		return err
	})
	matchingFlag(cmd)
	cmd.Flags().StringVar(&names[market.Left], "left-agent", "", "the `NAME` of the left agent who asks")
	cmd.Flags().StringVar(&names[market.Right], "right-agent", "", "the `NAME` of the right agent who asks")
	cmd.MarkFlagsOneRequired("left-agent", "right-agent")
	cmd.MarkFlagsMutuallyExclusive("left-agent", "right-agent")
	a.jsonFlag(cmd)
	return cmd
}
