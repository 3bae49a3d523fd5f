package show

import (
	"github.com/robsat/robsat"
	"github.com/robsat/robsat/certificate"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/job"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

// Reported says where the report is.
func (p *Printer) Reported(path string, result *robsat.Result) error {
	if p.JSON {
		return p.printJSON(map[string]any{"report": path, "status": result.Status, "b": result.B, "lower_bound": result.LowerBound})
	}
	p.printf("The report is in %s.", path)
	return nil
}

// ReportedUnstable says why an allocation is not stable, and where its report is.
func (p *Printer) ReportedUnstable(path string, a *term.Allocation) error {
	if err := p.Unstable(a); err != nil || p.JSON {
		return err
	}
	return p.Reported(path, nil)
}

// Verdict is what solve and decode print.
type Verdict struct {
	*job.Outcome
	Saved Saved
}

type jsonVerdict struct {
	Status     robsat.Status `json:"status"`
	B          *int          `json:"b"`
	LowerBound *int          `json:"lower_bound"`
	Breakups   int           `json:"breakups,omitempty"`
	*jsonEvents
	*jsonTeams
	WantedBound *int `json:"wanted_bound,omitempty"`
	Rotations   *int `json:"rotations"`
	FixedPairs  *int `json:"fixed_pairs"`
	jsonExtremes
	Prefer       *jsonPrefer `json:"prefer,omitempty"`
	SolverClaims string      `json:"solver_claims,omitempty"`
	Matching     []jsonPair  `json:"matching"`
	Rest         *[]jsonPair `json:"rest,omitempty"`
	Unmatched    struct {
		Left  []string `json:"left"`
		Right []string `json:"right"`
	} `json:"unmatched"`
	Stats *stats `json:"stats,omitempty"`
}

// jsonEvents is what --ties keep and --against add to a verdict.
type jsonEvents struct {
	Against     market.Event  `json:"against"`
	Pairs       *int          `json:"pairs"`
	PairsBound  int           `json:"pairs_bound"`
	NotMeasured bool          `json:"b_not_measured,omitempty"`
	AsListed    *jsonBaseline `json:"as_listed,omitempty"`
}

type jsonBaseline struct {
	Pairs              int  `json:"pairs"`
	B                  *int `json:"b"`
	BTiesKept          *int `json:"b_ties_kept"`
	LowerBoundTiesKept int  `json:"lower_bound_ties_kept"`
	Wanted             *int `json:"wanted,omitempty"`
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
	m := v.Allocation.Market
	if v.OddRings != nil {
		return p.OddRings(m, v.OddRings)
	}
	if p.JSON {
		return p.printJSON(v.asJSON(p.Stats))
	}
	p.printLines(p.Voice.Verdict(v.Verdict))
	if v.Matching != nil {
		if m.IsPool() {
			p.printNames("Without a partner in any stable matching", v.Without(market.Left), "--json has them all")
		} else {
			p.printPlacement(v.Allocation)
		}
		p.printSaved(v.Saved)
		if pairs := v.Allocation.Pairs(); v.Saved.Matching == "" && v.Saved.Workbook == "" && len(pairs) > 0 {
			p.printPairs(m, pairs, "-o FILE saves them all")
		}
	}
	if p.Stats {
		p.printStats(newStats(v.Outcome))
	}
	return nil
}

func (v Verdict) asJSON(withStats bool) jsonVerdict {
	j := jsonVerdict{
		Status: v.Status, B: countOrNull(v.B), LowerBound: &v.LowerBound, jsonEvents: v.eventsAsJSON(),
		Matching: namedPairs(v.Allocation.Market, v.Matching), Rest: namedRest(v.Allocation),
		SolverClaims: map[words.Stop]string{words.ClaimedOptimal: "optimal", words.NotClaimed: "feasible"}[v.Stop],
	}
	if v.Plan.OnRotations() {
		j.Rotations, j.FixedPairs = &v.Rotations, &v.FixedPairs
		j.jsonExtremes = jsonExtremes{countOrNull(v.LeftOptimalB), countOrNull(v.RightOptimalB)}
	}
	if v.Status == robsat.Infeasible {
		j.LowerBound = nil
	}
	if v.Measure.HasMinimums && v.Matching != nil {
		j.jsonTeams = teamsAsJSON(v.Allocation.Market, v.Allocation.Teams())
		j.WantedBound = &v.WantedBound
	}
	if v.Measure.Breakups > 1 {
		j.Breakups = v.Measure.Breakups
	}
	if v.Prefer != "" && v.Matching != nil {
		_, value := v.Goal()
		j.Prefer = &jsonPrefer{v.Prefer, value, v.PreferProved}
	}
	if withStats {
		j.Stats = newStats(v.Outcome)
	}
	j.Unmatched.Left = v.Without(market.Left)
	j.Unmatched.Right = v.Without(market.Right)
	return j
}

func (v Verdict) eventsAsJSON() *jsonEvents {
	if !v.Plan.NamesEvent && v.MinPairs == nil {
		return nil
	}
	j := &jsonEvents{Against: v.Against, PairsBound: v.PairsBound, NotMeasured: v.NotMeasured}
	if b := v.AsListed; b != nil {
		j.AsListed = &jsonBaseline{b.Pairs, countOrNull(b.B), countOrNull(b.BTiesKept), b.LowerBoundTiesKept, nil}
		if v.Measure.HasMinimums {
			j.AsListed.Wanted = &b.Wanted
		}
	}
	if v.Matching != nil {
		j.Pairs = new(len(v.Matching))
	}
	return j
}

func namedRings(m *market.Market, rings [][]int) (named [][]string) {
	for _, ring := range rings {
		named = append(named, placement.Names(m, market.Left, ring))
	}
	return named
}

// OddRings says that a pool has no stable matching, and why.
func (p *Printer) OddRings(m *market.Market, rings [][]int) error {
	if p.JSON {
		return p.printJSON(map[string]any{"status": robsat.Infeasible, "odd_rings": namedRings(m, rings)})
	}
	var shown []string
	for _, ring := range namedRings(m, rings) {
		shown = append(shown, shownNames(ring))
	}
	p.printLines(words.OddRings(shown))
	return nil
}

// Certified says where a certificate was written, unless the output is JSON.
func (p *Printer) Certified(dir string) {
	if !p.JSON {
		p.printf("\nThe certificate is in %s; 'robsat verify' checks it.", dir)
	}
}

// Verified says what a valid certificate shows.
func (p *Printer) Verified(v certificate.Verified) error {
	if p.JSON {
		return p.printJSON(map[string]any{"valid": true, "b": v.B, "clauses": v.Clauses, "steps": v.Steps})
	}
	p.printLines(words.Verified(v.B, v.Clauses, v.Steps))
	return nil
}

// Invalid prints the verdict on a bad certificate as JSON, or else returns it for standard error.
func (p *Printer) Invalid(invalid *certificate.InvalidError) error {
	if p.JSON {
		return p.printJSON(map[string]any{"valid": false, "reason": invalid.Reason})
	}
	return invalid
}
