package files

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/cmd/internal/flags"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
)

// MarketOutput is the flags of the commands that write a market.
type MarketOutput struct {
	Path string
	to   string
}

// AddFlags gives a command -o and --to.
func (o *MarketOutput) AddFlags(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.Path, "output", "o", "", "write to this `FILE` in place of standard output")
	flags.Choice(cmd, &o.to, "to", "", "the format, if not by the file's ending or else text", "text", "json", "csv", "xlsx")
}

// Claim returns the format to write, or why the market cannot be written.
func (o *MarketOutput) Claim(in *Input) (formats.Format, error) {
	format := formats.Format(cmp.Or(o.to, Ending(o.Path)))
	if o.to == "" && (format == "" || format == "txt") {
		format = formats.Text
	}
	switch {
	case format == formats.XLSX && !IsFile(o.Path):
		return "", errors.New("a workbook needs a file: name one with -o")
	case !slices.Contains([]formats.Format{formats.Text, formats.JSON, formats.CSV, formats.XLSX}, format):
		return "", fmt.Errorf("cannot write a market as %q: the formats are text, json, csv and xlsx", format)
	}
	return format, in.ClaimOutput(o.Path, "a market")
}

// Write claims the file, and only then gets the market to write.
func (o *MarketOutput) Write(ctx context.Context, in *Input, get func() (*market.Market, error)) error {
	format, err := o.Claim(in)
	if err != nil {
		return err
	}
	m, err := get()
	if err != nil {
		return err
	}
	return in.Write(ctx, o.Path, func(w io.Writer) error { return formats.WriteMarket(w, m, format) })
}
