package chart

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

func forgottenPen(t *plot.Theme) plot.Pen { return t.Ring(t.Tint(t.Measured, 0.6), 3) }

// drawSamples draws kept samples as dots, and forgotten or deleted ones as rings.
func (c *chart) drawSamples() {
	kept := c.Present.Samples
	if !c.Resting {
		kept = c.Shown.Kept()
		for i, sample := range c.Shown.Record.Samples {
			hold, at := c.Shown.Hold(i), c.placeSample(sample.Theta, playback.ValueOf(sample))
			waiting := scene.Cue{Motion: scene.Fade, Start: hold.Lo, End: hold.Hi, Until: c.Shown.Moving.At(0.3)}
			c.Draw(c.Ring(plot.Faded(c.Measured, 0.7), 7+2.5*float64(i%4)).Cued(waiting), at)
			if sample.Failed {
				c.MarkFailed(at, plot.From(hold.Hi))
			} else {
				c.Draw(c.SampleDot().Cued(plot.From(hold.Hi)), at)
			}
		}
	}
	isKept := make(map[int]bool, len(kept))
	var dots, rings []scene.Point
	for _, sample := range kept {
		at := c.placeSample(sample.Theta, sample.Y)
		isKept[sample.ID], dots = true, append(dots, at)
		c.Mark(c.Captions.Sample(at, sample))
	}
	for _, sample := range c.Readings {
		if sample.Failed {
			c.MarkFailed(c.place(sample.Theta), scene.Cue{})
			c.Mark(c.Captions.Failure(c.place(sample.Theta), sample))
		} else if !isKept[sample.ID] {
			rings = append(rings, c.placeSample(sample.Theta, sample.Y))
		}
	}
	dot := c.SampleDot()
	if len(dots) > 400 {
		dot = c.Dot(c.Measured, 1.5)
	}
	c.Draw(forgottenPen(c.Theme), rings...)
	c.Draw(dot, dots...)
}

// drawLandmarks draws the start, the optimum and the optimizer, and notes those that can be dragged.
func (c *chart) drawLandmarks() (handles []Handle) {
	handle := func(name string, theta []float64) scene.Point {
		at := c.place(theta)
		if plot.Contains(c.Plot.Plot, at) && c.Game == nil {
			handles = append(handles, Handle{name, at, theta})
		}
		return at
	}
	c.Draw(c.Ring(c.Ink, 6), handle("start", c.Path.Start))
	if c.Present.Optimum != nil {
		at, arm := handle("optimum", c.Present.Optimum), 10*c.Weight
		c.Draw(c.Ring(c.Ink, 6), at)
		for _, d := range []scene.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
			end := plot.Pt(at.X+arm*d.X, at.Y+arm*d.Y)
			c.Draw(c.Stroke(c.Ink, 1.4), plot.Toward(at, end, 0.6), end)
		}
	}
	if next := c.Awaited; next != nil {
		c.Draw(c.Ring(c.Probing, 9), c.place(next))
	}

	path, cue := []scene.Point{c.place(c.Present.Theta)}, plot.From(0)
	if u := c.Shown.Record; u != nil {
		if handle("optimizer", c.Present.Theta); !c.Resting {
			path, cue = append(path, c.place(u.Theta)), c.Shown.Moving.Cue(scene.Travel)
		}
	}
	pens := []plot.Pen{c.Dot(c.Ground, 5.2), c.Dot(c.Ink, 3.8)}
	if c.followCentre(pens) {
		return handles
	}
	if a, b, visible := plot.ClipSegment(path[0], path[len(path)-1], plot.Grown(c.Plot.Plot, 12)); visible {
		for _, with := range pens {
			with.Clip = true
			c.Free(with.Cued(cue), []scene.Point{a, b}[:len(path)]...)
		}
	}
	return handles
}

