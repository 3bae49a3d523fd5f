package term_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/term"
)

func about(kind term.Kind, m *market.Market, pair market.Pair) term.Decision {
	return term.Decision{Kind: kind, Left: m.Name(market.Left, pair.Left), Right: m.Name(market.Right, pair.Right)}
}

// withoutSeatsOf returns the market that the others have beside a pin.
func withoutSeatsOf(m *market.Market, pin market.Pair) *market.Market {
	supervisors := slices.Clone(m.Supervisors())
	if v, supervised := m.SupervisorOf(pin.Right); supervised {
		supervisors[v].Limit--
	}
	m = testenv.Must(m.WithMinimums(map[int]int{pin.Right: 0}))
	for side := market.Left; side <= market.Right; side++ {
		m = m.WithCapacities(side, map[int]int{pin.Agent(side): m.Capacity(side, pin.Agent(side)) - 1})
	}
	return testenv.Must(m.Without(func(p market.Pair) bool { return p == pin }).WithSupervisors(supervisors))
}

func TestAPinLeavesTheOthersTheSeatsThatRemain(t *testing.T) {
	random, pinned := rand.New(rand.NewPCG(1, 2)), 0
	oracle.EachTied(t, 120, func(t *testing.T, s *oracle.Tied) {
		pin := market.Pair{Left: random.IntN(s.Market.Size(market.Left)), Right: random.IntN(s.Market.Size(market.Right))}
		decided, err := term.Of(s.Market).With(about(term.Pin, s.Market, pin))
		if err != nil || s.Market.Pins() != nil {
			return
		}
		pinned++
		got, want := oracle.NewTied(decided.Market), oracle.NewTied(withoutSeatsOf(s.Market, pin))
		for _, matching := range got.Stable {
			if len(got.Stable) != len(want.Stable) || !slices.Contains(matching, pin) || !want.IsStable(matching.Without(market.Matching{pin})) {
				t.Fatalf("with %v: got %v, want %v", pin, got.Stable, want.Stable)
			}
		}
		// The pin's own withdrawal is an event like any other, which a repair bears out.
		a := decided.Allocate(got.Stable[0])
		for against, d := range map[market.Event]term.Decision{
			market.WithdrawLeft:  {Kind: term.Withdraw, Left: s.Market.Name(market.Left, pin.Left)},
			market.WithdrawRight: {Kind: term.Withdraw, Right: s.Market.Name(market.Right, pin.Right)},
		} {
			r := testenv.Must(decided.Repair(t.Context(), robsat.Repairer{}, a.Old(), d))
			if after := oracle.NewTied(r.Market); r.Cost != got.Cost(a.Matching, against, pin) || !after.IsStable(r.Matching) {
				t.Fatalf("%s of %v in %v gave %v at the cost %d", against, pin, a.Matching, r.Matching, r.Cost)
			}
		}
	})
	if pinned < testenv.Floor(100) {
		t.Errorf("only %d pins fitted", pinned)
	}
}

// mostOfTheRest tries every way to seat some left agents, where no team runs.
func mostOfTheRest(a *term.Allocation, pairs market.Matching, unplaced []int) (most int) {
	if len(unplaced) == 0 {
		return 0
	}
	most = mostOfTheRest(a, pairs, unplaced[1:])
	for right := range a.Market.Size(market.Right) {
		pair := market.Pair{Left: unplaced[0], Right: right}
		if more := append(slices.Clip(pairs), pair); !a.Forbidden(pair) && a.Market.Minimum(right) == 0 && fits(a.Market, more) {
			most = max(most, 1+mostOfTheRest(a, more, unplaced[1:]))
		}
	}
	return most
}

func fits(m *market.Market, pairs market.Matching) bool {
	_, err := m.WithPins(pairs)
	return err == nil
}

func TestAsManyOfTheRestArePlacedAsCanBe(t *testing.T) {
	random, placed := rand.New(rand.NewPCG(1, 2)), 0
	oracle.EachTied(t, 100, func(t *testing.T, s *oracle.Tied) {
		m := s.Market.Without(func(market.Pair) bool { return true })
		var bans []term.Decision
		for range 14 {
			bans = append(bans, about(term.Forbid, m, market.Pair{Left: random.IntN(m.Size(market.Left)), Right: random.IntN(m.Size(market.Right))}))
		}
		decided := term.Of(m)
		decided.Settings.PlaceRest = true
		a := testenv.Must(decided.With(bans...)).Allocate(market.Matching{})
		want := mostOfTheRest(a, nil, m.Unmatched(market.Left, nil))
		if len(a.Rest) != want || !fits(m, a.Rest) || slices.ContainsFunc(a.Rest, a.Forbidden) {
			t.Fatalf("got %v, want %d", a.Rest, want)
		}
		placed += len(a.Rest)
	})
	if placed < testenv.Floor(300) {
		t.Errorf("only %d were placed", placed)
	}
}

func TestTheRestDoNotGoWhereTheyWereRefused(t *testing.T) {
	options := formats.Options{Contents: map[string][]byte{"m.txt": []byte("2 2\nann: A B\nbo: B\nA: 1:\nB: 1: bo ann\n")}}
	read := testenv.Must(term.Source{Files: formats.Files{Market: "m.txt"}, Settings: term.Settings{Options: options, PlaceRest: true}}.Read())
	if a := read.Allocate(read.Market.LeftOptimal()); len(a.Rest) > 0 {
		t.Errorf("got %v", a.Rest)
	}
}

func TestDecisionsUnderOnesOwnLabels(t *testing.T) {
	for _, table := range []string{
		"Changes so far,May\nDecision,Student,Project\npin,ann,X\n",
		"Decision,Project,Student,Why\npin,X,ann,\n",
	} {
		read, err := term.ReadDecisions("d.csv", formats.Options{Contents: map[string][]byte{"d.csv": []byte(table)}})
		if err != nil || len(read) != 1 || read[0].Left != "ann" || read[0].Right != "X" {
			t.Errorf("%q gives %v: %v", table, read, err)
		}
	}
}
