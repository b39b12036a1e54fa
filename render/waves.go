package render

import (
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// recentHolds is about how many holds the plant's time plots look back on.
const recentHolds = 8

// A wavesFigure shows the latest holds in time, and beside them the error of every sample.
type wavesFigure struct {
	playback.Timing
	playback.Units
	plant             sim.PlantInfo
	inputs            []int
	waves             []sim.Wave // the update's own come last
	samples           []sim.Sample
	earlier           int // how many samples were given as data
	hideTruth, fitted bool
}

func newWaves(r *replay) figure {
	if r.run.Moment(1).Cost == nil {
		return excuse("No plant is simulated here")
	}
	waves := r.latestWaves(r.view.Update, recentHolds)
	if len(waves) == 0 {
		return excuse("The plant has not been driven yet")
	}
	return wavesFigure{r.shown.Timing, r.shown.Units, r.plant, r.axes(), waves, r.readings(r.view.Update), len(r.trace.Scenario.Data), r.view.HideTruth, r.shown.Fitted()}
}

// latestWaves returns the holds of whole updates, up to one, and at least some number if there are as many.
func (r *replay) latestWaves(update, least int) (waves []sim.Wave) {
	type key struct {
		run           *sim.Loop
		update, known int
	}
	for k := update; k > max(update-200, 0) && len(waves) < least; k-- {
		own := playback.Remember(r.memo, key{r.run, k, min(k, len(r.trace.Updates))}, func() []sim.Wave { return r.run.Waves(k) })
		waves = append(own[:len(own):len(own)], waves...)
	}
	return waves
}

// draw leaves out the errors, and then the inputs, where they would be too small to read.
func (f wavesFigure) draw(on sheet) []*plot.Plot {
	var plots []*plot.Plot
	box, errors := on.box, scene.Rect{}
	switch {
	case f.hideTruth:
	case box.W >= 38*on.Em:
		box, errors = plot.Columns(box, 0.6*box.W)
	case box.H >= 30*on.Em:
		box, errors = plot.Rows(box, 0.64*box.H)
	}
	last := f.waves[len(f.waves)-1]
	time := plot.Axis{Span: plot.Between(f.waves[0].Start, last.Start+last.Duration).Padded(0)}
	if box.H >= 18*on.Em {
		var upper scene.Rect
		upper, box = plot.Rows(box, (box.H-2.3*on.Em)/2)
		plots = append(plots, f.drawInputs(on.within(upper), time))
	}
	time.Title = playback.Titled(sim.Quantity{Name: "plant time", Unit: f.plant.TimeUnit})
	plots = append(plots, f.drawOutput(on.within(box), time))
	if errors.W > 0 {
		plots = append(plots, f.drawErrors(on.within(errors)))
	}
	return plots
}

// sweep times a wave: the update's own are swept as it plays.
func (f wavesFigure) sweep(i int) scene.Cue {
	if phases, own := f.OwnHold(i, len(f.waves)); own {
		return phases.Cue(scene.Sweep)
	}
	return scene.Cue{}
}

func (f wavesFigure) drawInputs(on sheet, time plot.Axis) *plot.Plot {
	pens := []plot.Pen{on.Stroke(on.Model, 1.5), on.Stroke(on.Muted, 1.5).Dashed(2)}
	var legend []plot.Key
	log := f.Decades()
	y := plot.Axis{Span: plot.Spanning(), Title: "input", Decades: log.Has(f.inputs[0])}
	level := func(w sim.Wave, input int) float64 { return log.In(input, w.Theta[input]) }
	// Unlike inputs can share an axis only by their changes.
	if len(f.inputs) > 1 && (len(f.Settings.Scale) > 0 || y.Decades != log.Has(f.inputs[1])) {
		y.Title, y.Decades = "scaled change", false
		level = func(w sim.Wave, input int) float64 {
			return f.Between(f.waves[0].Theta, w.Theta)[input] / f.Scale(input)
		}
	}
	for j, input := range f.inputs {
		legend = append(legend, pens[j].Means(f.plant.Inputs[input].Name))
		for _, w := range f.waves {
			y.Span = y.With(level(w, input))
		}
	}
	p := on.newPlot(legend...)
	p.ShareXAxis()
	y.Span = y.Padded(0.12)
	p.Axes(time, y)
	for j, input := range f.inputs {
		for i, w := range f.waves {
			before, now := level(f.waves[max(i-1, 0)], input), level(w, input)
			p.Draw(pens[j].Cued(f.sweep(i)), p.At(w.Start, before), p.At(w.Start, now), p.At(w.Start+w.Duration, now))
		}
	}
	return p
}

func (f wavesFigure) drawOutput(on sheet, time plot.Axis) *plot.Plot {
	output, steady := on.Stroke(on.Ink, 1.5), on.Stroke(on.Tint(on.Accepted, 0.35), 3.5)
	legend, extent := []plot.Key{output.Means("output"), on.SampleDot().Means("read")}, plot.Spanning()
	for _, w := range f.waves {
		if !f.hideTruth {
			extent = extent.With(orNaN(w.Steady))
		}
		for _, point := range w.Points {
			extent = extent.With(point[1])
		}
	}
	if !f.hideTruth {
		legend = append(legend, steady.Means("steady"))
	}
	p := on.newPlot(legend...)
	p.Axes(time, plot.Axis{Span: extent.Padded(0.15), Title: playback.Titled(f.plant.Output)})
	for i, w := range f.waves {
		if !f.hideTruth {
			p.Draw(steady.Cued(f.sweep(i)), p.At(w.Start, orNaN(w.Steady)), p.At(w.Start+w.Duration, orNaN(w.Steady)))
		}
	}
	for i, w := range f.waves {
		var curve []scene.Point
		for _, point := range w.Points {
			curve = append(curve, p.At(point[0], point[1]))
		}
		p.Draw(output.Cued(f.sweep(i)), curve...)
		if read := p.SampleDot(); len(curve) > 0 {
			if phases, own := f.OwnHold(i, len(f.waves)); own {
				read = read.Cued(plot.From(phases.Hi))
			}
			p.Draw(read, curve[len(curve)-1])
		}
	}
	return p
}

// drawErrors shows how far each reading was from the steady state, against what was promised of it. A
// fitted model is promised nothing, and has its scatter drawn instead.
func (f wavesFigure) drawErrors(on sheet) *plot.Plot {
	s, name := f.Settings, "±δ̄"
	bound := func(id int) float64 { return playback.ErrorBound(s, id) }
	if f.fitted {
		name, bound = "±2 × scatter", func(int) float64 { return s.Delta + 2*s.Scatter }
	} else if s.Errors == esc.ErrorsRandom {
		name = "bound " + playback.AtRisk(s)
	}
	errors, broken := make([]float64, len(f.samples)), make([]float64, len(f.samples))
	for i, sample := range f.samples {
		if errors[i], broken[i] = orNaN(sample.Error), math.NaN(); !f.fitted && math.Abs(errors[i]) > bound(sample.ID) {
			broken[i] = errors[i]
		}
	}
	within, beyond := plot.Fill(on.Tint(on.Accepted, 0.14)), on.Ring(on.Rejected, 3.4)
	legend := []plot.Key{within.Means(name), beyond.Means("beyond")}
	if f.fitted {
		legend = legend[:1]
	}
	p, x := on.newPlot(legend...), measurementAxis(len(errors))
	boundAt := func(number float64) float64 { return bound(f.earlier + int(max(math.Round(number), 1))) }
	p.Axes(x, plot.Axis{Span: plot.Around(0, 2*boundAt(x.Hi)).With(errors...).Padded(0.15), Title: "error"})
	var strip []scene.Point
	for _, part := range []float64{0, 1.0 / 64, 1.0 / 32, 1.0 / 16, 0.125, 0.25, 0.5, 0.75, 1} { // a bound at a risk widens, ever more slowly
		number := x.At(part)
		strip = append(strip, p.At(number, -boundAt(number)), p.At(number, boundAt(number)))
	}
	p.Draw(within, strip...)
	drawEach(p, f.Timing, p.Dot(p.Measured, 1.8), errors)
	drawEach(p, f.Timing, beyond, broken)
	return p
}

func measurementAxis(count int) plot.Axis {
	return plot.Axis{Span: plot.Between(0, 1.03*float64(max(count, 8))), Title: "measurement", Whole: true}
}

// drawEach plots a value of each measurement against its number, those of the update on show as they are read.
func drawEach(p *plot.Plot, t playback.Timing, with plot.Pen, values []float64) {
	var earlier []scene.Point
	for i, value := range values {
		at := p.At(float64(i+1), value)
		if phases, own := t.OwnHold(i, len(values)); own {
			p.Draw(with.Cued(plot.From(phases.Hi)), at)
		} else {
			earlier = append(earlier, at)
		}
	}
	p.Draw(with, earlier...)
}
