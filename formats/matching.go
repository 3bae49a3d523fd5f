package formats

import (
	"errors"
	"slices"

	"github.com/robsat/robsat/market"
)

// listedPair is a pair as a file gives it.
type listedPair struct {
	names [2]string
	at    place
}

// ReadMatching reads a matching of m from a table with the columns left and right, from the JSON that robsat prints, or
// from a dictionary of partners. The format is always detected. The matching need not be stable.
func ReadMatching(path string, m *market.Market, options Options) (market.Matching, error) {
	options.Format = ""
	return read(options, func(r *reader) (market.Matching, error) {
		directories := [2]*directory{directoryOf(m, market.Left), directoryOf(m, market.Right)}
		pairs, err := r.listedPairs(path, directories)
		if err != nil {
			return nil, err
		}
		var found lookups
		matching := market.Matching{}
		for _, pair := range pairs {
			left, _ := found.resolve(directories[market.Left], pair.names[market.Left], pair.at)
			right, _ := found.resolve(directories[market.Right], pair.names[market.Right], pair.at)
			matching = append(matching, market.Pair{Left: int(left), Right: int(right)})
		}
		if found.count > 0 {
			return nil, found.err()
		}
		_, err = m.BlockingPairs(matching)
		if bad, ok := errors.AsType[*market.PairError](err); ok {
			return nil, pairs[bad.Index].at.errorf("%s", bad.Reason)
		}
		r.warnings = append(r.warnings, found.warnings()...)
		slices.SortFunc(matching, market.Pair.Compare)
		return matching, err
	})
}

func (r *reader) listedPairs(path string, directories [2]*directory) ([]listedPair, error) {
	g, root, err := r.tableOrTree(path)
	if err != nil {
		return nil, err
	}
	if g != nil {
		return pairsOfGrid(*g, directories), nil
	}
	return pairsOfTree(root, directories)
}

// pairsOfGrid goes by a header of "left" and "right", and otherwise by the two columns that have the most known names.
func pairsOfGrid(g grid, directories [2]*directory) (pairs []listedPair) {
	labelled := func(row []string, side market.Side) int {
		return slices.IndexFunc(row, func(label string) bool { return fold(label) == side.String() })
	}
	var columns [2]int
	if at := slices.IndexFunc(g.rows[:min(len(g.rows), mostPreamble)], func(row []string) bool {
		return labelled(row, market.Left) >= 0 && labelled(row, market.Right) >= 0
	}); at >= 0 {
		columns, g = [2]int{labelled(g.rows[at], market.Left), labelled(g.rows[at], market.Right)}, g.from(at+1)
	} else {
		columns = likeliestColumns(g, directories)
		for len(g.rows) > 1 && !directories[0].has(g.cell(0, columns[0])) && !directories[1].has(g.cell(0, columns[1])) {
			if rightComesFirst(g.cell(0, columns[0]), g.cell(0, columns[1])) {
				columns[0], columns[1] = columns[1], columns[0] // numbers fit either side, so only the labels tell
			}
			g = g.from(1)
		}
	}
	for i := range g.rows {
		pair, absent := listedPair{at: g.at(i, 0)}, 0
		for side, j := range columns {
			if pair.names[side] = g.cell(i, j); isBlank(pair.names[side]) && !directories[side].has(pair.names[side]) {
				absent = side + 1
			}
		}
		// A known agent without a partner is simply unmatched.
		if absent == 0 || !directories[2-absent].has(pair.names[2-absent]) && !isBlank(pair.names[2-absent]) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func likeliestColumns(g grid, directories [2]*directory) [2]int {
	width := min(max(g.width(), 2), 64)
	known := [2][]int{make([]int, width), make([]int, width)}
	for _, row := range g.rows {
		for j, cell := range row[:min(len(row), width)] {
			for side, d := range directories {
				if d.has(cell) {
					known[side][j]++
				}
			}
		}
	}
	best := [2]int{0, 1}
	for left := range width {
		for right := range width {
			if left != right && known[0][left]+known[1][right] > known[0][best[0]]+known[1][best[1]] {
				best = [2]int{left, right}
			}
		}
	}
	return best
}

func pairsOfTree(root node, directories [2]*directory) (pairs []listedPair, err error) {
	if at := slices.IndexFunc(root.items, func(item node) bool { return item.key == "matching" }); at >= 0 && root.items[at].kind != scalar {
		root = root.items[at]
	}
	if root.kind < list {
		return nil, root.at.errorf("a matching is a list of pairs or a dictionary of partners, not %s", root.kind)
	}
	if root.kind == dictionary {
		return pairsOfPartners(root, directories), nil
	}
	for _, item := range root.items {
		pair, given := listedPair{at: item.at}, 0
		for i, member := range item.items {
			for side := market.Left; side <= market.Right; side++ {
				if member.kind == scalar && (fold(member.key) == side.String() || item.kind == list && i == int(side) && len(item.items) == 2) {
					pair.names[side], given = member.text, given|1<<side
				}
			}
		}
		if given != 3 {
			return nil, item.at.errorf(`a pair is written {"left": "…", "right": "…"}`)
		}
		pairs = append(pairs, pair)
	}
	return pairs, nil
}

// pairsOfPartners reads {"ann": "City"} or {"City": ["ann", "bo"]}. Lists are taken to be a right agent's partners.
func pairsOfPartners(root node, directories [2]*directory) (pairs []listedPair) {
	var known [2]int
	for _, item := range root.items {
		for side, d := range directories {
			if d.has(item.key) {
				known[side]++
			}
		}
	}
	keys := market.Left
	if known[1] > known[0] || known[1] == known[0] && slices.ContainsFunc(root.items, func(item node) bool { return item.kind == list }) {
		keys = market.Right
	}
	for _, item := range root.items {
		if item.kind == scalar {
			item.items = []node{item}
		}
		for _, partner := range item.items {
			pair := listedPair{at: partner.at}
			pair.names[keys], pair.names[keys.Other()] = item.key, partner.text
			if !isBlank(partner.text) || directories[keys.Other()].has(partner.text) {
				pairs = append(pairs, pair)
			}
		}
	}
	return pairs
}
