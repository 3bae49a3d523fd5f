// Command library solves a market from Go, with a time limit, a second goal and a heuristic in process:
//
//	go run ./examples/library examples/paper.txt
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/robsat/robsat"
	"github.com/robsat/robsat/formats"
	"github.com/robsat/robsat/market"
	"github.com/robsat/robsat/plugins"
	"github.com/robsat/robsat/plugins/localsearch"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: library MARKET")
	}
	if err := solve(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func solve(path string) error {
	m, err := formats.ReadMarket(path, formats.Options{Warn: func(warning string) { log.Print(warning) }})
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	result, err := robsat.Solve(ctx, m, robsat.Options{
		Prefer:     robsat.Egalitarian,
		Heuristics: []plugins.Heuristic{localsearch.New(localsearch.Defaults())},
	})
	if err != nil {
		return err
	}
	fmt.Printf("%s: %d <= b <= %d\n", result.Status, result.LowerBound, result.B)
	for _, pair := range result.Matching {
		fmt.Println(m.Name(market.Left, pair.Left), m.Name(market.Right, pair.Right))
	}
	return nil
}
