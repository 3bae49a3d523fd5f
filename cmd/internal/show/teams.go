package show

import (
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/market"
)

// jsonTeams is what minimums add to an answer.
type jsonTeams struct {
	Closed    []string `json:"closed"`
	Wanted    []string `json:"wanted"`
	Short     []string `json:"short"`
	AtMinimum []string `json:"at_minimum"`
	Excused   []string `json:"short_with_pin"`
}

// teamsAsJSON is nil without minimums.
func teamsAsJSON(m *market.Market, t market.Teams) *jsonTeams {
	if !m.HasMinimums() {
		return nil
	}
	names := func(projects []int) []string { return placement.Names(m, market.Right, projects) }
	return &jsonTeams{names(t.Closed), names(t.Wanted), names(t.Short), names(t.AtMinimum), names(t.Excused)}
}

func (p *Printer) printTeams(m *market.Market, t market.Teams) {
	p.printLines(p.Voice.Teams(t, func(project int) string { return shown(m, market.Right, project) }))
}

// withMinimum counts the projects that have one.
func withMinimum(m *market.Market) (count int) {
	for project := range m.Size(market.Right) {
		count += min(m.Minimum(project), 1)
	}
	return count
}
