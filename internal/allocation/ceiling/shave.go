package ceiling

import "sort"

// shave cuts each right list off where going further down would not leave enough pairs. It reports whether enough remain.
// Neighbouring cases tend to fail for one reason, so the list that ends a case is the first to be tried in the next.
func (p *prover) shave() bool {
	if !p.fits() {
		return false
	}
	for i, r := range p.toShave {
		if !p.spent() && !p.shaveList(r) {
			copy(p.toShave[1:], p.toShave[:i])
			p.toShave[0] = r
			return false
		}
	}
	return true
}

func (p *prover) shaveList(r int32) bool {
	p.runIfWanted(r)
	if !p.fits() {
		return false
	}
	if rank, found := p.firstOutOfReach(r); found {
		p.restrict(r, rank-1)
	}
	return p.fits()
}

// firstOutOfReach returns the best rank to which an agent cannot go down.
func (p *prover) firstOutOfReach(r int32) (rank int32, found bool) {
	defer p.undo(len(p.trail))
	list := p.Of(r)[:p.lastAllowed(r)+1]
	// A reach that fits is not taken back, since the search only goes further down from there.
	tooFar := func(i int) bool {
		mark := len(p.trail)
		p.reachDown(r, list[i].Rank)
		if p.fits() {
			return false
		}
		p.undo(mark)
		return true
	}
	if len(list) == 0 || !tooFar(len(list)-1) {
		return 0, false
	}
	return list[sort.Search(len(list)-1, tooFar)].Rank, true
}

func (p *prover) lastAllowed(a int32) int {
	list := p.Of(a)
	last := len(list) - 1
	for last >= 0 && !p.Allows(list[last].Pair) {
		last--
	}
	return last
}
