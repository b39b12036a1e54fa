package render

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/internal/profile"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A section is the cross-section along the line that an update searched, or toward a point.
type section struct {
	playback.Decision
	profile.Line
	captions playback.Captioner
	title    string
	chosen   int  // the attempt that explains the update, or −1
	singled  bool // it is pointed at, so that no other is shown

	limits    []playback.Limit
	heldRange *[2]float64 // of the first limit's plot, while it is dragged
}

func newSection(r *replay) figure {
	c := section{Decision: r.explained(), captions: r.captioner(), title: "distance along the search direction"}
	if pointed, ok := r.pointed(); ok {
		c.Decision, c.title = pointed, "distance toward the pointer"
	}
	c.title = r.distanceTitle(c.title)
	if c.Cost == nil && c.Certifier() == nil && len(c.Kept())+c.Holds == 0 {
		return excuse(c.WhyNoModel())
	}
	// The last attempt decided the update.
	c.chosen = len(c.Tried) - 1
	if trial := r.view.Trial; trial >= 1 && trial <= len(c.Tried) {
		c.chosen, c.singled = trial-1, true
	}
	heading := c.Record
	if heading == nil && len(r.trace.Updates) > 0 {
		heading = &r.trace.Updates[0]
	}
	c.aim(heading)
	c.limits, c.heldRange = c.Decision.Limits(r.plant), r.view.LimitRange
	c.rankLimits(r.view.Limit)
	return c
}

// aim lays the line toward what an update tried, stepped to or probed, and makes room for all of that.
func (c *section) aim(u *sim.Update) {
	var targets [][]float64
	if veto := c.Veto(); veto != nil && !c.singled && !c.Certified() {
		targets = append(targets, veto.Theta)
	}
	if len(c.Tried) > 0 {
		targets = append(targets, c.Tried[c.chosen].To)
	}
	if u != nil {
		if u.Direction != nil {
			targets = append(targets, c.Along(c.Theta, u.Direction, c.Controller.MuMax))
		}
		targets = append(targets, u.Theta)
		if u.Probe != nil {
			targets = append(targets, u.Probe.Theta)
		}
	}
	toward, reach := c.Theta, 0.0
	for _, target := range slices.Backward(targets) {
		if length := c.Distance(c.Theta, target); length > 0 && plot.Finite(length) {
			toward, reach = target, max(reach, length)
		}
	}
	// A short step is shown with some of its surroundings, but must stay in sight.
	if surroundings := 0.25 * c.Sigma(0); reach == 0 || len(c.Tried) == 0 {
		reach = max(reach, surroundings)
	} else {
		reach = max(reach, min(surroundings, 4*reach))
	}
	c.Line = profile.Toward(c.Units, c.Theta, toward)
	c.Extent = plot.Between(-0.6*reach, 1.12*reach)
}

// A sampleOnLine is a sample with its place along the line. The update's own come with a cue.
type sampleOnLine struct {
	esc.Sample
	along float64
	cue   scene.Cue
}

func (c section) samplesOnLine() (all []sampleOnLine) {
	add := func(sample esc.Sample, cue scene.Cue) {
		if x, near := c.Project(sample.Theta); near {
			all = append(all, sampleOnLine{sample, x, cue})
		}
	}
	for _, sample := range c.Kept() {
		add(sample, scene.Cue{})
	}
	for i, end := range c.HoldEnds() {
		if read := c.Record.Samples[i]; !read.Failed {
			add(esc.Sample{ID: read.ID, Theta: read.Theta, Y: read.Y, Constrained: read.Constrained}, plot.From(end))
		}
	}
	return all
}

