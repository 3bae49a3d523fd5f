// Package ceiling proves that no stable matching has a given number of pairs, by splitting on how far down its list
// each right agent goes.
//
// Either a right agent is full above some rank, or all whom it ranks higher must get a choice that they like as much.
// Both cases rule pairs out, and a case is refuted once the pairs that remain hold no matching that is large enough.
// Clause learning is poor at that last step, which is why the backend does not settle large markets.
//
// A supervised project need not be the one that is full, unless its supervisor is known to go further down. So there are
// splits on how far down a supervisor goes, too. Nor need a project with a minimum be full, unless it is known to run: it may be
// closed. Going down to any rank means that it runs, and so a short team calls for a split at the top of its list.
//
// With the demand of [weak.Refill], the same search rules out b = 0.
package ceiling

import (
	"context"
	"slices"

	"github.com/robsat/robsat/internal/allocation/seating"
	"github.com/robsat/robsat/internal/allocation/weak"
)

type prover struct {
	*seating.Seating
	known   weak.Reduced
	present *weak.State // the seating's matching, when it is asked what blocks that
	ctx     context.Context
	size    int
	maxWork int64
	trail   []earlier
	reach   []int32 // by project or supervisor: it is known to admit everyone above this rank
	toShave []int32 // the projects and supervisors, with the one that last refuted a case in front
	found   []int32 // a stable matching that nothing rules out, once the search has come to one
	refilling
}

// earlier is what was known of an agent.
type earlier struct {
	agent, limit, reach, least, front int32
	full                              bool
	mayLack                           int
}

// Lower refutes one size after another, from the given one down, until it fails or the work is spent. It tells each,
// and is told whether to go on. If it has failed because of a stable matching, it returns that.
func Lower(ctx context.Context, reduced weak.Reduced, size int, work int64, refuted func(size int) bool) (found []int32) {
	p := newProver(ctx, reduced, size, work)
	for ; p.refute() && refuted(p.size); p.size-- {
		p.undo(0)
	}
	return p.found
}

func newProver(ctx context.Context, reduced weak.Reduced, size int, work int64) *prover {
	var toShave []int32
	for r := reduced.Lefts; r < reduced.Agents(); r++ {
		toShave = append(toShave, r)
	}
	return &prover{
		toShave:   toShave,
		Seating:   seating.New(reduced, false),
		known:     reduced,
		reach:     make([]int32, reduced.Agents()),
		present:   weak.NewState(reduced.Lists, nil),
		ctx:       ctx,
		size:      size,
		maxWork:   work,
		refilling: refilling{front: make([]int32, reduced.Agents())},
	}
}

func (p *prover) spent() bool { return p.Work > p.maxWork || p.ctx.Err() != nil }

// restrict lowers an agent's limit. A left agent then has to be placed.
func (p *prover) restrict(a, limit int32) {
	isNewlyPlaced := a < p.Lefts && !p.MustBeFull(a)
	if limit >= p.Limit[a] && !isNewlyPlaced {
		return
	}
	p.remember(a)
	p.SetTerms(a, min(limit, p.Limit[a]), p.MustBeFull(a) || p.fullWithin(a, limit))
	if isNewlyPlaced && p.Refill != nil {
		p.notePlaced(a)
	}
}

func (p *prover) remember(a int32) {
	p.trail = append(p.trail, earlier{a, p.Limit[a], p.reach[a], p.Least(a), p.front[a], p.MustBeFull(a), p.mayLack})
}

// fullWithin reports whether an agent that admits nobody beyond a limit must be full, since it runs and no supervisor is the cause.
func (p *prover) fullWithin(a, limit int32) bool {
	if p.mayClose(a) {
		return false
	}
	if p.Over(a) == weak.Nobody {
		return true
	}
	return 0 <= limit && int(limit) < len(p.Of(a)) && p.SupervisorsRank(p.Of(a)[limit].Pair) < p.reach[p.Over(a)]
}

func (p *prover) mayClose(a int32) bool { return p.known.MayClose[a] && p.Least(a) == 0 }

// run takes the case that a project is not closed.
func (p *prover) run(project int32) {
	if !p.mayClose(project) {
		return
	}
	p.remember(project)
	p.SetLeast(project, p.known.Least[project])
	if limit := p.Limit[project]; limit != weak.Open && p.fullWithin(project, limit) {
		p.SetLimit(project, limit)
	}
	if p.Refill != nil {
		p.serve(max(project, p.Over(project)), 0)
	}
}

