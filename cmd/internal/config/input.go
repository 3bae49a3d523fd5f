package config

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// Input is the [input] table.
type Input struct {
	Roommates         bool     `toml:"roommates"`
	Ties              string   `toml:"ties"`
	Unacceptable      []string `toml:"unacceptable"`
	Unlisted          string   `toml:"unlisted"`
	Duplicates        string   `toml:"duplicates"`
	UnknownNames      string   `toml:"unknown_names"`
	Supervisors       string   `toml:"supervisors"`
	SupervisorLimit   int      `toml:"supervisor_limit"`
	SupervisorColumns []string `toml:"supervisors_columns"`
	Decisions         string   `toml:"decisions"`
	Nouns             []string `toml:"nouns"`
	Left              Side     `toml:"left"`
	Right             Side     `toml:"right"`
}

// Side is the [input.left] or [input.right] table.
type Side struct {
	Format  string   `toml:"format"`
	Sheet   string   `toml:"sheet"`
	Header  int      `toml:"header"`
	Rows    []string `toml:"rows"`
	Columns []string `toml:"columns"`
}

// sidesOf returns whether a value of unlisted names each side.
func sidesOf(value string) ([2]bool, error) {
	sides, ok := map[string][2]bool{"none": {}, "left": {true, false}, "right": {false, true}, "both": {true, true}}[value]
	if !ok {
		return sides, fmt.Errorf("%q does not say who accepts the unlisted: use left, right, both or none", value)
	}
	return sides, nil
}

// Settings returns the table as the settings of a term. Unlisted applies only to tables.
func (i Input) Settings() (term.Settings, error) {
	unlisted, err := sidesOf(i.Unlisted)
	if i.UnknownNames != "error" && i.UnknownNames != "drop" {
		err = fmt.Errorf("%q is no way to treat unknown names: use error or drop", i.UnknownNames)
	}
	table := func(s Side, unlisted bool) formats.Table {
		return formats.Table{
			Format: formats.Format(s.Format), Sheet: s.Sheet, Header: s.Header, Rows: s.Rows, Columns: s.Columns, Unlisted: unlisted,
		}
	}
	var s term.Settings
	if copy(s.Nouns[:], i.Nouns) == 1 || len(i.Nouns) > len(s.Nouns) {
		err = errors.New("the nouns are two: one for each side")
	}
	s.Options = formats.Options{
		Ties: formats.Ties(i.Ties), Left: table(i.Left, unlisted[market.Left]), Right: table(i.Right, unlisted[market.Right]),
		Unacceptable: i.Unacceptable, Duplicates: formats.Duplicates(i.Duplicates), DropUnknownNames: i.UnknownNames == "drop",
		SupervisorLimit: i.SupervisorLimit, SupervisorColumns: i.SupervisorColumns, Roommates: i.Roommates,
	}
	return s, cmp.Or(err, s.Validate())
}

// validate tries each key alone among the defaults, so that a fault gets the line of its own.
func (i Input) validate(report func(key string, err error)) {
	given := reflect.ValueOf(i)
	for n, key := range keysOf(given.Type()) {
		alone := Defaults().Input
		reflect.ValueOf(&alone).Elem().Field(n).Set(given.Field(n))
		_, err := alone.Settings()
		report("input."+key, err)
	}
}
