package solving

import (
	"cmp"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/app"
	"github.com/robsat/robsat/cmd/internal/files"
	"github.com/robsat/robsat/cmd/internal/flags"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/internal/plan"
	"github.com/robsat/robsat/report"
	"github.com/robsat/robsat/term"
)

// Report is the command that writes the HTML report.
func Report(a *app.App) *cobra.Command {
	var output, title string
	cmd := files.MarketCommand(a, &cobra.Command{
		Use:   "report MARKET -o report.html",
		Short: "Write a page that explains the result",
		Long: `Write one HTML file that needs no network: the method, the decisions, who has what and why,
and who would move after a change. An allocation that is not stable is described too, with exit 1.`,
		Example: "  robsat report market.txt -o report.html\n  robsat report market.txt --matching ours.csv -o report.html",
	}, func(ctx context.Context, in *files.Input) error {
		defer in.Close()
		_, err := in.Prepare()
		if err := cmp.Or(err, in.Ask(plan.Traits{plan.Report: true}), in.ClaimOutput(output, "a report")); err != nil {
			return err
		}
		return writeReport(ctx, in, output, title)
	})
	addSearchFlags(cmd, "matching")
	cmd.Flags().Lookup("matching").Usage = "examine the matching in this `FILE`, beside the most robust"
	cmd.Flags().StringVarP(&output, "output", "o", "", "the HTML `FILE` to write, or - for standard output")
	cmd.Flags().StringVar(&title, "title", "", "the `TEXT` at the top of the page")
	flags.MustBeDefined(cmd.MarkFlagRequired("output"))
	flags.JSON(cmd, a.Print)
	return cmd
}

func writeReport(ctx context.Context, in *files.Input, output, title string) (err error) {
	var subject *term.Allocation
	var best *robsat.Result
	if in.Matching == "" {
		_, err = in.Market(ctx)
	} else {
		subject, err = in.Allocation(ctx)
	}
	if err != nil {
		return err
	}
	options := report.Options{Title: title}
	for _, warning := range in.Warnings {
		options.Notes = append(options.Notes, warning.Error())
	}
	if subject != nil {
		best = in.Known(subject)
	}
	if best == nil {
		outcome, err := search(ctx, in)
		if err != nil {
			return err
		}
		if outcome.Matching == nil {
			return app.Negative(in.Print.Verdict(show.Verdict{Outcome: outcome}))
		}
		subject, best = cmp.Or(subject, outcome.Allocation), outcome.Result
	}
	line := in.LiveLine("report")
	// An interrupt ends the search, and the page shows the best so far.
	err = in.Write(context.WithoutCancel(ctx), output, func(w io.Writer) error { return in.Report(ctx, w, subject, best, options) })
	line.Clear()
	switch isStable := subject.Faults().None(); {
	case err != nil:
		return err
	case !isStable && files.IsFile(output):
		return app.Negative(in.Print.ReportedUnstable(output, subject))
	case !isStable:
		return app.Negative(nil)
	case files.IsFile(output):
		return in.Print.Reported(output, best)
	}
	return nil
}
