package improve

import (
	"math/rand/v2"

	"github.com/robsat/robsat/market"
)

// schedule says how to spend the work on more pairs.
type schedule struct {
	hottest      float64 // in pairs
	admissions   float64 // the share of moves that aim at someone who is left out
	shares       []int64 // of the work, for each cooling
	startsAfresh bool    // with half as much work again, if a cooling gains nothing and only a few are left out
}

// Aimed moves place the last few people where nearly everyone fits, and are wasted where many cannot. So the two default
// heuristics take one of these each. The first gives answers early.
var (
	aimed = schedule{hottest: 0.18, admissions: 0.05, shares: []int64{1, 2, 4, 8, 16}, startsAfresh: true}
	broad = schedule{hottest: 0.3, shares: []int64{1, 1, 1}}
)

// split returns the work of each cooling.
func (s schedule) split(work int64) (works []int64) {
	var sum int64
	for _, share := range s.shares {
		sum += share
	}
	for _, share := range s.shares {
		works = append(works, work/sum*share)
	}
	return works
}

// grower anneals over cut-offs for more pairs. On the way it may take terms that cannot be met, at the price of one pair
// for each seat that is owed.
type grower struct {
	*cutoffs
	schedule
	enough int
	best   []int32 // the largest stable matching so far
	offer  Offer
}

func newGrower(w *Walker, enough int, how schedule, offer Offer) *grower {
	g := &grower{cutoffs: newCutoffs(w, true), schedule: how, enough: enough, best: w.Members(), offer: offer}
	g.Fill(enough)
	g.noteBest()
	return g
}

// grow spends some work on a matching with enough pairs, offers the larger ones that it finds on the way, and
// leaves the walker at the largest.
func grow(w *Walker, enough int, how schedule, work int64, offer Offer) error {
	if w.Size >= enough {
		return nil
	}
	g := newGrower(w, enough, how, offer)
	work = g.worthwhile(work)
	for _, share := range how.split(work) {
		before := w.Size
		if err := g.coolOnce(share); err != nil {
			return err
		}
		switch {
		case !g.lacksOnlyAFew():
		case how.admissions == 0:
			return nil // other moves than aimed ones seldom place those
		case w.Size == before && how.startsAfresh:
			how.startsAfresh = false
			if err := g.startAfresh(work / 2); err != nil {
				return err
			}
		}
	}
	return nil
}

// coolOnce offers what a cooling gains.
func (g *grower) coolOnce(work int64) error {
	const coldest = 0.04
	g.cool(work, g.hottest, coldest, g.step, g.hasEnough)
	if len(g.best) <= g.walker.Size {
		return nil
	}
	g.walker.Become(g.best)
	return g.offer(g.walker.Snapshot())
}

// startAfresh spends some work on short coolings that each start from scrambled cut-offs. The first cooling can settle on cut-offs
// that leave the last few no way in, and that longer ones seldom leave, as in WPI's data for 2017. On generated cohorts the longer
// ones do better than fresh starts, so these leave their work, their cut-offs and their random numbers alone.
func (g *grower) startAfresh(work int64) error {
	const (
		starts   = 16
		scalding = 10 // a temperature at which almost any move is taken
	)
	random := rand.New(rand.NewPCG(uint64(g.Work), 1))
	fresh := newGrower(NewWalker(g.walker.ctx, g.Lists, g.walker.Snapshot(), random), g.enough, g.schedule, g.offer)
	each := work / starts
	for range starts {
		fresh.cool(each/30, scalding, scalding, fresh.step, fresh.hasEnough)
		if err := fresh.coolOnce(each); err != nil {
			return err
		}
	}
	if len(fresh.best) > g.walker.Size {
		g.best = fresh.best
		g.walker.Become(g.best)
	}
	return nil
}

// Enlarge returns the matching with the best standing that some work finds, or the first that meets a goal.
func Enlarge(w *Walker, goal Goal, work int64) market.Matching {
	how := aimed
	how.startsAfresh = false // its coolings are too short to be stuck

	_ = advance(w, goal, how, work, ignore) // only an offer could fail it
	return w.Snapshot()
}

func ignore(market.Matching) error { return nil }

// advance works on the goals that come before b.
func advance(w *Walker, goal Goal, how schedule, work int64, offer Offer) error {
	if w.HasMinimums() {
		return formTeams(w, goal, how, work, offer)
	}
	return grow(w, goal.Pairs, how, work, offer)
}

// step gives up early on a move that adds more to what is owed than is tolerated, since pairs seldom make up for that. An
// aimed move may owe one seat more, for the person whom it lets in.
func (g *grower) step(tolerated int) bool {
	size, owed := g.Size, g.Owed
	move, mostOwed := g.move, owed+tolerated
	if g.walker.Random.Float64() < g.admissions {
		move, mostOwed = g.admitSomeone, mostOwed+1
	}
	if !move() || !g.Pay(mostOwed) {
		return false
	}
	if g.Disturbed() {
		g.Fill(g.enough)
	}
	g.noteBest()
	return g.Size-g.Owed >= size-owed-tolerated
}

func (g *grower) admitSomeone() bool {
	for range g.Lefts {
		g.Work++
		if l := g.walker.Random.Int32N(g.Lefts); g.Free(l) > 0 {
			return g.admit(l)
		}
	}
	return false
}

func (g *grower) noteBest() {
	if g.Owed == 0 && g.Size > len(g.best) {
		g.best = g.Members()
	}
}

// lacksOnlyAFew reports whether everyone may fit, and at most one in a hundred is left out.
func (g *grower) lacksOnlyAFew() bool {
	return g.enough >= int(g.Lefts) && 100*(g.enough-len(g.best)) <= g.enough
}

func (g *grower) hasEnough() bool { return len(g.best) >= g.enough }
