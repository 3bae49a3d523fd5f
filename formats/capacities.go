package formats

import (
	"slices"

	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// seatCount is a capacity that is given apart from its agent's list.
type seatCount struct {
	name     string
	at       place
	capacity int
	left     bool // it is said to be a left agent's
}

func badCapacity(at place, name, text string) error {
	return at.errorf("the capacity of %s is %s, which is not a whole number from 0 up", message.Quote(name), message.Quote(text))
}

func capacityOf(at place, name, text string, found *problems) int {
	capacity, ok := wholeNumber(text)
	if !ok {
		found.add(badCapacity(at, name, text))
	}
	return capacity
}

func (r *reader) capacitiesFile(path string) ([]seatCount, error) {
	if path == "" {
		return nil, nil
	}
	g, root, err := r.tableOrTree(path)
	if err != nil {
		return nil, err
	}
	if g != nil {
		return seatsOfGrid(*g)
	}
	var found problems
	seats := seatsOfDictionary(root, &found)
	if len(seats) == 0 && found.count == 0 {
		return nil, root.at.errorf("there are no capacities here")
	}
	return seats, found.err()
}

func isCapacityLabel(label string) bool { return roleOf(label) == capacityRole }

func isWhole(text string) bool {
	_, ok := wholeNumber(text)
	return ok
}

// seatsOfGrid reads a column of names and one of capacities, or two such rows.
func seatsOfGrid(g grid) ([]seatCount, error) {
	for len(g.rows) > 1 && g.filled(0) == 1 {
		g = g.from(1) // a title
	}
	if len(g.rows) == 2 && g.width() > 1 && isWhole(g.cell(1, 1)) && roleOf(g.cell(0, g.width()-1)) == noRole &&
		(isWhole(g.cell(1, 0)) && !isWhole(g.cell(0, 1)) || g.width() > 2 && !isWhole(g.cell(0, 1)) || g.width() > 3 || roleOf(g.cell(1, 0)) == capacityRole) {
		g = g.transposed()
	}
	var header []string
	for len(g.rows) > 0 && !slices.ContainsFunc(g.rows[0][1:], isWhole) && (header == nil || slices.ContainsFunc(g.rows[0], isCapacityLabel)) {
		header, g = g.rows[0], g.from(1)
	}
	var found problems
	refuseUnsupported(g, header, 0, &found)
	column := slices.IndexFunc(header, isCapacityLabel)
	switch {
	case len(g.rows) == 0:
		return nil, place{g.file, 1}.errorf("there are no capacities here")
	case column < 0 && max(g.width(), len(header)) != 2:
		return nil, g.at(0, 0).errorf("capacities need two columns, name and number, or a column headed \"capacity\"; lower quotas are not supported")
	case column < 0:
		column = 1
	}
	names := slices.IndexFunc(header, func(label string) bool { return words(label) == "name" })
	if names < 0 {
		names = 1 - min(column, 1)
	}
	var seats []seatCount
	for i := range g.rows {
		name := g.cell(i, names)
		seats = append(seats, seatCount{name: name, at: g.at(i, column), capacity: capacityOf(g.at(i, column), name, g.cell(i, column), &found)})
	}
	return seats, found.err()
}

// seat gives the agents their capacities. A name means a right agent unless it can only mean a left one, and once one
// right agent has a capacity given in this way, all need one.
func (d *draft) seat(seats []seatCount) error {
	left, right := d.directory[market.Left], d.directory[market.Right]
	allLeft := !slices.ContainsFunc(seats, func(s seatCount) bool { return !left.has(s.name) }) &&
		slices.ContainsFunc(seats, func(s seatCount) bool { return !s.left && !right.has(s.name) })
	var found lookups
	var forRight *place
	for _, s := range seats {
		side := market.Right
		if !left.has(s.name) && !right.has(s.name) && words(s.name) == "total" {
			continue
		}
		if s.left || allLeft || !right.has(s.name) && left.has(s.name) && !isDigits(fold(s.name)) {
			side = market.Left
		} else if forRight == nil {
			forRight = &s.at
		}
		if a, ok := found.resolve(d.directory[side], s.name, s.at); ok {
			agent := &d.sides[side][a]
			if agent.capacity != unstated && agent.capacity != s.capacity {
				found.add(s.at.errorf("%s has both the capacities %d and %d", message.Quote(s.name), agent.capacity, s.capacity))
			}
			agent.capacity = s.capacity
		}
	}
	for _, agent := range d.sides[market.Right] {
		if forRight != nil && agent.capacity == unstated {
			found.add(forRight.errorf("these capacities leave out %s", message.Quote(agent.name)))
		}
	}
	return found.err()
}
