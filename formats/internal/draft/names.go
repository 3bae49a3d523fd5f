package draft

import (
	"cmp"
	"slices"
	"sync"

	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

// Directory finds the agents of one side by name.
type Directory struct {
	side   market.Side
	isPool bool
	Names  []string
	Exact  map[string]int32
	folded func() map[string]int32 // built on the first miss
}

const (
	unknownName   = -1
	ambiguousName = -2
)

// NewDirectory indexes names, and calls repeated for each that has come before.
func NewDirectory(side market.Side, names []string, repeated func(first, again int)) *Directory {
	d := &Directory{side: side, Names: names, Exact: make(map[string]int32, len(names))}
	for i, name := range names {
		if first, ok := d.Exact[name]; ok {
			repeated(int(first), i)
		} else {
			d.Exact[name] = int32(i)
		}
	}
	d.folded = sync.OnceValue(func() map[string]int32 {
		folded := make(map[string]int32, len(names))
		for name, i := range d.Exact {
			if _, taken := folded[lexicon.Fold(name)]; taken {
				i = ambiguousName
			}
			folded[lexicon.Fold(name)] = i
		}
		return folded
	})
	return d
}

// DirectoryOf indexes one side of a market.
func DirectoryOf(m *market.Market, side market.Side) *Directory {
	names := make([]string, m.Size(side))
	for a := range names {
		names[a] = m.Name(side, a)
	}
	d := NewDirectory(side, names, nil)
	d.isPool = m.IsPool()
	return d
}

// Find returns the only agent that a name can mean, or unknownName or ambiguousName.
func (d *Directory) Find(name string) int32 {
	if agent, ok := d.Exact[name]; ok {
		return agent
	}
	if agent, ok := d.folded()[lexicon.Fold(name)]; ok {
		return agent
	}
	return unknownName
}

// Has reports whether a name can mean some agent.
func (d *Directory) Has(name string) bool { return d.Find(name) != unknownName }

// WhyNot says why find fails on a name.
func (d *Directory) WhyNot(name string) string {
	where := "on the " + d.side.String() + " side"
	if d.isPool {
		where = "in the pool"
	}
	if d.Find(name) == ambiguousName {
		return message.Quote(name) + " could mean several agents " + where + ", who differ only in case or spacing"
	}
	if name == "" {
		return "the name of a " + d.side.String() + " agent is missing"
	}
	reason := message.Quote(name) + " is not " + where
	if nearest := message.Nearest(name, d.Names); nearest != "" {
		reason += "; the nearest name is " + message.Quote(nearest)
	}
	return reason
}

// Lookups resolves the entries of lists, and keeps account of those that were wrong or not quite right.
type Lookups struct {
	source.Problems
	Unknown  int // entries, where problems counts each name once
	reported map[string]bool
	// Lenient drops an unknown name with a warning.
	Lenient bool
	dropped []string
	// First is the first unknown name.
	First      string
	FirstAt    source.Place
	loose      int
	firstLoose string
}

// Resolve returns the agent that an entry means. Each unknown name is reported once.
func (l *Lookups) Resolve(d *Directory, name string, at source.Place) (agent int32, ok bool) {
	agent = d.Find(name)
	if agent < 0 {
		l.Unknown++
		if l.reported == nil {
			l.reported = make(map[string]bool)
			l.First = name
			l.FirstAt = at
		}
	}
	switch {
	case agent >= 0 && d.Names[agent] != name:
		l.loose++
		if l.loose == 1 {
			l.firstLoose = at.Sayf("%s was read as %s", message.Quote(name), message.Quote(d.Names[agent]))
		}
	case agent >= 0:
	case l.Full():
		l.Count++
	case l.reported[name]:
	case l.Lenient && agent == unknownName:
		l.reported[name] = true
		l.dropped = append(l.dropped, name)
	default:
		l.reported[name] = true
		l.Add(at.Errorf("%s", d.WhyNot(name)))
	}
	return agent, agent >= 0
}

// Merge adds the account of another part of the same file.
func (l *Lookups) Merge(other Lookups) {
	l.Problems.Merge(other.Problems)
	if l.loose == 0 {
		l.firstLoose = other.firstLoose
	}
	l.dropped = append(l.dropped, other.dropped...)
	l.FirstAt = cmp.Or(l.FirstAt, other.FirstAt)
	l.loose += other.loose
	l.Unknown += other.Unknown
}

// Warnings sums up the names that were dropped, or not quite right.
func (l *Lookups) Warnings() (warnings []string) {
	if len(l.dropped) > 0 {
		names := slices.Compact(slices.Sorted(slices.Values(l.dropped)))
		warnings = append(warnings,
			l.FirstAt.Sayf("dropped %s with unknown names: %s", message.Counted(l.Unknown, "entry"), message.QuoteSome(names)))
	}
	if l.loose > 0 {
		warnings = append(warnings,
			l.firstLoose+" ("+message.CountedAs(l.loose, "name differs", "names differ")+" only in case, spacing or form)")
	}
	return warnings
}
