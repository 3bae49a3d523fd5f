package tree

import (
	"slices"
	"strings"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// Read reads dictionaries from names to lists, as Python's matching and algmatch libraries take them.
func Read(r *source.Reader, sources []*source.File) (*draft.Draft, error) {
	var parts []Node
	for _, s := range sources {
		root, err := Parse(r, s)
		if err != nil {
			return nil, err
		}
		parts = append(parts, root)
	}
	var seats []draft.Capacity
	var found source.Problems
	if len(parts) == 1 {
		var err error
		if parts, seats, err = sections(r, parts[0]); err != nil {
			return nil, err
		}
	}
	var sides [2][]draft.ListedAgent
	for side, part := range parts {
		sides[side] = agentsOf(r, part, &found)
	}
	if found.Count > 0 {
		return nil, found.Err()
	}
	d, lookups := draft.Resolve(sides)
	if lookups.Count > 0 {
		return nil, lookups.Err()
	}
	return d, d.Seat(seats)
}

func (n Node) isEmpty() bool {
	if n.kind == scalar {
		return lexicon.IsNothing(n.text)
	}
	return !slices.ContainsFunc(n.items, func(item Node) bool { return item.kind != scalar || !lexicon.IsNothing(item.text) })
}

// sections finds the two sides and the capacities in a file that holds a whole market.
func sections(r *source.Reader, root Node) (sides []Node, seats []draft.Capacity, err error) {
	if root.kind != dictionary {
		return nil, nil, root.At.Errorf("a market is a dictionary with one entry for each side, not %s", root.kind)
	}
	var found source.Problems
	var ignored []string
	for _, section := range root.items {
		_, namesSide := lexicon.SideOf(section.key)
		holdsLists := slices.ContainsFunc(section.items, func(item Node) bool { return item.kind >= list })
		switch role := lexicon.RoleOf(section.key); {
		case role == lexicon.CouplesRole && !section.isEmpty():
			found.Add(draft.Couples(section.At))
		case role == lexicon.LowerQuotaRole && !section.isEmpty():
			found.Add(section.At.Errorf("%s gives lower quotas, and lower quotas are not supported", message.Quote(section.key)))
		case role == lexicon.CouplesRole || role == lexicon.LowerQuotaRole:
		case role == lexicon.CapacityRole:
			seats = append(seats, Capacities(section, &found)...)
		case holdsLists || section.kind == dictionary && namesSide:
			sides = append(sides, section)
		case section.kind == dictionary && len(section.items) > 0 && !slices.ContainsFunc(section.items, func(n Node) bool { return !lexicon.IsDigits(n.text) }):
			found.Add(section.At.Errorf("%s holds numbers: call it \"capacities\" if that is what they are, or remove it", message.Quote(section.key)))
		default:
			ignored = append(ignored, message.Quote(section.key))
		}
	}
	if len(ignored) > 0 {
		r.Warnf(root.At, "ignored %s", strings.Join(ignored, ", "))
	}
	switch {
	case found.Count > 0:
		return nil, nil, found.Err()
	case len(sides) > 2:
		return nil, nil, sides[2].At.Errorf("%s would be a third side; a market has two, and limits on lecturers or regions are not supported", message.Quote(sides[2].key))
	case len(sides) < 2:
		return nil, nil, root.At.Errorf("a market needs two dictionaries of lists, as in {\"left\": {…}, \"right\": {…}}; " +
			"for a file with one side only, use --left and --right")
	case lexicon.RightComesFirst(sides[0].key, sides[1].key):
		slices.Reverse(sides)
	}
	return sides, seats, nil
}

// agentsOf reads one side: names with their lists or records, or a list of records that have names.
func agentsOf(r *source.Reader, side Node, found *source.Problems) []draft.ListedAgent {
	if side.wrapsOneSide() {
		side = side.items[0] // {"residents": {…}} in a file of its own
	}
	if side.kind < list {
		found.Add(side.At.Errorf("a side is a dictionary from names to lists, not %s", side.kind))
	}
	var agents []draft.ListedAgent
	var ignored []string
	for _, item := range side.items {
		agent := draft.ListedAgent{Name: item.key, At: item.At, Capacity: draft.Unstated}
		switch {
		case item.kind == dictionary:
			ignored = append(ignored, readRecord(&agent, item, found)...)
		case side.kind == list:
			found.Add(item.At.Errorf("this agent has no name: write the side as a dictionary from names to lists"))
		default:
			readList(&agent, item, found)
		}
		agents = append(agents, agent)
	}
	if slices.Sort(ignored); len(ignored) > 0 {
		r.Warnf(side.At, "ignored the fields %s", strings.Join(slices.Compact(ignored), ", "))
	}
	return agents
}

// wrapsOneSide reports whether a dictionary's only entry is named as a side, and is not the record of an agent.
func (n Node) wrapsOneSide() bool {
	if len(n.items) != 1 || n.items[0].kind != dictionary {
		return false
	}
	_, namesSide := lexicon.SideOf(n.items[0].key)
	isRecord := slices.ContainsFunc(n.items[0].items, func(field Node) bool { return lexicon.RoleOf(field.key) != lexicon.NoRole })
	return namesSide && !isRecord
}

func readRecord(a *draft.ListedAgent, record Node, found *source.Problems) (ignored []string) {
	hasList := false
	for _, field := range record.items {
		switch role := lexicon.RoleOf(field.key); {
		case role == lexicon.CouplesRole && !field.isEmpty():
			found.Add(draft.Couples(field.At))
		case role == lexicon.LowerQuotaRole && !field.isEmpty():
			found.Add(draft.LowerQuota(field.At, a.Name, field.text))
		case role == lexicon.CouplesRole || role == lexicon.LowerQuotaRole:
		case role == lexicon.CapacityRole:
			a.Capacity = draft.CapacityOf(field.At, a.Name, field.text, found)
		case role == lexicon.ChoiceRole && !hasList:
			readList(a, field, found)
			hasList = true
		case role == lexicon.ChoiceRole:
			found.Add(field.At.Errorf("%s has a second list, %s", message.Quote(a.Name), message.Quote(field.key)))
		case a.Name == "" && field.kind == scalar && lexicon.NameWords.Describes(field.key):
			a.Name = field.text
		default:
			ignored = append(ignored, message.Quote(field.key))
		}
	}
	if !hasList {
		found.Add(record.At.Errorf("%s has no list: give one, or a record with \"preferences\"", message.Quote(a.Name)))
	}
	return ignored
}

// readList reads a list in which a nested list is a tie.
func readList(a *draft.ListedAgent, value Node, found *source.Problems) {
	if value.kind == dictionary {
		found.Add(value.At.Errorf("the choices of %s must be a list, not %s", message.Quote(a.Name), value.kind))
		return
	}
	if value.kind == scalar && value.text != "~" && !lexicon.IsBlank(value.text) {
		value.items = []Node{value}
	}
	for _, item := range value.items {
		tie := []Node{item}
		if item.kind == list {
			tie = item.items
		}
		for i, choice := range tie {
			if choice.kind == scalar {
				a.Choices = append(a.Choices, draft.ListedChoice{Name: choice.text, Line: choice.At.Line, Tied: i > 0})
			} else if choice.kind != null || item.kind == list {
				found.Add(choice.At.Errorf("the list of %s has %s where a name belongs", message.Quote(a.Name), choice.kind))
			}
		}
	}
}

// Capacities reads a dictionary from names to numbers.
func Capacities(section Node, found *source.Problems) (seats []draft.Capacity) {
	if section.kind != dictionary {
		found.Add(section.At.Errorf("capacities are a dictionary from names to numbers, not %s", section.kind))
		return nil
	}
	side, named := lexicon.SideOf(section.key)
	for _, item := range section.items {
		_, namesSide := lexicon.SideOf(item.key)
		switch {
		case item.kind == dictionary && (namesSide || lexicon.IsCapacityLabel(item.key)):
			seats = append(seats, Capacities(item, found)...)
		case item.kind >= list:
			found.Add(item.At.Errorf("the capacity of %s must be one number; lower quotas are not supported", message.Quote(item.key)))
		default:
			seats = append(seats, draft.Capacity{Name: item.key, At: item.At, Capacity: draft.CapacityOf(item.At, item.key, item.text, found), Left: named && side == market.Left})
		}
	}
	return seats
}
