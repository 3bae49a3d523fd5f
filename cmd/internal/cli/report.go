package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/report"
)

func (a *app) reportCommand() *cobra.Command {
	var flags searchFlags
	var output string
	cmd := a.marketCommand(&cobra.Command{
		Use:   "report MARKET -o report.html",
		Short: "Write a page that explains the result",
		Long: `Write one HTML file that needs no network: the verdict, what robustness costs in ranks,
and who would move if any pair broke up.`,
		Example: "  robsat report market.txt -o report.html\n  robsat report market.txt --matching ours.csv -o report.html",
	}, func(ctx context.Context, in *input) error {
		s, err := flags.newSearch(in)
		if err != nil {
			return err
		}
		defer s.close()
		if err := in.claimOutput(output, "a report"); err != nil {
			return err
		}
		options := report.Options{Title: in.title(), Seed: s.options.Seed, Backend: s.options.Backend}
		if in.matchingPath() == "" {
			_, err = in.market(ctx)
		} else {
			options.Allocation, err = in.allocation(ctx)
		}
		if err != nil {
			return err
		}
		if options.Allocation != nil {
			options.Matching = options.Allocation.Matching
		}
		m := in.term.Market
		if blocking, _ := m.BlockingPairs(options.Matching); options.Matching != nil && len(blocking) > 0 { // reading has checked the rest
			return negative(a.print.Unstable(m, blocking))
		}
		options.Notes = a.warnings
		result, err := s.run(ctx, m, a.liveLine("poset"))
		if err != nil {
			return err
		}
		if result.Matching == nil {
			return negative(a.print.Verdict(s.verdict(ctx, result)))
		}
		if options.Allocation == nil {
			options.Allocation = in.term.Allocate(result.Matching)
		}
		ctx = context.WithoutCancel(ctx) // an interrupt ends the search, and the page shows the best so far
		line := a.liveLine("report")
		err = a.write(ctx, output, func(w io.Writer) error { return report.HTML(ctx, w, m, result, options) })
		line.Clear()
		if err != nil || !isFile(output) {
			return err
		}
		return a.print.Reported(output, result)
	})
	flags.add(cmd)
	cmd.Flags().String("matching", "", "examine the stable matching in this `FILE`, beside the most robust")
	cmd.Flags().StringVarP(&output, "output", "o", "", "the HTML `FILE` to write, or - for standard output")
	mustBeDefined(cmd.MarkFlagRequired("output"))
	a.jsonFlag(cmd)
	return cmd
}
