package chart

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// allowed returns the parts of some ranges of the map's inputs that the controller may use.
func (c *chart) allowed(ranges []plot.Span) []plot.Span {
	settings, parts := c.Present.Controller, slices.Clone(ranges)
	for i := range c.Inputs {
		if len(settings.Lower) > 0 {
			parts[i].Lo = ranges[i].Clamp(c.along(i, settings.Lower))
		}
		if len(settings.Upper) > 0 {
			parts[i].Hi = ranges[i].Clamp(c.along(i, settings.Upper))
		}
	}
	return parts
}

// pixels returns the rectangle of some ranges of the map's inputs.
func (c *chart) pixels(ranges []plot.Span) scene.Rect {
	y := c.Y.Span
	if len(ranges) == 2 {
		y = ranges[1]
	}
	corner, opposite := c.At(ranges[0].Lo, y.Hi), c.At(ranges[0].Hi, y.Lo)
	return scene.Rect{X: corner.X, Y: corner.Y, W: opposite.X - corner.X, H: opposite.Y - corner.Y}
}

// A margin is a side of the map that lies beyond an input's range.
type margin struct {
	room   scene.Rect
	border [2]scene.Point
}

func (c *chart) margins() (all []margin) {
	whole, in := c.Plot.Plot, c.pixels(c.allowed(c.ranges()))
	corner, right, bottom := plot.Corners(in), in.X+in.W, in.Y+in.H
	all = []margin{
		{scene.Rect{X: whole.X, Y: whole.Y, W: in.X - whole.X, H: whole.H}, [2]scene.Point{corner[0], corner[1]}},
		{scene.Rect{X: right, Y: whole.Y, W: whole.X + whole.W - right, H: whole.H}, [2]scene.Point{corner[2], corner[3]}},
		{scene.Rect{X: in.X, Y: whole.Y, W: in.W, H: in.Y - whole.Y}, [2]scene.Point{corner[0], corner[2]}},
		{scene.Rect{X: in.X, Y: bottom, W: in.W, H: whole.Y + whole.H - bottom}, [2]scene.Point{corner[1], corner[3]}},
	}
	return slices.DeleteFunc(all, func(m margin) bool { return min(m.room.W, m.room.H) < 0.5 })
}

func (c *chart) veilBeyondRanges() {
	for _, m := range c.margins() {
		c.Draw(plot.Fill(plot.Faded(c.Ground, 0.7)), plot.Corners(m.room)...)
		c.Draw(c.Stroke(plot.Faded(c.Muted, 0.7), 1).Dashed(2), m.border[:]...)
	}
}

// nameRanges labels the margins that have room for it.
func (c *chart) nameRanges() {
	for _, m := range c.margins() {
		label := c.Label(c.Muted, "out of range", 0.5)
		label.Upward, label.Clip = m.border[0].X == m.border[1].X, true
		if min(m.room.W, m.room.H) > 1.5*c.Em {
			c.Write(label, plot.Pt(m.room.X+m.room.W/2, m.room.Y+m.room.H/2))
		}
	}
}

// drawResolution dots the inputs that can be set, where they lie far enough apart to matter.
func (c *chart) drawResolution() {
	const leastSpacing = 9 // pixels
	resolution, ranges := c.Present.Controller.Resolution, c.allowed(c.ranges())
	if len(resolution) == 0 || len(c.Inputs) != 2 {
		return
	}
	var values [2][]float64
	for i, length := range []float64{c.Plot.Plot.W, c.Plot.Plot.H} {
		input, log := c.Inputs[i], c.Present.Decades()
		step, lo, hi := resolution[input], log.Out(input, ranges[i].Lo), log.Out(input, ranges[i].Hi)
		if closest := log.In(input, hi+step) - ranges[i].Hi; !(closest/c.ranges()[i].Size()*length >= leastSpacing) {
			return
		}
		origin := c.Present.Controller.Clip(c.Present.Theta)[input] // the steps need not count from 0
		first := math.Ceil((lo-origin)/step - 1e-9)
		for k := range int((hi-origin)/step - first + 1 + 1e-9) {
			values[i] = append(values[i], log.In(input, origin+(first+float64(k))*step))
		}
	}
	var dots []scene.Point
	for _, x := range values[0] {
		for _, y := range values[1] {
			dots = append(dots, c.At(x, y))
		}
	}
	c.Draw(c.Dot(plot.Faded(c.Ink, 0.16), 0.9), dots...)
}
