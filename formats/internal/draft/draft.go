// Package draft is what every reader yields: names turned into indices, with ties and capacities, ready to become a market.
package draft

import (
	"slices"

	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// Draft is a market whose names are resolved, and whose ties and capacities are not yet final.
type Draft struct {
	Sides     [2][]Agent
	Directory [2]*Directory
	Warnings  []string
}

// Agent is an agent whose choices are indices.
type Agent struct {
	Name     string
	At       source.Place
	Capacity int // or unstated
	Choices  []int32
	Ties     [][2]int // ranges of choices
}

// Unstated is the capacity of an agent whose file gives none.
const Unstated = -1

// ListedAgent is an agent as a file gives it.
type ListedAgent struct {
	Name     string
	At       source.Place
	Capacity int
	Choices  []ListedChoice
}

// ListedChoice is an entry as a file gives it.
type ListedChoice struct {
	Name string
	Line int
	Tied bool // with the choice before
}

// Index builds the directories, and reports the agents without a name or with another's.
func (d *Draft) Index(found *source.Problems) {
	for side, agents := range d.Sides {
		names := make([]string, len(agents))
		for a, agent := range agents {
			if names[a] = agent.Name; agent.Name == "" {
				found.Add(agent.At.Errorf("an agent has no name"))
			}
		}
		d.Directory[side] = NewDirectory(market.Side(side), names, func(first, again int) {
			if names[again] != "" {
				found.Add(agents[again].At.Errorf("%s is given twice: first on line %d", message.Quote(names[again]), agents[first].At.Line))
			}
		})
	}
}

// Resolve turns names into indices. An agent that is given twice in the same way, as by a form sent twice, counts once.
func Resolve(sides [2][]ListedAgent) (*Draft, Lookups) {
	d := &Draft{}
	for side := range sides {
		seen := make(map[string]ListedAgent, len(sides[side]))
		sides[side] = slices.DeleteFunc(slices.Clone(sides[side]), func(agent ListedAgent) bool {
			first, again := seen[agent.Name]
			seen[agent.Name] = agent
			again = again && first.Capacity == agent.Capacity &&
				slices.EqualFunc(first.Choices, agent.Choices, func(a, b ListedChoice) bool { return a.Name == b.Name && a.Tied == b.Tied })
			if again && len(d.Warnings) == 0 {
				d.Warnings = append(d.Warnings, agent.At.Sayf("%s is given twice with the same list; such repeats count once", message.Quote(agent.Name)))
			}
			return again
		})
		for _, agent := range sides[side] {
			d.Sides[side] = append(d.Sides[side], Agent{Name: agent.Name, At: agent.At, Capacity: agent.Capacity})
		}
	}
	var found Lookups
	d.Index(&found.Problems)
	for side, agents := range sides {
		for a, listed := range agents {
			for _, choice := range listed.Choices {
				if partner, ok := found.Resolve(d.Directory[1-side], choice.Name, source.Place{File: listed.At.File, Line: choice.Line}); ok {
					d.Sides[side][a].add(partner, choice.Tied)
				}
			}
		}
	}
	d.Warnings = append(d.Warnings, found.Warnings()...)
	return d, found
}

func (a *Agent) add(choice int32, tied bool) {
	a.Choices = append(a.Choices, choice)
	switch end, last := len(a.Choices), len(a.Ties)-1; {
	case !tied || end == 1:
	case last >= 0 && a.Ties[last][1] == end-1:
		a.Ties[last][1] = end
	default:
		a.Ties = append(a.Ties, [2]int{end - 2, end})
	}
}

// ListedPair is a pair as a file gives it.
type ListedPair struct {
	Names [2]string
	At    source.Place
}
