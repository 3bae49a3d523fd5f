package term

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/robsat/robsat/internal/allocation/handout"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

// Reason is why an agent does not have one of its choices.
type Reason struct {
	Choice int // on the other side
	// Text is a sentence that the agent can be sent. It names nobody but the choice, and gives nobody's grade.
	Text string
	// Detail adds for the coordinator the two places on the list, or the supervisor's name. It may be "".
	Detail string
	Blocks bool // there is no reason: the allocation is not stable
}

// Explain returns a reason for each choice that an agent ranked above what it has, best first.
func (a *Allocation) Explain(side market.Side, agent int) (reasons []Reason) {
	better := slices.Collect(a.placed().Better(side, agent))
	for i, other := range a.Given.Choices(side, agent) {
		// Where ties were broken, an equal choice can block too.
		blocks := len(a.blocking()) > 0 && a.blocking()[side.Pair(agent, int(other))]
		if len(better) > 0 && better[0] == i {
			better = better[1:]
		} else if !blocks {
			continue
		}
		reasons = append(reasons, a.reason(side, agent, i, blocks))
	}
	return reasons
}

func (a *Allocation) reason(side market.Side, agent, i int, blocks bool) Reason {
	placed := a.placed()
	other := int(a.Given.Choices(side, agent)[i])
	r := Reason{Choice: other, Blocks: blocks}
	pair := side.Pair(agent, other)
	name := a.Given.Name(side.Other(), other)
	obstacle, rank := placed.ObstacleAt(side, agent, i, blocks)
	switch {
	case obstacle == placement.None:
		r.Text = name + " would agree to this, so the allocation is not stable."
	case a.Withdrawn(side, agent):
		r.Text = name + " was no longer considered, after the withdrawal."
	case a.Withdrawn(side.Other(), other) && side == market.Left:
		r.Text = name + " was cancelled."
	case a.Withdrawn(side.Other(), other):
		r.Text = name + " has withdrawn."
	case a.Forbidden(pair):
		r.Text = name + " was ruled out by the coordinator."
	case a.isHeldByPins(side, agent):
		r.Text = name + " was not considered, since another place had been agreed beforehand."
	case obstacle == placement.NotListed && side == market.Left:
		r.Text = name + " did not accept this application."
	case obstacle == placement.NotListed:
		r.Text = name + " did not apply."
	case obstacle == placement.NoSeats:
		r.Text = name + " has no places."
	case a.isHeldByPins(side.Other(), other):
		r.Text = a.placesOf(side.Other(), other) + " had been agreed beforehand."
	case obstacle == placement.SupervisorFull:
		r.Text = name + " was not possible within the supervisor's limit."
		r.Detail = placed.SupervisorName(pair.Right) + " is full."
	default:
		r.Text = a.whoHas(side.Other(), other)
		r.Detail = fmt.Sprintf("That goes down to the %s on its list, and %s stands %s.",
			message.Ordinal(placed.Worst(side.Other(), other)), a.Given.Name(side, agent), message.Ordinal(rank))
	}
	return r
}

func (a *Allocation) pinsOf(side market.Side, agent int) (pins int) {
	for _, partner := range a.placed().Partners[side][agent] {
		if a.Pinned(side.Pair(agent, partner.Agent)) {
			pins++
		}
	}
	return pins
}

func (a *Allocation) isHeldByPins(side market.Side, agent int) bool {
	return a.pinsOf(side, agent) >= max(a.Given.Capacity(side, agent), 1)
}

// placesOf returns words such as "Algae's 3 places".
func (a *Allocation) placesOf(side market.Side, agent int) string {
	whose := a.Given.Name(side, agent) + "'"
	if !strings.HasSuffix(whose, "s'") {
		whose += "s"
	}
	if seats := a.Given.Capacity(side, agent); seats != 1 {
		return whose + " " + message.Counted(seats, "place")
	}
	return whose + " place"
}

// whoHas says to whom the seats of a full agent went.
func (a *Allocation) whoHas(side market.Side, agent int) string {
	if side == market.Left {
		return a.Given.Name(side, agent) + " has what they like at least as much."
	}
	who := message.Plural(handout.Nouns(a.Nouns)[market.Left])
	by := "whom it ranked as high or higher"
	if a.Given.Capacity(side, agent) == 1 {
		who = "someone"
	}
	if a.Input.Merit != "" {
		by = "with a higher or equal " + meritWord(a.Input.Merit)
	}
	if a.pinsOf(side, agent) > 0 {
		by += ", or had been agreed beforehand"
	}
	return fmt.Sprintf("%s went to %s %s.", a.placesOf(side, agent), who, by)
}

// meritWord returns a column's label as part of a sentence, unless it is too long or has figures in it.
func meritWord(label string) string {
	const mostWords = 3
	if len(strings.Fields(label)) > mostWords || strings.ContainsAny(label, "0123456789?:_") {
		label = ""
	}
	if label == message.Capitalised(strings.ToLower(label)) {
		label = strings.ToLower(label)
	}
	return cmp.Or(label, "score")
}
