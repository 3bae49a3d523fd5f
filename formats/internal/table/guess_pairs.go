package table

import (
	"math"
	"slices"

	"github.com/robsat/robsat/formats/internal/grid"
	"github.com/robsat/robsat/formats/internal/lexicon"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/market"
)

// pairsGuess is a table with a header, seen as a row for each choice.
type pairsGuess struct {
	*plan
	side    market.Side
	other   vocabulary // nil where the table is the whole market
	known   []int
	numeric []int // the free columns of numbers, under labels for ranks, priorities or scores
}

func (in *input) newPairsGuess(other vocabulary, unacceptable []string) *pairsGuess {
	header := in.headerGuess(in.grid)
	at := in.headerRow(in.grid)
	t := &pairsGuess{plan: in.newPlan(pairs), side: in.side, other: other}
	t.header, t.at = header, in.grid.At(at, 0)
	t.body, t.remarks = withoutFooters(in.grid.From(at+1), other.has)
	for _, j := range t.free() {
		if valueRole(t.label(j)) != "" && lexicon.NumberInLabel(t.label(j)) < 0 {
			t.numeric = append(t.numeric, j)
		}
	}
	if len(t.numeric) > 0 {
		isNumber := isNumberIn(t.body)
		filled, numbers := tally(t.body, len(header), func(cell string) bool { return isNumber(cell) || slices.Contains(unacceptable, cell) })
		t.numeric = slices.DeleteFunc(t.numeric, func(j int) bool { return numbers[j] == 0 || 10*numbers[j] < 9*filled[j] })
	}
	return t
}

// valueRole returns what a label says that its numbers are, with Position for a priority.
func valueRole(label string) Role {
	switch {
	case lexicon.PriorityWords.Describes(label):
		return Position
	case lexicon.ScoreWords.Describes(label):
		return Score
	case lexicon.RankWords.Describes(label):
		return Rank
	}
	return ""
}

// plans returns a plan for each likely choice of the columns of names and partners.
func (t *pairsGuess) plans() (all []*plan) {
	const most = 8
	_, t.known = tally(t.body, t.width(), t.other.has)
	keys := slices.DeleteFunc(t.free(), func(j int) bool { return slices.Contains(t.numeric, j) || lexicon.IsCapacityLabel(t.label(j)) })
	options := func(role Role) (each [][]int) {
		if given := t.columns(role); given != nil {
			return [][]int{given}
		}
		for _, j := range keys[:min(len(keys), most)] {
			each = append(each, []int{j})
		}
		return each
	}
	for _, names := range options(Name) {
		for _, partners := range options(Partner) {
			isKnown := t.other == nil || t.has(Partner) || 2*t.known[partners[0]] >= len(t.body.Rows)
			if names[0] != partners[0] && isKnown {
				all = append(all, t.complete(names, partners))
			}
		}
	}
	slices.SortStableFunc(all, func(a, b *plan) int { return slices.Compare(t.evidence(b), t.evidence(a)) })
	if len(all) > 0 && t.evidence(all[0])[0] > 0 {
		return slices.DeleteFunc(all, func(p *plan) bool { return t.evidence(p)[0] < t.evidence(all[0])[0] })
	}
	return all
}

// evidence is, the strongest first: the labels name the right sides, the other table mentions the names, and they are no
// column that a form adds.
func (t *pairsGuess) evidence(p *plan) []int {
	evidence := make([]int, 3)
	for role, want := range map[Role]market.Side{Name: t.side, Partner: t.side.Other()} {
		label := p.label(p.columns(role)[0])
		if side, ok := lexicon.SideOf(label); ok && side == want {
			evidence[0]++
		} else if ok {
			evidence[0]--
		}
		if lexicon.PersonalWords.Describes(label) {
			evidence[2]--
		}
	}
	evidence[1] = min(2*t.known[p.columns(Name)[0]]/max(len(t.body.Rows), 1), 1)
	return evidence
}

func (t *pairsGuess) complete(names, partners []int) *plan {
	p := *t.plan
	p.uses, p.guessed = slices.Clone(p.uses), !p.has(Name) || !p.has(Partner) || !p.has(Rank, Score)
	if !p.has(Name) {
		p.give(Name, names...)
	}
	if !p.has(Partner) {
		p.give(Partner, partners...)
	}
	t.guessValues(&p)
	given := p.has(Capacity)
	p.guessCapacity(p.label(partners[0]))
	if !given && p.has(Capacity) {
		// In a student's row a capacity is most likely the school's.
		last := &p.uses[len(p.uses)-1]
		if p.guessed = true; constantBy(p.body, last.column, partners) && (t.side == market.Left || !constantBy(p.body, last.column, names)) {
			last.role = partnerCapacity
		}
	}
	return &p
}

