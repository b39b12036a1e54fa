package render

import (
	"image/color"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/scene"
	"gonum.org/v1/gonum/floats"
)

// mostWorstFunctions is how many of a long line search's worst functions are played.
const mostWorstFunctions = 14

// A section is the cross-section being drawn, along the line that the update searched.
type section struct {
	*plot
	profile
	s      *subject
	belief *esc.Belief
	origin []float64
	unit   []float64 // of length 1 in the controller's units
	tried  []attempt
	chosen int // the attempt that explains the update, or −1
}

func (s *subject) drawSection(box scene.Rect) []*plot {
	s = s.reasoned()
	c := &section{s: s, belief: s.reasoning(s.during), origin: s.during.Theta, tried: attempts(s.update)}
	if s.update != nil {
		c.origin = s.update.From
	}
	c.chosen = c.choose()
	extent := c.aim()
	c.profile = newProfile(extent, func(x float64) []float64 { return along(c.origin, c.unit, x) }, s.truth(s.during), c.belief)
	if c.truth == nil && c.belief == nil && len(s.held())+s.beats.holds == 0 {
		return s.empty(box, s.whyNoModel(s.during))
	}

	worsts, legend := c.worstFunctions(), c.profile.legend(s.theme)
	heights := c.heights()
	if len(worsts) > 0 {
		legend = append(legend, key{s.stroke(s.rejected, 2.2).dashed(5), "worst that fits"})
		if !slices.ContainsFunc(worsts, func(w worst) bool { return w.lasts && w.color == s.rejected }) {
			legend[len(legend)-1].pen = s.stroke(s.accepted, 2.2)
		}
	}
	for _, w := range worsts {
		if w.lasts {
			heights = heights.with(w.values[profilePoints/8:]...)
		}
	}
	c.eachSample(func(sample esc.Sample, _ float64, _ scene.Cue) { heights = heights.with(sample.Y) })
	c.plot = newPlot(s.theme, box, legend...)
	heights = heights.padded(0.14)
	heights.lo -= heights.size() * min(1.1*s.text/c.Plot.H, 0.5) // room for the lane of steps
	c.axes(axis{span: extent, title: "distance along the search direction"}, axis{span: heights, title: titled(s.plant.Output)})
	c.plot.draw(s.stroke(s.rule, 1/s.weight), c.at(0, c.y.lo), c.at(0, c.y.hi))
	c.profile.draw(c.plot)
	c.drawSteps()
	for _, w := range worsts {
		c.drawWorst(w)
	}
	named := len(worsts) == 0
	c.eachSample(func(sample esc.Sample, x float64, cue scene.Cue) {
		// The curves were drawn before this sample was taken, so they need not pass through it.
		if at := c.at(x, sample.Y); !named && cue.Motion != scene.Still && math.Abs(at.Y-c.at(0, worsts[0].before).Y) > s.text {
			named = true
			c.annotate(s.label(s.muted, "then measured", 0.5).cued(cue), at)
		}
		c.plot.draw(s.dot(s.measured, 2.6).cued(cue), c.at(x, sample.Y))
		s.markSample(c.plot, c.at(x, sample.Y), sample)
	})
	if c.belief == nil && s.during.Controller.Kind != esc.Standard {
		note := s.label(s.muted, s.whyNoModel(s.during), 1)
		c.plot.draw(note, scene.Point{X: c.Plot.X + c.Plot.W - 4, Y: c.Plot.Y + 0.6*s.text})
	}
	return []*plot{c.plot}
}

// choose returns the attempt that is pointed at, or else the last, which decided the update.
func (c *section) choose() int {
	if trial := c.s.view.Trial; trial >= 1 && trial <= len(c.tried) {
		return trial - 1
	}
	return len(c.tried) - 1
}

// aim sets the direction of the line and returns the stretch of it to show.
func (c *section) aim() span {
	s, u := c.s, c.s.update
	if u == nil && len(s.trace.Updates) > 0 {
		u = &s.trace.Updates[0]
	}
	var targets [][]float64
	if len(c.tried) > 0 {
		targets = append(targets, c.tried[c.chosen].to)
	}
	if u != nil {
		if u.Direction != nil {
			targets = append(targets, along(c.origin, u.Direction, s.during.Controller.MuMax))
		}
		targets = append(targets, u.Theta)
		if u.Probe != nil {
			targets = append(targets, u.Probe.Theta)
		}
	}
	c.unit = make([]float64, len(c.origin))
	c.unit[0] = s.scale(0)
	reach := 0.25 * s.lengthScale(0)
	for _, target := range slices.Backward(targets) {
		if length := s.distance(c.origin, target); length > 0 && finite(length) {
			floats.SubTo(c.unit, target, c.origin)
			floats.Scale(1/length, c.unit)
			reach = max(reach, length)
		}
	}
	return span{-0.6 * reach, 1.12 * reach}
}

// project returns where a point lies along the line, and whether it is close enough to count as on it.
func (c *section) project(theta []float64) (x float64, near bool) {
	for i := range theta {
		x += (theta[i] - c.origin[i]) * c.unit[i] / (c.s.scale(i) * c.s.scale(i))
	}
	length := c.s.distance(theta, c.origin)
	return x, length*length-x*x <= math.Pow(0.01*c.extent.size(), 2) && c.extent.lo <= x && x <= c.extent.hi
}

func (c *section) eachSample(visit func(sample esc.Sample, x float64, cue scene.Cue)) {
	s := c.s
	for _, sample := range s.held() {
		if x, near := c.project(sample.Theta); near {
			visit(sample, x, scene.Cue{})
		}
	}
	for i, end := range s.beats.holdEnds() {
		sample := s.update.Samples[i]
		if x, near := c.project(sample.Theta); near {
			visit(esc.Sample{ID: sample.ID, Theta: sample.Theta, Y: sample.Y}, x, from(end))
		}
	}
}