func (c *chart) nameLandmarks() {
	name := func(text string, theta []float64, side float64) {
		if theta != nil {
			c.AnnotateMark(c.Label(c.Ink, text, 0.5), c.place(theta), 4*c.Weight, side)
		}
	}
	name("measure here", c.Awaited, -1)
	if samples := c.Present.Samples; c.Game != nil && len(samples) > 0 {
		if !slices.Equal(c.Present.Theta, c.Path.Start) {
			name("you", c.Present.Theta, 1)
		}
		if newest := samples[len(samples)-1]; !c.Game.Revealed {
			name("read "+c.Captions.Output.Digits(newest.Y, 3), newest.Theta, -1)
		}
	}
	if veto := c.Shown.Veto(); veto != nil && c.Pointed == nil {
		c.AnnotateMark(c.Label(c.Rejected, "vetoed", 0.5).Cued(plot.From(c.Shown.Trying.Hi)), c.place(veto.Theta), 2, -1)
	}
	for _, sample := range slices.Backward(c.Readings) {
		if sample.Failed {
			name("failed", sample.Theta, -1)
			break
		}
	}
	optimum := "optimum"
	forbids := func(l playback.Limit) bool {
		return l.Truth != nil && l.Excess(l.Truth(c.Present.Optimum)) > 1e-4*math.Abs(l.Level())
	}
	if c.Present.Optimum != nil && slices.ContainsFunc(c.Present.Limits(c.Captions.Plant), forbids) {
		optimum = "optimum without limits"
	}
	name(optimum, c.Present.Optimum, -1)
	name("start", c.Path.Start, 1)
	if u := c.Shown.Record; u != nil && u.Probe != nil {
		text := "probe"
		if u.Probe.Purpose == esc.Recheck || u.Probe.Purpose == esc.Repeat {
			text = "measured again"
		}
		c.AnnotateMark(c.Label(c.Probing, text, 0.5).Cued(plot.From(c.Shown.Measuring.Lo)), c.place(u.Probe.Theta), 2, 1)
	}
}

// drawProbeScores shows a probe, and for a probing controller its reach and how much it expects from
// each point in it.
func (c *chart) drawProbeScores() {
	d := c.Shown
	if d.Record == nil || d.Record.Probe == nil {
		return
	}
	defer c.Draw(c.Ring(c.Probing, 6).Cued(plot.From(d.Measuring.Lo)), c.place(d.Record.Probe.Theta))
	chosenByScore := slices.Contains([]esc.Purpose{esc.Improve, esc.Seek, esc.Prove, esc.Refute}, d.Record.Probe.Purpose)
	if !chosenByScore || c.Plain || d.Belief() == nil {
		return
	}
	const rings = 6
	offset := func(across, up float64) []float64 {
		step := make([]float64, len(d.Theta))
		for i, input := range c.Inputs {
			step[input] = []float64{across, up}[i] * d.Controller.Reach * d.Scale(input)
		}
		return d.Along(d.Theta, step, 1)
	}
	var rim, points []scene.Point
	var scores []float64
	for i := 0.0; i <= 64; i++ {
		rim = append(rim, c.place(offset(math.Cos(i*math.Pi/32), math.Sin(i*math.Pi/32))))
	}
	allowed := plot.Grown(c.pixels(c.allowed(c.ranges())), 0.5)
	// A reach that spans the ranges is dotted as finely as a short one.
	shrink := min(1, max(allowed.W, allowed.H)/math.Abs(rim[0].X-rim[32].X))
	if !(shrink > 0) {
		return
	}
	most := int(min(rings/shrink, 2*rings))
	for i := -most; i <= most; i++ {
		for j := -most; j <= most; j++ {
			across, up := shrink*float64(i)/rings, shrink*float64(j)/rings
			if theta := offset(across, up); math.Hypot(across, up) <= 1+1e-9 && (j == 0 || len(c.Inputs) == 2) && plot.Contains(allowed, c.place(theta)) {
				points, scores = append(points, c.place(theta)), append(scores, d.Belief().ProbeScore(theta))
			}
		}
	}
	if len(c.Inputs) == 2 {
		c.Draw(c.Stroke(plot.Faded(c.Probing, 0.6), 1).Dashed(1.5), rim...)
	}
	extent := plot.Spanning(scores...).Padded(0)
	largest := plot.Between(1.5, 4.5).Clamp(shrink * math.Abs(rim[0].X-rim[32].X) / (5 * rings))
	for i, at := range points {
		if part := extent.Part(scores[i]); part > 0.25 && part <= 1 {
			c.Draw(c.Dot(plot.Faded(c.Probing, 0.35), largest*part*part/c.Weight), at)
		}
	}
}
