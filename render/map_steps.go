package render

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
	"gonum.org/v1/gonum/floats"
)

// Older steps are drawn as one plain line, and older rejections not at all.
const (
	detailedSteps    = 150
	lastingRejection = 4
)

func (c *chart) path(updates []sim.Update) (points []scene.Point) {
	for i := range updates {
		points = append(points, c.place(updates[i].From), c.place(updates[i].Theta))
	}
	return points
}

func (t *theme) stepPen(u *sim.Update) pen {
	if u.Kind == esc.KernelUpdate {
		return t.acceptedStep()
	}
	return t.measuredStep()
}

// drawPaths draws the rivals, the updates before the one on show, and a preview of those after it.
func (c *chart) drawPaths() {
	s, k := c.s, c.s.view.Update
	for _, rival := range s.rivals {
		if updates := rival.Updates[:s.progressOf(rival.Updates)]; len(updates) > 0 && len(c.axes) == 2 {
			kind, path := rival.Scenario.Controller.Kind, c.path(updates)
			c.draw(s.stroke(faded(s.colorOf(kind), 0.55), 1), path...)
			c.draw(s.ring(s.colorOf(kind), 3), path[len(path)-1])
		}
	}
	if s.view.Preview && s.view.Resting {
		c.draw(s.stroke(faded(s.ink, 0.4), 1.3).dashed(0.1), c.path(s.trace.Updates[k:])...)
		for i := k; i < min(len(s.trace.Updates), k+detailedSteps); i++ {
			if u := &s.trace.Updates[i]; u.Kind == esc.KernelUpdate {
				c.draw(s.stroke(faded(s.accepted, 0.16), 4), c.place(u.From), c.place(u.Theta))
			}
		}
	}
	past := s.trace.Updates[:max(k-1, 0)]
	first := max(len(past)-detailedSteps, 0)
	c.draw(s.stroke(s.measured, 1), c.path(past[:first])...)
	previous := s.trace.Scenario.Controller.Start
	for i := first; i < k; i++ {
		u := &s.trace.Updates[i]
		if i == first && i > 0 {
			previous = past[i-1].Theta
		}
		c.drawShove(previous, u.From)
		previous = u.Theta
		a, b := c.place(u.From), c.place(u.Theta)
		s.markStep(c.plot, a, b, u)
		if i < len(past) {
			if tried := attempts(u); len(u.Trials) > 0 && !tried[0].accepted && k-i <= lastingRejection && len(c.axes) == 2 {
				c.draw(s.stroke(faded(s.rejected, 0.4), 1).dashed(4).tipped(scene.CrossTip), b, c.place(tried[0].to))
			}
			c.draw(c.stepPen(u), a, b)
		}
	}
	if s.view.Resting {
		c.drawShove(previous, s.world.Theta)
	}
}

// nameRivals labels the head of each rival's path, unless the optimizer or a handle is there.
func (c *chart) nameRivals() {
	s := c.s
	for _, rival := range s.rivals {
		k := s.progressOf(rival.Updates)
		if k == 0 || s.update == nil || len(c.axes) == 1 {
			continue
		}
		head := c.place(rival.Updates[k-1].Theta)
		covers := func(theta []float64) bool { return theta != nil && pixelDistance(c.place(theta), head) < 1.6*s.text }
		if !covers(s.update.Theta) && !covers(s.trace.Scenario.Controller.Start) && (s.view.HideTruth || !covers(s.world.Optimum)) {
			c.annotate(s.label(s.muted, string(rival.Scenario.Controller.Kind), 0.5), head)
		}
	}
}

