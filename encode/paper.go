package encode

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// ErrLeftCapacity says that the paper's model cannot describe a market.
var ErrLeftCapacity = errors.New("the paper's model needs every left agent to have capacity 1")

// Paper returns the constraint model of Genc, Siala, O'Sullivan and Simonin (IJCAI 2017), translated constraint by
// constraint. It has about 2n(n + R) variables, and is the reference that Compact is compared with. Presolve only
// narrows the range of b and fixes rotations.
func Paper(ctx context.Context, poset *rotation.Poset, opts Options) (*Model, error) {
	if err := FitsPaper(poset, opts.MaxLiterals); err != nil {
		return nil, err
	}
	costs := repair.NewCosts(poset)
	opts.Spans = nil
	f, err := newFrame(ctx, costs, opts)
	if err != nil {
		return nil, err
	}
	p := paper{Model: f.open(costs, "the paper's"), frame: &f, costs: costs, men: movablePairs(poset)}
	if opts.AsClauses {
		if err := p.fitsAsClauses(ctx, opts.MaxLiterals); err != nil {
			return nil, err
		}
	}
	before := p.Vars
	for _, pairs := range p.men {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		p.addMan(pairs)
	}
	p.noteVars(before, "for each left agent who can move: x for each of its stable pairs; then, up and down in turn, "+
		"alpha or beta, the difference set, y for each such agent, and whether that repair is the one used")
	return p.Model, nil
}

// FitsPaper returns the error that Paper would, without building anything: ErrLeftCapacity or a [*TooLargeError].
func FitsPaper(poset *rotation.Poset, maxLiterals int) error {
	m := poset.Market()
	for l := range m.Size(market.Left) {
		if capacity := m.Capacity(market.Left, l); capacity > 1 {
			return fmt.Errorf("%w, and %q has %d", ErrLeftCapacity, m.Name(market.Left, l), capacity)
		}
	}
	arcs := 0
	for r := range int32(poset.Len()) {
		arcs += len(poset.Predecessors(r))
	}
	men := len(movablePairs(poset))
	return newBudget(maxLiterals, 1).spend(context.Background(), 2*men*(4*arcs+5*poset.Len()+3*(len(poset.Pairs())-poset.FixedPairs())))
}

// movablePairs returns the stable pairs, best first, of each left agent who has several.
func movablePairs(poset *rotation.Poset) (men [][]rotation.StablePair) {
	byMan := make([][]rotation.StablePair, poset.Market().Size(market.Left))
	for _, pair := range poset.Pairs() {
		byMan[pair.Left] = append(byMan[pair.Left], pair)
	}
	for _, pairs := range byMan {
		if len(pairs) > 1 {
			men = append(men, pairs)
		}
	}
	return men
}

type paper struct {
	*Model
	frame *frame
	costs *repair.Costs
	men   [][]rotation.StablePair
}

// fitsAsClauses translates one count, since they all have the same shape.
func (p *paper) fitsAsClauses(ctx context.Context, maxLiterals int) error {
	literals := 0
	t := totalizer{&clauses{emit: func(clause []Lit) { literals += len(clause) }}}
	t.count(p.frame.within(1, slices.Repeat([]Term{{1, 1}}, len(p.men)), 0), p.Cost)
	return newBudget(maxLiterals, 1).spend(ctx, 2*len(p.men)*literals)
}

func (p *paper) addMan(pairs []rotation.StablePair) {
	// x ↔ s_p ∧ ¬s_e
	x := make([]Lit, len(pairs))
	for j, pair := range pairs {
		x[j] = p.NewVar()
		converse := []Lit{x[j]}
		for d := repair.Up; d <= repair.Down; d++ {
			if root := rootOf(pair, d); root != rotation.None {
				p.Add(-x[j], moves(d, root))
				converse = append(converse, -moves(d, root))
			}
		}
		p.Add(converse...)
	}
	// b >= min(d_up, d_down). The paper prints a disjunction that is always true of a man with his best or worst
	// partner, against its own tables.
	p.Add(p.addRepair(repair.Up, pairs, x), p.addRepair(repair.Down, pairs, x))
}

func rootOf(pair rotation.StablePair, d repair.Direction) int32 {
	return repair.Span{Producer: pair.Producer, Eliminator: pair.Eliminator}.Root(d)
}

// addRepair adds one man's difference set and its count, and returns the literal that keeps that count within b.
func (p *paper) addRepair(d repair.Direction, pairs []rotation.StablePair, x []Lit) Lit {
	extreme := p.NewVar() // α or β
	rotations := int32(p.costs.Order().Len())
	first := Lit(p.Vars + 1)
	p.Vars += int(rotations)
	inSet := func(r int32) Lit { return first + Lit(r) }

	startsAt := make(map[int32]Lit)
	for j, pair := range pairs {
		if root := rootOf(pair, d); root == rotation.None {
			p.Add(-extreme, x[j])
			p.Add(extreme, -x[j])
		} else {
			p.Add(-x[j], inSet(root))
			startsAt[root] = x[j]
		}
	}
	for r := range rotations {
		p.Add(-extreme, -inSet(r))
		p.Add(-inSet(r), moves(d, r))
		support := []Lit{-inSet(r)}
		if pair, ok := startsAt[r]; ok {
			support = append(support, pair)
		}
		for _, q := range p.costs.Dragged(d.Opposite(), r) {
			p.Add(-inSet(q), -moves(d, r), inSet(r))
			support = append(support, inSet(q))
		}
		p.Add(support...)
	}

	// y ↔ some rotation that moves this other man is in the difference set
	moved := make([]Term, len(p.men))
	for l, his := range p.men {
		y := p.NewVar()
		support := []Lit{-y}
		for _, pair := range his[1:] {
			p.Add(-inSet(pair.Producer), y)
			support = append(support, inSet(pair.Producer))
		}
		p.Add(support...)
		moved[l] = Term{1, y}
	}
	used := p.NewVar()
	p.Add(-used, -extreme) // the distance is then n, which no b reaches
	p.Counts = append(p.Counts, p.frame.within(used, moved, 0))
	return used
}