// guessValues takes a rank or a score as the agent's own opinion, and a priority as the right side's.
func (t *pairsGuess) guessValues(p *plan) {
	with := func(roles ...Role) []int {
		return slices.DeleteFunc(slices.Clone(t.numeric), func(j int) bool { return !slices.Contains(roles, valueRole(t.label(j))) })
	}
	own, priorities := with(Rank, Score), with(Position)
	if len(priorities) > 0 && (t.side == market.Right || len(own) == 0 && !p.has(Rank, Score)) {
		own, priorities = priorities, nil
	}
	if len(own) > 1 && len(with(Rank)) == 1 && t.side == market.Left {
		own = with(Rank) // a score beside it is likely to be a grade
	}
	switch {
	case p.has(Rank, Score):
	case len(own) == 0:
		p.remarks = append(slices.Clip(p.remarks), p.at.Sayf("there is no rank or score, so each agent's rows were taken in order, best first"))
	case len(own) > 1 || valueRole(t.label(own[0])) == Position && !t.countsFromOne(own[0]):
		p.faults = source.Problems{}
		p.faults.Add(p.at.Errorf("it is not clear which way %s orders the choices: pass --%s-column rank=HEADER if lower is better, or score=HEADER",
			p.listColumns(own), t.side))
		p.give(Rank, own[0])
	case valueRole(t.label(own[0])) == Score:
		p.give(Score, own[0])
	default:
		p.give(Rank, own[0])
	}
	othersHaveNoLists := t.known[p.columns(Name)[0]] == 0
	if len(priorities) == 1 && othersHaveNoLists && !p.has(Merit, Position) && t.countsFromOne(priorities[0]) {
		p.give(Position, priorities[0])
		p.guessed = true
	}
}

// countsFromOne reports whether a column could be places in a queue, and so is not points.
func (t *pairsGuess) countsFromOne(j int) bool {
	least := math.MaxInt
	for i := range t.body.Rows {
		n, ok := lexicon.WholeNumber(t.body.Cell(i, j))
		if !ok || n > len(t.body.Rows) {
			return false
		}
		least = min(least, n)
	}
	return least == 1
}

// constantBy reports whether rows with the same name have the same cell in a column.
func constantBy(g grid.Grid, j int, names []int) bool {
	seen := make(map[string]source.Word)
	for i := range g.Rows {
		if first, again := seen[name(g, i, names)]; again && first != g.Word(i, j) {
			return false
		}
		seen[name(g, i, names)] = g.Word(i, j)
	}
	return true
}

func isInSeries(label string) bool {
	return lexicon.NumberInLabel(label) >= 0 && lexicon.RoleOf(label) == lexicon.ChoiceRole
}

// looksLikePairs reports whether a table has no series of choices, but a rank or score for each pair of names, and many
// names on several rows or else only first choices.
func (t *pairsGuess) looksLikePairs() bool {
	if len(t.numeric) == 0 || t.has(Choice, List) || slices.ContainsFunc(t.header, isInSeries) {
		return false
	}
	all := t.plans()
	if len(all) == 0 || len(t.body.Rows) == 0 {
		return false
	}
	agents, both, onlyFirsts := make(map[string]bool), make(map[[2]string]bool), valueRole(t.label(t.numeric[0])) == Rank
	names, partners := all[0].columns(Name), all[0].columns(Partner)
	for i := range t.body.Rows {
		agent := name(t.body, i, names)
		agents[agent], both[[2]string{agent, name(t.body, i, partners)}] = true, true
		onlyFirsts = onlyFirsts && t.body.Cell(i, t.numeric[0]) == "1"
	}
	rows := len(t.body.Rows)
	for _, j := range all[0].free() {
		isRowNumber := lexicon.IdentifierWords.Describes(t.label(j)) && lexicon.IsDigits(t.body.Cell(0, j))
		if j < farthestNames && !isRowNumber && identityOf(t.body, j, nil).distinct == rows && looksOf(t.body, j, t.label(j), t.other) <= likeNames && len(agents) < rows {
			return false // each row has a name of its own
		}
	}
	return 10*len(both) >= 9*rows && 4*len(agents) <= 3*rows || onlyFirsts && t.evidence(all[0])[0] == 2
}
