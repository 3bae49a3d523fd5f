package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/report"
)

func (a *app) infoCommand() *cobra.Command {
	var dot bool
	cmd := a.longCommand(&cobra.Command{
		Use:     "info MARKET",
		Short:   "Describe a market and its stable matchings",
		Example: "  robsat info market.txt\n  robsat info market.txt --dot | dot -Tsvg > poset.svg",
	}, func(ctx context.Context, in *input) error {
		if dot && a.print.JSON {
			return errors.New("give either --dot or --json")
		}
		m, err := in.market(ctx)
		if err != nil {
			return err
		}
		if dot && in.lacksRotations() {
			return in.needRotations("--dot")
		}
		if dot {
			return report.DOT(a.out, m)
		}
		summary, err := robsat.Info(ctx, m)
		if err != nil {
			return err
		}
		return a.print.Info(in.setting(), summary)
	})
	cmd.Flags().BoolVar(&dot, "dot", false, "print the rotation poset for Graphviz")
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) enumerateCommand() *cobra.Command {
	var limit int
	cmd := a.longCommand(&cobra.Command{
		Use:         "enumerate MARKET",
		Short:       "List every stable matching with its b",
		Example:     "  robsat enumerate market.txt --limit 10\n  robsat enumerate market.txt --json | head",
		Annotations: map[string]string{streaming: "yes"},
	}, func(ctx context.Context, in *input) error {
		m, err := in.market(ctx)
		if err != nil {
			return err
		}
		listed := 0
		var printErr error
		err = robsat.EnumerateAgainst(ctx, m, in.against(), func(matching market.Matching, b int) bool {
			listed, printErr = listed+1, a.print.Listed(m, matching, b)
			if printErr == nil && !m.HasRotations() {
				printErr = a.out.Flush() // the next may be long in coming
			}
			return printErr == nil && listed != limit
		})
		return cmp.Or(printErr, err)
	})
	againstFlag(cmd)
	cmd.Flags().Var(atLeast{&limit, 0}, "limit", "stop after this many; 0 for all")
	a.jsonFlag(cmd)
	return cmd
}
