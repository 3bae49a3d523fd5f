package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/internal/events"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/localsearch"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

type exportFlags struct {
	modelFlags
	format, output, counting, header string
	coldStart                        bool
	bound, breakups, minPairs        int
}

func (a *app) exportCommand() *cobra.Command {
	var f exportFlags
	cmd := a.longCommand(&cobra.Command{
		Use:   a.name + " MARKET",
		Short: "Write the robust stable matching problem for an outside solver",
		Long: `Write a market's robust stable matching problem for a SAT, MaxSAT or pseudo-Boolean solver.
The optimum of a wcnf, wcnf2022 or opb file is b itself. With --bound, which cnf needs, the
file is satisfiable exactly when some stable matching has b within it.
With --ties keep or --against, it also demands the most pairs, or --min-pairs.
'robsat decode' turns the solver's output into the matching.`,
		Example: `  export-dimacs market.txt -o market.opb
  export-dimacs market.txt --bound 3 | cadical
  export-dimacs market.txt --model paper --format wcnf2022 -o market.wcnf`,
		Annotations: map[string]string{streaming: "yes"},
	}, f.run)
	f.add(cmd)
	againstFlag(cmd)
	minPairsFlag(cmd, &f.minPairs)
	choiceFlag(cmd, &f.format, "format", "", "the format, if not by the file's ending, or else cnf with a bound and wcnf without", "cnf", "wcnf", "wcnf2022", "opb")
	choiceFlag(cmd, &f.counting, "counting", string(encode.AutoCounting), "how to count in clauses", "auto", "totalizer", "adder")
	choiceFlag(cmd, &f.header, "opb-header", "short", "long adds #equal= and intsize=, which RoundingSat needs to log a proof and clasp refuses", "short", "long")
	cmd.Flags().BoolVar(&f.coldStart, "no-warm-start", false, "do not narrow b by a short local search first")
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
	case f.header != "short" && (f.header != "long" || format != encode.FormatOPB):
		return errors.New("--opb-header is short, or for the format opb also long")
	case format == encode.FormatCNF && !bounded:
		return errors.New("cnf cannot minimise: give --bound, or use --format wcnf or opb")
	}
	if err := errors.Join(robsat.Options{Model: robsat.Model(settings.Model)}.Validate(), in.claimOutput(f.output, "an export")); err != nil {
		return err
	}
	m, err := in.market(ctx)
	if err != nil {
		return err
	}
	if robsat.Model(settings.Model) == robsat.PaperModel && !in.onRotations() {
		return in.needRotations("--model paper")
	}
	build := f.eventsModel
	if m.IsPool() {
		build = f.poolModel
	} else if in.onRotations() {
		build = f.rotationsModel
	}
	model, err := build(ctx, in, m, format)
	if err != nil {
		return err
	}
	model.Counting = encode.Counting(f.counting)
	model.LongHeader = f.header == "long"
	return in.write(ctx, f.output, func(w io.Writer) error { return model.Write(ctx, w, format, in.config.Limits.Literals) })
}

func (f *exportFlags) options(in *input, format encode.Format) encode.Options {
	return encode.Options{
		Bounded: in.cmd.Flags().Changed("bound"), Bound: f.bound, Decision: format == encode.FormatCNF, NoPresolve: !in.config.Solver.Presolve,
		AsClauses: format != encode.FormatOPB, MaxLiterals: in.config.Limits.Literals,
	}
}

func (f *exportFlags) rotationsModel(ctx context.Context, in *input, m *market.Market, format encode.Format) (model *encode.Model, err error) {
	options := f.options(in, format)
	var poset *rotation.Poset
	if options.Decision || options.NoPresolve || f.coldStart {
		poset = rotation.Build(m)
	} else {
		poset, options.Start, err = warmStart(ctx, m, in.seed())
	}
	if err != nil {
		return nil, err
	}
	if robsat.Model(in.config.Solver.Model) == robsat.PaperModel {
		model, err = encode.Paper(ctx, poset, options)
	} else {
		model, err = encode.Compact(ctx, repair.NewCosts(poset), options)
	}
	if err == nil && f.minPairs > 0 && f.minPairs > len(m.LeftOptimal()) {
		model.Add() // all stable matchings have one size
	}
	return model, err
}

// warmStart returns the best closed set of a local search, which is short by a count of steps and so repeats itself.
func warmStart(ctx context.Context, m *market.Market, seed uint64) (*rotation.Poset, rotation.Set, error) {
	brief := plugins.Func("ls", func(ctx context.Context, task *plugins.Task) error {
		const work, mostPatience = 2_000_000_000, 2000
		options, rotations := localsearch.Defaults(), max(task.Costs.Order().Len(), 1)
		options.Patience = min(work/rotations/rotations+1, mostPatience)
		return localsearch.New(options).Search(ctx, task)
	})
	result, err := robsat.Solve(ctx, m, robsat.Options{Heuristics: []plugins.Heuristic{brief}, HeuristicOnly: true, Seed: seed})
	err = cmp.Or(err, ctx.Err())
	if err != nil {
		return nil, nil, err
	}
	set, err := result.Poset(m).SetOf(result.Matching)
	return result.Poset(m), set, err
}

func (f *exportFlags) eventsModel(ctx context.Context, in *input, m *market.Market, format encode.Format) (*encode.Model, error) {
	config := events.Config{
		Against: in.against(), MinPairs: ifGiven(in.cmd, "min-pairs", f.minPairs), Seed: in.seed(),
		NoPresolve: !in.config.Solver.Presolve, MaxLiterals: in.config.Limits.Literals,
		Heuristics: []plugins.Heuristic{localsearch.New(localsearch.Defaults())},
	}
	if f.coldStart && config.MinPairs != nil {
		config.Heuristics = nil
	} else if f.coldStart {
		in.warn("--no-warm-start needs --min-pairs here: without it the local search has to run, to find how many pairs to demand")
	}
	search := events.New(m, config)
	defer search.Close()
	if err := f.weigh(ctx, in, search, format); err != nil {
		return nil, err
	}
	export, err := search.Export(ctx, ifGiven(in.cmd, "bound", f.bound), format == encode.FormatCNF)
	if err == nil && config.MinPairs == nil && export.MinPairs < export.PairsBound {
		in.warn(fmt.Sprintf("the file demands %d pairs, the most that were found, but up to %d are not ruled out; --min-pairs sets this",
			export.MinPairs, export.PairsBound))
	}
	return export.Model, err
}

// weigh refuses an export with events that would be too large, and announces a large one, before any of it is built.
func (f *exportFlags) weigh(ctx context.Context, in *input, search *events.Search, format encode.Format) error {
	const large = 10_000_000
	counting := encode.Counting(f.counting)
	if format == encode.FormatOPB {
		counting = ""
	}
	literals, err := search.ExportSize(ctx, f.bound, counting)
	if limit := cmp.Or(in.config.Limits.Literals, encode.DefaultMaxLiterals); literals > limit {
		return &encode.TooLargeError{Estimate: literals, Limit: limit}
	}
	if literals > large {
		in.warn(fmt.Sprintf("the file will have about %d million literals, at some 10 bytes each", literals/1_000_000))
	}
	return err
}
