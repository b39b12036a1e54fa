package render

import (
	"math"

	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// A lyapunovFigure plots the paper's functions V and W, and the floor that W has come down to.
type lyapunovFigure struct {
	seriesFigure
	floor float64 // NaN if there is none, or it is not yet on show
}

func newLyapunov(r *replay) figure {
	gap := r.gapToTheBest()
	if gap == nil {
		return excuse("V and W need the true optimum, which is hidden or unknown")
	}
	v := r.series(r.run, "V: the cost’s gap", func(t *plot.Theme) plot.Pen { return t.Stroke(t.Accepted, 2) }, gap)
	w := r.series(r.run, "W: with the transient", func(t *plot.Theme) plot.Pen { return t.Stroke(t.Model, 1.6).Dashed(5) },
		audited(r.run, math.NaN(), func(a *sim.Audit) *float64 { return a.W }))
	v.own = true
	all, title := []series{v}, "V"
	if !plot.Spanning(w.values...).Empty() {
		all, title = append(all, w), "V, W"
	}
	f := lyapunovFigure{newSeriesFigure(r, title, all), math.NaN()}
	f.y.Log, f.byUpdates = true, true
	if r.trace.End != nil && w.shown == len(w.updates) {
		f.floor = score.Floor(r.trace.Updates)
	}
	return f
}

// gapToTheBest returns V after each update, or nil. Where the plant does not know its optimum, the score's search finds it.
func (r *replay) gapToTheBest() func(update int) float64 {
	switch first := r.moment(1); {
	case first.Best != nil:
		return audited(r.run, math.Abs(first.Cost(first.Theta)-*first.Best), func(a *sim.Audit) *float64 { return a.V })
	case first.Cost == nil || math.IsNaN(r.goal().Best):
		return nil
	}
	type key struct {
		run     *sim.Loop
		updates int
	}
	course := playback.Remember(r.memo, key{r.run, len(r.trace.Updates)}, func() score.Course { return score.Follow(r.run, r.goal()) })
	return func(update int) float64 { return course.Points[update].Gap }
}

func (f lyapunovFigure) draw(on sheet) []*plot.Plot {
	plots := f.seriesFigure.draw(on)
	if p := plots[0]; f.floor > 0 {
		p.Level(p.Hairline(p.Tint(p.Muted, 0.7)), f.floor)
		p.AnnotateLevel(p.Label(p.Muted, "floor "+plot.Digits(f.floor, 3)+", measured", 0.5), p.At(p.X.Hi, f.floor), -1)
	}
	return plots
}
