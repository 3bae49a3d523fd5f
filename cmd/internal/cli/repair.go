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
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/message"
	"github.com/robsat/robsat/internal/system/atomicfile"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

type repairFlags struct {
	output                 matchingOutput
	saved                  marketOutput
	broken, struck, pinned []string
	withdrawn              [2][]string
	capacities, limits     []string
	repairer               robsat.Repairer
}

func (a *app) repairCommand() *cobra.Command {
	var f repairFlags
	cmd := a.longCommand(&cobra.Command{
		Use:   "repair MARKET --matching FILE",
		Short: "Say who moves when a pair breaks up or an agent leaves",
		Long: `--break keeps the market, and finds the nearest other stable matching without the pairs.
A pair that is in every stable matching has none.

--strike, --withdraw-*, --capacity, --limit and --pin change the market, and find the stable
matching of the changed market that keeps the most pairs. There always is one. With none of
these flags, the change is whatever has been edited in the market's files since the matching.
--save-term adds the change to the workbook's decisions.

With ties kept the nearest can be hard to find. The search ends by itself, proved or not,
and --time-limit lets it go on until then.`,
		Example: `  robsat repair market.txt --matching matching.csv --break ann
  robsat repair market.txt --matching matching.csv --strike ann=City -o m.csv --save-market m.txt
  robsat repair term.xlsx --withdraw-left bo --save-term term.xlsx
  robsat repair edited.txt --matching matching.csv -o new.csv`,
	}, f.run)
	matchingFlag(cmd)
	cmd.Flags().StringArrayVar(&f.broken, "break", nil, "break up the pair `LEFT[=RIGHT]`; may be repeated")
	cmd.Flags().StringArrayVar(&f.struck, "strike", nil, "make the pair `LEFT=RIGHT` unacceptable; may be repeated")
	cmd.Flags().StringArrayVar(&f.withdrawn[market.Left], "withdraw-left", nil, "remove the left agent `NAME`; may be repeated")
	cmd.Flags().StringArrayVar(&f.withdrawn[market.Right], "withdraw-right", nil, "remove the right agent `NAME`; may be repeated")
	cmd.Flags().StringArrayVar(&f.capacities, "capacity", nil, "set a capacity, as `NAME=N`; a right agent comes before a left one of that name; may be repeated")
	cmd.Flags().StringArrayVar(&f.pinned, "pin", nil, "put the pair `LEFT=RIGHT` together, whatever the lists say; may be repeated")
	cmd.Flags().StringArrayVar(&f.limits, "limit", nil, "set a supervisor's limit, as `NAME=N`; may be repeated")
	cmd.Flags().StringVar(&f.saved.path, "save-market", "", "write the changed market to this .txt, .json, .csv or .xlsx `FILE`, ready for the next change")
	f.output.addFlags(cmd)
	backendFlag(cmd)
	a.jsonFlag(cmd)
	return cmd
}

func (f *repairFlags) run(ctx context.Context, in *input) error {
	if err := f.check(in); err != nil {
		return err
	}
	m, err := in.market(ctx)
	if err != nil {
		return err
	}
	backend, err := in.repairBackend()
	if err != nil {
		return err
	}
	f.repairer = robsat.Repairer{Seed: in.seed(), Backend: backend}
	ctx, cancel := in.withDeadline(ctx, in.giveUpAfter)
	defer cancel()
	repair := f.rematch
	if len(f.broken) > 0 {
		repair = f.breakUp
	}
	r, err := repair(ctx, in)
	if unstable, ok := errors.AsType[*robsat.UnstableError](err); ok {
		return negative(in.print.Unstable(m, unstable.BlockingPairs))
	}
	if failure, ok := errors.AsType[*robsat.NoRepairError](err); ok {
		return &exitError{exitNegative, in.print.NoRepair(m, failure)}
	}
	if err == nil {
		err = f.saveMarket(r.Term)
	}
	if err != nil {
		return err
	}
	saved, err := f.output.save(r.Allocation)
	if err != nil {
		return err
	}
	saved.Market = f.saved.path
	return in.print.Repaired(r, saved)
}

func (f *repairFlags) check(in *input) error {
	changes := slices.Concat(f.struck, f.pinned, f.withdrawn[market.Left], f.withdrawn[market.Right], f.capacities, f.limits)
	switch {
	case in.matchingPath() == "":
		return errNoMatching
	case len(f.broken) > 0 && len(changes) > 0:
		return errors.New("give either --break, which keeps the market, or any of --strike, --withdraw-left, --withdraw-right, --capacity, --limit and --pin, which change it")
	case f.saved.path == "-":
		return errors.New("--save-market needs a file of its own")
	}
	_, err := f.saved.format()
	return cmp.Or(err, in.claimOutput(f.saved.path, "a market"), f.output.check(in))
}

