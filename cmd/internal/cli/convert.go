package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
)

// marketOutput is the flags of the commands that write a market.
type marketOutput struct{ path, to string }

func (o *marketOutput) addFlags(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to this `FILE` in place of standard output")
	choiceFlag(cmd, &o.to, "to", "", "the format, if not by the file's ending or else text", "text", "json", "csv", "xlsx")
}

func (o *marketOutput) format() (formats.Format, error) {
	format := formats.Format(o.to)
	if o.to == "" {
		format = formats.Format(ending(o.path))
	}
	switch {
	case format == formats.XLSX && !isFile(o.path):
		return "", errors.New("a workbook needs a file: name one with -o")
	case format == formats.XLSX || format == formats.Text || format == formats.JSON || format == formats.CSV:
		return format, nil
	case o.to == "" && (format == "" || format == "txt"):
		return formats.Text, nil
	}
	return "", fmt.Errorf("cannot write a market as %q: the formats are text, json, csv and xlsx", format)
}

func (a *app) writeMarket(ctx context.Context, o marketOutput, get func() (*market.Market, error)) error {
	format, err := o.format()
	if err != nil {
		return err
	}
	m, err := get()
	if err != nil {
		return err
	}
	return a.write(ctx, o.path, func(w io.Writer) error { return formats.WriteMarket(w, m, format) })
}

func (a *app) convertCommand() *cobra.Command {
	var output marketOutput
	cmd := a.marketCommand(&cobra.Command{
		Use:   "convert MARKET",
		Short: "Write a market as text, JSON, CSV or a workbook",
		Long: `Write a market as one clean file, with its ties broken unless --ties keep is given. This
also shows exactly how robsat has read your files.`,
		Example: "  robsat convert --left residents.csv --right hospitals.csv --to text\n  robsat convert market.txt -o market.json",
	}, func(ctx context.Context, in *input) error {
		if err := in.claimOutput(output.path, "a market"); err != nil {
			return err
		}
		return a.writeMarket(ctx, output, func() (*market.Market, error) {
			if _, err := in.market(ctx); err != nil {
				return nil, err
			}
			return in.term.Standalone()
		})
	})
	output.addFlags(cmd)
	return cmd
}
