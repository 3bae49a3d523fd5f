package term

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

// Settings say how to read a term's tables, and what to look for. Their Seed is that of every lot.
type Settings struct {
	formats.Options
	Against market.Event      // as in robsat.Options
	Prefer  robsat.Preference // likewise
	// PlaceRest puts those who got none of their choices in the seats that are left.
	PlaceRest bool
	// Nouns holds the word for an agent of each side, such as "student", in place of the tables' own.
	Nouns [2]string
}

// Validate returns an error if a setting has no meaning.
func (s Settings) Validate() error {
	for _, noun := range s.Nouns {
		if len(noun) > 24 || strings.ContainsAny(noun, `:\/?*[]'`) || strings.ContainsFunc(noun, func(r rune) bool { return r < ' ' }) {
			return fmt.Errorf("%s cannot be a noun: give a short word, such as student", message.Quote(noun))
		}
	}
	return errors.Join(s.Options.Validate(), robsat.Options{Against: s.Against, Prefer: s.Prefer}.Validate())
}

// setting is one of those that a workbook stores, under the name of its flag. None names a program or a file.
type setting struct {
	key    string
	values []string // a row for each
	set    func(value string) error
}

func word[T ~string](key string, field *T) setting {
	return setting{key, []string{string(*field)}, func(value string) error {
		*field = T(value)
		return nil
	}}
}

func list(key string, field *[]string) setting {
	return setting{key, *field, func(value string) error {
		*field = append(*field, value)
		return nil
	}}
}

// number is stored as text, since a seed has more digits than a spreadsheet keeps.
func number[T int | uint64](key string, field *T) setting {
	return setting{key, []string{fmt.Sprint(*field)}, func(value string) error {
		n, err := strconv.ParseUint(value, 10, 64)
		*field = T(n)
		if err != nil {
			return fmt.Errorf("%s is not a whole number from 0 up", message.Quote(value))
		}
		return nil
	}}
}

func either(key string, field *bool, no, yes string) setting {
	now := no
	if *field {
		now = yes
	}
	return setting{key, []string{now}, func(value string) error {
		*field = strings.EqualFold(value, yes)
		if !*field && !strings.EqualFold(value, no) {
			return fmt.Errorf("%s is neither %s nor %s", message.Quote(value), no, yes)
		}
		return nil
	}}
}

func (s *Settings) stored() []setting {
	all := []setting{
		word("ties", &s.Ties), word("against", &s.Against), word("prefer", &s.Prefer), number("seed", &s.Seed),
		either("place-rest", &s.PlaceRest, "no", "yes"),
		number("supervisor-limit", &s.SupervisorLimit), list("unacceptable", &s.Unacceptable),
		word("duplicates", &s.Duplicates), either("unknown-names", &s.DropUnknownNames, "error", "drop"),
	}
	for side, table := range []*formats.Table{&s.Left, &s.Right} {
		prefix := market.Side(side).String() + "-"
		all = append(all, word(prefix+"noun", &s.Nouns[side]), either(prefix+"accepts-unlisted", &s.Unlisted[side], "no", "yes"),
			word(prefix+"format", &table.Format), number(prefix+"header", &table.Header),
			list(prefix+"rows", &table.Rows), list(prefix+"column", &table.Columns))
	}
	return append(all, list("supervisors-column", &s.SupervisorColumns))
}

func (s *Settings) rows() (rows [][]string) {
	for _, setting := range s.stored() {
		for _, value := range setting.values {
			rows = append(rows, []string{setting.key, value})
		}
	}
	return rows
}

// set takes a row of a workbook's settings. An empty value leaves the default.
func (s *Settings) set(key, value string) error {
	all := s.stored()
	at := slices.IndexFunc(all, func(candidate setting) bool { return candidate.key == key })
	if at < 0 {
		var keys []string
		for _, setting := range all {
			keys = append(keys, setting.key)
		}
		return fmt.Errorf("%s is no setting; they are %s", message.Quote(key), strings.Join(keys, ", "))
	}
	if value == "" {
		return nil
	}
	if err := all[at].set(value); err != nil {
		return err
	}
	return s.Validate()
}
