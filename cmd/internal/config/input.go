package config

import (
	"cmp"
	"fmt"
	"reflect"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
)

// Input is the [input] table.
type Input struct {
	Ties            string   `toml:"ties"`
	Unacceptable    []string `toml:"unacceptable"`
	Unlisted        string   `toml:"unlisted"`
	Duplicates      string   `toml:"duplicates"`
	UnknownNames    string   `toml:"unknown_names"`
	Supervisors     string   `toml:"supervisors"`
	SupervisorLimit int      `toml:"supervisor_limit"`
	Left            Side     `toml:"left"`
	Right           Side     `toml:"right"`
}

// Side is the [input.left] or [input.right] table.
type Side struct {
	Format  string   `toml:"format"`
	Sheet   string   `toml:"sheet"`
	Header  int      `toml:"header"`
	Rows    []string `toml:"rows"`
	Columns []string `toml:"columns"`
}

// Sides returns whether a value of unlisted names each side.
func Sides(value string) ([2]bool, error) {
	sides, ok := map[string][2]bool{"none": {}, "left": {true, false}, "right": {false, true}, "both": {true, true}}[value]
	if !ok {
		return sides, fmt.Errorf("%q does not say who accepts the unlisted: use left, right, both or none", value)
	}
	return sides, nil
}

// Options returns the settings as those of the readers. Unlisted applies only to tables.
func (i Input) Options() (formats.Options, error) {
	unlisted, err := Sides(i.Unlisted)
	if i.UnknownNames != "error" && i.UnknownNames != "drop" {
		err = fmt.Errorf("%q is no way to treat unknown names: use error or drop", i.UnknownNames)
	}
	table := func(s Side, unlisted bool) formats.Table {
		return formats.Table{Format: formats.Format(s.Format), Sheet: s.Sheet, Header: s.Header, Rows: s.Rows, Columns: s.Columns, Unlisted: unlisted}
	}
	options := formats.Options{
		Ties: formats.Ties(i.Ties), Left: table(i.Left, unlisted[market.Left]), Right: table(i.Right, unlisted[market.Right]),
		Unacceptable: i.Unacceptable, Duplicates: formats.Duplicates(i.Duplicates), DropUnknownNames: i.UnknownNames == "drop",
		SupervisorLimit: i.SupervisorLimit,
	}
	return options, cmp.Or(err, options.Validate())
}

// validate tries each key alone among the defaults, so that a fault gets the line of its own.
func (i Input) validate(report func(key string, err error)) {
	given := reflect.ValueOf(i)
	for n, key := range keysOf(given.Type()) {
		alone := Defaults().Input
		reflect.ValueOf(&alone).Elem().Field(n).Set(given.Field(n))
		_, err := alone.Options()
		report("input."+key, err)
	}
}
