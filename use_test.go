package robsat_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
)

func TestCheckMatchesTheOracle(t *testing.T) {
	oracle.Each(t, 200, func(t *testing.T, s oracle.Sample) {
		for _, matching := range s.Stable {
			for breakups := 1; breakups <= 3; breakups++ {
				a := testenv.Must(robsat.Check(t.Context(), s.Market, matching, robsat.CheckOptions{Breakups: breakups}))
				if want := oracle.Robustness(s.Stable, matching, breakups); !a.Stable || a.B != want {
					t.Fatalf("%d break-ups of %v: b = %d, want %d", breakups, matching, a.B, want)
				}
				if nearest := oracle.Nearest(s.Stable, matching, a.Weakest); a.B > 0 && a.B != robsat.Impossible && nearest != a.B+breakups {
					t.Fatalf("the weakest pairs %v are at distance %d, with b = %d", a.Weakest, nearest, a.B)
				}
			}
			for _, p := range testenv.Must(robsat.Check(t.Context(), s.Market, matching, robsat.CheckOptions{})).Pairs {
				if want := oracle.Nearest(s.Stable, matching, market.Matching{p.Pair}); min(p.Up, p.Down) != want || p.Fixed() != oracle.Fixed(s.Stable, p.Pair) {
					t.Fatalf("%+v: want the distance %d", p, want)
				}
			}
		}
	})
}

func TestCheckNamesBlockingPairs(t *testing.T) {
	m := oracle.Paper(t)
	short := m.LeftOptimal()[1:]
	if a := testenv.Must(robsat.Check(t.Context(), m, short, robsat.CheckOptions{})); a.Stable || !slices.Equal(a.BlockingPairs, oracle.BlockingPairs(m, short)) {
		t.Errorf("got %+v", a)
	}
}

func TestRepairMatchesTheOracle(t *testing.T) {
	oracle.Each(t, 200, func(t *testing.T, s oracle.Sample) {
		matching := s.Stable[len(s.Stable)/2]
		for from := range matching {
			for to := from + 1; to <= min(from+3, len(matching)); to++ {
				broken, want := matching[from:to], oracle.Nearest(s.Stable, matching, matching[from:to])
				got, err := robsat.Repair(t.Context(), s.Market, matching, broken)
				if failure, ok := errors.AsType[*robsat.NoRepairError](err); ok && want == oracle.Unrepairable {
					if slices.Contains(failure.Fixed, broken[0]) != oracle.Fixed(s.Stable, broken[0]) {
						t.Fatalf("%v: wrongly said to be fixed or not", broken[0])
					}
				} else if err != nil || !oracle.Has(s.Stable, got.Matching) || oracle.Distance(broken, got.Matching) != len(broken) ||
					oracle.Distance(matching, got.Matching) != want || got.Cost != want-len(broken) {
					t.Fatalf("breaking %v: got %+v, %v, want the distance %d", broken, got, err, want)
				}
			}
		}
	})
}

// without builds a changed market from the right side's lists, where Rematch uses the left side's.
func without(m *market.Market, gone func(market.Pair) bool) *market.Market {
	var b market.Builder
	for side := market.Left; side <= market.Right; side++ {
		for a := range m.Size(side) {
			var names []string
			for _, x := range m.Choices(side, a) {
				if side == market.Left || !gone(market.Pair{Left: int(x), Right: a}) {
					names = append(names, m.Name(side.Other(), int(x)))
				}
			}
			b.Add(side, m.Name(side, a), m.Capacity(side, a), names...)
		}
	}
	return testenv.Must(b.Market())
}

func TestRematchMatchesTheOracle(t *testing.T) {
	oracle.Each(t, 200, func(t *testing.T, s oracle.Sample) {
		matching := s.Stable[len(s.Stable)/2]
		p := matching[len(matching)/2]
		for _, c := range []struct {
			change robsat.Change
			gone   func(market.Pair) bool
		}{
			{robsat.Change{Strike: []market.Pair{p}}, func(q market.Pair) bool { return q == p }},
			{robsat.Change{WithdrawLeft: []int{p.Left}}, func(q market.Pair) bool { return q.Left == p.Left }},
			{robsat.Change{WithdrawLeft: []int{0}, WithdrawRight: []int{p.Right}}, func(q market.Pair) bool { return q.Left == 0 || q.Right == p.Right }},
		} {
			stable, staying := oracle.StableMatchings(without(s.Market, c.gone)), slices.DeleteFunc(slices.Clone(matching), c.gone)
			got, want := testenv.Must(robsat.Rematch(t.Context(), s.Market, matching, c.change)), oracle.Nearest(stable, staying, nil)
			if !oracle.Has(stable, got.Matching) || got.Cost != want || oracle.Distance(staying, got.Matching) != want {
				t.Fatalf("%+v: got %+v, want the cost %d", c.change, got, want)
			}
		}
	})
}

func TestInfoAndEnumerateMatchTheOracle(t *testing.T) {
	oracle.Each(t, 200, func(t *testing.T, s oracle.Sample) {
		var seen []market.Matching
		var robustness []int
		for matching, b := range robsat.Enumerate(s.Market) {
			if !oracle.Has(s.Stable, matching) || oracle.Has(seen, matching) || b != oracle.Robustness(s.Stable, matching, 1) {
				t.Fatalf("%v with b = %d is unstable, repeated or wrongly measured", matching, b)
			}
			seen, robustness = append(seen, matching), append(robustness, b)
		}
		fixed := slices.DeleteFunc(slices.Clone(seen[0]), func(p market.Pair) bool { return !oracle.Fixed(s.Stable, p) })
		info := testenv.Must(robsat.Info(t.Context(), s.Market))
		if len(seen) != len(s.Stable) || info.StableMatchings != int64(len(seen)) || info.FixedPairs != len(fixed) ||
			info.LeftOptimalB != robustness[0] || info.RightOptimalB != robustness[len(seen)-1] {
			t.Errorf("%d of %d matchings were listed, with %+v", len(seen), len(s.Stable), info)
		}
	})
}

// The counts are sequence A005154 of the OEIS, where n = 128 has about 10^45.
func TestInfoCountsWhatIsWithinReach(t *testing.T) {
	testenv.Slow(t)
	for n, want := range map[int]int64{16: 195472, 32: 104310534400, 128: 0} {
		if got := testenv.Must(robsat.Info(t.Context(), testenv.Must(generate.IrvingLeather(n)))).StableMatchings; got != want {
			t.Errorf("n = %d: got %d, want %d", n, got, want)
		}
	}
}
