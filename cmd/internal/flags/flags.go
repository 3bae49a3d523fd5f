// Package flags is the flags that several commands have, and their groups in the help.
package flags

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/market"
)

// Choice adds a flag whose usual values are listed in the help and offered by shell completion.
func Choice(cmd *cobra.Command, value *string, name, initial, usage string, choices ...string) {
	cmd.Flags().StringVar(value, name, initial, usage+"; `NAME` is one of "+strings.Join(choices, ", "))
	MustBeDefined(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

// Required adds a flag that must be given.
func Required(cmd *cobra.Command, value *string, name, usage string) {
	cmd.Flags().StringVar(value, name, "", usage)
	MustBeDefined(cmd.MarkFlagRequired(name))
}

// MustBeDefined takes the error that cobra returns for a flag that does not exist, which is a slip in the command.
func MustBeDefined(err error) {
	if err != nil {
		panic(err)
	}
}

// Config adds the flag that names the settings.
func Config(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "config", "", "read the settings from this `FILE`, and trust the programs that it names")
}

// JSON adds the flag that has a printer write JSON.
func JSON(cmd *cobra.Command, printer *show.Printer) {
	cmd.Flags().BoolVar(&printer.JSON, "json", false, "print JSON")
}

// Breakups adds the flag for several break-ups at once.
func Breakups(cmd *cobra.Command, breakups *int) {
	*breakups = 1
	Count(cmd, breakups, "breakups", 1, "how many pairs break up at once")
}

// Against adds the flag for the event.
func Against(cmd *cobra.Command) {
	Choice(cmd, new(string), "against", "", "the event that b is measured by (default break, and strike with --ties keep or supervisors)",
		Names([]market.Event{market.Break, market.Strike, market.WithdrawLeft, market.WithdrawRight})...)
}

// Matching adds the flag for a matching to start from.
func Matching(cmd *cobra.Command) {
	cmd.Flags().String("matching", "", "the `FILE` with the matching, unless MARKET is a term's workbook")
}

// Backend adds the flag for the solver.
func Backend(cmd *cobra.Command) {
	Choice(cmd, new(string), "backend", config.Embedded, "the solver, unless config.toml declares it", config.Defaults().BackendNames()...)
}

// MinPairs adds the flag for a least size, which is read with IfGiven.
func MinPairs(cmd *cobra.Command, minPairs *int) {
	Count(cmd, minPairs, "min-pairs", 0, "ask for at least so many pairs, in place of the most")
}

// IfGiven returns a flag's value, or nil if it was not given.
func IfGiven(cmd *cobra.Command, flag string, value int) *int {
	if !cmd.Flags().Changed(flag) {
		return nil
	}
	return &value
}

// Value returns a flag's value, or "" if the command has no such flag.
func Value(cmd *cobra.Command, name string) string {
	if flag := cmd.Flags().Lookup(name); flag != nil {
		return flag.Value.String()
	}
	return ""
}

// Override replaces a setting with the value of a flag, if that was given.
func Override[T any](cmd *cobra.Command, flag string, setting *T, value T) {
	if cmd.Flags().Changed(flag) {
		*setting = value
	}
}

// Names returns some values as plain strings.
func Names[T ~string](values []T) []string {
	all := make([]string, len(values))
	for i, value := range values {
		all[i] = string(value)
	}
	return all
}

// FallBack replaces the value of a flag that was not given.
func FallBack(cmd *cobra.Command, flag string, value *string, setting string) {
	if !cmd.Flags().Changed(flag) {
		*value = setting
	}
}

// Model is the flags that choose a formulation.
type Model struct {
	name       string
	noPresolve bool
}

// Add gives a command the flags.
func (f *Model) Add(cmd *cobra.Command) {
	Choice(cmd, &f.name, "model", string(robsat.CompactModel), "the formulation", "compact", "paper")
	cmd.Flags().BoolVar(&f.noPresolve, "no-presolve", false, "keep the whole model: drop no pair or row, and fix no rotation")
}

// Apply puts those that were given in the place of the settings.
func (f *Model) Apply(cmd *cobra.Command, c *config.Config) {
	Override(cmd, "model", &c.Solver.Model, f.name)
	Override(cmd, "no-presolve", &c.Solver.Presolve, !f.noPresolve)
}
