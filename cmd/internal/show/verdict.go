package show

import (
	"fmt"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// What a solver claims of its model.
const (
	ClaimOptimal  = "optimal"
	ClaimFeasible = "feasible"
)

// Reported says where the report is.
func (p *Printer) Reported(path string, result *robsat.Result) error {
	if p.JSON {
		return p.printJSON(map[string]any{"report": path, "status": result.Status, "b": result.B, "lower_bound": result.LowerBound})
	}
	p.printf("The report is in %s.", path)
	return nil
}

// Verdict is what solve and decode print.
type Verdict struct {
	*robsat.Result
	Setting
	Options     robsat.Options
	Interrupted bool
	TimeLimited bool
	Allocation  *term.Allocation // of the result's matching
	Saved       Saved
	Stats       *Stats
	Claim       string // what an outside solver said of the matching that it found
}

type jsonVerdict struct {
	Status     robsat.Status `json:"status"`
	B          *int          `json:"b"`
	LowerBound *int          `json:"lower_bound"`
	Breakups   int           `json:"breakups,omitempty"`
	*jsonEvents
	Rotations  *int `json:"rotations"`
	FixedPairs *int `json:"fixed_pairs"`
	jsonExtremes
	Prefer       *jsonPrefer `json:"prefer,omitempty"`
	SolverClaims string      `json:"solver_claims,omitempty"`
	Matching     []jsonPair  `json:"matching"`
	Rest         *[]jsonPair `json:"rest,omitempty"`
	Unmatched    struct {
		Left  []string `json:"left"`
		Right []string `json:"right"`
	} `json:"unmatched"`
	Stats *Stats `json:"stats,omitempty"`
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

// Verdict says what was found and what is proved.
func (p *Printer) Verdict(v Verdict) error {
	if v.OddRings != nil {
		return p.OddRings(v.Market, v.OddRings)
	}
	if p.JSON {
		return p.printJSON(v.asJSON())
	}
	switch {
	case v.Market.IsPool():
		p.printPool(v)
	case v.lacksPairs():
		p.printTooFewPairs(v)
	case v.onEvents():
		p.printEvents(v)
	default:
		p.printMeaning(v)
		if v.Matching != nil {
			p.printContext(v)
		}
	}
	if v.Matching != nil {
		if !v.Market.IsPool() {
			p.printPlacement(v.Allocation)
		}
		p.printSaved(v.Saved)
		if pairs := v.Allocation.Pairs(); v.Saved.Matching == "" && v.Saved.Workbook == "" && len(pairs) > 0 {
			p.printPairs(v.Market, pairs, "-o FILE saves them all")
		}
	}
	if v.Stats != nil {
		p.printStats(v.Stats)
	}
	return nil
}

func (v Verdict) asJSON() jsonVerdict {
	j := jsonVerdict{
		Status: v.Status, B: countOrNull(v.B), LowerBound: &v.LowerBound, jsonEvents: v.eventsAsJSON(),
		SolverClaims: v.Claim, Matching: namedPairs(v.Market, v.Matching), Rest: namedRest(v.Allocation), Stats: v.Stats,
	}
	if !v.onEvents() {
		j.Rotations, j.FixedPairs = &v.Rotations, &v.FixedPairs
		j.jsonExtremes = jsonExtremes{countOrNull(v.LeftOptimalB), countOrNull(v.RightOptimalB)}
	}
	if v.Status == robsat.Infeasible {
		j.LowerBound = nil
	}
	if v.Options.Breakups > 1 {
		j.Breakups = v.Options.Breakups
	}
	if v.Options.Prefer != "" && v.Matching != nil {
		_, value := v.preference()
		j.Prefer = &jsonPrefer{v.Options.Prefer, value, v.PreferProved}
	}
	j.Unmatched.Left = v.unmatched(market.Left)
	j.Unmatched.Right = v.unmatched(market.Right)
	return j
}

func (v Verdict) unmatched(side market.Side) []string {
	all := []string{}
	if v.Matching != nil && (side == market.Left || !v.Market.IsPool()) {
		for _, agent := range v.Market.Unmatched(side, v.Matching) {
			if !v.Withdrawn(side, agent) {
				all = append(all, v.Market.Name(side, agent))
			}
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
func (p *Printer) printRobustness(b, breakups, breakable, fixed int) {
	exception := ""
	if fixed > 0 {
		exception = " (fixed ones aside)"
	}
	switch {
	case breakable == 0:
		p.printf("Every pair is fixed, so no break-up can be repaired: b = 0 here is no sign of robustness.")
	case breakable < breakups:
		p.printf("Only %s can break up, fewer than %d, so b = 0 here is no sign of robustness.",
			message.Counted(breakable, "pair"), breakups)
	default:
		p.printf("Whichever %s%s, moving at most %s restores stability.", breakingUp(breakups), exception, message.Counted(b, "other pair"))
	}
}

func (p *Printer) printMeaning(v Verdict) {
	switch {
	case v.Status == robsat.Infeasible:
		p.printf("Infeasible: every stable matching has %d pairs that no stable matching avoids together.", v.Options.Breakups)
		return
	case v.Status == robsat.Unknown:
		p.printf("No answer: %s before a matching that survives any %d break-ups was found. Its b would be at least %d.",
			v.whyStopped(), v.Options.Breakups, v.LowerBound)
		return
	case v.Rotations == 0:
		p.printf("This market has only one stable matching.")
	case v.Status == robsat.Optimal:
		p.printf("The most robust stable matching has b = %d, proved optimal%s.", v.B, v.provedBy())
	case v.LowerBound == v.B:
		p.printf("b = %d is proved least, but %s before the matching that every run prints was found.", v.B, v.whyStopped())
	default:
		p.printf("This stable matching has b = %d, not proved optimal: %s. The least b is at least %d.", v.B, v.whyStopped(), v.LowerBound)
	}
	p.printRobustness(v.B, v.Options.Breakups, len(v.Matching)-v.FixedPairs, v.FixedPairs)
}

func (v Verdict) provedBy() string {
	if v.Options.Backend == nil || !v.BackendAsked {
		return ""
	}
	return " with " + v.Options.Backend.Name()
}

func (v Verdict) whyStopped() string {
	switch {
	case v.Claim == ClaimOptimal:
		return "the solver claims that it is, and robsat has not checked that claim"
	case v.Claim != "":
		return "the solver does not claim that it is"
	case v.Interrupted:
		return "the search was interrupted"
	case v.Options.HeuristicOnly:
		return "only heuristics ran"
	case !v.TimeLimited:
		return "the search ended after its fixed amount of work, and --time-limit lets it go on"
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

func (p *Printer) printContext(v Verdict) {
	if v.Rotations > 0 {
		p.printf("The left-optimal matching has %s, and the right-optimal one has %s.",
			describeB(v.LeftOptimalB), describeB(v.RightOptimalB))
	}
	p.printPreference(v)
	p.printf("Pairs: %d, of which %d fixed (in every stable matching).", len(v.Matching), v.FixedPairs)
	if left, right := len(v.unmatched(market.Left)), len(v.unmatched(market.Right)); left+right > 0 {
		p.printf("Without a partner in any stable matching: %s, %s.", p.agents(left, market.Left), p.agents(right, market.Right))
	}
	p.printCaveat(v.Setting, len(v.Matching), v.FixedPairs)
}

// printCaveat keeps a b against break-ups from being taken for more than it is, where it covers little.
func (p *Printer) printCaveat(s Setting, pairs, fixed int) {
	if s.Market.IsPool() || !s.Input.TiesBroken && 2*fixed <= pairs && fixed < pairs {
		return
	}
	if fixed == pairs {
		p.printf("'robsat repair --strike' finds the nearest matching once a pair is ruled out.")
	}
	p.printf("b covers %d of the %s, and is no promise about withdrawals.", pairs-fixed, message.Counted(pairs, "pair"))
	if s.Input.TiesBroken {
		p.printf("For one, add --ties keep --against withdraw-left (or withdraw-right). Keeping the ties may also place more.")
	} else {
		p.printf("For one, add --against withdraw-left (or withdraw-right).")
	}
}

func (p *Printer) printPreference(v Verdict) {
	goal, value := v.preference()
	if v.PreferProved {
		p.printf("Among the matchings with this b, it has the least %s: %d, proved.", goal, value)
	} else if v.Options.Prefer != "" {
		p.printf("Its %s is %d, not proved least: %s.", goal, value, v.whyStopped())
	}
}

func (v Verdict) preference() (goal string, value int) {
	if v.Options.Prefer == "" {
		return "", 0
	}
	switch r := robsat.RanksOf(v.Market, v.Matching); v.Options.Prefer {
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
