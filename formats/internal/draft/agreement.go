package draft

import (
	"github.com/robsat/robsat/market"
)

// Agreement says how well the two sides' lists fit each other, by which one reading of a file is chosen over another.
type Agreement struct {
	Pairs    int // that list each other
	Slips    int // entries that are unknown or repeated
	oneSided int // entries that are not returned
	// Unreturned counts, by side, all the entries that are not returned.
	Unreturned [2]int
	excused    int // more such entries, of agents who rank the whole other side and so expect no return
}

// Faults counts the entries that speak against a reading.
func (a Agreement) Faults() int { return a.Slips + a.oneSided }

// IsPerfect reports whether every entry is returned.
func (a Agreement) IsPerfect() bool { return a.Faults()+a.excused == 0 }

// ClearlyBeats reports whether a reading is right and a rival wrong, when they differ in whether the first number of
// each of some agents is a capacity. The wrong one spoils about an entry an agent. But where many entries are one-sided
// anyway, dropping any entry looks like a gain, so only slips count.
func (a Agreement) ClearlyBeats(rival Agreement, agents int) bool {
	if a.Faults() == 0 {
		// Where both fit, the other side ranks everyone. Capacities that fitted as choices on every line, without one
		// repeat, would be a rare chance.
		return rival.Faults() > 0 || agents >= 4 && a.Pairs >= rival.Pairs+agents
	}
	lead := rival.Slips - a.Slips
	if a.oneSided < agents {
		lead += rival.oneSided - a.oneSided
	}
	return lead >= max(2, (3*agents+3)/4)
}

// Agreement measures the draft, given what resolving its names found.
func (d *Draft) Agreement(found Lookups) Agreement {
	result := Agreement{Slips: max(found.Unknown, found.Count)}
	for side := market.Left; side <= market.Right; side++ {
		agents := d.Sides[side]
		others := d.Sides[side.Other()]
		listedBy := make([][]int32, len(agents))
		for x, other := range others {
			for _, a := range other.Choices {
				listedBy[a] = append(listedBy[a], int32(x))
			}
		}
		returns, listed := make([]int, len(others)), make([]int, len(others)) // stamped with the agent + 1
		result.Pairs = 0
		for a, agent := range agents {
			for _, x := range listedBy[a] {
				returns[x] = a + 1
			}
			distinct, returned := 0, 0
			for _, x := range agent.Choices {
				if listed[x] != a+1 {
					listed[x] = a + 1
					distinct++
					if returns[x] == a+1 {
						returned++
					}
				}
			}
			result.Pairs += returned
			result.Slips += len(agent.Choices) - distinct
			result.Unreturned[side] += distinct - returned
			if distinct == len(others) {
				result.excused += distinct - returned
			} else {
				result.oneSided += distinct - returned
			}
		}
	}
	return result
}
