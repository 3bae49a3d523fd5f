package table

import (
	"slices"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// bothSides reads a table like the one that WriteMarket writes: side, name, capacity, and the choices.
func bothSides(r *source.Reader, g Grid) (*draft.Draft, error) {
	column := func(header []string, word string) int {
		return slices.IndexFunc(header, func(label string) bool { return lexicon.Words(label) == word })
	}
	start := slices.IndexFunc(g.rows, func(row []string) bool { return column(row, "side") >= 0 && column(row, "name") >= 0 })
	if start < 0 {
		return nil, g.at(0, 0).Errorf("one table holds a whole market only with the columns side, name, capacity and then the choices; " +
			"for a table with one side, use --left and --right")
	}
	body, footers := g.from(start + 1).withoutFooters(func(cell string) bool { _, isSide := lexicon.SideOf(cell); return isSide })
	r.Warnings = append(r.Warnings, footers...)
	header := g.rows[start]
	sideColumn, names, capacities := column(header, "side"), column(header, "name"), -1
	var choices []int
	for j := range body.width() {
		switch label := g.cell(start, j); {
		case j == sideColumn || j == names:
		case label == "" || lexicon.RoleOf(label) == lexicon.ChoiceRole || lexicon.RoleOf(label) == lexicon.NoRole && lexicon.NumberInLabel(label) >= 0:
			choices = append(choices, j)
		case lexicon.RoleOf(label) == lexicon.CapacityRole:
			capacities = j
		case lexicon.RoleOf(label) == lexicon.NoRole:
			r.Warnf(g.at(start, j), "ignored the column %s", message.Quote(label))
		}
	}
	choices = inLabelOrder(choices, header)
	var found source.Problems
	var sides [2][]draft.ListedAgent
	refuseUnsupported(body, header, names, &found)
	for i := range body.rows {
		agent := draft.ListedAgent{Name: body.cell(i, names), At: body.at(i, names), Capacity: draft.Unstated}
		side, ok := lexicon.SideOf(body.cell(i, sideColumn))
		if !ok {
			found.Add(agent.At.Errorf("the side is %s, not left or right", message.Quote(body.cell(i, sideColumn))))
		}
		if capacities >= 0 && !lexicon.IsBlank(body.cell(i, capacities)) {
			agent.Capacity = draft.CapacityOf(agent.At, agent.Name, body.cell(i, capacities), &found)
		}
		for _, j := range choices {
			if cell := body.cell(i, j); cell != "" {
				agent.Choices = append(agent.Choices, draft.ListedChoice{Name: cell, Line: agent.At.Line})
			}
		}
		sides[side] = append(sides[side], agent)
	}
	if found.Count > 0 {
		return nil, found.Err()
	}
	for side := market.Left; side <= market.Right; side++ {
		dropBlanks(sides[side], sides[side.Other()])
		splitTies(sides[side], sides[side.Other()])
	}
	d, lookups := draft.Resolve(sides)
	return d, lookups.Err()
}

// splitTies replaces each entry such as (North South) by the names in it, unless it is itself a name.
func splitTies(agents, others []draft.ListedAgent) {
	names := make(map[string]bool, len(others))
	for _, other := range others {
		names[other.Name] = true
	}
	for a, agent := range agents {
		agents[a].Choices = nil
		for _, choice := range agent.Choices {
			tied, isTie := lexicon.SplitTie(choice.Name)
			if !isTie || names[choice.Name] {
				tied = []string{choice.Name}
			}
			for i, name := range tied {
				agents[a].Choices = append(agents[a].Choices, draft.ListedChoice{Name: name, Line: choice.Line, Tied: i > 0})
			}
		}
	}
}
