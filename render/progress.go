package render

import (
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A series is one quantity along a run: its value at the start, then after each update.
type series struct {
	pen     pen
	name    string
	updates []sim.Update
	values  []float64
	own     bool // it belongs to the run on show, so its certified steps are marked
}

func newSeries(with pen, name string, t sim.Trace, start float64, after func(*sim.Update) float64) series {
	r := series{pen: with, name: name, updates: t.Updates, values: []float64{start}}
	for i := range t.Updates {
		r.values = append(r.values, after(&t.Updates[i]))
	}
	return r
}

func orNaN(v *float64) float64 {
	if v == nil {
		return math.NaN()
	}
	return *v
}

func audited(field func(*sim.Audit) *float64) func(*sim.Update) float64 {
	return func(u *sim.Update) float64 {
		if u.Audit == nil {
			return math.NaN()
		}
		return orNaN(field(u.Audit))
	}
}

var gapAfter = audited(func(a *sim.Audit) *float64 { return a.V })

// race returns one series for each controller, the one on show last.
func (s *subject) race(start float64, after func(*sim.Update) float64) (all []series) {
	for _, rival := range s.rivals {
		kind := rival.Scenario.Controller.Kind
		all = append(all, newSeries(s.stroke(s.colorOf(kind), 1.5).dashed(map[esc.Kind]float64{esc.Standard: 5, esc.Kernel: 2}[kind]), string(kind), rival, start, after))
	}
	kind := s.trace.Scenario.Controller.Kind
	own := newSeries(s.stroke(s.colorOf(kind), 2), string(kind), s.trace, start, after)
	own.own = true
	return append(all, own)
}

func (s *subject) startGap() float64 {
	first := s.run.Moment(1)
	if first.Best == nil {
		return math.NaN()
	}
	return math.Abs(first.Cost(first.Theta) - *first.Best)
}

func (s *subject) drawConvergence(box scene.Rect) []*plot {
	first, byUpdates := s.run.Moment(1), s.view.Against == "updates"
	switch {
	case s.truth(first) == nil:
		return s.drawReadings(box)
	case first.Best == nil:
		cost := audited(func(a *sim.Audit) *float64 { return a.Cost })
		return s.drawSeries(box, s.race(first.Cost(first.Theta), cost), axis{title: titled(s.plant.Output)}, byUpdates)
	}
	return s.drawSeries(box, s.race(s.startGap(), gapAfter), axis{title: "gap to the best", log: true}, byUpdates)
}

// drawReadings stands in for the convergence plot when the truth is hidden or unknown.
func (s *subject) drawReadings(box scene.Rect) []*plot {
	samples := s.measuredBy(s.view.Update)
	if len(samples) == 0 {
		return s.empty(box, "Nothing has been read yet")
	}
	extent := emptySpan()
	for _, sample := range samples {
		extent = extent.with(sample.Y)
	}
	p := newPlot(s.theme, box, key{s.dot(s.measured, 2.4), "reading"})
	p.axes(sampleAxis(samples), axis{span: extent.padded(0.1), title: titled(s.plant.Output)})
	s.drawEach(p, samples, s.dot(s.measured, 2.4), func(sample sim.Sample) float64 { return sample.Y })
	return []*plot{p}
}

func sampleAxis(samples []sim.Sample) axis {
	return axis{span: span{0, 1.03 * float64(max(len(samples), 8))}, title: "measurement", whole: true}
}

// drawEach plots a value of each sample against its number, those of the update on show as they are read.
func (s *subject) drawEach(p *plot, samples []sim.Sample, with pen, value func(sim.Sample) float64) {
	var earlier []scene.Point
	for i, sample := range samples {
		at := p.at(float64(i+1), value(sample))
		if own := i - (len(samples) - s.beats.holds); own >= 0 {
			p.draw(with.cued(from(s.beats.hold.share(own, s.beats.holds).hi)), at)
		} else {
			earlier = append(earlier, at)
		}
	}
	p.draw(with, earlier...)
}

// drawInputs shows each input on the map in a plot of its own, with its best value.
func (s *subject) drawInputs(box scene.Rect) (plots []*plot) {
	axes := s.mapAxes()
	stacked := len(axes) == 2 && box.H > 19*s.text
	for i, input := range axes {
		all := s.race(s.trace.Scenario.Controller.Start[input], func(u *sim.Update) float64 { return u.Theta[input] })
		if s.world.Optimum != nil && !s.view.HideTruth {
			best := func(u *sim.Update) float64 { return s.run.Moment(u.Update).Optimum[input] }
			all = append([]series{newSeries(s.stroke(s.ink, 1).dashed(0.1), "optimum", s.trace, s.run.Moment(1).Optimum[input], best)}, all...)
		}
		// Two plots share one legend: the upper has it all, or the left its first half.
		part, inFirst := box, (len(all)+1)/2
		if stacked {
			part.H, inFirst = math.Floor((box.H+1.4*s.text)/2), len(all)
			if i == 1 {
				part.Y, part.H = box.Y+part.H, box.H-part.H
			}
		} else {
			part.W = math.Floor(box.W / float64(len(axes)))
			part.X += float64(i) * part.W
		}
		for j := range all {
			if len(axes) == 2 && (j < inFirst) != (i == 0) {
				all[j].name = ""
			}
		}
		plots = append(plots, s.drawSeries(part, all, axis{title: titled(s.plant.Inputs[input])}, s.view.Against == "updates")...)
	}
	return plots
}

func (s *subject) drawLyapunov(box scene.Rect) []*plot {
	if s.view.HideTruth || s.world.Best == nil {
		return s.empty(box, "V and W need the true optimum, which is hidden or unknown")
	}
	all := []series{newSeries(s.stroke(s.accepted, 2), "V: the cost’s gap", s.trace, s.startGap(), gapAfter)}
	all[0].own = true
	w := newSeries(s.stroke(s.model, 1.6).dashed(5), "W: with the plant’s transient", s.trace, math.NaN(), audited(func(a *sim.Audit) *float64 { return a.W }))
	if extent := emptySpan().with(w.values...); extent.lo <= extent.hi {
		all = append(all, w)
	}
	return s.drawSeries(box, all, axis{title: "V, W", log: true}, true)
}

func (s *subject) empty(box scene.Rect, why string) []*plot {
	p := newPlot(s.theme, box)
	p.note(why)
	return []*plot{p}
}

// drawSeries plots series up to the update on show, on axes that hold the whole run.
func (s *subject) drawSeries(box scene.Rect, all []series, y axis, byUpdates bool) []*plot {
	x := axis{span: span{0, 1}, title: "measurements", whole: true}
	if byUpdates {
		x.title = "updates"
	}
	abscissa := func(r series, i int) float64 {
		if byUpdates || i == 0 {
			return float64(i)
		}
		return float64(r.updates[i-1].Measurements)
	}
	var legend []key
	y.span = emptySpan()
	for _, r := range all {
		x.span, y.span = x.with(abscissa(r, len(r.updates))), y.with(r.values...)
		if r.name != "" {
			legend = append(legend, key{r.pen, r.name})
		}
	}
	if y.log && y.hi > 0 {
		y.span = span{min(max(y.lo, 1e-9*y.hi), y.hi/10) / 1.5, 1.5 * y.hi}
	} else {
		y.span, y.log = y.padded(0.08), false
	}
	p := newPlot(s.theme, box, legend...)
	p.axes(x, y)
	for _, r := range all {
		var points []scene.Point
		var last scene.Point
		for i, v := range r.values {
			if finite(v) || i == 0 {
				last = p.at(abscissa(r, i), max(v, y.lo))
			}
			points = append(points, last)
		}
		k := s.progressOf(r.updates)
		if s.view.Preview && s.view.Resting {
			pale := r.pen
			pale.Color = s.tint(pale.Color, 0.3)
			p.draw(pale, points[k:]...)
		}
		cue := s.beats.act.cue(scene.Grow)
		if k > 0 {
			p.draw(r.pen, points[:k]...)
			if k != s.view.Update {
				cue = scene.Cue{}
			}
			p.draw(r.pen.cued(cue), points[k-1:k+1]...)
		}
		for i := max(k-detailedSteps, 0); i < k && r.own; i++ {
			s.markStep(p, points[i+1], points[i+1], &r.updates[i])
			if dot := s.dot(r.pen.Color, 2.8); r.updates[i].Kind == esc.KernelUpdate {
				if i == k-1 {
					dot = dot.cued(from(s.beats.act.hi))
				}
				p.draw(dot, points[i+1])
			}
		}
	}
	return []*plot{p}
}
