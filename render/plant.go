package render

import (
	"math"

	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// recentHolds is about how many holds the plant's time plots look back on.
const recentHolds = 8

// drawPlant shows the latest holds in time, and beside them the error of every sample.
func (s *subject) drawPlant(box scene.Rect) []*plot {
	if s.world.Cost == nil {
		return s.empty(box, "No plant is simulated here")
	}
	var waves []sim.Wave
	for k := s.view.Update; k > max(s.view.Update-200, 0) && len(waves) < recentHolds; k-- {
		waves = append(s.run.Waves(k), waves...)
	}
	if len(waves) == 0 {
		return s.empty(box, "The plant has not been driven yet")
	}
	last := waves[len(waves)-1]
	time := axis{span: span{waves[0].Start, last.Start + last.Duration}.padded(0)}
	// The update's own holds come last, and are swept as it plays.
	cue := func(i int) scene.Cue {
		if own := i - (len(waves) - s.beats.holds); own >= 0 {
			return s.beats.hold.share(own, s.beats.holds).cue(scene.Sweep)
		}
		return scene.Cue{}
	}

	upper, errors := box, box
	if !s.view.HideTruth {
		upper.W = math.Round(0.6 * box.W)
		errors.X, errors.W = box.X+upper.W, box.W-upper.W
		if box.W < 36*s.text { // too narrow for two columns
			upper.W, upper.H = box.W, math.Round(0.64*box.H)
			errors = scene.Rect{X: box.X, Y: box.Y + upper.H, W: box.W, H: box.H - upper.H}
		}
	}
	lower := upper
	upper.H = math.Round((lower.H - 1.1*s.text) / 2)
	lower.Y, lower.H = lower.Y+upper.H, lower.H-upper.H
	plots := []*plot{s.drawInputWaves(upper, waves, time, cue), s.drawOutputWaves(lower, waves, time, cue)}
	if !s.view.HideTruth {
		plots = append(plots, s.drawErrors(errors))
	}
	return plots
}

func (s *subject) drawInputWaves(box scene.Rect, waves []sim.Wave, time axis, cue func(int) scene.Cue) *plot {
	axes := s.mapAxes()
	pens := []pen{s.stroke(s.model, 1.5), s.stroke(s.probing, 1.5).dashed(2)}
	var legend []key
	extent, title := emptySpan(), "input"
	if s.during.Controller.Scale != nil {
		title = "θ/scale"
	}
	for j, input := range axes {
		legend = append(legend, key{pens[j], "θ" + subscript(input+1)})
		for _, w := range waves {
			extent = extent.with(w.Theta[input] / s.scale(input))
		}
	}
	legend = append(legend, key{s.stroke(s.ink, 1.5), "y"})
	if !s.view.HideTruth {
		legend = append(legend, key{s.stroke(s.tint(s.accepted, 0.35), 3.5), "steady y"})
	}
	p := newPlot(s.theme, box, legend...)
	p.Plot.H = max(box.Y+box.H-p.Plot.Y-0.5*s.text, 1)
	p.axes(time, axis{span: extent.padded(0.12), title: title})
	for j, input := range axes {
		for i, w := range waves {
			before, now := waves[max(i-1, 0)].Theta[input]/s.scale(input), w.Theta[input]/s.scale(input)
			p.draw(pens[j].cued(cue(i)), p.at(w.Start, before), p.at(w.Start, now), p.at(w.Start+w.Duration, now))
		}
	}
	return p
}

func (s *subject) drawOutputWaves(box scene.Rect, waves []sim.Wave, time axis, cue func(int) scene.Cue) *plot {
	extent := emptySpan()
	for _, w := range waves {
		extent = extent.with(orNaN(w.Steady))
		for _, point := range w.Points {
			extent = extent.with(point[1])
		}
	}
	time.title = titled(sim.Quantity{Name: "plant time", Unit: s.plant.TimeUnit})
	p := newPlot(s.theme, box)
	p.axes(time, axis{span: extent.padded(0.15), title: "output"})
	for i, w := range waves {
		if steady := orNaN(w.Steady); !s.view.HideTruth {
			p.draw(s.stroke(s.tint(s.accepted, 0.35), 3.5).cued(cue(i)), p.at(w.Start, steady), p.at(w.Start+w.Duration, steady))
		}
	}
	for i, w := range waves {
		var curve []scene.Point
		for _, point := range w.Points {
			curve = append(curve, p.at(point[0], point[1]))
		}
		p.draw(s.stroke(s.ink, 1.5).cued(cue(i)), curve...)
		if read := s.dot(s.measured, 2.6); len(curve) > 0 {
			if cue(i).Motion != scene.Still {
				read = read.cued(from(cue(i).End))
			}
			p.draw(read, curve[len(curve)-1])
		}
	}
	return p
}

// drawErrors shows how far each reading was from the steady state, against the promised ±δ̄.
func (s *subject) drawErrors(box scene.Rect) *plot {
	samples, delta := s.measuredBy(s.view.Update), s.during.Controller.Delta
	extent := span{-delta, delta}
	for _, sample := range samples {
		extent = extent.with(orNaN(sample.Error))
	}
	p := newPlot(s.theme, box, key{fill(s.tint(s.accepted, 0.14)), "±δ̄"}, key{s.ring(s.rejected, 3.4), "beyond"})
	p.axes(sampleAxis(samples), axis{span: extent.padded(0.15), title: "error"})
	p.draw(fill(s.tint(s.accepted, 0.14)), p.at(0, -delta), p.at(0, delta), p.at(p.x.hi, -delta), p.at(p.x.hi, delta))
	s.drawEach(p, samples, s.dot(s.measured, 1.8), func(sample sim.Sample) float64 { return orNaN(sample.Error) })
	s.drawEach(p, samples, s.ring(s.rejected, 3.4), func(sample sim.Sample) float64 {
		if math.Abs(orNaN(sample.Error)) > delta {
			return *sample.Error
		}
		return math.NaN()
	})
	return p
}
