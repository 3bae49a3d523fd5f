package words

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

// Obstacle is a kind of reason why an agent does not have one of its choices.
type Obstacle string

// The obstacles.
const (
	Nothing       Obstacle = "blocks"
	OwnWithdrawal Obstacle = "own-withdrawal"
	Withdrawal    Obstacle = "withdrawal"
	NotOpen       Obstacle = "not-open"
	Ban           Obstacle = "ban"
	OwnPin        Obstacle = "own-pin"
	NoSeats       Obstacle = "no-seats"
	Closed        Obstacle = "closed"
	Pins          Obstacle = "pins"
	NotListed     Obstacle = "not-listed"
	Limit         Obstacle = "limit"
	Full          Obstacle = "full"
)

// Reason is an obstacle with its facts.
type Reason struct {
	Obstacle
	Side          market.Side // of the agent
	Agent, Choice string
	Seats, Pinned int      // of the choice
	Supervisor    string   // of the project
	Minimum       int      // likewise
	OpenTo        []string // likewise
	Basis         Basis

	// Standing is that of a left agent at its choice.
	placement.Standing
	// Instead has what a right agent's choice has.
	Instead []string
	// IsConfidential says that the right side has lists or vetoes, of which a left agent must learn nothing.
	IsConfidential bool
}

// Reason returns a sentence that the agent can be sent, and what more the coordinator may know.
func (v Voice) Reason(r Reason) (text, detail string) {
	bySide := func(forLeft, forRight string) string { return r.Choice + [2]string{forLeft, forRight}[r.Side] }
	switch r.Obstacle {
	case Nothing:
		return r.Choice + " would agree to this, so the allocation is not stable.", ""
	case OwnWithdrawal:
		return r.Choice + " was no longer considered, after the withdrawal.", ""
	case Withdrawal:
		return bySide(" was no longer on offer.", " has withdrawn."), ""
	case NotOpen:
		return bySide(" is open only to ", " is not in ") + message.Listed(r.OpenTo, [2]string{"and", "or"}[r.Side]) + ".", ""
	case Closed:
		project := [2]string{r.Choice, r.Agent}[r.Side]
		return fmt.Sprintf("%s did not run, for want of at least %s.", project, message.Counted(r.Minimum, v.noun(market.Left))), ""
	case Ban:
		return r.Choice + " was ruled out by the coordinator.", ""
	case OwnPin:
		return r.Choice + " was not considered, since another place had been agreed beforehand.", ""
	case NoSeats:
		return bySide(" had no places.", " was to have no place."), ""
	case Pins:
		return bySide(" had no places besides those agreed beforehand.", " has a place that was agreed beforehand."), ""
	}
	if r.Side == market.Right {
		return r.ofAnApplicant()
	}
	text, detail = v.contest(r)
	if r.IsConfidential {
		return r.Choice + noOffer, strings.TrimSpace(text + " " + detail)
	}
	return text, detail
}

const noOffer = " could not offer a place."

func (r Reason) ofAnApplicant() (text, detail string) {
	switch r.Obstacle {
	case NotListed:
		return r.Choice + " did not apply.", ""
	case Limit:
		return r.Choice + " could not be taken within the supervisor's limit.", ""
	}
	return r.Choice + " has a place that they like at least as much.", "That is " + message.Listed(r.Instead, "and") + "."
}

// contest says why a choice that runs did not take an applicant.
func (v Voice) contest(r Reason) (text, detail string) {
	switch r.Obstacle {
	case NotListed:
		return fmt.Sprintf("%s did not list %s as acceptable.", r.Choice, r.Agent), ""
	case Limit:
		return r.Choice + " was not possible within the supervisor's limit.", r.Supervisor + " has reached that limit."
	}
	who, were := message.Plural(v.noun(market.Left)), "were"
	if r.Seats == 1 {
		who, were = "someone", "was"
	}
	switch b := r.Basis; {
	case b.Order == OwnLists:
		who += " who " + were + " ranked as high or higher"
	case b.Order == Alike && r.Seats == 1:
		who += " else"
	case b.Order == Alike:
		who = "other " + who
	case b.Merit != "":
		who += " with a higher or equal " + b.meritWord()
	default:
		who += " with a higher or equal priority"
	}
	if r.Pinned > 0 {
		who += ", or had been agreed beforehand"
	}
	return fmt.Sprintf("%s had %s, which went to %s.", r.Choice, message.Counted(r.Seats, "place"), who), r.standing()
}

func (r Reason) standing() string {
	among := fmt.Sprintf("Of the %d who applied,", r.Applicants)
	tie := "the search chose between equals"
	if r.Basis.Ties != "" {
		tie = "the tie was broken " + r.Basis.brokenTies()
	}
	place := message.Ordinal(r.Place)
	if r.Level > 0 {
		place = "joint " + place
	}
	switch {
	case r.Basis.Order == Alike:
		return fmt.Sprintf("%s none had priority, and %s.", among, tie)
	case r.Place == r.Last:
		return fmt.Sprintf("%s %s stands %s, level with the last who got in, and %s.", among, r.Agent, place, tie)
	}
	return fmt.Sprintf("%s %s stands %s, and the last who got in stands %s.", among, r.Agent, place, message.Ordinal(r.Last))
}

// InFull returns a reason for the coordinator, to whom a sentence that only keeps a secret says nothing.
func InFull(text, detail string) string {
	if strings.HasSuffix(text, noOffer) {
		return detail
	}
	return strings.TrimSpace(text + " " + detail)
}

// Why joins the sentences of some reasons, and says once what is said of several in a row.
func Why(sentences []string) (joined []string) {
	var names []string
	for _, sentence := range slices.Compact(slices.Clone(sentences)) {
		name, isNoOffer := strings.CutSuffix(sentence, noOffer)
		switch {
		case !isNoOffer:
			names = nil
			joined = append(joined, sentence)
		case names == nil:
			names = []string{name}
			joined = append(joined, sentence)
		default:
			names = append(names, name)
			joined[len(joined)-1] = message.Listed(names, "and") + noOffer
		}
	}
	return joined
}

// Standing says what an agent has. It takes the partners' names as one text, which may be empty.
func (v Voice) Standing(side market.Side, agent, partners string) string {
	return fmt.Sprintf("%s has %s.", agent, cmp.Or(partners, "no "+cmp.Or(v.Nouns[side.Other()], "partner")))
}

// Withdrawn stands in place of that.
func Withdrawn(agent string) string { return agent + " has withdrawn." }

// OrNoReason returns some reasons, or what stands in their place for someone with so many choices.
func OrNoReason(reasons []string, choices int) []string {
	switch {
	case len(reasons) > 0:
		return reasons
	case choices == 0:
		return lines{"No choices were given."}
	}
	return lines{"Nothing on the list is better."}
}

// Unread is the reason for a name that was dropped as unknown.
func (v Voice) Unread(name string) string {
	return fmt.Sprintf("%s was not recognised as one of the %s.", message.Quote(name), message.Plural(v.noun(market.Right)))
}

// PlaceLeft follows the reasons of someone who got none of their choices, and then a place.
func PlaceLeft(place string) string { return place + " had a place left." }