func (f *repairFlags) saveMarket(t *term.Term) error {
	if f.saved.path == "" {
		return nil
	}
	changed, err := t.Standalone()
	if err != nil {
		return err
	}
	format, _ := f.saved.format() // it has been checked
	return atomicfile.Write(f.saved.path, func(w io.Writer) error { return t.Input.WriteChanged(w, changed, format) })
}

func (f *repairFlags) breakUp(ctx context.Context, in *input) (*term.Repair, error) {
	old, err := unlessInterrupted(ctx, func() (*term.Allocation, error) { return in.term.ReadAllocation(in.matchingPath()) })
	if err != nil {
		return nil, err
	}
	var broken []market.Pair
	for _, text := range f.broken {
		pair, err := findPair(old.Market, old.Matching, text)
		if old.Market.IsPool() && pair.Left > pair.Right {
			pair = pair.Reversed()
		}
		if err == nil && !slices.Contains(old.Matching, pair) {
			err = errors.New("the matching does not have this pair")
		}
		if err != nil {
			return nil, fmt.Errorf("--break %q: %w", text, err)
		}
		broken = append(broken, pair)
	}
	return old.Break(ctx, f.repairer, broken)
}

func (f *repairFlags) rematch(ctx context.Context, in *input) (*term.Repair, error) {
	old, err := unlessInterrupted(ctx, func() (*formats.OldMatching, error) { return in.term.ReadOld(in.matchingPath()) })
	if err != nil {
		return nil, err
	}
	decisions, err := f.decisions(in.term.Market, old.Matching)
	if err != nil {
		return nil, err
	}
	return in.term.Repair(ctx, f.repairer, old, decisions...)
}

// decisions returns what the flags decide. A pin comes last, since the others may make room for it.
func (f *repairFlags) decisions(m *market.Market, matching market.Matching) (all []term.Decision, err error) {
	add := func(flag string, values []string, decide func(value string) (term.Decision, error)) {
		for _, value := range values {
			d, fault := decide(value)
			if fault != nil {
				err = errors.Join(err, fmt.Errorf("%s %q: %w", flag, value, fault))
			}
			d.File = flag
			all = append(all, d)
		}
	}
	ofPair := func(kind term.Kind) func(string) (term.Decision, error) {
		return func(value string) (term.Decision, error) {
			pair, err := findPair(m, matching, value)
			if err != nil {
				return term.Decision{}, err
			}
			return term.Decision{Kind: kind, Left: m.Name(market.Left, pair.Left), Right: m.Name(market.Right, pair.Right)}, nil
		}
	}
	add("--strike", f.struck, ofPair(term.Forbid))
	add("--capacity", f.capacities, func(value string) (term.Decision, error) { return capacityDecision(m, value) })
	add("--limit", f.limits, func(value string) (term.Decision, error) { return numbered(term.Limit, value) })
	add("--withdraw-left", f.withdrawn[market.Left], func(name string) (term.Decision, error) { return term.Decision{Kind: term.Withdraw, Left: name}, nil })
	add("--withdraw-right", f.withdrawn[market.Right], func(name string) (term.Decision, error) { return term.Decision{Kind: term.Withdraw, Right: name}, nil })
	add("--pin", f.pinned, ofPair(term.Pin))
	return all, err
}

// numbered reads NAME=N.
func numbered(kind term.Kind, text string) (term.Decision, error) {
	at := strings.LastIndex(text, "=")
	number, err := strconv.ParseUint(text[at+1:], 10, 31)
	if at < 0 || err != nil {
		return term.Decision{}, errors.New("write NAME=N, with a whole number from 0 up")
	}
	return term.Decision{Kind: kind, Right: text[:at], Number: new(int(number))}, nil
}

func capacityDecision(m *market.Market, text string) (term.Decision, error) {
	d, err := numbered(term.Capacity, text)
	_, notOnRight := formats.FindAgent(m, market.Right, d.Right)
	_, notOnLeft := formats.FindAgent(m, market.Left, d.Right)
	if notOnRight != nil && notOnLeft == nil {
		d.Left, d.Right = d.Right, ""
	}
	return d, err
}

// findPair reads LEFT=RIGHT, or LEFT alone for its one pair in the matching. A name may itself hold an equals sign.
func findPair(m *market.Market, matching market.Matching, text string) (market.Pair, error) {
	var pairs []market.Pair
	left, problem := formats.FindAgent(m, market.Left, text)
	if problem == nil {
		pairs = slices.DeleteFunc(slices.Clone(matching), func(p market.Pair) bool { return p.Left != left && (!m.IsPool() || p.Right != left) })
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
