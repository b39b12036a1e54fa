package render

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A chart is the map being drawn: a contour over two inputs, or a curve over one.
type chart struct {
	*plot
	s     *subject
	axes  []int
	slice []float64
	// height puts a point on the curve of a single input.
	height func(theta []float64) float64
}

func (c *chart) place(theta []float64) scene.Point {
	if len(c.axes) == 1 {
		return c.at(theta[0], c.height(theta))
	}
	return c.at(theta[c.axes[0]], theta[c.axes[1]])
}

func (c *chart) placeSample(theta []float64, y float64) scene.Point {
	if len(c.axes) == 1 {
		return c.at(theta[0], y)
	}
	return c.place(theta)
}

func (s *subject) drawMap(box scene.Rect) []*plot {
	c := &chart{s: s, axes: s.mapAxes(), slice: s.world.Theta}
	step := " step"
	if box.W < 32*s.text {
		step = ""
	}
	legend := []key{{s.dot(s.measured, 2.6), "sample"}, {s.measuredStep(), "measured" + step}}
	switch s.world.Controller.Kind {
	case esc.Probing:
		legend[1] = key{s.dot(faded(s.probing, 0.45), 3.5), "worth measuring"}
		fallthrough
	case esc.Kernel:
		legend = append(legend, key{s.acceptedStep(), "certified" + step}, key{s.rejectedStep(), "rejected"})
	}
	if len(c.axes) == 1 {
		c.drawCurveGround(box, legend)
	} else {
		c.drawContourGround(box, legend)
	}
	s.mapLayout = &MapLayout{Plot: c.Plot, Extent: [4]float64{c.x.lo, c.x.hi, c.y.lo, c.y.hi}, Axes: c.axes, Slice: c.slice, Handles: map[string]Handle{}}
	c.drawLimits()
	c.drawProbeScores()
	c.drawPaths()
	c.drawSamples()
	c.drawUpdate()
	c.drawHandles()
	c.nameRivals()
	c.drawLoupe()
	return []*plot{c.plot}
}

func (c *chart) drawContourGround(box scene.Rect, legend []key) {
	s := c.s
	c.plot = newPlot(s.theme, box, legend...)
	bar := 1.4 * s.text
	c.Plot.Y, c.Plot.H = c.Plot.Y+bar, max(c.Plot.H-bar, 1)
	view := s.camera(c.axes, c.Plot)
	c.plot.axes(axis{span: view[0], title: titled(s.plant.Inputs[c.axes[0]])}, axis{span: view[1], title: titled(s.plant.Inputs[c.axes[1]])})
	if f := s.surface(); f.value != nil {
		s.drawContour(c.plot, f, s.contourValues(f, view, c.axes, c.slice))
		return
	}
	c.draw(fill(s.wash), corners(c.Plot)...)
	c.free(s.label(s.muted, s.whyNoModel(s.world), 1), scene.Point{X: c.Plot.X + c.Plot.W, Y: c.Plot.Y - 0.95*s.text})
}

func (s *subject) whyNoModel(m sim.Moment) string {
	if len(m.Samples) == 0 {
		return "No model yet: it needs samples"
	}
	return "No model: no function fits the samples"
}

func (c *chart) drawCurveGround(box scene.Rect, legend []key) {
	s := c.s
	view := s.camera(c.axes, scene.Rect{})[0]
	belief := s.reasoning(s.world)
	if s.layer() != "truth" {
		belief = s.belief(s.world)
	}
	cut := newProfile(view, func(x float64) []float64 { return []float64{x} }, s.truth(s.world), belief)
	if slices.ContainsFunc(s.trace.Updates, func(u sim.Update) bool { return len(u.Forgotten) > 0 }) {
		legend = append(legend, key{s.forgottenSample(), "forgotten"})
	}
	c.plot = newPlot(s.theme, box, append(cut.legend(s.theme), legend...)...)
	heights := cut.heights()
	for _, sample := range s.world.Samples {
		if view.lo <= sample.Theta[0] && sample.Theta[0] <= view.hi {
			heights = heights.with(sample.Y)
		}
	}
	c.plot.axes(axis{span: view, title: titled(s.plant.Inputs[0])}, axis{span: heights.padded(0.12), title: titled(s.plant.Output)})
	cut.draw(c.plot)
	if c.height = s.truth(s.world); c.height == nil && belief != nil {
		c.height = belief.At
	}
	curve := c.height
	c.height = func(theta []float64) float64 {
		if curve != nil && finite(curve(theta)) {
			return min(max(curve(theta), c.y.at(0.02)), c.y.at(0.98))
		}
		return c.y.at(0.5)
	}
}

