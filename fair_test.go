package robsat_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/internal/testing/oracle"
	"github.com/robsat/robsat/internal/testing/testenv"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/localsearch"
)

// reordered returns the same market with its agents, and the names in each tie, in another order.
func reordered(m *market.Market) *market.Market {
	random := rand.New(rand.NewPCG(3, 4))
	var builder market.Builder
	others := [2][]int{random.Perm(m.Size(market.Right)), random.Perm(m.Size(market.Left))} // one order for all, as shared lists need
	for side := market.Left; side <= market.Right; side++ {
		for _, a := range random.Perm(m.Size(side)) {
			var tiers [][]string
			for tier := range m.Tiers(side, a) {
				var names []string
				for _, other := range others[side] {
					if slices.Contains(tier, int32(other)) {
						names = append(names, m.Name(side.Other(), other))
					}
				}
				tiers = append(tiers, names)
			}
			builder.AddTied(side, m.Name(side, a), m.Capacity(side, a), tiers...)
		}
	}
	for _, v := range slices.Backward(m.Supervisors()) {
		var projects []string
		for _, project := range slices.Backward(v.Projects) {
			projects = append(projects, m.Name(market.Right, project))
		}
		builder.AddSupervisor(v.Name, v.Limit, v.HasList, projects...)
	}
	other := testenv.Must(builder.Market())
	minimums := map[int]int{}
	for project := range m.Size(market.Right) {
		same, _ := other.Find(market.Right, m.Name(market.Right, project))
		minimums[same] = m.Minimum(project)
	}
	other = testenv.Must(other.WithMinimums(minimums))
	return testenv.Must(other.WithPins(byName(m.Pins(), m, other)))
}

// byName returns a matching of one market in the indices of another.
func byName(matching market.Matching, from, to *market.Market) (same market.Matching) {
	for _, p := range matching {
		left, _ := to.Find(market.Left, from.Name(market.Left, p.Left))
		right, _ := to.Find(market.Right, from.Name(market.Right, p.Right))
		same = append(same, market.Pair{Left: left, Right: right})
	}
	slices.SortFunc(same, market.Pair.Compare)
	return same
}

func TestTheOrderOfTheAgentsDecidesNothing(t *testing.T) {
	backend := embedded(t)
	eachEvent(t, 45, func(t *testing.T, s *oracle.Tied, against market.Event) {
		m, other := s.Market, reordered(s.Market)
		options := robsat.Options{Against: against, Backend: backend, IgnoreOrder: true, Seed: 5}
		matching := testenv.Must(robsat.Solve(t.Context(), m, options)).Matching
		if got := byName(testenv.Must(robsat.Solve(t.Context(), other, options)).Matching, other, m); !slices.Equal(got, matching) {
			t.Fatalf("got %v in one order, and %v in another", matching, got)
		}
		for i := range matching {
			one := testenv.Must(robsat.Rematch(t.Context(), m, matching, robsat.Change{Strike: matching[i : i+1]}))
			two := testenv.Must(robsat.Rematch(t.Context(), other, byName(matching, m, other), robsat.Change{Strike: byName(matching[i:i+1], m, other)}))
			if !slices.Equal(one.Matching, byName(two.Matching, other, m)) {
				t.Fatalf("the repair of %v depends on the order", matching[i])
			}
		}
	})
}

func TestEachIsAsLikelyToWinATie(t *testing.T) {
	const draws = 300
	var builder market.Builder
	students := []string{"ann", "bo", "cy"}
	for _, name := range students {
		builder.Add(market.Left, name, 1, "P")
	}
	builder.AddTied(market.Right, "P", 1, students)
	m, backend := testenv.Must(builder.Market()), embedded(t)
	var wins, vacancies [3]int
	for seed := range uint64(draws) {
		wins[testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{Against: market.WithdrawLeft, Seed: seed, Backend: backend})).Matching[0].Left]++
		repaired := testenv.Must(robsat.Repairer{Seed: seed}.Rematch(t.Context(), m, market.Matching{{}}, robsat.Change{WithdrawLeft: []int{0}}))
		vacancies[repaired.Matching[0].Left]++
	}
	// Each margin is about four standard deviations.
	if slices.Min(wins[:]) < draws/3-33 || slices.Min(vacancies[1:]) < draws/2-35 {
		t.Errorf("the seat went to them %v times, and once it fell vacant %v times", wins, vacancies)
	}
}