// runIfWanted does that for a project that would be wanted if it were closed, where none may be.
func (p *prover) runIfWanted(project int32) {
	if !p.known.NoneWanted || !p.mayClose(project) || p.Over(project) != weak.Nobody {
		return
	}
	keen := int32(0)
	for _, e := range p.Of(project) {
		isAsGood := func(other weak.Entry) bool {
			return other.Rank <= e.Back && other.Pair != e.Pair && p.Allows(other.Pair)
		}
		if p.Capacity[e.Other] > 0 && !slices.ContainsFunc(p.Of(e.Other), isAsGood) {
			keen++
		}
	}
	p.Work += 4 * int64(len(p.Of(project)))
	if min(keen, p.Capacity[project]) >= p.known.Least[project] {
		p.run(project)
	}
}

// undo restores earlier limits. The matching keeps to those too, and is a good start for the next.
func (p *prover) undo(mark int) {
	for _, change := range slices.Backward(p.trail[mark:]) {
		p.SetTerms(change.agent, change.limit, change.full)
		p.reach[change.agent] = change.reach
		p.front[change.agent] = change.front
		p.mayLack = change.mayLack
		if change.least != p.Least(change.agent) {
			p.SetLeast(change.agent, change.least)
		}
	}
	p.trail = p.trail[:mark]
}

// fits reports whether some matching of the size fills every agent that has to be full.
func (p *prover) fits() bool {
	p.Keep()
	if !p.Pay(0) {
		return false
	}
	if p.Size < p.size {
		p.Fill(p.size)
	}
	return p.Size >= p.size
}

// refute leaves behind limits that hold of every stable matching of the size in the present case.
func (p *prover) refute() bool {
	for p.tighten() {
		if p.spent() {
			return false
		}
		if p.Refill != nil {
			if students := p.oneIsLeftOut(); students != nil {
				if !p.refuteLeavingOut(students) {
					return false
				}
				continue
			}
		}
		splits := p.splits()
		if len(splits) == 0 && !p.spent() {
			p.found = p.Members()
		}
		if len(splits) == 0 || !p.refuteReaching(splits) {
			return false
		}
	}
	return true
}

// tighten draws the conclusions that need no split, and reports whether enough pairs remain.
func (p *prover) tighten() bool {
	return p.shave() && (p.Refill == nil || p.probe() && p.fits())
}

// refuteReaching refutes, for each of some agents in turn, the case that it reaches a rank.
func (p *prover) refuteReaching(splits []weak.Entry) bool {
	for _, e := range splits {
		mark := len(p.trail)
		p.reachDown(e.Other, e.Back)
		refuted := !p.spent() && p.refute()
		p.undo(mark)
		if !refuted {
			return false
		}
		p.restrict(e.Other, e.Back-1)
	}
	return true
}

// reachDown takes the case that a right agent or a supervisor admits everyone above a rank, as it does with a partner of
// that rank. Nothing is concluded about left agents with several seats.
func (p *prover) reachDown(r, rank int32) {
	if p.IsSupervisor(r) {
		p.supervisorReaches(r, rank)
		return
	}
	p.run(r)
	if v := p.Over(r); p.HasList(v) && rank > 0 {
		p.supervisorReaches(v, p.SupervisorsRank(p.Of(r)[rank-1].Pair)+1)
	}
	from := p.reach[r]
	if rank <= from {
		return
	}
	p.remember(r)
	p.reach[r] = rank
	p.Work += int64(rank - from)
	for _, e := range p.Of(r)[from:] {
		if e.Rank >= rank {
			break
		}
		if p.Capacity[e.Other] == 1 {
			p.restrict(e.Other, e.Back)
		}
	}
}

func (p *prover) supervisorReaches(v, rank int32) {
	if rank <= p.reach[v] {
		return
	}
	p.remember(v)
	p.reach[v] = rank
	for _, project := range p.Projects(v) {
		if !p.MustBeFull(project) && p.fullWithin(project, p.Limit[project]) {
			p.remember(project)
			p.SetLimit(project, p.Limit[project])
		}
	}
}
