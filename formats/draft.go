package formats

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"slices"

	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// draft is a market whose names are resolved, and whose ties and capacities are not yet final.
type draft struct {
	sides     [2][]draftAgent
	directory [2]*directory
	warnings  []string
}

type draftAgent struct {
	name     string
	at       place
	capacity int // or unstated
	choices  []int32
	ties     [][2]int // ranges of choices
}

const unstated = -1

// listedAgent is an agent as a file gives it.
type listedAgent struct {
	name     string
	at       place
	capacity int
	choices  []listedChoice
}

type listedChoice struct {
	name string
	line int
	tied bool // with the choice before
}

// index builds the directories, and reports the agents without a name or with another's.
func (d *draft) index(found *problems) {
	for side, agents := range d.sides {
		names := make([]string, len(agents))
		for a, agent := range agents {
			if names[a] = agent.name; agent.name == "" {
				found.add(agent.at.errorf("an agent has no name"))
			}
		}
		d.directory[side] = newDirectory(market.Side(side), names, func(first, again int) {
			if names[again] != "" {
				found.add(agents[again].at.errorf("%s is given twice: first on line %d", message.Quote(names[again]), agents[first].at.line))
			}
		})
	}
}

// resolve turns names into indices. An agent that is given twice in the same way, as by a form sent twice, counts once.
func resolve(sides [2][]listedAgent) (*draft, lookups) {
	d := &draft{}
	for side := range sides {
		seen := make(map[string]listedAgent, len(sides[side]))
		sides[side] = slices.DeleteFunc(slices.Clone(sides[side]), func(agent listedAgent) bool {
			first, again := seen[agent.name]
			seen[agent.name] = agent
			again = again && first.capacity == agent.capacity &&
				slices.EqualFunc(first.choices, agent.choices, func(a, b listedChoice) bool { return a.name == b.name && a.tied == b.tied })
			if again && len(d.warnings) == 0 {
				d.warnings = append(d.warnings, agent.at.sayf("%s is given twice with the same list; such repeats count once", message.Quote(agent.name)))
			}
			return again
		})
		for _, agent := range sides[side] {
			d.sides[side] = append(d.sides[side], draftAgent{name: agent.name, at: agent.at, capacity: agent.capacity})
		}
	}
	var found lookups
	d.index(&found.problems)
	for side, agents := range sides {
		for a, listed := range agents {
			for _, choice := range listed.choices {
				if partner, ok := found.resolve(d.directory[1-side], choice.name, place{listed.at.file, choice.line}); ok {
					d.sides[side][a].add(partner, choice.tied)
				}
			}
		}
	}
	d.warnings = append(d.warnings, found.warnings()...)
	return d, found
}

func (a *draftAgent) add(choice int32, tied bool) {
	a.choices = append(a.choices, choice)
	switch end, last := len(a.choices), len(a.ties)-1; {
	case !tied || end == 1:
	case last >= 0 && a.ties[last][1] == end-1:
		a.ties[last][1] = end
	default:
		a.ties = append(a.ties, [2]int{end - 2, end})
	}
}

// market builds the market, which takes the lists over.
func (d *draft) market() (*market.Market, error) {
	var sides [2][]market.Agent
	for side, agents := range d.sides {
		sides[side] = make([]market.Agent, len(agents))
		for a, agent := range agents {
			if agent.capacity == unstated {
				agent.capacity = 1
			}
			sides[side][a] = market.Agent{Name: agent.name, Capacity: agent.capacity, Choices: agent.choices}
		}
	}
	return market.New(sides[market.Left], sides[market.Right])
}

// checkLimits refuses a draft with too many agents or entries.
func (r *reader) checkLimits(d *draft) error {
	var entries int64
	for _, agents := range d.sides {
		if len(agents) > r.Limits.Agents {
			return r.tooManyAgents(agents[r.Limits.Agents].at, len(agents))
		}
		for _, agent := range agents {
			if entries += int64(len(agent.choices)); entries > r.Limits.Entries {
				return r.tooManyEntries(agent.at)
			}
		}
	}
	return nil
}

// finish builds the market, and says what that dropped.
func (r *reader) finish(d *draft) (*market.Market, error) {
	m, err := d.market()
	if err != nil {
		return nil, err
	}
	report := func(e market.Entries, format, one, many string) {
		if e.Count > 0 {
			r.warnf(d.sides[e.Side][e.Agent].at, format, message.Quote(m.Name(e.Side, e.Agent)), message.Quote(m.Name(e.Side.Other(), e.Choice)), message.CountedAs(e.Count, one, many))
		}
	}
	report(m.Repeated(), "%s lists %s more than once (%s once, where first listed)", "repeated choice counts", "repeated choices count")
	report(m.OneSided(), "%s lists %s, who does not list them back (%s dropped)", "one-sided entry was", "one-sided entries were")
	if !anyPair(m) {
		r.warnf(r.open[0].at(1), "nobody can be matched: no two agents with a seat list each other")
	}
	return m, nil
}

func (r *reader) tooManyAgents(at place, count any) error {
	return at.errorf("%v agents on a side are more than the limit of %d (limits.agents)", count, r.Limits.Agents)
}

func (r *reader) tooManyEntries(at place) error {
	return at.errorf("the lists have more entries than the limit of %d (limits.entries)", r.Limits.Entries)
}

func anyPair(m *market.Market) bool {
	for l := range m.Size(market.Left) {
		for i, r := range m.Choices(market.Left, l) {
			if m.RankAtChoice(l, i) != 0 && m.Capacity(market.Left, l) > 0 && m.Capacity(market.Right, int(r)) > 0 {
				return true
			}
		}
	}
	return false
}

func (r *reader) breakTies(d *draft, options Options) error {
	var refused problems
	var first place
	for side, agents := range d.sides {
		var tickets []uint64
		for _, agent := range agents {
			if len(agent.ties) == 0 {
				continue
			}
			if refused.count == 0 {
				first = agent.at
			}
			others, at := d.directory[1-side].names, agent.ties[0][0]
			refused.add(agent.at.errorf("%s ties %s with %s, and ties are refused (--ties error)",
				message.Quote(agent.name), message.Quote(others[agent.choices[at]]), message.Quote(others[agent.choices[at+1]])))
			if options.Ties != TiesLottery {
				continue
			}
			if tickets == nil {
				tickets = drawTickets(options.Seed, market.Side(1-side), others)
			}
			for _, tie := range agent.ties {
				slices.SortFunc(agent.choices[tie[0]:tie[1]], func(a, b int32) int { return cmp.Compare(tickets[a], tickets[b]) })
			}
		}
	}
	const relative = "the result and its proof are relative to that tie-breaking"
	switch lists := message.Counted(refused.count, "list"); {
	case refused.count == 0:
	case options.Ties == TiesError:
		return refused.err()
	case options.Ties == TiesLottery:
		r.warnf(first, "ties in %s were broken by a lottery with seed %d; %s", lists, options.Seed, relative)
	default:
		r.warnf(first, "ties in %s were broken as listed; %s", lists, relative)
	}
	return nil
}

// drawTickets goes by name, so that a lottery does not depend on the order of a file, its format, or the release.
func drawTickets(seed uint64, side market.Side, names []string) []uint64 {
	tickets := make([]uint64, len(names))
	for a, name := range names {
		sum := sha256.Sum256(append(binary.BigEndian.AppendUint64([]byte{byte(side)}, seed), name...))
		tickets[a] = binary.BigEndian.Uint64(sum[:])
	}
	return tickets
}