// drawCost draws the cost along the line. Without a title it stands on another plot.
func (c section) drawCost(on sheet, title string) *plot.Plot {
	curves, worsts, samples := profile.New(c.Cut, c.Cost, c.Certifier()), c.worstFunctions(), c.samplesOnLine()
	legend, heights := curves.Legend(on.Theme, c.Words()), curves.Heights()
	if c.Cost == nil && c.Certifier() != nil { // a model alone may be flat, and the band would fill the plot
		for _, x := range []float64{0.3 * c.Extent.Lo, 0, 0.3 * c.Extent.Hi} {
			heights = heights.With(c.Certifier().Band(c.Point(x)))
		}
	}
	if len(worsts) > 0 {
		refuted := slices.ContainsFunc(worsts, func(w profile.Worst) bool { return w.Lasts && !w.Proved })
		legend = append(legend, profile.WorstPen(on.Theme, !refuted).Means(c.Words().Worst))
	}
	for _, w := range worsts {
		if w.Lasts {
			heights = heights.With(w.Values[profile.Points/8:]...)
		}
	}
	for _, sample := range samples {
		heights = heights.With(sample.Y)
	}
	p := on.newPlot(legend...)
	if title == "" {
		p.ShareXAxis()
	}
	heights = heights.Padded(0.14)
	heights.Lo -= heights.Size() * min(1.1*p.Em/p.Plot.H, 0.5) // room for the lane of steps
	p.Axes(plot.Axis{Span: c.Extent, Title: title}, plot.Axis{Span: heights, Title: playback.Titled(c.captions.Plant.Output)})
	p.Draw(p.Hairline(p.Rule), p.At(0, p.Y.Lo), p.At(0, p.Y.Hi))
	curves.DrawCurves(p)
	c.drawSteps(p)
	for _, w := range worsts {
		w.DrawOn(p, c.Cut)
	}
	for _, sample := range samples {
		p.Draw(p.SampleDot().Cued(sample.cue), p.At(sample.along, sample.Y))
		p.Mark(c.captions.Sample(p.At(sample.along, sample.Y), sample.Sample))
	}
	for _, w := range slices.Backward(worsts) {
		w.Label(p, c.Controller.Maximize, c.Words())
	}
	if c.Certified() && !c.Fitted() && !slices.ContainsFunc(worsts, func(w profile.Worst) bool { return w.Proved }) {
		if i := slices.IndexFunc(samples, func(s sampleOnLine) bool { return slices.Equal(s.Theta, c.Record.Theta) }); i >= 0 {
			text := "its own reading\nproves it"
			if c.Controller.Errors == esc.ErrorsRandom {
				text = "its own readings\ncertify it"
			}
			p.Annotate(p.Label(p.Accepted, text, 0.5).Cued(plot.From(c.Trying.Hi)), p.At(samples[i].along, samples[i].Y))
		}
	}
	for _, sample := range samples {
		// The curves were drawn before this sample was taken, so they need not pass through it.
		at := p.At(sample.along, sample.Y)
		if len(worsts) > 0 && sample.cue.Motion != scene.Still && math.Abs(at.Y-p.At(0, worsts[0].Before).Y) > p.Em {
			p.Annotate(p.Label(p.Muted, "then measured", 0.5).Cued(sample.cue), at)
			break
		}
	}
	if c.Controller.Kind.Certifies() && c.Belief() == nil {
		p.Annotate(p.Label(p.Muted, c.WhyNoModel(), 0.5), plot.Pt(p.Plot.X+p.Plot.W, p.Plot.Y))
	}
	return p
}

// drawSteps draws the tried steps and the step taken on a lane along the bottom.
func (c section) drawSteps(p *plot.Plot) {
	onLane := func(x float64) scene.Point { return plot.Pt(p.At(x, 0).X, p.Plot.Y+p.Plot.H-0.7*p.Em) }
	lastCross := math.Inf(1)
	for i, a := range c.Tried {
		if x, near := c.Project(a.To); near {
			p.Mark(c.captions.Attempt(onLane(x), i, a))
			if !a.Proved() && math.Abs(onLane(x).X-lastCross) > 7*p.Weight {
				p.CrossOut(onLane(x), plot.From(c.Trial(i).Lo))
				lastCross = onLane(x).X
			}
		}
	}
	if c.RefusedDirection() {
		p.Draw(p.RejectedStep().Cued(c.Trying.Cue(scene.Grow)), onLane(0), onLane(0.5*c.Extent.Hi))
	} else if u := c.Record; u != nil {
		if x, near := c.Project(u.Theta); near && x != 0 {
			p.Draw(playback.StepPen(p.Theme, u).Cued(c.Moving.Cue(scene.Grow)), onLane(0), onLane(x))
		}
	}
}
