package main

import (
	"math"
	"os"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// drawScores plots each method's mean score against time, one panel for each set of markets.
func drawScores(path string, sets []contests, methods []method) {
	var panels []*plot.Plot
	for _, set := range sets {
		p := plot.New()
		p.Title.Text = set.title
		p.X.Label.Text = "milliseconds after the poset"
		p.Y.Label.Text = "mean score"
		p.X.Scale = plot.LogScale{}
		p.X.Tick.Marker = plot.LogTicks{Prec: -1}
		p.Add(plotter.NewGrid())
		for i, method := range methods {
			var points plotter.XYs
			for exponent := -1.0; exponent < 3.01; exponent += 0.05 {
				milliseconds := math.Pow(10, exponent)
				points = append(points, plotter.XY{X: milliseconds, Y: set.meanScore(i, time.Duration(milliseconds*1e6))})
			}
			line := must(plotter.NewLine(points))
			line.Width = vg.Points(1.5)
			if i > 0 {
				line.Color = plotutil.DarkColors[(i-1)%3]
			}
			if method.published {
				line.Dashes = plotutil.Dashes(1)
			}
			p.Add(line)
			p.Legend.Add(method.name, line)
		}
		panels = append(panels, p)
	}
	image := vgimg.New(10*vg.Inch, 3.8*vg.Inch)
	margin := vg.Points(10)
	tiles := draw.Tiles{Rows: 1, Cols: len(panels), PadX: 2 * margin, PadLeft: margin, PadRight: margin, PadTop: margin, PadBottom: margin}
	for i, canvas := range plot.Align([][]*plot.Plot{panels}, tiles, draw.New(image))[0] {
		panels[i].Draw(canvas)
	}
	file := must(os.Create(path))
	must(vgimg.PngCanvas{Canvas: image}.WriteTo(file))
	check(file.Close())
}
