package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/market"
)

type repairFlags struct {
	matching       string
	output         matchingOutput
	broken, struck []string
	withdrawn      [2][]string
}

func (a *app) repairCommand() *cobra.Command {
	var f repairFlags
	cmd := a.marketCommand(&cobra.Command{
		Use:   "repair MARKET --matching FILE",
		Short: "Say who moves when a pair breaks up or an agent leaves",
		Long: `--break keeps the market, and finds the nearest other stable matching without the pairs.
A pair that is in every stable matching has none.

--strike and --withdraw-* change the market, and find the stable matching of the changed
market that keeps the most pairs. There always is one.`,
		Example: `  robsat repair market.txt --matching matching.csv --break ann
  robsat repair market.txt --matching matching.csv --strike ann=City --withdraw-left bo -o new.csv`,
	}, f.run)
	requiredFlag(cmd, &f.matching, "matching", "the `FILE` with the matching")
	cmd.Flags().StringArrayVar(&f.broken, "break", nil, "break up the pair `LEFT[=RIGHT]`; may be repeated")
	cmd.Flags().StringArrayVar(&f.struck, "strike", nil, "make the pair `LEFT=RIGHT` unacceptable; may be repeated")
	cmd.Flags().StringArrayVar(&f.withdrawn[market.Left], "withdraw-left", nil, "remove the left agent `NAME`; may be repeated")
	cmd.Flags().StringArrayVar(&f.withdrawn[market.Right], "withdraw-right", nil, "remove the right agent `NAME`; may be repeated")
	f.output.addFlag(cmd)
	a.jsonFlag(cmd)
	return cmd
}

func (f *repairFlags) run(ctx context.Context, in *input) error {
	if changes := len(f.struck) + len(f.withdrawn[market.Left]) + len(f.withdrawn[market.Right]); (changes == 0) == (len(f.broken) == 0) {
		return errors.New("give either --break, which keeps the market, or any of --strike, --withdraw-left and --withdraw-right, which change it")
	}
	if err := f.output.check(in); err != nil {
		return err
	}
	m, matching, err := in.marketAndMatching(ctx, f.matching)
	if err != nil {
		return err
	}
	repair := f.rematch
	if len(f.broken) > 0 {
		repair = f.breakUp
	}
	repaired, err := repair(ctx, m, matching)
	if unstable, ok := errors.AsType[*robsat.UnstableError](err); ok {
		return negative(in.print.Unstable(m, unstable.BlockingPairs))
	}
	if failure, ok := errors.AsType[*robsat.NoRepairError](err); ok {
		return &exitError{exitNegative, in.print.NoRepair(m, failure)}
	}
	if err == nil {
		err = f.output.save(m, repaired.Matching)
	}
	if err != nil {
		return err
	}
	return in.print.Repair(in.setting(), repaired, f.output.path)
}

func (f *repairFlags) breakUp(ctx context.Context, m *market.Market, matching market.Matching) (*robsat.Repaired, error) {
	var broken []market.Pair
	for _, text := range f.broken {
		pair, err := findPair(m, matching, text)
		if err == nil && !slices.Contains(matching, pair) {
			err = errors.New("the matching does not have this pair")
		}
		if err != nil {
			return nil, fmt.Errorf("--break %q: %w", text, err)
		}
		broken = append(broken, pair)
	}
	return robsat.Repair(ctx, m, matching, broken)
}

func (f *repairFlags) rematch(ctx context.Context, m *market.Market, matching market.Matching) (*robsat.Repaired, error) {
	var struck []market.Pair
	var withdrawn [2][]int
	for _, text := range f.struck {
		pair, err := findPair(m, matching, text)
		if err != nil {
			return nil, fmt.Errorf("--strike %q: %w", text, err)
		}
		struck = append(struck, pair)
	}
	for side := market.Left; side <= market.Right; side++ {
		for _, name := range f.withdrawn[side] {
			agent, err := formats.FindAgent(m, side, name)
			if err != nil {
				return nil, fmt.Errorf("--withdraw-%s: %w", side, err)
			}
			withdrawn[side] = append(withdrawn[side], agent)
		}
	}
	return robsat.Rematch(ctx, m, matching, robsat.Change{Strike: struck, WithdrawLeft: withdrawn[market.Left], WithdrawRight: withdrawn[market.Right]})
}

// findPair reads LEFT=RIGHT, or LEFT alone for its one pair in the matching. A name may itself hold an equals sign.
func findPair(m *market.Market, matching market.Matching, text string) (market.Pair, error) {
	var pairs []market.Pair
	left, problem := formats.FindAgent(m, market.Left, text)
	if problem == nil {
		pairs = slices.DeleteFunc(slices.Clone(matching), func(p market.Pair) bool { return p.Left != left })
		if len(pairs) != 1 {
			pairs, problem = nil, fmt.Errorf("that agent has %s: name the pair as LEFT=RIGHT", message.Counted(len(pairs), "partner"))
		}
	}
	for i, c := range text {
		if c != '=' {
			continue
		}
		left, leftErr := formats.FindAgent(m, market.Left, text[:i])
		right, rightErr := formats.FindAgent(m, market.Right, text[i+1:])
		if leftErr == nil && rightErr == nil {
			pairs = append(pairs, market.Pair{Left: left, Right: right})
		} else if leftErr == nil || rightErr == nil {
			problem = cmp.Or(leftErr, rightErr)
		}
	}
	switch len(pairs) {
	case 0:
		return market.Pair{}, problem
	case 1:
		return pairs[0], nil
	}
	return market.Pair{}, errors.New("this could mean several pairs")
}
