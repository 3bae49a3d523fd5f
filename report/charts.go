package report

import (
	"slices"
	"strconv"

	"github.com/robsat/robsat/internal/look"
)

// costBars counts repairs by their cost, the costliest first. One bar would say nothing, so then there is none.
func costBars(repairs []repairData) []look.Bar {
	const mostBars = 10
	known := slices.DeleteFunc(slices.Clone(repairs), func(r repairData) bool { return r.Cost < 0 })
	if len(known) == 0 {
		return nil
	}
	byCost := func(a, b repairData) int { return a.Cost - b.Cost }
	lowest := slices.MinFunc(known, byCost).Cost
	highest := slices.MaxFunc(known, byCost).Cost
	if lowest == highest {
		return nil
	}
	width := (highest-lowest)/mostBars + 1
	bars := make([]look.Bar, (highest-lowest)/width+1)
	for i := range bars {
		bars[i].Label = look.Span(max(highest-(i+1)*width+1, lowest), highest-i*width, strconv.Itoa) + " moved"
	}
	for _, r := range known {
		bars[(highest-r.Cost)/width].Count++
	}
	return look.Scaled(bars)
}
