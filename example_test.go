package robsat_test

import (
	"context"
	"fmt"
	"log"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
)

func ExampleSolve() {
	m, err := formats.ReadMarket("examples/paper.txt", formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := robsat.Solve(context.Background(), m, robsat.Options{})
	if err != nil {
		log.Fatal(err)
	}
	first := result.Matching[0]
	fmt.Println(result.Status, result.B, m.Name(market.Left, first.Left), m.Name(market.Right, first.Right))
	// Output: optimal 1 m0 w4
}

func ExampleCheck() {
	var b market.Builder
	b.Add(market.Left, "ann", 1, "North", "South")
	b.Add(market.Left, "bo", 1, "South", "North")
	b.Add(market.Right, "North", 1, "bo", "ann")
	b.Add(market.Right, "South", 1, "ann", "bo")
	m, err := b.Market()
	if err != nil {
		log.Fatal(err)
	}
	found, err := robsat.Check(context.Background(), m, m.LeftOptimal(), robsat.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Stable, found.B)
	// Output: true 1
}

func ExampleRepair() {
	m, err := formats.ReadMarket("examples/paper.txt", formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	matching := m.LeftOptimal()
	repaired, err := robsat.Repair(context.Background(), m, matching, matching[:1])
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range repaired.Gained {
		fmt.Println(m.Name(market.Left, p.Left), "moves to", m.Name(market.Right, p.Right))
	}
	// Output:
	// m0 moves to w2
	// m6 moves to w5
}
