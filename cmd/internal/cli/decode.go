package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
)

func (a *app) decodeCommand() *cobra.Command {
	var path string
	var output matchingOutput
	cmd := a.marketCommand(&cobra.Command{
		Use:   "decode MARKET --answer FILE",
		Short: "Turn a solver's answer to an export into the matching",
		Long: `Read what a solver printed for a file from export-dimacs, check it, and print the matching.
A solver's claim of optimality is reported as its claim. Give the export's --ties and --against.`,
		Example: "  export-dimacs market.txt -o market.opb\n  clasp market.opb | robsat decode market.txt --answer -",
	}, func(ctx context.Context, in *input) error {
		if err := errors.Join(in.claimStdin(path), output.check(in)); err != nil {
			return err
		}
		m, err := in.market(ctx)
		if err != nil {
			return err
		}
		decode := decodePairs
		if in.onRotations() {
			decode = decodeRotations
		}
		v, err := decode(ctx, in, path, m)
		if err == nil {
			v.SavedTo, err = output.path, output.save(m, v.Matching)
		}
		if err != nil {
			return err
		}
		return a.print.Verdict(v)
	})
	requiredFlag(cmd, &path, "answer", "the `FILE` with the solver's output, or - for standard input")
	againstFlag(cmd)
	output.addFlag(cmd)
	a.jsonFlag(cmd)
	return cmd
}
