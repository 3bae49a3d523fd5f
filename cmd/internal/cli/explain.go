package cli

import (
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
)

func (a *app) explainCommand() *cobra.Command {
	var matchingPath string
	var names [2]string
	cmd := a.marketCommand(&cobra.Command{
		Use:   "explain MARKET --matching FILE --left-agent NAME",
		Short: "Say why someone did not get a better choice",
		Long: `Give the reason for each choice that an agent likes better than what it has. The answer
names none of its rivals, so it can be passed on.`,
		Example: "  robsat explain market.txt --matching matching.csv --left-agent ann",
	}, func(ctx context.Context, in *input) error {
		m, matching, err := in.marketAndMatching(ctx, matchingPath)
		if err != nil {
			return err
		}
		side := market.Left
		if in.cmd.Flags().Changed("right-agent") {
			side = market.Right
		}
		agent, err := formats.FindAgent(m, side, names[side])
		if err != nil {
			return fmt.Errorf("--%s-agent: %w", side, err)
		}
		better, err := robsat.Explain(m, matching, side, agent)
		if err != nil {
			return err
		}
		err = a.print.Explanation(in.setting(), matching, side, agent, better)
		if slices.ContainsFunc(better, func(c robsat.BetterChoice) bool { return c.Reason == robsat.WouldAccept }) {
			return negative(err)
		}
		return err
	})
	requiredFlag(cmd, &matchingPath, "matching", "the `FILE` with the matching")
	cmd.Flags().StringVar(&names[market.Left], "left-agent", "", "the `NAME` of the left agent who asks")
	cmd.Flags().StringVar(&names[market.Right], "right-agent", "", "the `NAME` of the right agent who asks")
	cmd.MarkFlagsOneRequired("left-agent", "right-agent")
	cmd.MarkFlagsMutuallyExclusive("left-agent", "right-agent")
	a.jsonFlag(cmd)
	return cmd
}
