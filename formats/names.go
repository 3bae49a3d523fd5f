package formats

import (
	"errors"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// fold removes the differences by which people mistype a name without meaning another: letter case, Unicode form,
// spacing, the style of quotation marks, and the ".0" that a spreadsheet adds to a number. 067 stays apart from 67.
func fold(name string) string {
	if whole, zeros, ok := strings.Cut(name, "."); ok && isDigits(whole) && zeros != "" && strings.Trim(zeros, "0") == "" {
		return whole
	}
	if !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r >= utf8.RuneSelf }) {
		return strings.ToLower(name)
	}
	name = strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Cf, r):
			return -1
		case r == '’' || r == '‘':
			return '\''
		case r == '“' || r == '”':
			return '"'
		}
		return r
	}, name)
	return strings.Join(strings.Fields(norm.NFKC.String(cases.Fold().String(norm.NFKD.String(name)))), " ")
}

func isDigits[T string | []byte](text T) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return len(text) > 0
}

// wholeNumber reads a count, which a spreadsheet may have written as 2.0, 2,0 or 2E+00. Three zeros could be thousands.
func wholeNumber(text string) (int, bool) {
	if i := strings.IndexAny(text, ".,"); i >= 0 && (text[i+1:] == "0" || text[i+1:] == "00") {
		text = text[:i]
	}
	if strings.Contains(text, "E+") {
		if value, err := strconv.ParseFloat(text, 64); err == nil {
			text = strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	n, err := strconv.ParseUint(text, 10, 31)
	return int(n), err == nil
}

// directory finds the agents of one side by name.
type directory struct {
	side   market.Side
	names  []string
	exact  map[string]int32
	folded func() map[string]int32 // built on the first miss
}

const (
	unknownName   = -1
	ambiguousName = -2
)

// newDirectory indexes names, and calls repeated for each that has come before.
func newDirectory(side market.Side, names []string, repeated func(first, again int)) *directory {
	d := &directory{side: side, names: names, exact: make(map[string]int32, len(names))}
	for i, name := range names {
		if first, ok := d.exact[name]; ok {
			repeated(int(first), i)
		} else {
			d.exact[name] = int32(i)
		}
	}
	d.folded = sync.OnceValue(func() map[string]int32 {
		folded := make(map[string]int32, len(names))
		for name, i := range d.exact {
			if _, taken := folded[fold(name)]; taken {
				i = ambiguousName
			}
			folded[fold(name)] = i
		}
		return folded
	})
	return d
}

func directoryOf(m *market.Market, side market.Side) *directory {
	names := make([]string, m.Size(side))
	for a := range names {
		names[a] = m.Name(side, a)
	}
	return newDirectory(side, names, nil)
}

// find returns the only agent that a name can mean, or unknownName or ambiguousName.
func (d *directory) find(name string) int32 {
	if agent, ok := d.exact[name]; ok {
		return agent
	}
	if agent, ok := d.folded()[fold(name)]; ok {
		return agent
	}
	return unknownName
}

func (d *directory) has(name string) bool { return d.find(name) != unknownName }

// whyNot says why find fails on a name.
func (d *directory) whyNot(name string) string {
	if d.find(name) == ambiguousName {
		return message.Quote(name) + " could mean several agents on the " + d.side.String() + " side, who differ only in case or spacing"
	}
	if name == "" {
		return "the name of a " + d.side.String() + " agent is missing"
	}
	reason := message.Quote(name) + " is not on the " + d.side.String() + " side"
	if nearest := message.Nearest(name, d.names); nearest != "" {
		reason += "; the nearest name is " + message.Quote(nearest)
	}
	return reason
}

// FindAgent returns the agent that a name means, as tolerantly as in a file, or an error with the nearest name.
func FindAgent(m *market.Market, side market.Side, name string) (int, error) {
	if agent, ok := m.Find(side, name); ok {
		return agent, nil
	}
	d := directoryOf(m, side)
	if agent := d.find(name); agent >= 0 {
		return int(agent), nil
	}
	return 0, errors.New(d.whyNot(name))
}

// lookups resolves the entries of lists, and keeps account of those that were wrong or not quite right.
type lookups struct {
	problems
	unknown    int // entries, where problems counts each name once
	reported   map[string]bool
	loose      int
	firstLoose string
}

// resolve returns the agent that an entry means. Each unknown name is reported once.
func (l *lookups) resolve(d *directory, name string, at place) (agent int32, ok bool) {
	if agent = d.find(name); agent < 0 {
		l.unknown++
	}
	switch {
	case agent >= 0 && d.names[agent] != name:
		if l.loose++; l.loose == 1 {
			l.firstLoose = at.sayf("%s was read as %s", message.Quote(name), message.Quote(d.names[agent]))
		}
	case agent >= 0:
	case l.full():
		l.count++
	case !l.reported[name]:
		if l.reported == nil {
			l.reported = make(map[string]bool)
		}
		l.reported[name] = true
		l.add(at.errorf("%s", d.whyNot(name)))
	}
	return agent, agent >= 0
}

func (l *lookups) merge(other lookups) {
	l.problems.merge(other.problems)
	if l.loose == 0 {
		l.firstLoose = other.firstLoose
	}
	l.loose, l.unknown = l.loose+other.loose, l.unknown+other.unknown
}

func (l *lookups) warnings() []string {
	if l.loose == 0 {
		return nil
	}
	return []string{l.firstLoose + " (" + message.CountedAs(l.loose, "name differs", "names differ") + " only in case, spacing or form)"}
}