func pixelDistance(a, b scene.Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func (c *chart) drawShove(from, to []float64) {
	if !slices.Equal(from, to) {
		c.draw(c.stroke(c.ink, 1).dashed(1.5), c.place(from), c.place(to))
	}
}

func (t *theme) forgottenSample() pen { return t.ring(t.tint(t.measured, 0.6), 3) }

// drawSamples draws held samples as dots, and forgotten or deleted ones as rings.
func (c *chart) drawSamples() {
	s := c.s
	held := s.held()
	if s.view.Resting {
		held = s.world.Samples
	}
	isHeld := make(map[int]bool, len(held))
	var dots, rings []scene.Point
	for _, sample := range held {
		at := c.placeSample(sample.Theta, sample.Y)
		isHeld[sample.ID], dots = true, append(dots, at)
		s.markSample(c.plot, at, sample)
	}
	done := s.view.Update
	if !s.view.Resting {
		done--
		for i, sample := range s.update.Samples {
			hold, at := s.beats.hold.share(i, s.beats.holds), c.placeSample(sample.Theta, sample.Y)
			c.draw(s.ring(faded(s.measured, 0.7), 7+2.5*float64(i%4)).cued(scene.Cue{Motion: scene.Fade, Start: hold.lo, End: hold.hi, Until: s.beats.act.at(0.3)}), at)
			c.draw(s.dot(s.measured, 2.6).cued(from(hold.hi)), at)
		}
	}
	for _, sample := range s.measuredBy(done) {
		if !isHeld[sample.ID] {
			rings = append(rings, c.placeSample(sample.Theta, sample.Y))
		}
	}
	radius := 2.6
	if len(dots) > 400 {
		radius = 1.5
	}
	forgotten := s.forgottenSample()
	c.draw(forgotten, rings...)
	if y := c.Plot.Y - 0.95*s.text; len(rings) > 0 && len(c.axes) == 2 { // beside the colour bar, so that the legend keeps its height
		c.free(forgotten, scene.Point{X: c.Box.X + 4 + 0.4*s.text, Y: y})
		c.free(s.label(s.muted, "forgotten", 0), scene.Point{X: c.Box.X + 8 + 0.8*s.text, Y: y})
	}
	c.draw(s.dot(s.measured, radius), dots...)
}

// drawUpdate animates the update on show: what it tried, and the step that it took.
func (c *chart) drawUpdate() {
	s, u := c.s, c.s.update
	if u == nil {
		return
	}
	origin := c.place(u.From)
	if refusedDirection(u) {
		// Only the direction was judged, so its length is chosen to be seen.
		ahead := c.place(along(u.From, u.Direction, 1e-3*s.lengthScale(0)/s.distance(u.From, along(u.From, u.Direction, 1))))
		if length := pixelDistance(origin, ahead); length > 0 {
			stretch := 46 * s.weight / length
			c.draw(s.rejectedStep().cued(s.beats.try.cue(scene.Grow)), origin, scene.Point{X: origin.X + stretch*(ahead.X-origin.X), Y: origin.Y + stretch*(ahead.Y-origin.Y)})
		}
	}
	lastCross := scene.Point{X: math.Inf(1)}
	for i, a := range attempts(u) {
		to, slot := c.place(a.to), s.beats.trial(i)
		s.markAttempt(c.plot, to, i, a)
		if a.accepted || a.bound < 0 {
			continue
		}
		switch {
		case i == 0 && a.mu > 0:
			c.draw(s.rejectedStep().cued(slot.cue(scene.Grow)), origin, to)
		case a.mu == 0:
			c.draw(s.rejectedStep().cued(slot.only()), origin, to)
			c.cross(to, from(slot.lo))
		default:
			c.draw(s.ring(s.rejected, 6).cued(slot.only()), to)
			if pixelDistance(to, lastCross) < 7*s.weight {
				continue
			}
			c.cross(to, from(slot.lo))
		}
		lastCross = to
	}
	c.draw(c.stepPen(u).cued(s.beats.act.cue(scene.Grow)), origin, c.place(u.Theta))
}

// cross marks a rejected trial.
func (p *plot) cross(at scene.Point, cue scene.Cue) {
	r := 2.8 * p.weight
	for _, dy := range []float64{-r, r} {
		p.draw(p.stroke(p.rejected, 1.4).cued(cue), scene.Point{X: at.X - r, Y: at.Y - dy}, scene.Point{X: at.X + r, Y: at.Y + dy})
	}
}

func along(theta, direction []float64, distance float64) []float64 {
	moved := slices.Clone(theta)
	floats.AddScaled(moved, distance, direction)
	return moved
}

// drawLoupe magnifies the dither points, when they are too close to tell apart on the map.
func (c *chart) drawLoupe() {
	s, u := c.s, c.s.update
	if u == nil || u.Kind != esc.StandardUpdate || len(c.axes) != 2 || min(c.Plot.W, c.Plot.H) < 14*s.text {
		return
	}
	origin, spread := c.place(u.From), 0.0
	for _, sample := range u.Samples {
		spread = max(spread, pixelDistance(origin, c.place(sample.Theta)))
	}
	if spread > 5 || spread < 1e-9 {
		return
	}
	radius := 2.3 * s.text
	centre := scene.Point{X: c.Plot.X + radius + 10, Y: c.Plot.Y + radius + 10}
	if pixelDistance(centre, origin) < 3*radius {
		centre.Y = c.Plot.Y + c.Plot.H - radius - 10 - 1.3*s.text
	}
	zoom := roundStep(0.3 * radius / spread)
	c.draw(s.dot(s.ground, radius/s.weight), centre)
	c.draw(s.ring(s.tint(s.muted, 0.4), radius/s.weight), centre)
	c.draw(s.label(s.muted, "dither ×"+toStep(zoom, 1), 0.5), scene.Point{X: centre.X + 2, Y: centre.Y + radius + 0.8*s.text})
	c.draw(s.dot(s.ink, 1.2), centre)
	for i, sample := range u.Samples {
		at := c.place(sample.Theta)
		at = scene.Point{X: centre.X + zoom*(at.X-origin.X), Y: centre.Y + zoom*(at.Y-origin.Y)}
		c.draw(s.dot(s.measured, 3).cued(from(s.beats.hold.share(i, s.beats.holds).hi)), at)
		if s.view.Resting {
			if j := slices.IndexFunc(s.world.Samples, func(held esc.Sample) bool { return held.ID == sample.ID }); j >= 0 {
				s.markSample(c.plot, at, s.world.Samples[j])
			}
		}
	}
}
