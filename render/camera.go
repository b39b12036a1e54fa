package render

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/scene"
)

// A camera is the range of each input on the map.
type camera []span

// mapAxes returns the one or two inputs on the map.
func (s *subject) mapAxes() []int {
	axes, n := s.view.Axes, len(s.world.Theta)
	if n == 1 {
		return []int{0}
	}
	if axes[0] == axes[1] || min(axes[0], axes[1]) < 0 || max(axes[0], axes[1]) >= n {
		return []int{0, 1}
	}
	return axes[:]
}

func (s *subject) camera(axes []int, plot scene.Rect) camera {
	c := s.chosen(axes)
	zoomed := c != nil
	if !zoomed {
		c = s.wholeRun(axes)
	}
	if s.view.Follow && s.update != nil {
		now, before := s.following(c, axes, s.view.Update, zoomed), s.following(c, axes, max(s.view.Update-1, 1), zoomed)
		lag := scene.Ease(s.view.Lag)
		for i := range c {
			c[i] = span{now[i].lo + lag*(before[i].lo-now[i].lo), now[i].hi + lag*(before[i].hi-now[i].hi)}
		}
	}
	// Inputs of one kind share a scale, so that a circle looks round.
	if len(axes) == 2 && s.plant.Inputs[axes[0]].Unit == s.plant.Inputs[axes[1]].Unit && s.scale(axes[0]) == s.scale(axes[1]) {
		perPixel := max(c[0].size()/plot.W, c[1].size()/plot.H)
		c = camera{around(c[0].at(0.5), perPixel*plot.W), around(c[1].at(0.5), perPixel*plot.H)}
	}
	for i := range c {
		c[i] = c[i].padded(0)
	}
	return c
}

func around(centre, size float64) span { return span{centre - size/2, centre + size/2} }

func (s *subject) chosen(axes []int) camera {
	if s.view.Extent == nil {
		return nil
	}
	e := s.view.Extent
	c := camera{{e[0], e[1]}, {e[2], e[3]}}[:len(axes)]
	if slices.ContainsFunc(c, func(r span) bool { return !(r.size() > 0 && r.size() < 1e40) }) {
		return nil
	}
	return c
}

// wholeRun holds the plant's own view, the data and the path, unless that runs far away.
func (s *subject) wholeRun(axes []int) (c camera) {
	for _, input := range axes {
		start := s.trace.Scenario.Controller.Start[input]
		home := around(start, s.lengthScale(input)*s.scale(input))
		if s.plant.View != nil {
			home = span{s.plant.View[input][0], s.plant.View[input][1]}
		}
		seen := emptySpan().with(start, s.world.Theta[input])
		if s.world.Optimum != nil && !s.view.HideTruth {
			seen = seen.with(s.world.Optimum[input])
		}
		for _, sample := range s.trace.Scenario.Data {
			seen = seen.with(sample.Theta[input])
		}
		if end := s.trace.End; end != nil && end.Next != nil {
			seen = seen.with(end.Next[input])
		}
		for i := range s.trace.Updates {
			if theta := s.trace.Updates[i].Theta[input]; math.Abs(theta-start) < 8*home.size() {
				seen = seen.with(theta)
			}
		}
		margin := 0.06 * max(seen.size(), home.size())
		if s.plant.View == nil {
			margin *= 5
		}
		c = append(c, home.with(seen.lo-margin, seen.hi+margin))
	}
	return c
}

// following centres on an update. Unless the size was chosen, it closes in on the step and its samples.
func (s *subject) following(c camera, axes []int, update int, keepSize bool) camera {
	u := &s.trace.Updates[update-1]
	part := 0.0
	for i, input := range axes {
		reach := math.Abs(u.Theta[input] - u.From[input])
		for _, sample := range u.Samples {
			reach = max(reach, 2*math.Abs(sample.Theta[input]-u.From[input]))
		}
		part = max(part, 2.4*reach/c[i].size())
	}
	if keepSize || part == 0 {
		part = 1
	}
	var moved camera
	for i, input := range axes {
		moved = append(moved, around(u.From[input], part*c[i].size()))
	}
	return moved
}
