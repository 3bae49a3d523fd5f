package robsat

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/robsat/robsat/backends"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins"
)

// Model names a formulation of the problem.
type Model string

// The models.
const (
	CompactModel Model = "compact" // the default
	PaperModel   Model = "paper"   // the published one, literally
)

// Preference chooses among the matchings with the least b. Ranks count from 1.
type Preference string

// The preferences.
const (
	Egalitarian Preference = "egalitarian" // the least sum of both sides' ranks
	LeftBest    Preference = "left"        // the least sum of the left side's ranks
	RightBest   Preference = "right"       // the least sum of the right side's ranks
	LeastRegret Preference = "regret"      // the least worst rank
	SexEqual    Preference = "sex-equal"   // the least gap between the two sides' sums
)

// Options steer Solve. The zero value asks for a proved optimum, without heuristics. A time limit is the context's.
type Options struct {
	// Against is the event that b is measured by. "" means a break on strict lists, and a strike where there are ties.
	Against market.Event
	// MinPairs, unless nil, asks for at least so many pairs in place of the most. Stable matchings differ in size only
	// where there are ties.
	MinPairs *int
	// Prefer is a further goal, or "" for none.
	Prefer Preference
	// Breakups is how many pairs break at once: the a of an (a,b)-supermatch. 0 means 1. Above 1 there can be no
	// Heuristics and no PaperModel.
	Breakups int

	// Heuristics run beside the exact search and hand it upper bounds. They cannot change an optimal b. With ties
	// or another event than a break, only a [plugins.EventHeuristic] takes part, and the search waits for it.
	Heuristics []plugins.Heuristic
	// HeuristicDelay spares starting them for a market that is settled sooner.
	HeuristicDelay time.Duration
	// BusyDelay takes its place, if it is longer, where splitting leaves no core idle.
	BusyDelay time.Duration
	// HeuristicOnly leaves out the exact search.
	HeuristicOnly bool
	// Seed is passed to the heuristics. With ties it also draws the lots that put the agents in order, so that the
	// answer depends on their names and lists, and not on the order in which they were given.
	Seed uint64
	// IgnoreOrder draws those lots on strict lists too, where they choose among matchings that are equally good.
	IgnoreOrder bool

	// Rounds is how many rounds a search with ties or another event than a break takes if it has no deadline. 0 means 1. Each
	// has new seeds and more work, and more rounds pass through all that fewer did.
	Rounds int

	// Backend decides each bound that the cheap rules of presolve do not. If it is nil, presolve goes on to add up rows
	// and split, and gophersat decides what that leaves open.
	Backend backends.Backend
	// Model is "" or CompactModel, or PaperModel.
	Model Model
	// NoPresolve gives the backend the whole model at every bound.
	NoPresolve bool
	// MaxLiterals limits the size of a model. 0 means encode.DefaultMaxLiterals.
	MaxLiterals int
	// Threads is how many bounds presolve works on at once. 0 means 2, or 1 on one core.
	Threads int

	// Progress, unless nil, hears of each new phase and bound. Calls come one at a time and must return quickly.
	Progress func(Event)
	// Found, unless nil, is given each better matching of a search with ties or another event than a break, just before
	// Progress hears of it.
	Found func(market.Matching)
}

// ErrOptions is in the chain of every error about Options.
var ErrOptions = errors.New("bad options")

type optionsError struct{ error }

func (optionsError) Is(target error) bool { return target == ErrOptions }

// Validate returns the error that Solve would return about the options.
func (o Options) Validate() error {
	refuse := func(format string, args ...any) error { return optionsError{fmt.Errorf(format, args...)} }
	switch o.Prefer {
	case "", Egalitarian, LeftBest, RightBest, LeastRegret, SexEqual:
	default:
		return refuse("cannot prefer %q: use egalitarian, left, right, regret or sex-equal", o.Prefer)
	}
	if err := cmp.Or(o.Against, market.Break).Validate(); err != nil {
		return optionsError{err}
	}
	switch onRotations := cmp.Or(o.Against, market.Break) == market.Break; {
	case o.MinPairs != nil && *o.MinPairs < 0:
		return refuse("the least number of pairs cannot be negative")
	case !onRotations && o.Breakups > 1:
		return refuse("several break-ups at once need strict lists and the event break, not %s", o.Against)
	case !onRotations && o.Model == PaperModel:
		return refuse("the paper's model needs strict lists and the event break, not %s", o.Against)
	case o.Model != "" && o.Model != CompactModel && o.Model != PaperModel:
		return refuse("%q is not a model: use compact or paper", o.Model)
	case o.Breakups < 0 || o.Threads < 0 || o.Rounds < 0 || o.MaxLiterals < 0:
		return refuse("the numbers of break-ups, threads, rounds and literals cannot be negative")
	case o.Breakups > 1 && o.Model == PaperModel:
		return refuse("the paper's model covers one break-up, not %d", o.Breakups)
	case o.Breakups > 1 && (len(o.Heuristics) > 0 || o.HeuristicOnly):
		return refuse("heuristics cover one break-up, not %d", o.Breakups)
	case o.HeuristicOnly && len(o.Heuristics) == 0:
		return refuse("a heuristic-only search needs a heuristic")
	case o.HeuristicOnly && o.Prefer != "":
		return refuse("a heuristic-only search cannot prefer %q, which needs the least b proved first", o.Prefer)
	}
	return nil
}

// eventIn returns the event that a market is measured by, and whether its rotations can do that.
func (o Options) eventIn(m *market.Market) (against market.Event, onRotations bool, err error) {
	if err := o.Validate(); err != nil {
		return "", false, err
	}
	if m.IsPool() {
		return market.Break, true, o.fitsPool()
	}
	if m.HasRotations() {
		against = cmp.Or(o.Against, market.Break)
		return against, against == market.Break, nil
	}
	if o.Breakups > 1 || o.Model == PaperModel {
		err = optionsError{
			errors.New("several break-ups at once, and the paper's model, need strict lists without supervisors: this market has ties or limits"),
		}
	}
	return cmp.Or(o.Against, market.Strike), false, err
}
