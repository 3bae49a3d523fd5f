package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/robsat/robsat/rotation"
)

// drawing is the poset from left to right, in layers by the longest chain before each rotation. X is in percent of the
// width, so that all of it fits any screen. When there are too many rotations for a dot each, a layer is one column.
type drawing struct {
	Height  int
	Dots    []dot
	Arcs    string // an SVG path
	Columns []layerColumn
}

type dot struct {
	X      float32
	Y      int
	Member bool
}

// layerColumn has its members between Split and the bottom.
type layerColumn struct {
	X          float32
	Top, Split int
}

func across(layer, layers int) float32 {
	const margin, precision = 2, 100
	x := margin + (100-2*margin)*(float64(layer)+0.5)/float64(layers)
	return float32(math.Round(x*precision) / precision)
}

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
	down := min(max(400/max(tallest, 1), 12), 36)
	d := drawing{Height: down * tallest, Dots: make([]dot, order.Len())}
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
			d.Dots[r] = dot{across(x, len(layers)), (2*i + 1 + tallest - len(layer)) * down / 2, set[r]}
			for _, q := range order.Predecessors(r) {
				arcs = fmt.Appendf(arcs, "M%v %dL%v %d", d.Dots[q].X, d.Dots[q].Y, d.Dots[r].X, d.Dots[r].Y)
			}
		}
	}
	d.Arcs = string(arcs)
	return d
}

func drawColumns(layers [][]int32, set rotation.Set, tallest int) drawing {
	d := drawing{Height: 240}
	for x, layer := range layers {
		members := 0
		for _, r := range layer {
			if set[r] {
				members++
			}
		}
		rise := func(n int) int { return d.Height - (n*d.Height+tallest-1)/tallest }
		d.Columns = append(d.Columns, layerColumn{across(x, len(layers)), rise(len(layer)), rise(members)})
	}
	return d
}