// drawSteps draws the tried steps and the step taken on a lane along the bottom.
func (c *section) drawSteps() {
	s, lane := c.s, c.Plot.Y+c.Plot.H-0.7*c.text
	onLane := func(x float64) scene.Point { return scene.Point{X: c.at(x, 0).X, Y: lane} }
	lastCross := math.Inf(1)
	for i, a := range c.tried {
		if x, near := c.project(a.to); near {
			s.markAttempt(c.plot, onLane(x), i, a)
			if a.bound >= 0 && !a.accepted && math.Abs(onLane(x).X-lastCross) > 7*s.weight {
				c.cross(onLane(x), from(s.beats.trial(i).lo))
				lastCross = onLane(x).X
			}
		}
	}
	if refusedDirection(s.update) {
		c.plot.draw(s.rejectedStep().cued(s.beats.try.cue(scene.Grow)), onLane(0), onLane(0.5*c.extent.hi))
	} else if u := s.update; u != nil {
		if x, near := c.project(u.Theta); near && x != 0 {
			c.plot.draw(s.stepPen(u).cued(s.beats.act.cue(scene.Grow)), onLane(0), onLane(x))
		}
	}
}

// A worst is the function that fits the data and does worst on one attempt.
type worst struct {
	values        []float64
	before, after float64 // its outputs at the origin and at x
	x             float64 // where the attempt ends; 0 for a direction
	color         color.NRGBA
	cue           scene.Cue
	lasts         bool // it stays when the update has been played
	verdict       string
}

func (c *section) worstFunctions() (all []worst) {
	s := c.s
	if c.belief == nil {
		return nil
	}
	rises, falls := "rises", "falls"
	if s.during.Controller.Maximize {
		rises, falls = falls, rises
	}
	describe := func(b esc.Bound, x float64) worst {
		return worst{values: c.sample(b.Worst), before: b.Worst(c.origin), after: b.Worst(c.point(x)), x: x, color: s.rejected}
	}
	if refusedDirection(s.update) {
		if b := c.belief.Descent(c.origin); b.Solved {
			w := describe(b, 0)
			w.cue, w.lasts, w.verdict = s.beats.try.cue(scene.Sweep), true, "this one "+rises+" here"
			all = append(all, w)
		}
	}
	stride := (len(c.tried) + mostWorstFunctions - 1) / mostWorstFunctions
	// A search that ends in success still keeps its first refusal on show, for contrast.
	contrast := s.view.Trial == 0 && len(c.tried) > 1 && c.tried[0].mu > 0
	for i, a := range c.tried {
		x, near := c.project(a.to)
		lasts := i == c.chosen || (i == 0 && contrast)
		if !near || !(lasts || (i%stride == 0 && s.view.Trial == 0)) {
			continue
		}
		b := c.belief.Decrease(c.origin, a.to)
		if a.mu > 0 {
			b = c.belief.Armijo(c.origin, a.mu)
		}
		if !b.Solved {
			continue
		}
		w := describe(b, x)
		w.cue, w.lasts = span{s.beats.trial(i).lo, s.beats.trial(min(i+stride, len(c.tried)) - 1).hi}.only(), lasts
		if lasts {
			w.cue, w.verdict = from(w.cue.Start), "this one "+rises
			if (w.after < w.before) != s.during.Controller.Maximize {
				w.verdict = "this one " + falls + " too little"
			}
			if a.accepted || a.bound < 0 {
				w.color, w.verdict = s.accepted, "even the worst "+falls
			}
		}
		all = append(all, w)
	}
	// Two refusals would say the same twice.
	if n := len(all); n > 1 && all[0].lasts && all[n-1].color == s.rejected {
		all[n-1].cue, all[n-1].verdict = s.beats.trial(c.chosen).only(), ""
	}
	return all
}

// drawWorst draws the function, the level at which it starts, and where it ends against that level.
func (c *section) drawWorst(w worst) {
	s, p := c.s, c.plot
	line, appear := s.stroke(w.color, 2.2), w.cue
	if w.color == s.rejected {
		line = line.dashed(5)
	}
	if !w.lasts {
		line = s.stroke(faded(w.color, 0.6), 1.2)
	}
	curve := c.curve(p, w.values)
	if w.color == s.accepted { // bold over the step alone, or it would hide the refusal beside it
		p.draw(s.stroke(faded(w.color, 0.45), 1).cued(w.cue), curve...)
		from, to := c.at(0, w.before), c.at(w.x, w.after)
		curve = slices.Concat([]scene.Point{from}, slices.DeleteFunc(curve, func(q scene.Point) bool { return q.X <= from.X || q.X >= to.X }), []scene.Point{to})
	}
	p.draw(line.cued(w.cue), curve...)
	if appear.Motion == scene.Sweep {
		appear = from(span{appear.Start, appear.End}.at(0.6))
	}
	start, end := c.at(0, w.before), c.at(w.x, w.after)
	if w.x != 0 {
		p.draw(s.stroke(faded(w.color, 0.7), 1/s.weight).cued(appear), start, scene.Point{X: end.X, Y: start.Y})
		p.draw(s.stroke(faded(w.color, 0.7), 1/s.weight).cued(appear), scene.Point{X: end.X, Y: start.Y}, end)
		p.draw(s.dot(w.color, 3.4).cued(appear), end)
	}
	p.draw(s.ring(w.color, 4).cued(appear), start)
	if w.verdict != "" {
		p.annotate(s.label(w.color, w.verdict, 0.5).cued(appear), end)
	}
}
