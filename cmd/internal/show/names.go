package show

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

func shown(m *market.Market, side market.Side, agent int) string {
	return shownName(m.Name(side, agent))
}

// shownName keeps a name from steering the terminal or breaking a table.
func shownName(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }) {
		return strconv.Quote(name)
	}
	return name
}

func shownNames(names []string) string {
	all := make([]string, len(names))
	for i, name := range names {
		all[i] = shownName(name)
	}
	return strings.Join(all, ", ")
}

func shownPair(m *market.Market, p market.Pair, between string) string {
	return shown(m, market.Left, p.Left) + between + shown(m, market.Right, p.Right)
}

func shownPairs(m *market.Market, pairs []market.Pair, separator string) string {
	all := make([]string, len(pairs))
	for i, p := range pairs {
		all[i] = shownPair(m, p, "=")
	}
	return strings.Join(all, separator)
}

// countOrNull is a robustness or a distance in JSON.
func countOrNull(n int) *int {
	if n == robsat.Impossible || n == robsat.Unmeasured {
		return nil
	}
	return &n
}

type jsonPair struct {
	Left  string `json:"left"`
	Right string `json:"right"`
}

func namedPair(m *market.Market, p market.Pair) jsonPair {
	return jsonPair{m.Name(market.Left, p.Left), m.Name(market.Right, p.Right)}
}

func namedPairs(m *market.Market, pairs []market.Pair) []jsonPair {
	named := make([]jsonPair, len(pairs))
	for i, p := range pairs {
		named[i] = namedPair(m, p)
	}
	return named
}

// namedRest is nil unless the rest are placed.
func namedRest(a *term.Allocation) *[]jsonPair {
	if !a.Settings.PlaceRest {
		return nil
	}
	return new(namedPairs(a.Market, a.Rest))
}
