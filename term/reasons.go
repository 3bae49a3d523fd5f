package term

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
)

// Reason is why an agent does not have one of its choices.
type Reason struct {
	Choice int // on the other side
	// Text is a sentence that the agent can be sent. It names nobody but the choice, and tells nothing of anyone's grade, list or veto.
	Text string
	// Detail adds what only the coordinator may know. It may be "".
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
		if facts, matters := a.reason(side, agent, i, blocks); matters {
			text, detail := a.voice().Reason(facts)
			reasons = append(reasons, Reason{int(other), text, detail, blocks})
		}
	}
	return reasons
}

// Why returns all that a left agent is told of the choices that it did not get, as sentences. With details, it is for the coordinator.
func (a *Allocation) Why(left int, withDetails bool) []string {
	var sentences []string
	unread := a.Input.Unread(left)
	numbers := slices.Sorted(maps.Keys(unread))
	unreadBefore := func(choice int) {
		for ; len(numbers) > 0 && numbers[0] < choice; numbers = numbers[1:] {
			sentences = append(sentences, a.voice().Unread(unread[numbers[0]]))
		}
	}
	for _, r := range a.Explain(market.Left, left) {
		choice := a.Choice(market.Pair{Left: left, Right: r.Choice})
		unreadBefore(choice)
		if withDetails {
			sentences = append(sentences, words.InFull(r.Text, r.Detail))
		} else if choice > 0 {
			sentences = append(sentences, r.Text)
		}
	}
	last := math.MaxInt
	if own := a.placed().Partners[market.Left][left]; len(own) > 0 && a.placed().Free(market.Left, left) == 0 {
		last = cmp.Or(a.placed().Choice(left, own[len(own)-1].Rank), last)
	}
	unreadBefore(last)
	return words.Why(sentences)
}

func (t *Term) voice() words.Voice { return words.Voice{Nouns: t.Nouns} }

func (t *Term) basis() words.Basis {
	return words.BasisOf(t.Input, t.Settings.Options, len(t.Decisions))
}

// reason does not matter if it is about someone who never applied, and is on a project's list only for its supervisor's sake.
func (a *Allocation) reason(side market.Side, agent, i int, blocks bool) (_ words.Reason, matters bool) {
	placed := a.placed()
	others := side.Other()
	other := int(a.Given.Choices(side, agent)[i])
	project := side.Pair(agent, other).Right
	byLists, rank := placed.ObstacleAt(side, agent, i, blocks)
	r := words.Reason{
		Obstacle: a.obstacle(side, agent, other, byLists), Side: side, Agent: a.Given.Name(side, agent), Choice: a.Given.Name(others, other),
		Seats: a.Given.Capacity(others, other), Pinned: a.pinsOf(others, other), Basis: a.basis(), IsConfidential: a.isConfidential(),
		Supervisor: placed.SupervisorName(project), Minimum: a.Market.Minimum(project), OpenTo: a.Input.OpenTo(project),
	}
	if side == market.Left {
		r.Standing = a.applicants().Standing(project, rank, placed.Worst(others, other))
		return r, true
	}
	for _, partner := range placed.Partners[others][other] {
		r.Instead = append(r.Instead, a.Given.Name(side, partner.Agent))
	}
	v, supervised := a.Given.SupervisorOf(project)
	return r, rank > 0 || !supervised || !a.Given.Supervisors()[v].HasList
}

// obstacle puts first what holds whatever the other's list says, so that a sentence gives that list away only where it has to.
func (a *Allocation) obstacle(side market.Side, agent, other int, byLists placement.Obstacle) words.Obstacle {
	pair := side.Pair(agent, other)
	_, isClosed := slices.BinarySearch(a.Teams().Closed, pair.Right)
	switch {
	case byLists == placement.None:
		return words.Nothing
	case a.Withdrawn(side, agent):
		return words.OwnWithdrawal
	case a.Withdrawn(side.Other(), other):
		return words.Withdrawal
	case a.isIneligible(pair):
		return words.NotOpen
	case a.Forbidden(pair):
		return words.Ban
	case a.isHeldByPins(side, agent):
		return words.OwnPin
	case a.Given.Capacity(side.Other(), other) == 0:
		return words.NoSeats
	case isClosed:
		return words.Closed
	case a.isHeldByPins(side.Other(), other):
		return words.Pins
	case byLists == placement.NotListed || !a.isAcceptable(pair):
		return words.NotListed
	case byLists == placement.SupervisorFull:
		return words.Limit
	}
	return words.Full
}

// hasSecrets reports whether the right side has lists of its own, or has refused anyone.
func (t *Term) hasSecrets() bool {
	return !t.Input.RightHasNoLists || slices.ContainsFunc(t.Input.Vetoes, func(p market.Pair) bool {
		return slices.Contains(t.Given.Choices(market.Left, p.Left), int32(p.Right))
	})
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
