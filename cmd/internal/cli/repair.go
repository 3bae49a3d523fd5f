package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/cmd/internal/show"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/internal/system/atomicfile"
	"github.com/robsat/robsat/market"
)

type repairFlags struct {
	matching       string
	output         matchingOutput
	saved          marketOutput
	broken, struck []string
	withdrawn      [2][]string
	capacities     []string
	repairer       robsat.Repairer
}

func (a *app) repairCommand() *cobra.Command {
	var f repairFlags
	cmd := a.longCommand(&cobra.Command{
		Use:   "repair MARKET --matching FILE",
		Short: "Say who moves when a pair breaks up or an agent leaves",
		Long: `--break keeps the market, and finds the nearest other stable matching without the pairs.
A pair that is in every stable matching has none.

--strike, --withdraw-* and --capacity change the market, and find the stable matching of
the changed market that keeps the most pairs. There always is one. With none of these
flags, the change is whatever has been edited in the market's files since the matching.

With ties kept the nearest can be hard to find. The search ends by itself, proved or not,
and --time-limit lets it go on until then.`,
		Example: `  robsat repair market.txt --matching matching.csv --break ann
  robsat repair market.txt --matching matching.csv --strike ann=City --withdraw-left bo -o new.csv --save-market new.txt
  robsat repair edited.txt --matching matching.csv -o new.csv`,
	}, f.run)
	requiredFlag(cmd, &f.matching, "matching", "the `FILE` with the matching")
	cmd.Flags().StringArrayVar(&f.broken, "break", nil, "break up the pair `LEFT[=RIGHT]`; may be repeated")
	cmd.Flags().StringArrayVar(&f.struck, "strike", nil, "make the pair `LEFT=RIGHT` unacceptable; may be repeated")
	cmd.Flags().StringArrayVar(&f.withdrawn[market.Left], "withdraw-left", nil, "remove the left agent `NAME`; may be repeated")
	cmd.Flags().StringArrayVar(&f.withdrawn[market.Right], "withdraw-right", nil, "remove the right agent `NAME`; may be repeated")
	cmd.Flags().StringArrayVar(&f.capacities, "capacity", nil, "set a capacity, as `NAME=N`; a right agent comes before a left one of that name; may be repeated")
	cmd.Flags().StringVar(&f.saved.path, "save-market", "", "write the changed market to this .txt, .json, .csv or .xlsx `FILE`, ready for the next change")
	f.output.addFlag(cmd)
	backendFlag(cmd)
	a.jsonFlag(cmd)
	return cmd
}

func (f *repairFlags) run(ctx context.Context, in *input) error {
	if err := f.check(in); err != nil {
		return err
	}
	if _, err := in.market(ctx); err != nil {
		return err
	}
	backend, err := in.repairBackend()
	if err != nil {
		return err
	}
	f.repairer = robsat.Repairer{Seed: in.config.Solver.Seed, Backend: backend}
	ctx, cancel := in.withDeadline(ctx, in.giveUpAfter)
	defer cancel()
	repair := f.rematch
	if len(f.broken) > 0 {
		repair = f.breakUp
	}
	r, change, err := repair(ctx, in)
	if unstable, ok := errors.AsType[*robsat.UnstableError](err); ok {
		return negative(in.print.Unstable(r.Market, unstable.BlockingPairs))
	}
	if failure, ok := errors.AsType[*robsat.NoRepairError](err); ok {
		return &exitError{exitNegative, in.print.NoRepair(r.Market, failure)}
	}
	if err == nil {
		err = f.save(in, change, r.Matching)
	}
	if err != nil {
		return err
	}
	r.SavedTo, r.MarketIn = f.output.path, f.saved.path
	return in.print.Repaired(r)
}

