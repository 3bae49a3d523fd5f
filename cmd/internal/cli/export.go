package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

type exportFlags struct {
	modelFlags
	format, output  string
	bound, breakups int
}

func (a *app) exportCommand() *cobra.Command {
	var f exportFlags
	cmd := a.marketCommand(&cobra.Command{
		Use:   a.name + " MARKET",
		Short: "Write the robust stable matching problem for an outside solver",
		Long: `Write a market's robust stable matching problem for a SAT, MaxSAT or pseudo-Boolean solver.
The optimum of a wcnf, wcnf2022 or opb file is b itself. With --bound, which cnf needs, the
file is satisfiable exactly when some stable matching has b within it.
'robsat decode' turns the solver's output into the matching.`,
		Example: `  export-dimacs market.txt -o market.opb
  export-dimacs market.txt --bound 3 | cadical
  export-dimacs market.txt --model paper --format wcnf2022 -o market.wcnf`,
	}, f.run)
	f.add(cmd)
	choiceFlag(cmd, &f.format, "format", "", "the format, if not by the file's ending, or else cnf with a bound and wcnf without", "cnf", "wcnf", "wcnf2022", "opb")
	cmd.Flags().Var(atLeast{&f.bound, 0}, "bound", "admit only the matchings with b at most this")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to this `FILE` in place of standard output")
	breakupsFlag(cmd, &f.breakups)
	mustBeDefined(cmd.Flags().MarkHidden("breakups")) // it is there to be refused with a reason
	return cmd
}

func (f *exportFlags) chooseFormat(bounded bool) (encode.Format, error) {
	switch name := ending(f.output); {
	case f.format != "":
		return encode.ParseFormat(f.format)
	case name == "dimacs" || name == "" && bounded:
		return encode.FormatCNF, nil
	case name == "":
		return encode.FormatWCNF, nil
	default:
		format, err := encode.ParseFormat(name)
		if err != nil {
			err = fmt.Errorf("the ending of %s names no format: add --format cnf, wcnf, wcnf2022 or opb", f.output)
		}
		return format, err
	}
}

func (f *exportFlags) run(ctx context.Context, in *input) error {
	f.apply(in)
	settings, bounded := in.config.Solver, in.cmd.Flags().Changed("bound")
	format, err := f.chooseFormat(bounded)
	switch {
	case err != nil:
		return err
	case f.breakups > 1:
		return errors.New("an export covers one break-up: for more, the constraints are too many to write out, and 'robsat solve --breakups' adds them as needed")
	case format == encode.FormatCNF && !bounded:
		return errors.New("cnf cannot minimise: give --bound, or use --format wcnf or opb")
	}
	if err := errors.Join(robsat.Options{Model: robsat.Model(settings.Model)}.Validate(), in.checkOutput(f.output)); err != nil {
		return err
	}
	m, err := in.market(ctx)
	if err != nil {
		return err
	}
	options := encode.Options{
		Bounded: bounded, Bound: f.bound, Decision: format == encode.FormatCNF, NoPresolve: !settings.Presolve,
		AsClauses: format != encode.FormatOPB, MaxLiterals: in.config.Limits.Literals,
	}
	var model *encode.Model
	if poset := rotation.Build(m); robsat.Model(settings.Model) == robsat.PaperModel {
		model, err = encode.Paper(ctx, poset, options)
	} else {
		model, err = encode.Compact(ctx, repair.NewCosts(poset), options)
	}
	if err != nil {
		return err
	}
	return in.write(ctx, f.output, func(w io.Writer) error { return model.Write(ctx, w, format, options.MaxLiterals) })
}
