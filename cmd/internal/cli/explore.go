package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/report"
)

func (a *app) infoCommand() *cobra.Command {
	var dot bool
	cmd := a.marketCommand(&cobra.Command{
		Use:     "info MARKET",
		Short:   "Describe a market and its stable matchings",
		Example: "  robsat info market.txt\n  robsat info market.txt --dot | dot -Tsvg > poset.svg",
	}, func(ctx context.Context, in *input) error {
		if dot && a.json {
			return errors.New("give either --dot or --json")
		}
		m, err := in.market(ctx)
		if err != nil {
			return err
		}
		if dot {
			return report.DOT(a.out, m)
		}
		summary, err := robsat.Info(ctx, m)
		if err != nil {
			return err
		}
		return a.printInfo(m, summary)
	})
	cmd.Flags().BoolVar(&dot, "dot", false, "print the rotation poset for Graphviz")
	a.jsonFlag(cmd)
	return cmd
}

type sideInfo struct {
	Agents  int `json:"agents"`
	Seats   int `json:"seats"`
	Entries int `json:"entries"`
}

func (a *app) printInfo(m *market.Market, s *robsat.Summary) error {
	var sides [2]sideInfo
	for side := market.Left; side <= market.Right; side++ {
		sides[side].Agents = m.Size(side)
		for agent := range m.Size(side) {
			sides[side].Seats += m.Capacity(side, agent)
			sides[side].Entries += len(m.Choices(side, agent))
		}
	}
	count, counted := &s.StableMatchings, fmt.Sprint(s.StableMatchings)
	if s.StableMatchings == 0 {
		count, counted = nil, "too many to count"
	}
	if a.json {
		return a.printJSON(struct {
			Rotations       int      `json:"rotations"`
			StableMatchings *int64   `json:"stable_matchings"`
			FixedPairs      int      `json:"fixed_pairs"`
			Pairs           int      `json:"pairs"`
			StablePairs     int      `json:"stable_pairs"`
			Left            sideInfo `json:"left"`
			Right           sideInfo `json:"right"`
			jsonExtremes
		}{s.Rotations, count, s.FixedPairs, s.Pairs, s.StablePairs, sides[0], sides[1], jsonExtremes{&s.LeftOptimalB, &s.RightOptimalB}})
	}
	for side, info := range sides {
		a.printf("%-18s%d, with %d seats and %d list entries", market.Side(side).String()+" agents", info.Agents, info.Seats, info.Entries)
	}
	a.printf("stable matchings  %s", counted)
	a.printf("rotations         %d", s.Rotations)
	a.printf("pairs             %d in each stable matching, %d in some, %d fixed (in all)", s.Pairs, s.StablePairs, s.FixedPairs)
	if s.Rotations > 0 {
		a.printf("b                 %d for the left-optimal matching, %d for the right-optimal", s.LeftOptimalB, s.RightOptimalB)
	}
	return nil
}

func (a *app) enumerateCommand() *cobra.Command {
	var limit int
	cmd := a.marketCommand(&cobra.Command{
		Use:     "enumerate MARKET",
		Short:   "List every stable matching with its b",
		Example: "  robsat enumerate market.txt --limit 10\n  robsat enumerate market.txt --json | head",
	}, func(ctx context.Context, in *input) error {
		m, err := in.market(ctx)
		if err != nil {
			return err
		}
		listed := 0
		for matching, b := range robsat.Enumerate(m) {
			if a.json {
				err = a.printJSON(struct {
					B        int        `json:"b"`
					Matching []jsonPair `json:"matching"`
				}{b, namedPairs(m, matching)})
			} else {
				_, err = fmt.Fprintf(a.out, "b = %d  %s\n", b, shownPairs(m, matching, "  "))
			}
			if listed++; err != nil || listed == limit || ctx.Err() != nil {
				break
			}
		}
		return err
	})
	cmd.Flags().Var(atLeast{&limit, 0}, "limit", "stop after this many; 0 for all")
	a.jsonFlag(cmd)
	return cmd
}