// drawLimits veils what lies beyond the limits of the inputs.
func (c *chart) drawLimits() {
	settings := c.s.world.Controller
	for i, input := range c.axes {
		view := []span{c.x.span, c.y.span}[i]
		for side, limits := range [][]float64{settings.Lower, settings.Upper} {
			if limits == nil || limits[input] <= view.lo || limits[input] >= view.hi {
				continue
			}
			limit, edge := limits[input], view.at(float64(side))
			veil := []scene.Point{c.at(limit, c.y.lo), c.at(limit, c.y.hi), c.at(edge, c.y.lo), c.at(edge, c.y.hi)}
			label, at := c.label(c.muted, "limit", 0.5), scene.Point{X: veil[0].X + float64(1-2*side)*0.9*c.text, Y: c.Plot.Y + 0.7*c.Plot.H}
			if label.Upward = i == 0; i == 1 {
				veil = []scene.Point{c.at(c.x.lo, limit), c.at(c.x.hi, limit), c.at(c.x.lo, edge), c.at(c.x.hi, edge)}
				at = scene.Point{X: c.Plot.X + c.Plot.W/2, Y: veil[0].Y - float64(1-2*side)*0.7*c.text}
			}
			c.draw(fill(faded(c.ground, 0.65)), veil...)
			c.draw(c.stroke(c.muted, 1).dashed(2), veil[:2]...)
			c.draw(label, at)
		}
	}
}

func (c *chart) drawHandles() {
	s := c.s
	handle := func(name string, theta []float64) scene.Point {
		at := c.place(theta)
		if holds(c.Plot, at) {
			s.mapLayout.Handles[name] = Handle{at.X, at.Y, theta}
		}
		return at
	}
	start := handle("start", s.trace.Scenario.Controller.Start)
	c.draw(s.ring(s.ink, 6), start)
	if s.world.Optimum != nil && !s.view.HideTruth {
		at, arm := handle("optimum", s.world.Optimum), 10*s.weight
		c.draw(s.ring(s.ink, 6), at)
		for _, d := range []scene.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
			c.draw(s.stroke(s.ink, 1.4), scene.Point{X: at.X + 0.6*arm*d.X, Y: at.Y + 0.6*arm*d.Y}, scene.Point{X: at.X + arm*d.X, Y: at.Y + arm*d.Y})
		}
		defer c.caption("optimum", at, -1) // once all that it must avoid is drawn
	}
	defer c.caption("start", start, 1)
	if end := s.trace.End; end != nil && end.Next != nil && s.view.Update == len(s.trace.Updates) {
		c.draw(s.ring(s.probing, 9), c.place(end.Next))
		c.caption("measure here", c.place(end.Next), -1)
	}

	now := c.place(s.world.Theta)
	path, cue := []scene.Point{now}, from(0)
	if s.update != nil {
		handle("optimizer", s.world.Theta)
		if !s.view.Resting {
			path, cue = []scene.Point{now, c.place(s.update.Theta)}, s.beats.act.cue(scene.Travel)
		}
	}
	if a, b, visible := clipSegment(path[0], path[len(path)-1], grown(c.Plot, 12)); visible {
		for _, with := range []pen{s.dot(s.ground, 5.2), s.dot(s.ink, 3.8)} {
			with.Clip = true
			c.free(with.cued(cue), []scene.Point{a, b}[:len(path)]...)
		}
	}
}

func (c *chart) caption(text string, at scene.Point, side float64) {
	c.annotateMark(c.label(c.ink, text, 0.5), at, 4*c.weight, side)
}

// drawProbeScores shows a probing controller's reach, and how much it expects from each point in it.
func (c *chart) drawProbeScores() {
	s, u := c.s, c.s.update
	if u == nil || u.Probe == nil || s.belief(s.during) == nil {
		return
	}
	const rings = 6
	offset := func(along, up float64) []float64 {
		theta := slices.Clone(u.From)
		for i, input := range c.axes {
			theta[input] += []float64{along, up}[i] * s.during.Controller.Reach * s.scale(input)
		}
		return theta
	}
	var rim, points []scene.Point
	var scores []float64
	for i := 0.0; i <= 64; i++ {
		rim = append(rim, c.place(offset(math.Cos(i*math.Pi/32), math.Sin(i*math.Pi/32))))
	}
	for i := -rings; i <= rings; i++ {
		for j := -rings; j <= rings; j++ {
			if i*i+j*j <= rings*rings && (j == 0 || len(c.axes) == 2) {
				theta := offset(float64(i)/rings, float64(j)/rings)
				points, scores = append(points, c.place(theta)), append(scores, s.belief(s.during).ProbeScore(theta))
			}
		}
	}
	if len(c.axes) == 2 {
		c.draw(s.stroke(s.probing, 1).dashed(1.5), rim...)
	}
	extent := emptySpan().with(scores...).padded(0)
	largest := min(max(math.Abs(rim[0].X-rim[32].X)/(4.6*rings), 1.5), 6)
	for i, at := range points {
		if part := (scores[i] - extent.lo) / extent.size(); part > 0.25 {
			c.draw(s.dot(faded(s.probing, 0.45), largest*part*part/s.weight), at)
		}
	}
	chosen := c.place(u.Probe.Theta)
	c.draw(s.ring(s.probing, 6).cued(from(s.beats.hold.lo)), chosen)
	c.annotateMark(s.label(s.probing, "probe", 0.5).cued(from(s.beats.hold.lo)), chosen, 2, 1)
}
