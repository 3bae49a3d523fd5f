package allocation

import (
	"testing"

	"github.com/robsat/robsat/internal/allocation/improve"
	"github.com/robsat/robsat/internal/allocation/weak"
	"github.com/robsat/robsat/internal/engine/roster"
	"github.com/robsat/robsat/plugins/localsearch"
)

func TestHeuristicsAreDoneOnceTheBoundMeetsAMatching(t *testing.T) {
	withPairs := func(n int) candidate { return candidate{pairs: make([]int32, n), b: 1} }
	var members []*member
	for _, entry := range roster.Of(localsearch.New(localsearch.Defaults()), localsearch.New(localsearch.Defaults())) {
		members = append(members, &member{entry: entry, goal: improve.Goal{Pairs: 10, B: weak.Open}, toBeat: withPairs(8)})
	}
	members[1].reached.Store(new(withPairs(9)))
	for bound, want := range map[int]int{10: len(members), 9: 1, 8: -1} {
		if got := firstDone(members, Bounds{PairsBound: bound}); got != want {
			t.Errorf("with at most %d pairs, the first to be done is %d, not %d", bound, got, want)
		}
	}
}
