package term

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/allocation/placement"
	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/internal/lexicon"
	"github.com/robsat/robsat/internal/words"
	"github.com/robsat/robsat/market"
)

// WriteNotices writes a row for each left agent, as CSV, TSV or XLSX, for a mail merge: the name, any e-mail address, the place,
// which choice that is, why not a better one, the status, and the whole message. A row holds nothing else of the tables.
func (a *Allocation) WriteNotices(w io.Writer, format formats.Format) error {
	d := a.details()
	addresses := addressColumn(d.Labels, d.Cells)
	rows := [][]string{{d.Heading(market.Left), "Email", d.Heading(market.Right), "Choice", "Why", "Status", "Message"}}
	for left := range d.Agents(market.Left) {
		name := a.Given.Name(market.Left, left)
		address := addressIn(name)
		if addresses >= 0 {
			address = d.Cells[left][addresses]
		}
		var places []words.Place
		var partners, choices []string
		for _, partner := range d.Partners[market.Left][left] {
			pair := market.Pair{Left: left, Right: partner.Agent}
			place := words.Place{Name: a.Given.Name(market.Right, pair.Right), Choice: a.Choice(pair), IsPinned: a.Pinned(pair)}
			places = append(places, place)
			partners = append(partners, place.Name)
			choices = append(choices, placement.Count(place.Choice))
		}
		why := a.Why(left, false)
		if len(a.Given.Choices(market.Left, left)) == 0 {
			why = words.OrNoReason(why, 0)
		}
		if len(partners) > 0 && len(a.placed().Partners[market.Left][left]) == 0 {
			why = append(why, words.PlaceLeft(partners[0]))
		}
		rows = append(rows, []string{
			name, address, strings.Join(partners, "; "), strings.Join(choices, "; "), strings.Join(why, " "),
			words.Status(len(places)), a.voice().Letter(name, places, why),
		})
	}
	return writeNotices(w, format, rows)
}

// WriteRightNotices is WriteNotices for the right side: the name, any address, who is placed there, and the message.
func (a *Allocation) WriteRightNotices(w io.Writer, format formats.Format) error {
	d := a.details()
	addresses := a.addressesIn("right", "name")
	rows := [][]string{{d.Heading(market.Right), "Email", message.Plural(d.Heading(market.Left)), "Message"}}
	for right := range d.Agents(market.Right) {
		team := a.team(d.Placement, right)
		address := cmp.Or(addresses[team.Name], addressIn(team.Name))
		to := cmp.Or(d.SupervisorName(right), team.Name)
		rows = append(rows, []string{team.Name, address, strings.Join(team.Members, "; "), a.voice().TeamLetter(to, team)})
	}
	return writeNotices(w, format, rows)
}

// WriteSupervisorNotices is WriteRightNotices with one row for all the projects of a supervisor.
func (a *Allocation) WriteSupervisorNotices(w io.Writer, format formats.Format) error {
	d := a.details()
	own, atProjects := a.addressesIn("supervisors", "name"), a.addressesIn("right", "supervisor")
	rows := [][]string{{"Supervisor", "Email", message.Plural(d.Heading(market.Left)), "Message"}}
	for _, v := range a.Given.Supervisors() {
		var teams []words.Team
		for _, project := range v.Projects {
			teams = append(teams, a.team(d.Placement, project))
		}
		address := cmp.Or(own[v.Name], atProjects[v.Name], addressIn(v.Name))
		if teams != nil {
			rows = append(rows, []string{v.Name, address, strings.Join(d.Students(v.Projects...), "; "), a.voice().TeamLetter(v.Name, teams...)})
		}
	}
	return writeNotices(w, format, rows)
}

func writeNotices(w io.Writer, format formats.Format, rows [][]string) error {
	return formats.WriteSheets(w, format, sheetsOf(placement.Table{Name: "Notices", Rows: rows})...)
}

func (a *Allocation) team(p placement.Placement, right int) words.Team {
	team := words.Team{
		Name: a.Given.Name(market.Right, right), Members: p.Students(right), Seats: a.Given.Capacity(market.Right, right),
		IsWithdrawn: a.Withdrawn(market.Right, right),
	}
	if slices.Contains(p.Teams.Closed, right) {
		team.Minimum = a.Market.Minimum(right)
	}
	for _, partner := range p.Partners[market.Right][right] {
		if !a.isAcceptable(market.Pair{Left: partner.Agent, Right: right}) {
			team.Rest = append(team.Rest, a.Given.Name(market.Left, partner.Agent))
		}
	}
	return team
}

func addressIn(name string) string {
	if lexicon.IsAddress(name) {
		return name
	}
	return ""
}

// addressColumn returns the first column that has the agents' own addresses, or -1. A letter must not go to a supervisor or a partner.
func addressColumn(labels []string, cells [][]string) int {
	for j, label := range labels {
		column := make([]string, len(cells))
		for i, row := range cells {
			column[i] = row[j]
		}
		if lexicon.AreOwnAddresses(label, column) {
			return j
		}
	}
	return -1
}

// addressesIn returns, for the names in the columns with a role, the address in their rows of a table. Whoever has several gets none.
func (t *Term) addressesIn(part, role string) map[string]string {
	at := slices.IndexFunc(t.tables, func(use formats.Use) bool { return use.Part == part })
	if at < 0 {
		return nil
	}
	sheet := t.tables[at].Sheet()
	addresses := map[string]string{}
	for _, row := range sheet.Rows {
		var parts, found []string
		for j, cell := range row {
			if slices.Contains(t.tables[at].Columns, fmt.Sprintf("%s=#%d", role, sheet.Columns[j])) {
				parts = append(parts, cell)
			} else if lexicon.IsAddress(cell) {
				found = append(found, cell)
			}
		}
		name := strings.Join(parts, " ")
		for _, address := range found {
			if earlier, has := addresses[name]; has && earlier != address {
				address = ""
			}
			addresses[name] = address
		}
	}
	return addresses
}