func (f *repairFlags) check(in *input) error {
	if len(f.broken) > 0 && len(f.struck)+len(f.withdrawn[market.Left])+len(f.withdrawn[market.Right])+len(f.capacities) > 0 {
		return errors.New("give either --break, which keeps the market, or any of --strike, --withdraw-left, --withdraw-right and --capacity, which change it")
	}
	if path := f.saved.path; path == "-" || path != "" && (sameFile(path, f.output.path) || sameFile(path, f.matching)) {
		return errors.New("--save-market needs a file of its own")
	}
	_, err := f.saved.format()
	return cmp.Or(err, in.checkOutput(f.saved.path), f.output.check(in), in.claimStdin(f.matching))
}

func (f *repairFlags) save(in *input, change robsat.Change, matching market.Matching) error {
	if f.saved.path == "" && !f.output.details {
		return f.output.save(in, in.read.Market, matching)
	}
	changed, matching, err := change.Apply(in.read.Market, matching)
	if err == nil && f.saved.path != "" {
		format, _ := f.saved.format() // it has been checked
		err = atomicfile.Write(f.saved.path, func(w io.Writer) error { return in.read.WriteChanged(w, changed, format) })
	}
	if err != nil {
		return err
	}
	return f.output.save(in, changed, matching)
}

func (f *repairFlags) breakUp(ctx context.Context, in *input) (r show.Repair, none robsat.Change, err error) {
	m := in.read.Market
	matching, err := in.matching(ctx, f.matching)
	if err != nil {
		return r, none, err
	}
	var broken []market.Pair
	for _, text := range f.broken {
		pair, err := findPair(m, matching, text)
		if err == nil && !slices.Contains(matching, pair) {
			err = errors.New("the matching does not have this pair")
		}
		if err != nil {
			return r, none, fmt.Errorf("--break %q: %w", text, err)
		}
		broken = append(broken, pair)
	}
	repaired, err := f.repairer.Repair(ctx, m, matching, broken)
	return show.Repair{Repaired: repaired, Market: m}, none, err
}

func (f *repairFlags) rematch(ctx context.Context, in *input) (r show.Repair, change robsat.Change, err error) {
	m := in.read.Market
	old, err := unlessInterrupted(ctx, func() (*formats.OldMatching, error) { return formats.ReadOldMatching(f.matching, m, in.options) })
	if err != nil {
		return r, change, err
	}
	if change, err = f.change(m, old.Matching); err != nil {
		return r, change, err
	}
	for _, misfit := range show.Misfits(m, old.Matching) {
		in.warn(f.matching + ": " + misfit)
	}
	repaired, err := f.repairer.Rematch(ctx, m, old.Matching, change)
	return show.Repair{Repaired: repaired, Market: m, Withdrawn: change.WithdrawLeft, Departed: old.Departed}, change, err
}

func (f *repairFlags) change(m *market.Market, matching market.Matching) (robsat.Change, error) {
	change := robsat.Change{CapacityLeft: map[int]int{}, CapacityRight: map[int]int{}}
	for _, text := range f.struck {
		pair, err := findPair(m, matching, text)
		if err != nil {
			return change, fmt.Errorf("--strike %q: %w", text, err)
		}
		change.Strike = append(change.Strike, pair)
	}
	for side, withdrawn := range []*[]int{&change.WithdrawLeft, &change.WithdrawRight} {
		for _, name := range f.withdrawn[side] {
			agent, err := formats.FindAgent(m, market.Side(side), name)
			if err != nil {
				return change, fmt.Errorf("--withdraw-%s: %w", market.Side(side), err)
			}
			*withdrawn = append(*withdrawn, agent)
		}
	}
	for _, text := range f.capacities {
		at := strings.LastIndex(text, "=")
		capacity, err := strconv.ParseUint(text[at+1:], 10, 31)
		if at < 0 || err != nil {
			return change, fmt.Errorf("--capacity %q: write NAME=N, with a whole number from 0 up", text)
		}
		if right, err := formats.FindAgent(m, market.Right, text[:at]); err == nil {
			change.CapacityRight[right] = int(capacity)
		} else if left, leftErr := formats.FindAgent(m, market.Left, text[:at]); leftErr == nil {
			change.CapacityLeft[left] = int(capacity)
		} else {
			return change, fmt.Errorf("--capacity: %w", err)
		}
	}
	return change, nil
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
