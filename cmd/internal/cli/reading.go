package cli

import (
	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// readingFlags are the flags that override the settings for reading a market.
type readingFlags struct {
	config.Input
	format string
	seed   uint64
}

func (f *readingFlags) sides() [2]*config.Side { return [2]*config.Side{&f.Left, &f.Right} }

func (f *readingFlags) add(cmd *cobra.Command) {
	flags, defaults, inputFormats := cmd.Flags(), config.Defaults().Input, names(formats.InputFormats())
	flags.Uint64Var(&f.seed, "seed", config.Defaults().Solver.Seed, "the seed `N` of the heuristics, and of the lots that decide ties")
	choiceFlag(cmd, &f.format, "input-format", "", "how to read the market, if not by its ending and content", inputFormats...)
	choiceFlag(cmd, &f.Ties, "ties", defaults.Ties, "how to break ties, or keep them", "listed", "lottery", "keep", "error")
	flags.StringArrayVar(&f.Unacceptable, "unacceptable", nil, "a rank or score `VALUE` that means \"not at all\", such as 0; may be repeated")
	choiceFlag(cmd, &f.Unlisted, "unlisted", defaults.Unlisted, "who accepts whoever it does not list, tied for last", "left", "right", "both", "none")
	choiceFlag(cmd, &f.Duplicates, "duplicates", defaults.Duplicates, "which answer counts of an agent who gave several", "error", "first", "last")
	choiceFlag(cmd, &f.UnknownNames, "unknown-names", defaults.UnknownNames, "what to do about a listed name that has no row", "error", "drop")
	flags.Var(atLeast{&f.SupervisorLimit, 1}, "supervisor-limit", "the most students for each supervisor who has no limit")
	flags.StringArrayVar(&f.SupervisorColumns, "supervisors-column", nil,
		"give a column of the supervisors' table a role, as `ROLE=HEADER`: name, limit, choice, projects or ignore; may be repeated")
	flags.StringSliceVar(&f.Nouns, "nouns", nil, "the words for one agent of each side, as `LEFT,RIGHT`, if not the tables' own")
	flags.BoolVar(&f.Roommates, "roommates", false, "MARKET is one pool of people who pair up among themselves")
	flags.Bool("place-rest", false, "put those who get none of their choices in the seats that are left")
	for i, s := range f.sides() {
		side := market.Side(i).String()
		flags.StringVar(&s.Format, side+"-format", "", "the input format `NAME` for the "+side+" side alone")
		mustBeDefined(cmd.RegisterFlagCompletionFunc(side+"-format", cobra.FixedCompletions(inputFormats, cobra.ShellCompDirectiveNoFileComp)))
		flags.StringVar(&s.Sheet, side+"-sheet", "", "the `NAME` of the "+side+" side's sheet")
		flags.Var(atLeast{&s.Header, 0}, side+"-header", "the line of the "+side+" table's header")
		flags.StringArrayVar(&s.Rows, side+"-rows", nil, "only the rows with `HEADER=VALUE`; may be repeated")
		flags.StringArrayVar(&s.Columns, side+"-column", nil,
			"give a column a role, as `ROLE=HEADER`: name, choice, list, veto, capacity, ignore, partner, rank, score, merit, position, supervisor or supervisor-limit; may be repeated")
	}
}

// apply puts the flags that were given in the place of the settings.
func (f *readingFlags) apply(cmd *cobra.Command, s *term.Settings) error {
	given, err := f.Settings()
	if err != nil {
		return err
	}
	s.Format = formats.Format(f.format)
	override(cmd, "seed", &s.Seed, f.seed)
	override(cmd, "roommates", &s.Roommates, given.Roommates)
	override(cmd, "ties", &s.Ties, given.Ties)
	override(cmd, "unacceptable", &s.Unacceptable, given.Unacceptable)
	override(cmd, "unlisted", &s.Unlisted, [2]bool{given.Left.Unlisted, given.Right.Unlisted})
	override(cmd, "duplicates", &s.Duplicates, given.Duplicates)
	override(cmd, "unknown-names", &s.DropUnknownNames, given.DropUnknownNames)
	override(cmd, "supervisor-limit", &s.SupervisorLimit, given.SupervisorLimit)
	override(cmd, "supervisors-column", &s.SupervisorColumns, given.SupervisorColumns)
	override(cmd, "nouns", &s.Nouns, given.Nouns)
	override(cmd, "place-rest", &s.PlaceRest, flagValue(cmd, "place-rest") == "true")
	override(cmd, "against", &s.Against, market.Event(flagValue(cmd, "against")))
	override(cmd, "prefer", &s.Prefer, robsat.Preference(flagValue(cmd, "prefer")))
	for i, table := range []*formats.Table{&s.Left, &s.Right} {
		side, flagged := market.Side(i).String(), []formats.Table{given.Left, given.Right}[i]
		override(cmd, "input-format", &table.Format, "")
		override(cmd, "unlisted", &table.Unlisted, flagged.Unlisted)
		override(cmd, side+"-format", &table.Format, flagged.Format)
		override(cmd, side+"-sheet", &table.Sheet, flagged.Sheet)
		override(cmd, side+"-header", &table.Header, flagged.Header)
		override(cmd, side+"-rows", &table.Rows, flagged.Rows)
		override(cmd, side+"-column", &table.Columns, flagged.Columns)
	}
	return s.Validate()
}

// tableFlag returns a flag that was given and only a side's own table has a use for, or "".
func tableFlag(cmd *cobra.Command) string {
	for _, side := range []string{"left", "right"} {
		for _, part := range []string{"-sheet", "-header", "-rows", "-column"} {
			if cmd.Flags().Changed(side + part) {
				return "--" + side + part
			}
		}
	}
	return ""
}
