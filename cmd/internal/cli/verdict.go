package cli

import (
	"fmt"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

// verdict is what solve and decode print.
type verdict struct {
	*app
	*robsat.Result
	market      *market.Market
	options     robsat.Options
	interrupted bool
	savedTo     string
	stats       *stats
	claim       string // what an outside solver said of the matching that it found
}

type jsonVerdict struct {
	Status     robsat.Status `json:"status"`
	B          *int          `json:"b"`
	LowerBound *int          `json:"lower_bound"`
	Breakups   int           `json:"breakups,omitempty"`
	Rotations  int           `json:"rotations"`
	FixedPairs int           `json:"fixed_pairs"`
	jsonExtremes
	Prefer       *jsonPrefer `json:"prefer,omitempty"`
	SolverClaims string      `json:"solver_claims,omitempty"`
	Matching     []jsonPair  `json:"matching"`
	Unmatched    struct {
		Left  []string `json:"left"`
		Right []string `json:"right"`
	} `json:"unmatched"`
	Stats *stats `json:"stats,omitempty"`
}

type jsonExtremes struct {
	LeftOptimalB  *int `json:"left_optimal_b"`
	RightOptimalB *int `json:"right_optimal_b"`
}

type jsonPrefer struct {
	Goal   robsat.Preference `json:"goal"`
	Value  int               `json:"value"`
	Proved bool              `json:"proved"`
}

func (v verdict) print() error {
	if v.json {
		return v.printJSON(v.asJSON())
	}
	v.printMeaning()
	if v.Matching != nil {
		v.printContext()
		if v.savedTo != "" {
			v.printf("The matching is in %s.", v.savedTo)
		} else if len(v.Matching) > 0 {
			v.printPairs(v.market, v.Matching, "-o FILE saves them all")
		}
	}
	if v.stats != nil {
		v.stats.print(v.app)
	}
	return nil
}

func (v verdict) asJSON() jsonVerdict {
	j := jsonVerdict{
		Status: v.Status, B: countOrNull(v.B), LowerBound: &v.LowerBound, Rotations: v.Rotations, FixedPairs: v.FixedPairs,
		jsonExtremes: jsonExtremes{countOrNull(v.LeftOptimalB), countOrNull(v.RightOptimalB)},
		SolverClaims: v.claim, Matching: namedPairs(v.market, v.Matching), Stats: v.stats,
	}
	if v.Status == robsat.Infeasible {
		j.LowerBound = nil
	}
	if v.options.Breakups > 1 {
		j.Breakups = v.options.Breakups
	}
	if v.options.Prefer != "" && v.Matching != nil {
		_, value := v.preference()
		j.Prefer = &jsonPrefer{v.options.Prefer, value, v.PreferProved}
	}
	j.Unmatched.Left, j.Unmatched.Right = v.unmatched(market.Left), v.unmatched(market.Right)
	return j
}

func (v verdict) unmatched(side market.Side) []string {
	all := []string{}
	if v.Matching != nil {
		for _, agent := range v.market.Unmatched(side, v.Matching) {
			all = append(all, v.market.Name(side, agent))
		}
	}
	return all
}

func breakingUp(breakups int) string {
	if breakups <= 1 {
		return "pair breaks up"
	}
	return fmt.Sprintf("%d pairs break up", breakups)
}

// printRobustness says what a finite b means for a matching, given how many of its pairs are not fixed.
func (a *app) printRobustness(b, breakups, breakable, fixed int) {
	exception := ""
	if fixed > 0 {
		exception = " (fixed ones aside)"
	}
	switch {
	case breakable == 0:
		a.printf("Every pair is fixed, so no break-up can be repaired: b = 0 here is no sign of robustness.")
		a.printf("'robsat repair --strike' finds the nearest matching once a pair is ruled out.")
	case breakable < breakups:
		a.printf("Only %s can break up, fewer than %d, so b = 0 here is no sign of robustness.", message.Counted(breakable, "pair"), breakups)
	default:
		a.printf("Whichever %s%s, moving at most %s restores stability.", breakingUp(breakups), exception, message.Counted(b, "other pair"))
	}
}

func (v verdict) printMeaning() {
	switch {
	case v.Status == robsat.Infeasible:
		v.printf("Infeasible: every stable matching has %d pairs that no stable matching avoids together.", v.options.Breakups)
		return
	case v.Status == robsat.Unknown:
		v.printf("No answer: %s before a matching that survives any %d break-ups was found. Its b would be at least %d.",
			v.whyStopped(), v.options.Breakups, v.LowerBound)
		return
	case v.Rotations == 0:
		v.printf("This market has only one stable matching.")
	case v.Status == robsat.Optimal:
		v.printf("The most robust stable matching has b = %d, proved optimal%s.", v.B, v.provedBy())
	case v.LowerBound == v.B:
		v.printf("b = %d is proved least, but %s before the matching that every run prints was found.", v.B, v.whyStopped())
	default:
		v.printf("This stable matching has b = %d, not proved optimal: %s. The least b is at least %d.", v.B, v.whyStopped(), v.LowerBound)
	}
	v.printRobustness(v.B, v.options.Breakups, len(v.Matching)-v.FixedPairs, v.FixedPairs)
}

func (v verdict) provedBy() string {
	if v.options.Backend == nil {
		return ""
	}
	return " with " + v.options.Backend.Name()
}

func (v verdict) whyStopped() string {
	switch {
	case v.claim == claimOptimal:
		return "the solver claims that it is, and robsat has not checked that claim"
	case v.claim != "":
		return "the solver does not claim that it is"
	case v.interrupted:
		return "the search was interrupted"
	case v.options.HeuristicOnly:
		return "only heuristics ran"
	}
	return "time ran out"
}

func describeB(b int) string {
	switch b {
	case robsat.Impossible:
		return "break-ups without a repair"
	case robsat.Unmeasured:
		return "not been measured"
	}
	return fmt.Sprintf("b = %d", b)
}

func (v verdict) printContext() {
	if v.Rotations > 0 {
		v.printf("The left-optimal matching has %s, and the right-optimal one has %s.", describeB(v.LeftOptimalB), describeB(v.RightOptimalB))
	}
	if goal, value := v.preference(); v.PreferProved {
		v.printf("Among the matchings with this b, it has the least %s: %d, proved.", goal, value)
	} else if v.options.Prefer != "" {
		v.printf("Its %s is %d, not proved least: %s.", goal, value, v.whyStopped())
	}
	v.printf("Pairs: %d, of which %d fixed (in every stable matching).", len(v.Matching), v.FixedPairs)
	if left, right := len(v.unmatched(market.Left)), len(v.unmatched(market.Right)); left+right > 0 {
		v.printf("Without a partner in any stable matching: %d on the left, %d on the right.", left, right)
	}
}

func (v verdict) preference() (goal string, value int) {
	if v.options.Prefer == "" {
		return "", 0
	}
	switch r := robsat.RanksOf(v.market, v.Matching); v.options.Prefer {
	case robsat.LeftBest:
		return "sum of the left side's ranks", r.LeftSum
	case robsat.RightBest:
		return "sum of the right side's ranks", r.RightSum
	case robsat.LeastRegret:
		return "worst rank", r.Worst
	case robsat.SexEqual:
		return "gap between the two sides' sums of ranks", max(r.LeftSum-r.RightSum, r.RightSum-r.LeftSum)
	default:
		return "sum of ranks", r.LeftSum + r.RightSum
	}
}
