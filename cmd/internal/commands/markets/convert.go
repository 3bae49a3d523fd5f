package markets

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/cmd/internal/app"
	"github.com/robsat/robsat/cmd/internal/files"
	"github.com/robsat/robsat/market"
)

// Convert is the command that writes a market in another format.
func Convert(a *app.App) *cobra.Command {
	var output files.MarketOutput
	cmd := files.MarketCommand(a, &cobra.Command{
		Use:   "convert MARKET",
		Short: "Write a market as text, JSON, CSV or a workbook",
		Long: `Write a market as one clean file, with its ties broken unless --ties keep is given. This
also shows exactly how robsat has read your files.`,
		Example: "  robsat convert --left residents.csv --right hospitals.csv --to text\n  robsat convert market.txt -o market.json",
	}, func(ctx context.Context, in *files.Input) error {
		return output.Write(ctx, in, func() (*market.Market, error) {
			if _, err := in.Market(ctx); err != nil {
				return nil, err
			}
			return in.Term.Standalone()
		})
	})
	output.AddFlags(cmd)
	return cmd
}
