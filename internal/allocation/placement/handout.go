package placement

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/robsat/robsat/internal/base/message"
	"github.com/robsat/robsat/market"
)

// Nouns returns a word for the agents of each side, even where the files have none.
func Nouns(given [2]string) [2]string {
	return [2]string{cmp.Or(given[market.Left], "applicant"), cmp.Or(given[market.Right], "option")}
}

// SheetPrefix starts the name of each sheet. The first has the two sides in its first two columns, whatever their labels.
const SheetPrefix = "By "

// TeamLabels head a project's minimum, and what has come of it.
var TeamLabels = []string{"Fewest to run", "State of the team"}

// Details is an allocation with what else the files said.
type Details struct {
	Placement
	Nouns  [2]string
	Labels []string   // of the left table's other columns
	Cells  [][]string // by left agent, one for each label
	// WithWithdrawn gives those who have withdrawn a row too.
	WithWithdrawn bool
	// WithTeams adds the columns of TeamLabels.
	WithTeams bool
}

// Table is rows under a header.
type Table struct {
	Name string
	Rows [][]string
}

// detail is a pair, or an agent without a partner. Its arrays go by side.
type detail struct {
	agents [2]int // either may be Nobody
	ranks  [2]int // that each gives to the other, or 0
}

// details lists the left agents in order, and then the right agents who have nobody.
func (d Details) details() (all []detail) {
	for left := range d.rowsFor(market.Left) {
		for _, partner := range d.PlacesOf(left) {
			all = append(all, detail{[2]int{left, partner.Agent}, [2]int{partner.Rank, partner.Back}})
		}
	}
	for right := range d.Agents(market.Right) {
		if len(d.Partners[market.Right][right]) == 0 {
			all = append(all, detail{agents: [2]int{Nobody, right}})
		}
	}
	return all
}

func (d Details) rowsFor(side market.Side) iter.Seq[int] {
	if d.WithWithdrawn {
		return Placement{Partners: d.Partners, rulings: noRulings{}}.Agents(side)
	}
	return d.Agents(side)
}

// fitting ends a row of names where a sheet would.
func fitting(names []string) []string {
	const most = 16_000
	if len(names) <= most {
		return names
	}
	return append(names[:most], fmt.Sprintf("and %d%s", len(names)-most, more))
}

const more = " more, on the first sheet"

// IsMore reports whether a cell stands for the names that a row has no room for.
func IsMore(cell string) bool { return strings.HasSuffix(cell, more) }

func (d Details) others(left int) []string {
	if left < 0 || d.Labels == nil {
		return make([]string, len(d.Labels))
	}
	return d.Cells[left]
}

// Count writes a number, and nothing for 0.
func Count(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

// forPrograms returns the one table of a CSV file, whose labels are fixed.
func (d Details) forPrograms() Table {
	rows := [][]string{append([]string{"left", "right", "left_rank", "right_rank"}, d.Labels...)}
	for _, x := range d.details() {
		left, right := x.agents[market.Left], x.agents[market.Right]
		row := []string{d.PartnerName(market.Left, left), d.PartnerName(market.Right, right), Count(x.ranks[market.Left]), Count(x.ranks[market.Right])}
		rows = append(rows, append(row, d.others(left)...))
	}
	return Table{Rows: rows}
}

// Tables returns one table, or a workbook's: by left agent, by right agent, and by supervisor if there are any.
func (d Details) Tables(forWorkbook bool) []Table {
	if !forWorkbook {
		return []Table{d.forPrograms()}
	}
	d.Nouns = Nouns(d.Nouns)
	tables := []Table{d.byLeft(), d.byRight()}
	if d.Market.Supervisors() != nil {
		tables = append(tables, d.bySupervisor())
	}
	return tables
}

// Heading stands over the names of a side.
func (d Details) Heading(side market.Side) string { return message.Capitalised(Nouns(d.Nouns)[side]) }

// withSupervisor appends a cell if the market has supervisors.
func (d Details) withSupervisor(row []string, cell string) []string {
	if d.Market.Supervisors() == nil {
		return row
	}
	return append(row, cell)
}

func (d Details) byLeft() Table {
	header := d.withSupervisor([]string{d.Heading(market.Left), d.Heading(market.Right)}, "Supervisor")
	rows := [][]string{slices.Concat(header, []string{"Choice", NoteLabel}, d.Labels)}
	for _, x := range d.details() {
		left, right := x.agents[market.Left], x.agents[market.Right]
		if left < 0 {
			break
		}
		row := d.withSupervisor([]string{d.PartnerName(market.Left, left), d.PartnerName(market.Right, right)}, d.SupervisorName(right))
		rows = append(rows,
			slices.Concat(row, []string{Count(d.Choice(left, x.ranks[market.Left])), d.Remark(left, right)}, d.others(left)))
	}
	return Table{SheetPrefix + d.Nouns[market.Left], rows}
}

func (d Details) byRight() Table {
	header := d.withSupervisor([]string{d.Heading(market.Right)}, "Supervisor")
	if d.WithTeams {
		header = append(header, TeamLabels...)
	}
	rows := [][]string{append(header, "Places", "Taken", "Free", message.Plural(d.Heading(market.Left)))}
	for right := range d.rowsFor(market.Right) {
		partners := d.Partners[market.Right][right]
		row := d.withSupervisor([]string{d.PartnerName(market.Right, right)}, d.SupervisorName(right))
		if d.WithTeams {
			row = append(row, Count(d.Market.Minimum(right)), d.TeamRemark(right))
		}
		row = append(row, strconv.Itoa(d.Market.Capacity(market.Right, right)), strconv.Itoa(len(partners)), strconv.Itoa(d.Room(right)))
		rows = append(rows, append(row, fitting(d.Students(right))...))
	}
	return Table{SheetPrefix + d.Nouns[market.Right], rows}
}

func (d Details) bySupervisor() Table {
	rows := [][]string{{"Supervisor", "Limit", "Taken", message.Plural(d.Heading(market.Left))}}
	for v, supervisor := range d.Market.Supervisors() {
		row := []string{supervisor.Name, "", strconv.Itoa(d.Load(v))}
		if supervisor.Limit < market.NoLimit {
			row[1] = strconv.Itoa(supervisor.Limit)
		}
		rows = append(rows, append(row, fitting(d.Students(supervisor.Projects...))...))
	}
	return Table{SheetPrefix + "supervisor", rows}
}

// WriteJSON writes the rows of a CSV file, with null for the partner of an agent who has none.
func (d Details) WriteJSON(w io.Writer) error {
	type row struct {
		Left      *string           `json:"left"`
		Right     *string           `json:"right"`
		LeftRank  int               `json:"left_rank,omitempty"`
		RightRank int               `json:"right_rank,omitempty"`
		Columns   map[string]string `json:"columns,omitempty"`
	}
	name := func(side market.Side, agent int) *string {
		if agent < 0 {
			return nil
		}
		return new(d.PartnerName(side, agent))
	}
	rows := []row{}
	for _, x := range d.details() {
		left := x.agents[market.Left]
		r := row{
			name(market.Left, left), name(market.Right, x.agents[market.Right]),
			x.ranks[market.Left], x.ranks[market.Right], map[string]string{},
		}
		for j := 0; left >= 0 && j < len(d.Labels); j++ {
			label := d.Labels[j]
			if slices.Index(d.Labels, label) < j {
				label += " #" + strconv.Itoa(j+1)
			}
			r.Columns[label] = d.Cells[left][j]
		}
		rows = append(rows, r)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(map[string]any{"matching": rows})
}
