package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/internal/generate"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/genetic"
	"github.com/robsat/robsat/plugins/localsearch"
	"github.com/robsat/robsat/repair"
	"github.com/robsat/robsat/rotation"
)

func meanAndError(values []float64) string {
	var sum, squares float64
	for _, v := range values {
		sum, squares = sum+v, squares+v*v
	}
	n := float64(len(values))
	return fmt.Sprintf("%.0f ± %.0f", sum/n, math.Sqrt((squares-sum*sum/n)/(n-1)/n))
}

func means(*workshop) string {
	t := newTable("n", "rotations", "published", "least b", "published")
	for _, published := range []struct{ n, rotations, b int }{{500, 93, 346}, {1000, 150, 756}, {1500, 214, 1198}, {2000, 267, 1633}} {
		var rotations, least []float64
		for seed := range uint64(30) {
			result := must(robsat.Solve(context.Background(), must(generate.Uniform(published.n, seed+1)), robsat.Options{}))
			rotations = append(rotations, float64(result.Rotations))
			least = append(least, float64(result.B))
		}
		t.row(published.n, meanAndError(rotations), published.rotations, meanAndError(least), published.b)
	}
	return t.String()
}

// trace is when a method reached each of its values of b, counted from the end of building the poset.
type trace []found

type found struct {
	at time.Duration
	b  int
}

// stopwatch is a host that tells a heuristic nothing, and notes what it finds.
type stopwatch struct {
	costs *repair.Costs
	began time.Time
	trace trace
}

func (*stopwatch) Bounds() (lower, upper int) { return 1, repair.Impossible }

func (s *stopwatch) Offer(set rotation.Set) (int, error) {
	b := s.costs.Robustness(set)
	s.trace = append(s.trace, found{time.Since(s.began), b})
	return b, nil
}

const experimentLimit = time.Second

type method struct {
	name      string
	published bool
	run       func(m *market.Market, seed uint64) trace
}

func exact(m *market.Market, _ uint64) (t trace) {
	var began time.Duration
	for _, e := range must(robsat.Solve(context.Background(), m, robsat.Options{})).Events {
		if e.By == "" {
			began = e.Elapsed
		} else {
			t = append(t, found{e.Elapsed - began, e.Upper})
		}
	}
	return t
}

func methods() []method {
	all := []method{{"exact", false, exact}}
	for _, published := range []bool{false, true} {
		ls := localsearch.Defaults()
		ga := genetic.Defaults()
		hybrid := genetic.HybridDefaults()
		ls.Published, ga.Published, hybrid.Published = published, published, published
		for _, h := range []plugins.Heuristic{localsearch.New(ls), genetic.New(ga), genetic.NewHybrid(hybrid)} {
			name := h.Name()
			if published {
				name += ", published rules"
			}
			all = append(all, method{name, published, func(m *market.Market, seed uint64) trace {
				poset := rotation.Build(m)
				host := &stopwatch{began: time.Now()}
				host.costs = repair.NewCosts(poset)
				ctx, cancel := context.WithTimeout(context.Background(), experimentLimit)
				defer cancel()
				check(h.Search(ctx, &plugins.Task{Host: host, Costs: host.costs, Seed: seed}))
				return host.trace
			}})
		}
	}
	return all
}

// contest is the traces of every method on one market.
type contest []trace

// score is the paper's: 1 for the best b that any method found, near 0 for the worst, and 0 without a solution.
func (c contest) score(method int, at time.Duration) float64 {
	best := math.MaxInt
	worst := 0
	reached := 0
	for _, f := range slices.Concat(c...) {
		best = min(best, f.b)
		worst = max(worst, f.b)
	}
	for _, f := range c[method] {
		if f.at <= at {
			reached = worst - f.b + 1
		}
	}
	return float64(reached) / float64(worst-best+1)
}

// contests is those of one range of sizes.
type contests struct {
	title string
	all   []contest
}

func (cs contests) meanScore(method int, at time.Duration) (sum float64) {
	for _, c := range cs.all {
		sum += c.score(method, at)
	}
	return sum / float64(len(cs.all))
}

func (cs contests) summary(method int) (optima, slowest string) {
	reached := 0
	last := time.Duration(0)
	for _, c := range cs.all {
		if at := slices.IndexFunc(c[method], func(f found) bool { return c.score(method, f.at) == 1 }); at >= 0 {
			reached++
			last = max(last, c[method][at].at)
		}
	}
	return fmt.Sprintf("%d of %d", reached, len(cs.all)), seconds(last.Seconds())
}

func experiment(*workshop) string {
	all := methods()
	var sets []contests
	for _, sizes := range [][2]int{{350, 550}, {1250, 1500}} {
		set := contests{title: fmt.Sprintf("n = %d to %d", sizes[0], sizes[1])}
		for n := sizes[0]; n <= sizes[1]; n += 50 {
			for seed := range uint64(4) {
				m := must(generate.Uniform(n, seed+1))
				var c contest
				for _, method := range all {
					c = append(c, method.run(m, seed+1))
				}
				set.all = append(set.all, c)
			}
		}
		sets = append(sets, set)
	}
	drawScores(docs+"/scores.png", sets, all)
	t := newTable("method", "optimum found, "+sets[0].title, "slowest", "optimum found, "+sets[1].title, "slowest")
	for i, method := range all {
		small, smallTime := sets[0].summary(i)
		large, largeTime := sets[1].summary(i)
		t.row(method.name, small, smallTime, large, largeTime)
	}
	return t.String()
}
