package ceiling

import (
	"math"
	"slices"

	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/market"
)

// splits returns the cases to take in turn, each as an agent and the rank that it reaches. There are none if the present
// matching is stable. Where everyone has to be placed, one person's choices are the shortest way to a contradiction.
func (p *prover) splits() []weak.Entry {
	if p.size >= int(p.Lefts) {
		if splits := p.splitsForHardest(); len(splits) > 0 {
			return splits
		}
	}
	return p.splitForBlocking()
}

// splitForBlocking tries halving each agent's blocking pairs, and takes the split that leaves both cases the least to spare.
func (p *prover) splitForBlocking() (splits []weak.Entry) {
	p.present.Become(p.Members())
	p.present.Keep()
	p.Work += 2 * int64(len(p.Pairs))
	least := math.MaxInt
	for r := p.Lefts; r < p.Agents() && !p.spent(); r++ {
		var blocking []weak.Entry
		for _, e := range p.Of(r) {
			if p.present.Blocks(e.Pair) && p.Capacity[e.Other] == 1 && p.splitsAt(r, e) {
				blocking = append(blocking, e)
			}
		}
		rank := int32(0)
		if len(blocking) > 0 {
			rank = blocking[len(blocking)/2].Rank + 1
		} else if !p.isUndecided(r) {
			continue
		}
		if ease := p.easeOf(r, rank); ease < least {
			least = ease
			splits = []weak.Entry{{Other: r, Back: rank}}
		}
	}
	return splits
}

// isUndecided reports whether a project is short, wanted or in a blocking pair when it may not be, and could still be told to run or
// to close. Until it is told to run, its limit does not make it full.
func (p *prover) isUndecided(r int32) bool {
	if !p.mayClose(r) || p.Limit[r] < 0 {
		return false
	}
	blocks := func(e weak.Entry) bool { return p.present.Blocks(e.Pair) }
	return p.present.Short(r) || p.known.NoneWanted && p.present.Wanted(r) || slices.ContainsFunc(p.Of(r), blocks)
}

// easeOf is the product of what the two cases of a split leave to spare. Among equals, the one that rules more out is less.
func (p *prover) easeOf(r, rank int32) int {
	mark := len(p.trail)
	p.Work += 2 * int64(len(p.Of(r)))
	p.reachDown(r, rank)
	restricted := len(p.trail) - mark
	ifReaching := p.spare()
	p.undo(mark)
	p.restrict(r, rank-1)
	otherwise := p.spare()
	p.undo(mark)
	barred := 0
	for _, e := range p.Of(r) {
		if e.Rank >= rank && p.Allows(e.Pair) {
			barred++
		}
	}
	const each, tieBreaks = 100, 100
	return tieBreaks*(each*ifReaching+1)*(each*otherwise+1) - restricted*barred
}

// spare returns how many pairs would have to be lost for the present case to be refuted.
func (p *prover) spare() int {
	p.Keep()
	if !p.Pay(0) {
		return 0
	}
	p.Fill(math.MaxInt)
	return max(p.Size-p.size+1, 0)
}

// splitsAt reports whether a split on an agent would tell something new about an entry of its list. A supervisor's turn comes
// after its project's.
func (p *prover) splitsAt(r int32, e weak.Entry) bool {
	if e.Rank >= p.Limit[r] {
		return false
	}
	if !p.IsSupervisor(r) {
		return true
	}
	project := p.Pairs[e.Pair].Agent[market.Right]
	return e.Rank >= p.reach[r] && p.Entry(market.Right, e.Pair).Rank >= p.Limit[project]
}

// splitsForHardest returns the choices of a left agent that has few, each of which would restrict many others. The mildest
// comes first, since what is refuted narrows the cases after it.
func (p *prover) splitsForHardest() []weak.Entry {
	restricts := p.restrictedByPair()
	hardest, most := int32(-1), 0.0
	for l := range p.Lefts {
		fewest, choices := int32(weak.Open), 0.0
		for _, e := range p.Of(l) {
			if p.Allows(e.Pair) {
				fewest = min(fewest, restricts[e.Pair])
				choices++
			}
		}
		if hardness := float64(fewest) / choices; choices > 0 && hardness > most {
			hardest, most = l, hardness
		}
	}
	if hardest < 0 {
		return nil
	}
	choices := slices.DeleteFunc(slices.Clone(p.Of(hardest)), func(e weak.Entry) bool { return !p.Allows(e.Pair) })
	slices.SortStableFunc(choices, func(a, b weak.Entry) int { return int(restricts[a.Pair] - restricts[b.Pair]) })
	return choices
}

// restrictedByPair counts the left agents who would lose a choice if a right agent went down as far as each pair.
func (p *prover) restrictedByPair() []int32 {
	p.Work += 4 * int64(len(p.Pairs))
	worst := make([]int32, p.Lefts)
	for l := range p.Lefts {
		if last := p.lastAllowed(l); last >= 0 && p.Capacity[l] == 1 {
			worst[l] = p.Of(l)[last].Rank
		}
	}
	restricts := make([]int32, len(p.Pairs))
	for r := p.Lefts; r < p.FirstSupervisor; r++ {
		above, seen := int32(0), int32(0)
		for i, e := range p.Of(r) {
			if e.Rank == int32(i) {
				above = seen
			}
			restricts[e.Pair] = above
			if worst[e.Other] > e.Back {
				seen++
			}
		}
	}
	return restricts
}
