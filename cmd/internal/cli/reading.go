package cli

import (
	"github.com/spf13/cobra"

	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/formats"
)

// readingFlags are the flags that override the settings for reading a market.
type readingFlags struct {
	config.Input
	format string
}

func (f *readingFlags) sides() map[string]*config.Side {
	return map[string]*config.Side{"left": &f.Left, "right": &f.Right}
}

func (f *readingFlags) add(cmd *cobra.Command) {
	flags, defaults, inputFormats := cmd.Flags(), config.Defaults().Input, names(formats.InputFormats())
	choiceFlag(cmd, &f.format, "input-format", "", "how to read the market, if not by its ending and content", inputFormats...)
	choiceFlag(cmd, &f.Ties, "ties", defaults.Ties, "how to break ties, or keep them", "listed", "lottery", "keep", "error")
	flags.StringArrayVar(&f.Unacceptable, "unacceptable", nil, "a rank or score `VALUE` that means \"not at all\", such as 0; may be repeated")
	choiceFlag(cmd, &f.Unlisted, "unlisted", defaults.Unlisted, "who accepts whoever it does not list, tied for last", "left", "right", "both", "none")
	choiceFlag(cmd, &f.Duplicates, "duplicates", defaults.Duplicates, "which answer counts of an agent who gave several", "error", "first", "last")
	choiceFlag(cmd, &f.UnknownNames, "unknown-names", defaults.UnknownNames, "what to do about a listed name that has no row", "error", "drop")
	flags.Var(atLeast{&f.SupervisorLimit, 1}, "supervisor-limit", "the most students for each supervisor who has no limit")
	for side, s := range f.sides() {
		flags.StringVar(&s.Format, side+"-format", "", "the input format `NAME` for the "+side+" side alone")
		mustBeDefined(cmd.RegisterFlagCompletionFunc(side+"-format", cobra.FixedCompletions(inputFormats, cobra.ShellCompDirectiveNoFileComp)))
		flags.StringVar(&s.Sheet, side+"-sheet", "", "the `NAME` of the "+side+" side's sheet")
		flags.Var(atLeast{&s.Header, 0}, side+"-header", "the line of the "+side+" table's header")
		flags.StringArrayVar(&s.Rows, side+"-rows", nil, "only the rows with `HEADER=VALUE`; may be repeated")
		flags.StringArrayVar(&s.Columns, side+"-column", nil,
			"give a column a role, as `ROLE=HEADER`: name, choice, list, veto, capacity, ignore, partner, rank, score, merit, position, supervisor or supervisor-limit; may be repeated")
	}
}

// options returns the settings, with the flags that were given in their place.
func (f *readingFlags) options(cmd *cobra.Command, settings *config.Input) (options formats.Options, err error) {
	override(cmd, "ties", &settings.Ties, f.Ties)
	override(cmd, "unacceptable", &settings.Unacceptable, f.Unacceptable)
	override(cmd, "unlisted", &settings.Unlisted, f.Unlisted)
	override(cmd, "duplicates", &settings.Duplicates, f.Duplicates)
	override(cmd, "unknown-names", &settings.UnknownNames, f.UnknownNames)
	override(cmd, "supervisor-limit", &settings.SupervisorLimit, f.SupervisorLimit)
	for side, s := range map[string]*config.Side{"left": &settings.Left, "right": &settings.Right} {
		given := f.sides()[side]
		if f.format != "" {
			s.Format = ""
		}
		override(cmd, side+"-format", &s.Format, given.Format)
		override(cmd, side+"-sheet", &s.Sheet, given.Sheet)
		override(cmd, side+"-header", &s.Header, given.Header)
		override(cmd, side+"-rows", &s.Rows, given.Rows)
		override(cmd, side+"-column", &s.Columns, given.Columns)
	}
	if options, err = settings.Options(); err != nil {
		return options, err
	}
	options.Format = formats.Format(f.format)
	options.Unlisted, _ = config.Sides(f.Unlisted) // it is the default, or has just been validated
	return options, options.Validate()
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
