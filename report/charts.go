package report

import (
	"slices"
	"strconv"

	"github.com/robsat/robsat/internal/message"
)

// bar is a line of a bar chart.
type bar struct {
	Label   string
	Count   int
	Percent int  // of the longest
	Marked  bool // it stands apart from the others
}

func scaled(bars []bar) []bar {
	longest := 1
	for _, b := range bars {
		longest = max(longest, b.Count)
	}
	for i := range bars {
		bars[i].Percent = (100*bars[i].Count + longest - 1) / longest
	}
	return bars
}

func span(from, to int, spell func(int) string) string {
	if from == to {
		return spell(from)
	}
	return spell(from) + "–" + spell(to)
}

// choiceBars has a bar for each of the first choices, and then for ever wider ranges.
func choiceBars(counts []int, unplaced int) (bars []bar) {
	const single = 5
	for from := 1; from < len(counts); {
		to := from
		if from > single {
			to = min(2*(from-1), len(counts)-1)
		}
		b := bar{Label: span(from, to, message.Ordinal) + " choice"}
		for _, count := range counts[from : to+1] {
			b.Count += count
		}
		bars, from = append(bars, b), to+1
	}
	if counts[0] > 0 {
		bars = append(bars, bar{Label: "another place", Count: counts[0]})
	}
	if unplaced > 0 {
		bars = append(bars, bar{Label: "not placed", Count: unplaced, Marked: true})
	}
	return scaled(bars)
}

// costBars counts repairs by their cost, the costliest first. One bar would say nothing, so then there is none.
func costBars(repairs []repairData) []bar {
	const mostBars = 10
	known := slices.DeleteFunc(slices.Clone(repairs), func(r repairData) bool { return r.Cost < 0 })
	if len(known) == 0 {
		return nil
	}
	byCost := func(a, b repairData) int { return a.Cost - b.Cost }
	lowest, highest := slices.MinFunc(known, byCost).Cost, slices.MaxFunc(known, byCost).Cost
	if lowest == highest {
		return nil
	}
	width := (highest-lowest)/mostBars + 1
	bars := make([]bar, (highest-lowest)/width+1)
	for i := range bars {
		bars[i].Label = span(max(highest-(i+1)*width+1, lowest), highest-i*width, strconv.Itoa) + " moved"
	}
	for _, r := range known {
		bars[(highest-r.Cost)/width].Count++
	}
	return scaled(bars)
}
