package formats

import "github.com/robsat/robsat/market"

// agreement says how well the two sides' lists fit each other, by which one reading of a file is chosen over another.
type agreement struct {
	pairs    int // that list each other
	slips    int // entries that are unknown or repeated
	oneSided int // entries that are not returned
	excused  int // more such entries, of agents who rank the whole other side and so expect no return
}

func (a agreement) faults() int { return a.slips + a.oneSided }

func (a agreement) isPerfect() bool { return a.faults()+a.excused == 0 }

// clearlyBeats reports whether a reading is right and a rival wrong, when they differ in whether the first number of
// each of some agents is a capacity. The wrong one spoils about an entry an agent. But where many entries are one-sided
// anyway, dropping any entry looks like a gain, so only slips count.
func (a agreement) clearlyBeats(rival agreement, agents int) bool {
	if a.faults() == 0 {
		// Where both fit, the other side ranks everyone. Capacities that fitted as choices on every line, without one
		// repeat, would be a rare chance.
		return rival.faults() > 0 || agents >= 4 && a.pairs >= rival.pairs+agents
	}
	lead := rival.slips - a.slips
	if a.oneSided < agents {
		lead += rival.oneSided - a.oneSided
	}
	return lead >= max(2, (3*agents+3)/4)
}

func (d *draft) agreement(found lookups) agreement {
	result := agreement{slips: max(found.unknown, found.count)}
	for side := market.Left; side <= market.Right; side++ {
		agents, others := d.sides[side], d.sides[side.Other()]
		listedBy := make([][]int32, len(agents))
		for x, other := range others {
			for _, a := range other.choices {
				listedBy[a] = append(listedBy[a], int32(x))
			}
		}
		returns, listed := make([]int, len(others)), make([]int, len(others)) // stamped with the agent + 1
		result.pairs = 0
		for a, agent := range agents {
			for _, x := range listedBy[a] {
				returns[x] = a + 1
			}
			distinct, returned := 0, 0
			for _, x := range agent.choices {
				if listed[x] != a+1 {
					if listed[x], distinct = a+1, distinct+1; returns[x] == a+1 {
						returned++
					}
				}
			}
			result.pairs, result.slips = result.pairs+returned, result.slips+len(agent.choices)-distinct
			if distinct == len(others) {
				result.excused += distinct - returned
			} else {
				result.oneSided += distinct - returned
			}
		}
	}
	return result
}
