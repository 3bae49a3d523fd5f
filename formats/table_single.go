package formats

import (
	"slices"

	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// bothSides reads a table like the one that WriteMarket writes: side, name, capacity, and the choices.
func (r *reader) bothSides(g grid) (*draft, error) {
	column := func(header []string, word string) int {
		return slices.IndexFunc(header, func(label string) bool { return words(label) == word })
	}
	start := slices.IndexFunc(g.rows, func(row []string) bool { return column(row, "side") >= 0 && column(row, "name") >= 0 })
	if start < 0 {
		return nil, g.at(0, 0).errorf("one table holds a whole market only with the columns side, name, capacity and then the choices; " +
			"for a table with one side, use --left and --right")
	}
	body, footers := g.from(start + 1).withoutFooters(func(cell string) bool { _, isSide := sideOf(cell); return isSide })
	r.warnings = append(r.warnings, footers...)
	header := g.rows[start]
	sideColumn, names, capacities := column(header, "side"), column(header, "name"), -1
	var choices []int
	for j := range body.width() {
		switch label := g.cell(start, j); {
		case j == sideColumn || j == names:
		case label == "" || roleOf(label) == choiceRole || roleOf(label) == noRole && numberInLabel(label) >= 0:
			choices = append(choices, j)
		case roleOf(label) == capacityRole:
			capacities = j
		case roleOf(label) == noRole:
			r.warnf(g.at(start, j), "ignored the column %s", message.Quote(label))
		}
	}
	choices = inLabelOrder(choices, header)
	var found problems
	var sides [2][]listedAgent
	refuseUnsupported(body, header, names, &found)
	for i := range body.rows {
		agent := listedAgent{name: body.cell(i, names), at: body.at(i, names), capacity: unstated}
		side, ok := sideOf(body.cell(i, sideColumn))
		if !ok {
			found.add(agent.at.errorf("the side is %s, not left or right", message.Quote(body.cell(i, sideColumn))))
		}
		if capacities >= 0 && !isBlank(body.cell(i, capacities)) {
			agent.capacity = capacityOf(agent.at, agent.name, body.cell(i, capacities), &found)
		}
		for _, j := range choices {
			if cell := body.cell(i, j); cell != "" {
				agent.choices = append(agent.choices, listedChoice{name: cell, line: agent.at.line})
			}
		}
		sides[side] = append(sides[side], agent)
	}
	if found.count > 0 {
		return nil, found.err()
	}
	for side := market.Left; side <= market.Right; side++ {
		dropBlanks(sides[side], sides[side.Other()])
	}
	d, lookups := resolve(sides)
	return d, lookups.err()
}
