package solving

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/cmd/internal/app"
	"github.com/robsat/robsat/cmd/internal/files"
	"github.com/robsat/robsat/cmd/internal/flags"
	"github.com/robsat/robsat/report"
)

// Report is the command that writes the HTML report.
func Report(a *app.App) *cobra.Command {
	var f searchFlags
	var output string
	cmd := files.MarketCommand(a, &cobra.Command{
		Use:   "report MARKET -o report.html",
		Short: "Write a page that explains the result",
		Long: `Write one HTML file that needs no network: the verdict, what robustness costs in ranks,
and who would move if any pair broke up.`,
		Example: "  robsat report market.txt -o report.html\n  robsat report market.txt --matching ours.csv -o report.html",
	}, func(ctx context.Context, in *files.Input) error {
		s, err := f.newSearch(in)
		if err != nil {
			return err
		}
		defer s.close()
		if err := in.ClaimOutput(output, "a report"); err != nil {
			return err
		}
		options := report.Options{Title: in.Title(), Seed: s.options.Seed, Backend: s.options.Backend}
		if in.MatchingPath() == "" {
			_, err = in.Market(ctx)
		} else {
			options.Allocation, err = in.Allocation(ctx)
		}
		if err != nil {
			return err
		}
		if options.Allocation != nil {
			options.Matching = options.Allocation.Matching
		}
		m := in.Term.Market
		if blocking, _ := m.BlockingPairs(options.Matching); options.Matching != nil && len(blocking) > 0 { // reading has checked the rest
			return app.Negative(a.Print.Unstable(m, blocking))
		}
		options.Notes = a.Warnings
		v, err := s.solve(ctx, m, false)
		if err != nil {
			return err
		}
		if v.Matching == nil {
			return app.Negative(a.Print.Verdict(v))
		}
		if options.Allocation == nil {
			options.Allocation = v.Allocation
		}
		ctx = context.WithoutCancel(ctx) // an interrupt ends the search, and the page shows the best so far
		line := a.LiveLine("report")
		err = in.Write(ctx, output, func(w io.Writer) error { return report.HTML(ctx, w, m, v.Result, options) })
		line.Clear()
		if err != nil || !files.IsFile(output) {
			return err
		}
		return a.Print.Reported(output, v.Result)
	})
	f.add(cmd)
	cmd.Flags().String("matching", "", "examine the stable matching in this `FILE`, beside the most robust")
	cmd.Flags().StringVarP(&output, "output", "o", "", "the HTML `FILE` to write, or - for standard output")
	flags.MustBeDefined(cmd.MarkFlagRequired("output"))
	flags.JSON(cmd, a.Print)
	return cmd
}
