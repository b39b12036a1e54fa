package render

import (
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// An inputsFigure shows each input in a plot of its own, with its best value.
type inputsFigure struct {
	each  []seriesFigure
	first []int // those to show if there is no room for all
}

func newInputs(r *replay) figure {
	f := inputsFigure{first: r.axes()}
	for input := range r.plant.Inputs {
		in := r.coordinate(input)
		all := r.race(func(run *sim.Loop) func(int) float64 {
			t := run.Trace()
			return func(update int) float64 {
				if update == 0 {
					return in(t.Scenario.Controller.Start)
				}
				return in(t.Updates[update-1].Theta)
			}
		})
		if r.present.Optimum != nil {
			dotted := func(t *plot.Theme) plot.Pen { return t.Stroke(t.Ink, 1).Dotted() }
			all = slices.Insert(all, 0, r.series(r.run, "optimum", dotted, func(update int) float64 {
				if optimum := r.run.Moment(update).Optimum; optimum != nil {
					return in(optimum)
				}
				return math.NaN()
			}))
		}
		one := newSeriesFigure(r, "", all)
		one.y = r.shown.Axis(r.plant, input, one.y.Span)
		f.each = append(f.each, one)
	}
	return f
}

// draw sets the plots in columns under one legend, and leaves out those that would be too small to read.
func (f inputsFigure) draw(on sheet) []*plot.Plot {
	legend, box := plot.Legend(on.Theme, on.box, f.each[0].legend(on.Theme)...)
	grid := plot.NewStacks(on.Theme, box, len(f.each))
	if grid.Cells < len(f.each) {
		on.layout.Lacking = fmt.Sprintf("At this size only %d of the %d inputs can be read", grid.Cells, len(f.each))
	}
	shown := slices.Clone(f.first)
	for input := range f.each {
		if !slices.Contains(shown, input) {
			shown = append(shown, input)
		}
	}
	plots := []*plot.Plot{legend}
	for i, input := range slices.Sorted(slices.Values(shown[:grid.Cells])) {
		cell, lowest := grid.Cell(i)
		p := plot.New(on.Theme, cell)
		x, y := f.each[input].axes()
		if !lowest {
			p.ShareXAxis()
			x.Title = ""
		}
		p.Axes(x, y)
		f.each[input].drawSeries(p)
		plots = append(plots, p)
	}
	return plots
}
