package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/robsat/robsat/rotation"
)

// fixedCost stands for the repair cost of a pair that has no repair.
const fixedCost = -1

// bar is a column of the histogram of repair costs.
type bar struct {
	Label   string
	Count   int
	Percent int // of the tallest
}

func histogram(rows [][3]int, highest int) []bar {
	const mostBars = 12
	if highest == 0 {
		return nil
	}
	width := (highest + mostBars - 1) / mostBars
	bars, tallest := make([]bar, (highest+width-1)/width), 0
	for _, row := range rows {
		if cost := row[1]; cost != fixedCost {
			bars[(cost-1)/width].Count++
			tallest = max(tallest, bars[(cost-1)/width].Count)
		}
	}
	for i := range bars {
		from, to := i*width+1, min((i+1)*width, highest)
		if bars[i].Label, bars[i].Percent = fmt.Sprintf("%d–%d", from, to), 100*bars[i].Count/tallest; from == to {
			bars[i].Label = fmt.Sprint(from)
		}
	}
	return bars
}

// drawing is the poset from left to right, in layers by the longest chain before each rotation. When there are too many
// rotations for a dot each, a layer is one column.
type drawing struct {
	Width, Height int
	Dots          []dot
	Arcs          string // an SVG path
	Columns       []layerColumn
}

type dot struct {
	X, Y   int
	Member bool
}

type layerColumn struct{ X, Top, Split, Bottom int } // members lie between Split and Bottom

func draw(order *rotation.Order, set rotation.Set) drawing {
	const mostDots = 1500
	var layers [][]int32
	depth := make([]int, order.Len())
	tallest := 0
	for r := range int32(order.Len()) {
		for _, q := range order.Predecessors(r) {
			depth[r] = max(depth[r], depth[q]+1)
		}
		if depth[r] == len(layers) {
			layers = append(layers, nil)
		}
		layers[depth[r]] = append(layers[depth[r]], r)
		tallest = max(tallest, len(layers[depth[r]]))
	}
	if order.Len() > mostDots {
		return drawColumns(layers, set, tallest)
	}
	across, down := min(max(900/max(len(layers), 1), 14), 90), min(max(400/max(tallest, 1), 12), 36)
	d := drawing{Width: across * len(layers), Height: down * tallest, Dots: make([]dot, order.Len())}
	var arcs []byte
	for x, layer := range layers {
		// Placing each rotation near its predecessors avoids most crossings.
		pull := func(r int32) (y int) {
			for _, q := range order.Predecessors(r) {
				y += d.Dots[q].Y
			}
			return y / max(len(order.Predecessors(r)), 1)
		}
		slices.SortStableFunc(layer, func(a, b int32) int { return cmp.Compare(pull(a), pull(b)) })
		for i, r := range layer {
			d.Dots[r] = dot{x*across + across/2, (2*i + 1 + tallest - len(layer)) * down / 2, set[r]}
			for _, q := range order.Predecessors(r) {
				arcs = fmt.Appendf(arcs, "M%d %dL%d %d", d.Dots[q].X, d.Dots[q].Y, d.Dots[r].X, d.Dots[r].Y)
			}
		}
	}
	d.Arcs = string(arcs)
	return d
}

func drawColumns(layers [][]int32, set rotation.Set, tallest int) drawing {
	const height, across = 240, 8
	d := drawing{Width: across * len(layers), Height: height}
	for x, layer := range layers {
		members := 0
		for _, r := range layer {
			if set[r] {
				members++
			}
		}
		rise := func(n int) int { return height - (n*height+tallest-1)/tallest }
		d.Columns = append(d.Columns, layerColumn{x*across + across/2, rise(len(layer)), rise(members), height})
	}
	return d
}
