package cli

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat/cmd/internal/config"
	"github.com/robsat/robsat/market"
)

// choiceFlag adds a flag whose usual values are listed in the help and offered by shell completion.
func choiceFlag(cmd *cobra.Command, value *string, name, initial, usage string, choices ...string) {
	cmd.Flags().StringVar(value, name, initial, usage+"; `NAME` is one of "+strings.Join(choices, ", "))
	mustBeDefined(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
}

func requiredFlag(cmd *cobra.Command, value *string, name, usage string) {
	cmd.Flags().StringVar(value, name, "", usage)
	mustBeDefined(cmd.MarkFlagRequired(name))
}

// mustBeDefined takes the error that cobra returns for a flag that does not exist, which is a slip in this package.
func mustBeDefined(err error) {
	if err != nil {
		panic(err)
	}
}

func configFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "config", "", "read the settings from this `FILE`, and trust the programs that it names")
}

func (a *app) jsonFlag(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&a.print.JSON, "json", false, "print JSON")
}

func breakupsFlag(cmd *cobra.Command, breakups *int) {
	*breakups = 1
	cmd.Flags().Var(atLeast{breakups, 1}, "breakups", "how many pairs break up at once")
}

// againstFlag adds the flag that input.against reads.
func againstFlag(cmd *cobra.Command) {
	choiceFlag(cmd, new(string), "against", "", "the event that b is measured by (default break, and strike with --ties keep or supervisors)",
		names([]market.Event{market.Break, market.Strike, market.WithdrawLeft, market.WithdrawRight})...)
}

// matchingFlag adds the flag that input.matchingPath reads.
func matchingFlag(cmd *cobra.Command) {
	cmd.Flags().String("matching", "", "the `FILE` with the matching, unless MARKET is a term's workbook")
}

// backendFlag adds the flag that input.backend reads.
func backendFlag(cmd *cobra.Command) {
	choiceFlag(cmd, new(string), "backend", config.Embedded, "the solver, unless config.toml declares it", config.Defaults().BackendNames()...)
}

// minPairsFlag adds the flag that ifGiven reads.
func minPairsFlag(cmd *cobra.Command, minPairs *int) {
	cmd.Flags().Var(atLeast{minPairs, 0}, "min-pairs", "ask for at least so many pairs, in place of the most")
}

// ifGiven returns a flag's value, or nil if it was not given.
func ifGiven(cmd *cobra.Command, flag string, value int) *int {
	if !cmd.Flags().Changed(flag) {
		return nil
	}
	return &value
}

// flagValue returns a flag's value, or "" if the command has no such flag.
func flagValue(cmd *cobra.Command, name string) string {
	if flag := cmd.Flags().Lookup(name); flag != nil {
		return flag.Value.String()
	}
	return ""
}

// override replaces a setting with the value of a flag, if that was given.
func override[T any](cmd *cobra.Command, flag string, setting *T, value T) {
	if cmd.Flags().Changed(flag) {
		*setting = value
	}
}

func names[T ~string](values []T) []string {
	all := make([]string, len(values))
	for i, value := range values {
		all[i] = string(value)
	}
	return all
}

// atLeast is a flag for a whole number with a least value.
type atLeast struct {
	value *int
	least int
}

func (f atLeast) Type() string { return "N" }

func (f atLeast) String() string { return strconv.Itoa(*f.value) }

func (f atLeast) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < f.least {
		return errors.New("it must be a whole number from " + strconv.Itoa(f.least) + " up")
	}
	*f.value = n
	return nil
}

// duration is a flag such as 30s or 5m, in which a bare number counts seconds.
type duration time.Duration

func (d *duration) Type() string { return "TIME" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	parsed, err := time.ParseDuration(text)
	if err != nil || parsed < 0 {
		return errors.New("it must be a time such as 30s or 5m")
	}
	*d = duration(parsed)
	return nil
}
