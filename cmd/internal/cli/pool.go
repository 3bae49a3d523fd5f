package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/encode"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/roommates"
)

// These need two sides.
var (
	twoSidedCommands = []string{"explain", "report", "verify"}
	twoSidedFlags    = []string{
		"certificate", "heuristic-only", "min-pairs", "prefer", "details", "notices", "save-term", "save-market", "decisions", "place-rest", "nouns", "dot",
		"strike", "withdraw-left", "withdraw-right", "capacity", "pin", "supervisors-column",
		"right-format", "right-sheet", "right-header", "right-rows", "right-column",
	}
)

// checkPool refuses what does not apply to roommates.
func (in *input) checkPool() error {
	if !in.source.Settings.Roommates {
		return nil
	}
	refuse := func(what string) error { return fmt.Errorf("%s does not cover roommates", what) }
	for _, flag := range twoSidedFlags {
		if in.cmd.Flags().Changed(flag) {
			return refuse("--" + flag)
		}
	}
	switch against := in.source.Settings.Against; {
	case slices.Contains(twoSidedCommands, in.cmd.Name()):
		return refuse(in.cmd.Name())
	case in.cmd.Name() == "repair" && (!in.cmd.Flags().Changed("break") || in.cmd.Flags().Changed("limit")):
		return refuse("a repair other than --break")
	case against != "" && against != market.Break:
		return refuse("--against " + string(against))
	case in.cmd.Flags().Changed("heuristics") && flagValue(in.cmd, "heuristics") != "none":
		return refuse("--heuristics")
	}
	return nil
}

// explainRings turns a pool's want of a stable matching into its verdict, and leaves any other error as it is.
func (in *input) explainRings(err error) error {
	if odd, ok := errors.AsType[*roommates.OddRingsError](err); ok {
		return negative(in.print.OddRings(in.term.Market, odd.Rings))
	}
	return err
}

func (f *exportFlags) poolModel(ctx context.Context, in *input, m *market.Market, format encode.Format) (*encode.Model, error) {
	if robsat.Model(in.config.Solver.Model) == robsat.PaperModel {
		return nil, errors.New("--model paper does not cover roommates")
	}
	poset, err := roommates.Build(m)
	if is[*roommates.OddRingsError](err) {
		return nil, &exitError{exitNegative, fmt.Errorf("%w, and so nothing to export: 'robsat solve --roommates' says why", err)}
	}
	if err != nil {
		return nil, err
	}
	return encode.Roommates(ctx, poset, f.options(in, format))
}

func decodePool(ctx context.Context, in *input, path string, m *market.Market) (show.Verdict, error) {
	poset, err := roommates.Build(m)
	if err != nil {
		return show.Verdict{}, err
	}
	given, err := in.wholeAnswer(ctx, path, poset.Len(), "rotation")
	if err != nil {
		return show.Verdict{}, err
	}
	set := []bool(given.Values)
	if poset.Validate(set) != nil {
		return show.Verdict{}, given.fault("the model is no stable matching of this pool: is it the answer for another?")
	}
	matching := poset.Matching(set)
	return given.verdict(in, &robsat.Result{
		Against: market.Break, Matching: matching, PairsBound: len(matching), B: poset.Costs.Robustness(set), LowerBound: min(poset.Len(), 1),
		Rotations: poset.Len(), FixedPairs: poset.FixedPairs(), LeftOptimalB: robsat.Unmeasured, RightOptimalB: robsat.Unmeasured,
	}, "rotation"), nil
}
