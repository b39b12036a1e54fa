package render

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// An inputsFigure shows each input on the map in a plot of its own, with its best value.
type inputsFigure []seriesFigure

func newInputs(r *replay) figure {
	var f inputsFigure
	for _, input := range r.axes() {
		all := r.race(func(run *sim.Loop) func(int) float64 {
			t := run.Trace()
			return func(update int) float64 {
				if update == 0 {
					return t.Scenario.Controller.Start[input]
				}
				return t.Updates[update-1].Theta[input]
			}
		})
		if r.present.Optimum != nil {
			dotted := func(t *plot.Theme) plot.Pen { return t.Stroke(t.Ink, 1).Dotted() }
			all = slices.Insert(all, 0, r.series(r.run, "optimum", dotted, func(update int) float64 {
				if optimum := r.run.Moment(update).Optimum; optimum != nil {
					return optimum[input]
				}
				return math.NaN()
			}))
		}
		f = append(f, newSeriesFigure(r, playback.Titled(r.plant.Inputs[input]), all))
	}
	return f
}

// draw leaves out the second input where two plots would be too small to read.
func (f inputsFigure) draw(on sheet) []*plot.Plot {
	first, second := plot.Rows(on.box, (on.box.H+1.4*on.Em)/2)
	stacked := on.box.H >= 21*on.Em
	if len(f) == 1 || (!stacked && on.box.W < 36*on.Em) {
		return f[0].draw(on)
	}
	// Two plots share one legend: the upper has it all, or the left its first half.
	inFirst := len(f[0].all)
	if !stacked {
		first, second = plot.Columns(on.box, on.box.W/2)
		inFirst = (inFirst + 1) / 2
	}
	for j := range f[0].all {
		if j < inFirst {
			f[1].all[j].name = ""
		} else {
			f[0].all[j].name = ""
		}
	}
	return append(f[0].draw(on.within(first)), f[1].draw(on.within(second))...)
}
