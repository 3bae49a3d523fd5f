package cli

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/events/measure"
	"github.com/robsat/robsat/internal/events/weak"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

func (a *app) decodeCommand() *cobra.Command {
	var path string
	var output matchingOutput
	cmd := a.longCommand(&cobra.Command{
		Use:   "decode MARKET --answer FILE",
		Short: "Turn a solver's answer to an export into the matching",
		Long: `Read what a solver printed for a file from export-dimacs, check it, and print the matching.
A solver's claim of optimality is reported as its claim. Give the export's --ties and --against.`,
		Example: "  export-dimacs market.txt -o market.opb\n  clasp market.opb | robsat decode market.txt --answer -",
	}, func(ctx context.Context, in *input) error {
		if err := output.check(in); err != nil {
			return err
		}
		m, err := in.market(ctx)
		if err != nil {
			return err
		}
		decode := decodePairs
		if m.IsPool() {
			decode = decodePool
		} else if in.onRotations() {
			decode = decodeRotations
		}
		v, err := decode(ctx, in, path, m)
		if err == nil {
			v.Saved, err = output.save(v.Allocation)
		}
		if err != nil {
			return err
		}
		return a.print.Verdict(v)
	})
	requiredFlag(cmd, &path, "answer", "the `FILE` with the solver's output, or - for standard input")
	againstFlag(cmd)
	output.addFlags(cmd)
	a.jsonFlag(cmd)
	return cmd
}

// answer is an outside solver's output, with the first variables of its model.
type answer struct {
	*encode.Answer
	path string
}

func (a *app) readAnswer(path string, vars int) (answer *encode.Answer, err error) {
	source := a.stdin
	if path != "-" {
		var file *os.File
		file, err = os.Open(path)
		if err == nil {
			defer file.Close() //nolint:errcheck // it is only read
			source = file
		}
	}
	if err == nil {
		answer, err = encode.ReadAnswer(transform.NewReader(source, unicode.BOMOverride(transform.Nop)), vars)
	}
	if bad, ok := errors.AsType[*encode.SyntaxError](err); ok {
		return nil, &formats.Error{File: path, Line: bad.Line, Reason: bad.Reason}
	}
	return answer, message.Unreadable(path, err)
}

func (a answer) fault(format string, args ...any) error {
	return &formats.Error{File: a.path, Line: a.Lines, Reason: fmt.Sprintf(format, args...)}
}

// wholeAnswer reads an answer that gives so many variables, each of which stands for a noun.
func (a *app) wholeAnswer(ctx context.Context, path string, vars int, noun string) (answer, error) {
	read, err := unlessInterrupted(ctx, func() (*encode.Answer, error) { return a.readAnswer(path, vars) })
	switch given := (answer{read, path}); {
	case err != nil:
		return given, err
	case given.Verdict == encode.Unsatisfiable:
		return given, &exitError{exitNegative, errors.New("the solver says UNSATISFIABLE: it claims that no stable matching is within the bound of the export")}
	case given.Values == nil && given.Verdict == encode.Unknown:
		return given, &exitError{exitNegative, errors.New("the solver says UNKNOWN: it stopped before it found a matching")}
	case given.Values == nil:
		return given, given.fault("there is no model (no v line): the output is cut short, or the solver was told not to print one")
	case given.CutShort:
		return given, given.fault("the output is cut short: it gives %d of the %s", given.Given, message.Counted(vars, noun))
	default:
		return given, nil
	}
}

// verdict judges a result that robsat has measured itself, and warns where the solver's account of it differs.
func (a answer) verdict(in *input, result *robsat.Result, noun string) show.Verdict {
	v := show.Verdict{Setting: in.setting(), Result: result, Allocation: in.term.Allocate(result.Matching), Claim: show.ClaimFeasible}
	v.Status = robsat.Feasible
	if v.B == v.LowerBound && len(v.Matching) == v.PairsBound {
		v.Status = robsat.Optimal
	}
	if a.Verdict == encode.OptimumFound {
		v.Claim = show.ClaimOptimal
	}
	if missing := len(a.Values) - a.Given; missing > 0 {
		in.warn(fmt.Sprintf("the model leaves out %s, taken as false", message.Counted(missing, noun)))
	}
	tooLow, notTheOptimum := a.Cost < v.B, a.Cost > v.B && v.Claim == show.ClaimOptimal
	if a.HasCost && (tooLow || notTheOptimum) {
		in.warn(fmt.Sprintf("the solver reports the cost %d, but its matching has b = %d: is it the answer for another market?", a.Cost, v.B))
	}
	return v
}

func decodeRotations(ctx context.Context, in *input, path string, m *market.Market) (show.Verdict, error) {
	poset := rotation.Build(m)
	given, err := in.wholeAnswer(ctx, path, poset.Len(), "rotation")
	if err != nil {
		return show.Verdict{}, err
	}
	costs, set := repair.NewCosts(poset), rotation.Set(given.Values)
	if poset.Validate(set) != nil {
		return show.Verdict{}, given.fault("the model is not a closed subset of this market's rotations, so it is no stable matching: " +
			"is it the answer for another market?")
	}
	matching := poset.Matching(set)
	return given.verdict(in, &robsat.Result{
		Against: market.Break, Matching: matching, PairsBound: len(matching), B: costs.Robustness(set), LowerBound: min(poset.Len(), 1),
		Rotations: poset.Len(), FixedPairs: poset.FixedPairs(),
		LeftOptimalB: costs.Robustness(poset.Prefix(0)), RightOptimalB: costs.Robustness(poset.Prefix(poset.Len())),
	}, "rotation"), nil
}

func decodePairs(ctx context.Context, in *input, path string, m *market.Market) (show.Verdict, error) {
	pairs := m.AcceptablePairs()
	given, err := in.wholeAnswer(ctx, path, len(pairs), "pair")
	if err != nil {
		return show.Verdict{}, err
	}
	matching := measure.Chosen(pairs, given.Values)
	if weak.CheckStable(m, matching) != nil {
		return show.Verdict{}, given.fault("the model is no stable matching: is it the answer for another market, or for other --ties?")
	}
	checked, err := robsat.Check(ctx, m, matching, robsat.CheckOptions{Against: in.against(), Seed: in.seed()})
	if err != nil {
		return show.Verdict{}, err
	}
	result := &robsat.Result{Against: in.against(), Matching: matching, PairsBound: len(matching), B: checked.B}
	if !m.HasRotations() {
		result.PairsBound = weak.New(m).Reduce().MostPairs()
	}
	return given.verdict(in, result, "pair"), nil
}
