package encode

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/robsat/robsat/internal/paper/presolve"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

// DefaultMaxLiterals is the default limit on the size of an encoding, at which a file takes most of a gigabyte.
const DefaultMaxLiterals = 100_000_000

// Options say what a model asks. The zero value asks for the least b, with presolve.
type Options struct {
	// Bounded admits only the matchings with b <= Bound.
	Bounded bool
	Bound   int
	// Decision asks for any matching with b <= Bound, in place of the least b. CNF and the backends need that.
	Decision bool
	// NoPresolve keeps every pair and every row, and fixes no rotation.
	NoPresolve bool
	// Spans, unless nil, are the only pairs that need a repair, which makes the model a relaxation. Paper ignores them.
	Spans []repair.Span
	// Start, unless nil, is a closed set, whose b then limits that of a model that minimises with presolve.
	Start rotation.Set
	// AsClauses says that the model will be translated to clauses, so that Paper can judge that size before it starts.
	AsClauses bool
	// MaxLiterals refuses a larger model with a [*TooLargeError]. 0 means DefaultMaxLiterals.
	MaxLiterals int

	// startIsFinal says that the caller admits only some closed sets, so that no other set than Start may limit b.
	startIsFinal bool
}

// TooLargeError says that an encoding was refused.
type TooLargeError struct {
	Estimate, Limit int // literals
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("the encoding would have about %d literals, and the limit is %d", e.Estimate, e.Limit)
}

// budget refuses an encoding as soon as the parts that are done show it to be too large.
type budget struct{ limit, parts, done, literals int }

func newBudget(limit, parts int) *budget {
	return &budget{limit: cmp.Or(limit, DefaultMaxLiterals), parts: parts}
}

func (b *budget) spend(ctx context.Context, literals int) error {
	b.done++
	b.literals += literals
	if b.literals > b.limit {
		return &TooLargeError{b.literals / b.done * max(b.parts, b.done), b.limit}
	}
	return ctx.Err()
}

// spendAlike is spend for parts that are all about the same size, of which a few tell the whole.
func (b *budget) spendAlike(ctx context.Context, literals int) error {
	const telling = 16
	if err := b.spend(ctx, literals); err != nil {
		return err
	}
	if estimate := b.literals / b.done * b.parts; b.done >= telling && estimate > b.limit {
		return &TooLargeError{estimate, b.limit}
	}
	return nil
}

// frame is what both models share: the range of b, and what presolve knows at the top of that range.
type frame struct {
	floor, ceiling int
	minimise       bool
	spans          []repair.Span
	known          *presolve.State // nil without presolve
	refuted        bool
}

func newFrame(ctx context.Context, costs *repair.Costs, opts Options) (f frame, err error) {
	if opts.Bound < 0 {
		return f, fmt.Errorf("the bound %d is negative", opts.Bound)
	}
	f = frame{minimise: !opts.Decision, spans: opts.Spans}
	if f.spans == nil && opts.NoPresolve {
		f.spans = costs.Spans()
	} else if f.spans == nil {
		f.spans = costs.Undominated()
	}
	f.floor = min(opts.Bound, math.MaxInt32/2)
	f.ceiling = f.floor
	if f.minimise {
		f.floor, f.ceiling, err = rangeOfB(ctx, costs, f.spans, opts)
		if err != nil {
			return f, err
		}
		if opts.Bounded {
			f.refuted = opts.Bound < f.floor
			f.ceiling = min(f.ceiling, opts.Bound)
		}
	}
	if opts.NoPresolve || f.refuted {
		return f, nil
	}
	f.known = presolve.New(costs, f.ceiling)
	size := newBudget(opts.MaxLiterals, len(f.spans))
	for _, span := range f.spans {
		rows, cells := len(f.known.Rows), 0
		f.known.Add(span)
		for _, row := range f.known.Rows[rows:] {
			cells += len(row.Cells)
		}
		if err := size.spend(ctx, cells); err != nil {
			return f, err
		}
	}
	f.refuted = !f.known.Propagate(ctx)
	return f, ctx.Err()
}

// rangeOfB returns the values between which the least b lies.
func rangeOfB(ctx context.Context, costs *repair.Costs, spans []repair.Span, opts Options) (floor, ceiling int, err error) {
	start := costs.Order().Prefix(0)
	if opts.Start != nil && (!opts.NoPresolve || opts.startIsFinal) {
		if err := costs.Order().Validate(opts.Start); err != nil {
			return 0, 0, err
		}
		start = opts.Start
	}
	startsB := costs.Robustness(start)
	if opts.NoPresolve {
		return 0, startsB, nil
	}
	start, ceiling = presolve.BestStart(ctx, costs, start, startsB)
	floor, ceiling, err = presolve.Bracket(ctx, costs, spans, start, ceiling)
	if opts.startIsFinal {
		ceiling = startsB
	}
	return floor, ceiling, err
}

// open starts a model: the closed subsets, what presolve has fixed, and the bits of b.
func (f *frame) open(costs *repair.Costs, name string) *Model {
	m := Closure(costs.Order())
	m.note("robsat: robust stable matching, %s model", name)
	if f.minimise {
		m.note("the optimum is the least b for which some stable matching is a (1,b)-supermatch")
	}
	m.note("satisfiable exactly when some stable matching is a (1,b)-supermatch with b <= %d", f.ceiling)
	m.noteVars(0, "the rotation is in the closed subset; 'robsat decode' turns these into the matching")
	if f.refuted {
		m.note("presolve has refuted this bound")
		m.Add()
	} else if f.known != nil {
		for _, fact := range f.known.Trail {
			if !fact.OfRow {
				m.Add(literal(fact.Index, fact.Value))
			}
		}
	}
	if f.minimise {
		m.addCost(f.floor, f.ceiling)
		if f.ceiling == f.floor && costs.Order().Len() > 0 {
			m.Add(-m.Cost[0])
		}
	}
	return m
}

// within returns the count that keeps a repair's distance within b + 1, of which some is already spent.
func (f *frame) within(guard Lit, terms []Term, spent int) Count {
	return Count{If: guard, Terms: terms, AtMost: f.floor + 1 - spent, PlusCost: f.minimise}
}

func literal(r int32, value presolve.Value) Lit {
	if value == presolve.Yes {
		return Member(r)
	}
	return -Member(r)
}

// moves returns the literal that says that a repair in direction d moves rotation r, if r is in its cone.
func moves(d repair.Direction, r int32) Lit {
	if d == repair.Up {
		return Member(r)
	}
	return -Member(r)
}
