package improve

import "github.com/robsat/robsat/internal/events/weak"

// The settings of grow. Results change little with any of them.
const (
	growHeat      = 0.15 // in pairs
	growExchanges = 0.05
	augmentShare  = 0.3 // of the work

	movesPerAgent = 3   // between two campaigns
	helped        = 4   // unplaced agents in a campaign
	ownBonus      = 0.3 // for placing one of them
	rivalBonus    = 0.1 // for contenting someone who is in its way
	fading        = 0.9 // of the bonuses, at each campaign
)

// grower anneals for more pairs.
//
// The count of pairs alone is a wide plateau: a low-ranked agent gets in only once several above it are content
// elsewhere. So from time to time a few unplaced agents are picked, and the pairs that would clear their way earn a bonus.
type grower struct {
	*Walker
	best []int32 // the largest matching so far

	bonus       []float64 // by pair
	moves       int
	augmentWork int64
	began       int64
}

// newGrower starts from the walker's matching.
func newGrower(w *Walker) *grower {
	return &grower{Walker: w, best: w.Members(), bonus: make([]float64, len(w.Pairs)), began: w.Work}
}

// grow goes on until the best matching has enough pairs, or the work is spent.
func (g *grower) grow(enough int, work int64) {
	for g.allow(work); len(g.best) < enough && g.next(); {
		if before := g.Work; float64(g.augmentWork) <= augmentShare*float64(g.Work-g.began) {
			if !g.augment(nil) {
				g.augmentWork += g.Work - before
			}
		} else {
			g.anneal()
		}
		if g.Size > len(g.best) {
			g.best = g.Members()
		}
	}
}

func (g *grower) anneal() {
	if g.moves++; g.moves%(movesPerAgent*int(g.Lefts)) == 0 {
		g.campaign()
	}
	g.Step(g.Random.Int32N(g.Lefts), growExchanges)
	loss := 0.0
	g.changed = g.Changed(g.changed[:0], 0)
	for _, pair := range g.changed {
		if g.In[pair] {
			loss -= 1 + g.bonus[pair]
		} else {
			loss += 1 + g.bonus[pair]
		}
	}
	if loss > 0 && loss > g.tolerance(growHeat) {
		g.Undo(0)
	}
}

func (g *grower) campaign() {
	for pair := range g.bonus {
		g.bonus[pair] *= fading
	}
	g.Work += int64(len(g.bonus))
	var unplaced []int32
	for l := range g.Lefts {
		if g.Free(l) > 0 && len(g.Held(l)) < len(g.Of(l)) {
			unplaced = append(unplaced, l)
		}
	}
	g.Random.Shuffle(len(unplaced), func(i, j int) { unplaced[i], unplaced[j] = unplaced[j], unplaced[i] })
	for _, l := range unplaced[:min(len(unplaced), max(helped, len(unplaced)/16))] {
		g.help(l)
	}
}

// help rewards an agent's pairs, and those that would content the rivals at the choice where it has the fewest.
func (g *grower) help(l int32) {
	var fewest []weak.Entry
	for i, at := range g.Random.Perm(len(g.Of(l))) {
		choice := g.Of(l)[at]
		g.bonus[choice.Pair] += ownBonus
		var rivals []weak.Entry
		for _, e := range g.Of(choice.Other)[:choice.Back] {
			if g.Keen(e) {
				rivals = append(rivals, e)
			}
		}
		if g.Work += int64(choice.Back); i == 0 || len(rivals) < len(fewest) {
			fewest = rivals
		}
	}
	for _, rival := range fewest {
		for _, e := range g.Of(rival.Other) {
			if e.Rank <= rival.Back {
				g.bonus[e.Pair] += rivalBonus
			}
		}
	}
}
