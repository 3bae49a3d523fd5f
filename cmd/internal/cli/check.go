package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

type jsonCheck struct {
	Stable     bool             `json:"stable"`
	B          *int             `json:"b"`
	Breakups   int              `json:"breakups,omitempty"`
	WithinMaxB *bool            `json:"within_max_b,omitempty"`
	Weakest    []jsonPair       `json:"weakest"`
	Pairs      []jsonPairRepair `json:"pairs"`
}

type jsonPairRepair struct {
	jsonPair
	Fixed bool `json:"fixed"`
	Up    *int `json:"up"`
	Down  *int `json:"down"`
	Cost  *int `json:"cost"`
}

func (a *app) checkCommand() *cobra.Command {
	var path string
	var breakups, maxB int
	cmd := a.marketCommand(&cobra.Command{
		Use:   "check MARKET --matching FILE",
		Short: "Test a matching's stability and measure its robustness",
		Long: `Name the blocking pairs of an unstable matching, or say what each pair of a stable one
costs to repair. The exit code is 1 if it is unstable, or has no b within --max-b.`,
		Example: "  robsat check market.txt --matching matching.csv\n  robsat check market.txt --matching matching.csv --max-b 3",
	}, func(ctx context.Context, in *input) error {
		m, matching, err := in.marketAndMatching(ctx, path)
		if err != nil {
			return err
		}
		found, err := robsat.Check(ctx, m, matching, robsat.CheckOptions{Breakups: breakups})
		if err != nil {
			return err
		}
		if !found.Stable {
			return a.printUnstable(m, found.BlockingPairs)
		}
		c := checked{app: a, market: m, Assessment: found, breakups: breakups, maxB: maxB}
		if in.cmd.Flags().Changed("max-b") {
			c.within = new(found.B <= maxB && found.B != robsat.Impossible)
		}
		if err := c.print(); err != nil {
			return err
		}
		if found.B == robsat.Impossible || c.within != nil && !*c.within {
			return errNegative
		}
		return nil
	})
	requiredFlag(cmd, &path, "matching", "the `FILE` with the matching")
	cmd.Flags().Var(atLeast{&maxB, 0}, "max-b", "test whether b is at most this")
	breakupsFlag(cmd, &breakups)
	a.jsonFlag(cmd)
	return cmd
}

func (a *app) printUnstable(m *market.Market, blocking []market.Pair) error {
	if a.json {
		return cmp.Or[error](a.printJSON(struct {
			Stable        bool       `json:"stable"`
			BlockingPairs []jsonPair `json:"blocking_pairs"`
		}{false, namedPairs(m, blocking)}), errNegative)
	}
	a.printf("The matching is not stable. It has %s, whose two members would both rather be together:", message.Counted(len(blocking), "blocking pair"))
	a.printPairs(m, blocking, "--json has them all")
	return errNegative
}

// checked is what check prints of a stable matching.
type checked struct {
	*app
	*robsat.Assessment
	market         *market.Market
	breakups, maxB int
	within         *bool // nil without --max-b
}

func (c checked) print() error {
	if c.json {
		return c.printJSON(c.asJSON())
	}
	fixed := 0
	for _, p := range c.Pairs {
		if p.Fixed() {
			fixed++
		}
	}
	if c.B == robsat.Impossible {
		c.printf("The matching is stable, but has no b: no stable matching avoids all of %s.", shownPairs(c.market, c.Weakest, ", "))
	} else {
		c.printf("The matching is stable, with b = %d.", c.B)
		c.printRobustness(c.B, c.breakups, len(c.Pairs)-fixed, fixed)
		if c.breakups > 1 && len(c.Weakest) > 0 {
			c.printf("The dearest repair is that of %s.", shownPairs(c.market, c.Weakest, ", "))
		}
	}
	if c.within != nil {
		c.printf(map[bool]string{true: "Yes: it is a (%d,%d)-supermatch.", false: "No: it is not a (%d,%d)-supermatch."}[*c.within], c.breakups, c.maxB)
	}
	if fixed < len(c.Pairs) {
		c.printCosts()
	}
	return nil
}

func (c checked) printCosts() {
	c.printf("\nEach pair alone, the weakest first. Up and down count the pairs lost in the nearest stable matching")
	c.printf("without it that is better for the left side, and for the right; the cost is the lesser, less the pair itself.")
	weakness := func(p robsat.PairRepair) int {
		if p.Fixed() {
			return -1
		}
		return p.Cost()
	}
	pairs := slices.SortedStableFunc(slices.Values(c.Pairs), func(p, q robsat.PairRepair) int { return cmp.Compare(weakness(q), weakness(p)) })
	cell := func(n int, otherwise string) any {
		if n == robsat.Impossible {
			return otherwise
		}
		return n
	}
	c.printTable("left\tright\tup\tdown\tcost", len(pairs), func(i int) string {
		p := pairs[i]
		return fmt.Sprintf("%s\t%v\t%v\t%v", shownPair(c.market, p.Pair, "\t"), cell(p.Up, "-"), cell(p.Down, "-"), cell(p.Cost(), "fixed"))
	}, "--json has them all")
}

func (c checked) asJSON() jsonCheck {
	j := jsonCheck{Stable: true, B: countOrNull(c.B), WithinMaxB: c.within, Weakest: namedPairs(c.market, c.Weakest), Pairs: []jsonPairRepair{}}
	if c.breakups > 1 {
		j.Breakups = c.breakups
	}
	for _, p := range c.Pairs {
		j.Pairs = append(j.Pairs, jsonPairRepair{namedPair(c.market, p.Pair), p.Fixed(), countOrNull(p.Up), countOrNull(p.Down), countOrNull(p.Cost())})
	}
	return j
}
