package flags

import (
	"errors"
	"strconv"
	"time"

	"github.com/spf13/cobra"
)

// Count adds a flag for a whole number with a least value.
func Count(cmd *cobra.Command, value *int, name string, least int, usage string) {
	cmd.Flags().Var(atLeast{value, least}, name, usage)
}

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

// TimeLimit adds a flag such as 30s or 5m, in which a bare number counts seconds.
func TimeLimit(cmd *cobra.Command, limit *time.Duration, usage string) {
	cmd.Flags().Var((*duration)(limit), "time-limit", usage)
}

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
