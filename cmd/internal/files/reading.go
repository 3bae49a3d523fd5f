package files

import (
	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/cmd/internal/flags"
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
	set := cmd.Flags()
	defaults := config.Defaults().Input
	inputFormats := flags.Names(formats.InputFormats())
	set.Uint64Var(&f.seed, "seed", config.Defaults().Solver.Seed, "the seed `N` of the heuristics, and of the lots that decide ties")
	flags.Choice(cmd, &f.format, "input-format", "", "how to read the market, if not by its ending and content", inputFormats...)
	flags.Choice(cmd, &f.Ties, "ties", defaults.Ties, "how to break ties, or keep them", "listed", "lottery", "keep", "error")
	set.StringArrayVar(&f.Unacceptable, "unacceptable", nil,
		"a rank or score `VALUE` that means \"not at all\", such as 0; may be repeated")
	flags.Choice(cmd, &f.Unlisted, "unlisted", defaults.Unlisted,
		"who accepts whoever it does not list, tied for last", "left", "right", "both", "none")
	flags.Choice(cmd, &f.Duplicates, "duplicates", defaults.Duplicates,
		"which answer counts of an agent who gave several", "error", "first", "last")
	flags.Choice(cmd, &f.UnknownNames, "unknown-names", defaults.UnknownNames,
		"what to do about a listed name that has no row", "error", "drop")
	flags.Count(cmd, &f.SupervisorLimit, "supervisor-limit", 1, "the most students for each supervisor who has no limit")
	set.StringArrayVar(&f.SupervisorColumns, "supervisors-column", nil,
		"give a column of the supervisors' table a role, as `ROLE=HEADER`: name, limit, choice, projects or ignore; may be repeated")
	set.StringSliceVar(&f.Nouns, "nouns", nil, "the words for one agent of each side, as `LEFT,RIGHT`, if not the tables' own")
	set.BoolVar(&f.Roommates, "roommates", false, "MARKET is one pool of people who pair up among themselves")
	set.Bool("place-rest", false, "put those who get none of their choices in the seats that are left")
	for i, s := range f.sides() {
		side := market.Side(i).String()
		set.StringVar(&s.Format, side+"-format", "", "the input format `NAME` for the "+side+" side alone")
		flags.MustBeDefined(cmd.RegisterFlagCompletionFunc(side+"-format",
			cobra.FixedCompletions(inputFormats, cobra.ShellCompDirectiveNoFileComp)))
		set.StringVar(&s.Sheet, side+"-sheet", "", "the `NAME` of the "+side+" side's sheet")
		flags.Count(cmd, &s.Header, side+"-header", 0, "the line of the "+side+" table's header")
		set.StringArrayVar(&s.Rows, side+"-rows", nil, "only the rows with `HEADER=VALUE`; may be repeated")
		set.StringArrayVar(&s.Columns, side+"-column", nil,
			"give a column a role, as `ROLE=HEADER`: "+
				"name, choice, list, veto, capacity, ignore, partner, rank, score, merit, position, "+
				"supervisor or supervisor-limit; may be repeated")
	}
}

// apply puts the flags that were given in the place of the settings.
func (f *readingFlags) apply(cmd *cobra.Command, s *term.Settings) error {
	given, err := f.Settings()
	if err != nil {
		return err
	}
	s.Format = formats.Format(f.format)
	flags.Override(cmd, "seed", &s.Seed, f.seed)
	flags.Override(cmd, "roommates", &s.Roommates, given.Roommates)
	flags.Override(cmd, "ties", &s.Ties, given.Ties)
	flags.Override(cmd, "unacceptable", &s.Unacceptable, given.Unacceptable)
	flags.Override(cmd, "unlisted", &s.Unlisted, [2]bool{given.Left.Unlisted, given.Right.Unlisted})
	flags.Override(cmd, "duplicates", &s.Duplicates, given.Duplicates)
	flags.Override(cmd, "unknown-names", &s.DropUnknownNames, given.DropUnknownNames)
	flags.Override(cmd, "supervisor-limit", &s.SupervisorLimit, given.SupervisorLimit)
	flags.Override(cmd, "supervisors-column", &s.SupervisorColumns, given.SupervisorColumns)
	flags.Override(cmd, "nouns", &s.Nouns, given.Nouns)
	flags.Override(cmd, "place-rest", &s.PlaceRest, flags.Value(cmd, "place-rest") == "true")
	flags.Override(cmd, "against", &s.Against, market.Event(flags.Value(cmd, "against")))
	flags.Override(cmd, "prefer", &s.Prefer, robsat.Preference(flags.Value(cmd, "prefer")))
	for i, table := range []*formats.Table{&s.Left, &s.Right} {
		side := market.Side(i).String()
		flagged := []formats.Table{given.Left, given.Right}[i]
		flags.Override(cmd, "input-format", &table.Format, "")
		flags.Override(cmd, "unlisted", &table.Unlisted, flagged.Unlisted)
		flags.Override(cmd, side+"-format", &table.Format, flagged.Format)
		flags.Override(cmd, side+"-sheet", &table.Sheet, flagged.Sheet)
		flags.Override(cmd, side+"-header", &table.Header, flagged.Header)
		flags.Override(cmd, side+"-rows", &table.Rows, flagged.Rows)
		flags.Override(cmd, side+"-column", &table.Columns, flagged.Columns)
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
