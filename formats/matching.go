package formats

import (
	"errors"
	"slices"

	"github.com/robsat/robsat/formats/internal/draft"
	"github.com/robsat/robsat/formats/internal/source"
	"github.com/robsat/robsat/formats/internal/table"
	"github.com/robsat/robsat/formats/internal/tree"
	"github.com/robsat/robsat/market"
)

// ReadMatching reads a matching of m from a table with the columns left and right, from the JSON that robsat prints, or
// from a dictionary of partners. The format is always detected. The matching need not be stable.
func ReadMatching(path string, m *market.Market, options Options) (market.Matching, error) {
	return read(options, func(r *source.Reader) (market.Matching, error) {
		directories := [2]*draft.Directory{draft.DirectoryOf(m, market.Left), draft.DirectoryOf(m, market.Right)}
		pairs, err := listedPairs(r, path, directories)
		if err != nil {
			return nil, err
		}
		var found draft.Lookups
		matching := market.Matching{}
		for _, pair := range pairs {
			left, _ := found.Resolve(directories[market.Left], pair.Names[market.Left], pair.At)
			right, _ := found.Resolve(directories[market.Right], pair.Names[market.Right], pair.At)
			matching = append(matching, market.Pair{Left: int(left), Right: int(right)})
		}
		if found.Count > 0 {
			return nil, found.Err()
		}
		_, err = m.BlockingPairs(matching)
		if bad, ok := errors.AsType[*market.PairError](err); ok {
			return nil, pairs[bad.Index].At.Errorf("%s", bad.Reason)
		}
		r.Warnings = append(r.Warnings, found.Warnings()...)
		slices.SortFunc(matching, market.Pair.Compare)
		return matching, err
	})
}

func listedPairs(r *source.Reader, path string, directories [2]*draft.Directory) ([]draft.ListedPair, error) {
	g, root, err := tableOrTree(r, path)
	if err != nil {
		return nil, err
	}
	if g != nil {
		return table.Pairs(*g, directories), nil
	}
	return tree.Pairs(root, directories)
}

// FindAgent returns the agent that a name means, as tolerantly as in a file, or an error with the nearest name.
func FindAgent(m *market.Market, side market.Side, name string) (int, error) {
	if agent, ok := m.Find(side, name); ok {
		return agent, nil
	}
	d := draft.DirectoryOf(m, side)
	if agent := d.Find(name); agent >= 0 {
		return int(agent), nil
	}
	return 0, errors.New(d.WhyNot(name))
}
