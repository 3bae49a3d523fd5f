package files

import (
	"errors"
	"fmt"
	"slices"

	"github.com/robsat/robsat/cmd/internal/app"
	"github.com/robsat/robsat/cmd/internal/flags"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/roommates"
)

// These need two sides.
var (
	twoSidedCommands = []string{"explain", "report", "verify"}
	twoSidedFlags    = []string{
		"certificate", "heuristic-only", "min-pairs", "prefer", "details", "notices",
		"save-term", "save-market", "decisions", "place-rest", "nouns", "dot",
		"strike", "withdraw-left", "withdraw-right", "capacity", "pin", "supervisors-column",
		"right-format", "right-sheet", "right-header", "right-rows", "right-column",
	}
)

// checkPool refuses what does not apply to roommates.
func (in *Input) checkPool() error {
	if !in.Source.Settings.Roommates {
		return nil
	}
	refuse := func(what string) error { return fmt.Errorf("%s does not cover roommates", what) }
	for _, flag := range twoSidedFlags {
		if in.Cmd.Flags().Changed(flag) {
			return refuse("--" + flag)
		}
	}
	switch against := in.Source.Settings.Against; {
	case slices.Contains(twoSidedCommands, in.Cmd.Name()):
		return refuse(in.Cmd.Name())
	case in.Cmd.Name() == "repair" && (!in.Cmd.Flags().Changed("break") || in.Cmd.Flags().Changed("limit")):
		return refuse("a repair other than --break")
	case against != "" && against != market.Break:
		return refuse("--against " + string(against))
	case in.Cmd.Flags().Changed("heuristics") && flags.Value(in.Cmd, "heuristics") != "none":
		return refuse("--heuristics")
	}
	return nil
}

// explainRings turns a pool's want of a stable matching into its verdict, and leaves any other error as it is.
func (in *Input) explainRings(err error) error {
	if odd, ok := errors.AsType[*roommates.OddRingsError](err); ok {
		return app.Negative(in.Print.OddRings(in.Term.Market, odd.Rings))
	}
	return err
}