func TestAHeuristicInProcessKeepsTheCallersIndices(t *testing.T) {
	m := testenv.Must(generate.Cohort(30, 10, 3, 4, 1))
	known := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{})).Matching
	replay := plugins.EventFunc("replay", func(_ context.Context, task *plugins.EventTask) error {
		if blocking, err := m.BlockingPairs(task.Start); task.Market != m || err != nil || len(blocking) > 0 {
			t.Error("the task is not about the caller's market")
		}
		return task.Offer(known)
	})
	result := testenv.Must(robsat.Solve(t.Context(), m, robsat.Options{HeuristicOnly: true, Heuristics: []plugins.Heuristic{replay}}))
	if len(result.Warnings) > 0 || len(result.Matching) != len(known) {
		t.Errorf("got %d pairs, want %d; %q", len(result.Matching), len(known), result.Warnings)
	}
}

func TestTheBaselineIsMeasuredLikeTheAnswer(t *testing.T) {
	backend, differing := embedded(t), 0
	eachEvent(t, 60, func(t *testing.T, s *oracle.Tied, against market.Event) {
		got := testenv.Must(robsat.Solve(t.Context(), s.Market, robsat.Options{Against: against, Backend: backend})).AsListed
		if !s.Market.HasTies() {
			return
		}
		listed := s.Market.LeftOptimal()
		kept, broken := s.Robustness(listed, against), oracle.NewTied(s.Market.AsListed()).Robustness(listed, against)
		wanted := len(oracle.Wanted(s.Market, listed))
		if want := (robsat.Baseline{Pairs: len(listed), Wanted: wanted, B: broken, BTiesKept: kept, LowerBoundTiesKept: kept}); *got != want {
			t.Fatalf("got %+v, want %+v", *got, want)
		}
		if kept != broken {
			differing++
		}
	})
	if differing < testenv.Floor(10) {
		t.Errorf("the two measures differed only %d times", differing)
	}
}

func TestABaselineThatHadNoTimeIsNotAFigure(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	got := testenv.Must(robsat.Solve(ctx, testenv.Must(generate.Tied(100, 8, 40, 1)), robsat.Options{})).AsListed
	if got.B != robsat.Unmeasured || got.BTiesKept != robsat.Unmeasured {
		t.Errorf("got %+v", got)
	}
}

// pressed is a context whose deadline is always a moment away, and never comes.
type pressed struct{ context.Context }

func (pressed) Deadline() (time.Time, bool) { return time.Now().Add(time.Millisecond), true }

func TestADeadlineDoesNotChangeAHeuristicsSteps(t *testing.T) {
	testenv.Slow(t)
	m := testenv.Must(generate.Cohort(40, 10, 4, 4, 1))
	offers := func(ctx context.Context) (all []market.Matching) {
		task := &plugins.EventTask{Market: m, Against: market.Strike, EnoughPairs: 40, Start: m.LeftOptimal(), Offer: func(matching market.Matching) error {
			all = append(all, matching)
			return nil
		}}
		if err := localsearch.New(localsearch.Defaults()).(plugins.EventHeuristic).SearchEvents(ctx, task); err != nil {
			t.Fatal(err)
		}
		return all
	}
	if free, hurried := offers(t.Context()), offers(pressed{t.Context()}); len(free) < 2 || !slices.EqualFunc(free, hurried, slices.Equal) {
		t.Errorf("got %v, and with a deadline %v", free, hurried)
	}
}
