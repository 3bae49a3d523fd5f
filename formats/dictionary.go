package formats

import (
	"slices"
	"strings"

	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// dictionaryMarket reads dictionaries from names to lists, as Python's matching and algmatch libraries take them.
func (r *reader) dictionaryMarket(sources []*source) (*draft, error) {
	var parts []node
	for _, s := range sources {
		root, err := r.tree(s)
		if err != nil {
			return nil, err
		}
		parts = append(parts, root)
	}
	var seats []seatCount
	var found problems
	if len(parts) == 1 {
		var err error
		if parts, seats, err = r.sections(parts[0]); err != nil {
			return nil, err
		}
	}
	var sides [2][]listedAgent
	for side, part := range parts {
		sides[side] = r.agentsOf(part, &found)
	}
	if found.count > 0 {
		return nil, found.err()
	}
	d, lookups := resolve(sides)
	if lookups.count > 0 {
		return nil, lookups.err()
	}
	return d, d.seat(seats)
}

func (n node) isEmpty() bool {
	return n.kind == null || n.kind == scalar && isNothing(n.text) ||
		n.kind != scalar && !slices.ContainsFunc(n.items, func(item node) bool { return item.kind != scalar || !isNothing(item.text) })
}

// sections finds the two sides and the capacities in a file that holds a whole market.
func (r *reader) sections(root node) (sides []node, seats []seatCount, err error) {
	if root.kind != dictionary {
		return nil, nil, root.at.errorf("a market is a dictionary with one entry for each side, not %s", root.kind)
	}
	var found problems
	var ignored []string
	for _, section := range root.items {
		_, namesSide := sideOf(section.key)
		holdsLists := slices.ContainsFunc(section.items, func(item node) bool { return item.kind >= list })
		switch role := roleOf(section.key); {
		case role == couplesRole && !section.isEmpty():
			found.add(couples(section.at))
		case role == lowerQuotaRole && !section.isEmpty():
			found.add(section.at.errorf("%s gives lower quotas, and lower quotas are not supported", message.Quote(section.key)))
		case role == couplesRole || role == lowerQuotaRole:
		case role == capacityRole:
			seats = append(seats, seatsOfDictionary(section, &found)...)
		case section.kind == dictionary && (holdsLists || namesSide) || section.kind == list && holdsLists:
			sides = append(sides, section)
		case section.kind == dictionary && len(section.items) > 0 && !slices.ContainsFunc(section.items, func(n node) bool { return !isDigits(n.text) }):
			found.add(section.at.errorf("%s holds numbers: call it \"capacities\" if that is what they are, or remove it", message.Quote(section.key)))
		default:
			ignored = append(ignored, message.Quote(section.key))
		}
	}
	if len(ignored) > 0 {
		r.warnf(root.at, "ignored %s", strings.Join(ignored, ", "))
	}
	switch {
	case found.count > 0:
		return nil, nil, found.err()
	case len(sides) > 2:
		return nil, nil, sides[2].at.errorf("%s would be a third side; a market has two, and limits on lecturers or regions are not supported", message.Quote(sides[2].key))
	case len(sides) < 2:
		return nil, nil, root.at.errorf("a market needs two dictionaries of lists, as in {\"left\": {…}, \"right\": {…}}; " +
			"for a file with one side only, use --left and --right")
	case rightComesFirst(sides[0].key, sides[1].key):
		slices.Reverse(sides)
	}
	return sides, seats, nil
}

// agentsOf reads one side: names with their lists or records, or a list of records that have names.
func (r *reader) agentsOf(side node, found *problems) []listedAgent {
	if _, named := sideOf(firstKey(side)); named && len(side.items) == 1 && side.items[0].kind == dictionary &&
		!slices.ContainsFunc(side.items[0].items, func(field node) bool { return roleOf(field.key) != noRole }) {
		side = side.items[0] // {"residents": {…}} in a file of its own
	}
	if side.kind < list {
		found.add(side.at.errorf("a side is a dictionary from names to lists, not %s", side.kind))
	}
	var agents []listedAgent
	var ignored []string
	for _, item := range side.items {
		agent := listedAgent{name: item.key, at: item.at, capacity: unstated}
		switch {
		case item.kind == dictionary:
			ignored = append(ignored, agent.readRecord(item, found)...)
		case side.kind == list:
			found.add(item.at.errorf("this agent has no name: write the side as a dictionary from names to lists"))
		default:
			agent.readList(item, found)
		}
		agents = append(agents, agent)
	}
	if slices.Sort(ignored); len(ignored) > 0 {
		r.warnf(side.at, "ignored the fields %s", strings.Join(slices.Compact(ignored), ", "))
	}
	return agents
}

func firstKey(n node) string {
	if len(n.items) == 0 {
		return ""
	}
	return n.items[0].key
}

func (a *listedAgent) readRecord(record node, found *problems) (ignored []string) {
	hasList := false
	for _, field := range record.items {
		switch role := roleOf(field.key); {
		case role == couplesRole && !field.isEmpty():
			found.add(couples(field.at))
		case role == lowerQuotaRole && !field.isEmpty():
			found.add(lowerQuota(field.at, a.name, field.text))
		case role == couplesRole || role == lowerQuotaRole:
		case role == capacityRole:
			a.capacity = capacityOf(field.at, a.name, field.text, found)
		case role == choiceRole && !hasList:
			a.readList(field, found)
			hasList = true
		case role == choiceRole:
			found.add(field.at.errorf("%s has a second list, %s", message.Quote(a.name), message.Quote(field.key)))
		case a.name == "" && field.kind == scalar && nameWords.describes(field.key):
			a.name = field.text
		default:
			ignored = append(ignored, message.Quote(field.key))
		}
	}
	if !hasList {
		found.add(record.at.errorf("%s has no list: give one, or a record with \"preferences\"", message.Quote(a.name)))
	}
	return ignored
}

// readList reads a list in which a nested list is a tie.
func (a *listedAgent) readList(value node, found *problems) {
	if value.kind == dictionary {
		found.add(value.at.errorf("the choices of %s must be a list, not %s", message.Quote(a.name), value.kind))
		return
	}
	if value.kind == scalar && value.text != "~" && !isBlank(value.text) {
		value.items = []node{value}
	}
	for _, item := range value.items {
		tie := []node{item}
		if item.kind == list {
			tie = item.items
		}
		for i, choice := range tie {
			if choice.kind == scalar {
				a.choices = append(a.choices, listedChoice{choice.text, choice.at.line, i > 0})
			} else if choice.kind != null || item.kind == list {
				found.add(choice.at.errorf("the list of %s has %s where a name belongs", message.Quote(a.name), choice.kind))
			}
		}
	}
}

func seatsOfDictionary(section node, found *problems) (seats []seatCount) {
	if section.kind != dictionary {
		found.add(section.at.errorf("capacities are a dictionary from names to numbers, not %s", section.kind))
		return nil
	}
	side, named := sideOf(section.key)
	for _, item := range section.items {
		_, namesSide := sideOf(item.key)
		switch {
		case item.kind == dictionary && (namesSide || isCapacityLabel(item.key)):
			seats = append(seats, seatsOfDictionary(item, found)...)
		case item.kind >= list:
			found.add(item.at.errorf("the capacity of %s must be one number; lower quotas are not supported", message.Quote(item.key)))
		default:
			seats = append(seats, seatCount{item.key, item.at, capacityOf(item.at, item.key, item.text, found), named && side == market.Left})
		}
	}
	return seats
}
