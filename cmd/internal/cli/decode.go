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
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

func (a *app) decodeCommand() *cobra.Command {
	var path string
	var output matchingOutput
	cmd := a.marketCommand(&cobra.Command{
		Use:   "decode MARKET --answer FILE",
		Short: "Turn a solver's answer to an export into the matching",
		Long: `Read what a solver printed for a file from export-dimacs, check it, and print the matching.
A solver's claim of optimality is reported as its claim.`,
		Example: "  export-dimacs market.txt -o market.opb\n  clasp market.opb | robsat decode market.txt --answer -",
	}, func(ctx context.Context, in *input) error {
		if err := errors.Join(in.claimStdin(path), output.check(in)); err != nil {
			return err
		}
		m, err := in.market(ctx)
		if err != nil {
			return err
		}
		poset := rotation.Build(m)
		answer, err := unlessInterrupted(ctx, func() (*encode.Answer, error) { return a.readAnswer(path, poset.Len()) })
		if err != nil {
			return err
		}
		v, err := a.decode(path, answer, poset)
		if err == nil {
			v.SavedTo, err = output.path, output.save(m, v.Matching)
		}
		if err != nil {
			return err
		}
		return a.print.Verdict(v)
	})
	requiredFlag(cmd, &path, "answer", "the `FILE` with the solver's output, or - for standard input")
	output.addFlag(cmd)
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) readAnswer(path string, rotations int) (answer *encode.Answer, err error) {
	source := a.stdin
	if path != "-" {
		var file *os.File
		if file, err = os.Open(path); err == nil {
			defer file.Close() //nolint:errcheck // it is only read
			source = file
		}
	}
	if err == nil {
		answer, err = encode.ReadAnswer(transform.NewReader(source, unicode.BOMOverride(transform.Nop)), rotations)
	}
	if bad, ok := errors.AsType[*encode.SyntaxError](err); ok {
		return nil, &formats.Error{File: path, Line: bad.Line, Reason: bad.Reason}
	}
	return answer, message.Unreadable(path, err)
}

// usable returns an error unless an answer has a whole model that is a closed subset.
func usable(path string, answer *encode.Answer, poset *rotation.Poset) error {
	fault := func(format string, args ...any) error {
		return &formats.Error{File: path, Line: answer.Lines, Reason: fmt.Sprintf(format, args...)}
	}
	switch {
	case answer.Verdict == encode.Unsatisfiable:
		return &exitError{exitNegative, errors.New("the solver says UNSATISFIABLE: it claims that no stable matching is within the bound of the export")}
	case answer.Values == nil && answer.Verdict == encode.Unknown:
		return &exitError{exitNegative, errors.New("the solver says UNKNOWN: it stopped before it found a matching")}
	case answer.Values == nil:
		return fault("there is no model (no v line): the output is cut short, or the solver was told not to print one")
	case answer.CutShort:
		return fault("the output is cut short: it gives %d of the %d rotations", answer.Given, poset.Len())
	}
	if poset.Validate(rotation.Set(answer.Values)) != nil {
		return fault("the model is not a closed subset of this market's rotations, so it is no stable matching: is it the answer for another market?")
	}
	return nil
}

func (a *app) decode(path string, answer *encode.Answer, poset *rotation.Poset) (show.Verdict, error) {
	if err := usable(path, answer, poset); err != nil {
		return show.Verdict{}, err
	}
	costs, set := repair.NewCosts(poset), rotation.Set(answer.Values)
	v := show.Verdict{Market: poset.Market(), Claim: show.ClaimFeasible, Result: &robsat.Result{
		Status: robsat.Feasible, Matching: poset.Matching(set), B: costs.Robustness(set), LowerBound: min(poset.Len(), 1),
		Rotations: poset.Len(), FixedPairs: poset.FixedPairs(),
		LeftOptimalB: costs.Robustness(poset.Prefix(0)), RightOptimalB: costs.Robustness(poset.Prefix(poset.Len())),
	}}
	if v.B == v.LowerBound {
		v.Status = robsat.Optimal
	}
	if answer.Verdict == encode.OptimumFound {
		v.Claim = show.ClaimOptimal
	}
	if missing := poset.Len() - answer.Given; missing > 0 {
		a.warn(fmt.Sprintf("the model leaves out %s, taken as false", message.Counted(missing, "rotation")))
	}
	tooLow, notTheOptimum := answer.Cost < v.B, answer.Cost > v.B && v.Claim == show.ClaimOptimal
	if answer.HasCost && (tooLow || notTheOptimum) {
		a.warn(fmt.Sprintf("the solver reports the cost %d, but its matching has b = %d: is it the answer for another market?", answer.Cost, v.B))
	}
	return v, nil
}
