package chart

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

const (
	// trailPoints bounds the faint wobble of earlier updates, which is drawn perPeriod points to a period.
	trailPoints, perPeriod = 2500, 14
	// The wobble of the update on show is drawn in pieces, to keep pace with its head.
	pieces     = 16
	mostFrames = 240
)

// A Wobble has the signals of the sinusoid's update on show, and those of a little time before it.
type Wobble struct{ Before, Signals []sim.Signal }

func appliedPen(t *plot.Theme) plot.Pen { return t.Stroke(t.Sinusoid, 1.5) }
func centrePen(t *plot.Theme) plot.Pen  { return t.Stroke(t.Ink, 1.5) }

func (c *chart) wobbleLegend(t *plot.Theme) []plot.Key {
	if len(c.Inputs) == 1 {
		return []plot.Key{appliedPen(t).Means("output as it wobbles"), slopePen(t).Means("slope estimate")}
	}
	return []plot.Key{appliedPen(t).Means("inputs applied"), centrePen(t).Means("their centre")}
}

func slopePen(t *plot.Theme) plot.Pen { return t.Stroke(t.Rejected, 2) }

// centrePath returns the way that θ̂ took in an update of the sinusoid.
func (c *chart) centrePath(u *sim.Update) []scene.Point {
	points := []scene.Point{c.place(u.From)}
	for _, theta := range u.Wobble.Path {
		points = append(points, c.place(theta))
	}
	return points
}

// drawTrail draws the wobble of the updates before the one on show, from their records.
func (c *chart) drawTrail() {
	updates, left := c.Path.Updates, trailPoints
	for k := c.Path.Shown - 2; k >= 0 && left > 0 && len(c.Inputs) == 2; k-- {
		u, began := &updates[k], 0.0
		if k > 0 {
			began = updates[k-1].Time
		}
		if u.Wobble == nil || len(u.Extra) > 0 {
			continue
		}
		tuning, centres := &u.Wobble.Tuning, append([][]float64{u.From}, u.Wobble.Path...)
		fastest := max(tuning.Frequency[c.Inputs[0]], tuning.Frequency[c.Inputs[1]])
		count := int(max(perPeriod*fastest*(u.Time-began)/(2*math.Pi), 8))
		if left -= count; left < 0 {
			break
		}
		var points []scene.Point
		for j := range count + 1 {
			part := float64(j) / float64(count)
			along := part * float64(len(centres)-1)
			leg := min(int(along), len(centres)-2)
			theta := c.Shown.PartWay(centres[leg], centres[leg+1], along-float64(leg))
			for _, i := range c.Inputs {
				theta[i] += tuning.Amplitude[i] * math.Sin(u.Wobble.Angle[i]+tuning.Frequency[i]*part*(u.Time-began))
			}
			points = append(points, c.place(c.Shown.Controller.Clip(theta)))
		}
		c.Draw(c.Stroke(c.Tint(c.Sinusoid, 0.52), 1), points...)
	}
}

// applied places the inputs that were applied. Over a single input they stand at the output that
// was read, which leaves the curve when the plant lags.
func (c *chart) applied(signals []sim.Signal) (points []scene.Point) {
	for _, s := range signals {
		points = append(points, c.placeSample(s.Theta, s.Output))
	}
	return points
}

// drawWobble animates the sinusoid's update on show.
func (c *chart) drawWobble() {
	u, signals := c.Shown.Record, c.Wobble.Signals
	if len(c.Inputs) == 1 {
		c.Draw(c.Stroke(plot.Faded(c.Sinusoid, 0.35), 1), c.applied(c.Wobble.Before)...)
	}
	points, centres, pen := c.applied(signals), c.centrePath(u), appliedPen(c.Theme)
	if len(c.Inputs) == 1 && len(signals) <= 3*pieces { // a few periods must stand out from the curve that they lie on
		pen.Size *= 2.2
	}
	for i := range pieces {
		from, to := i*(len(points)-1)/pieces, (i+1)*(len(points)-1)/pieces
		c.Draw(pen.Cued(c.during(i, pieces)), points[from:to+1]...)
	}
	for i := range len(centres) - 1 {
		if len(c.Inputs) == 2 {
			c.Draw(centrePen(c.Theme).Cued(c.during(i, len(centres)-1)), centres[i:i+2]...)
		}
	}
	if len(c.Inputs) == 1 {
		c.follow(slopePen(c.Theme), c.tangent)
	}
	c.follow(c.Dot(c.Sinusoid, 3), func(s sim.Signal) []scene.Point { return []scene.Point{c.placeSample(s.Theta, s.Output)} })
}

// during times the i-th of n pieces of a line.
func (c *chart) during(i, n int) scene.Cue {
	if c.Resting {
		return scene.Cue{}
	}
	return c.Shown.Moving.Share(i, n).Cue(scene.Sweep)
}

// tangent returns a short line through θ̂ with the slope that the loop has estimated.
func (c *chart) tangent(s sim.Signal) []scene.Point {
	at := c.place(s.Centre)
	run := c.Plot.Plot.W / c.X.Size()
	rise := -s.Slope[0] * c.Plot.Plot.H / c.Y.Size()
	reach := 3.4 * c.Em / math.Hypot(run, rise)
	return []scene.Point{plot.Pt(at.X-reach*run, at.Y-reach*rise), plot.Pt(at.X+reach*run, at.Y+reach*rise)}
}

// follow lets a shape pass through the signals of the update on show.
func (c *chart) follow(with plot.Pen, shape func(sim.Signal) []scene.Point) {
	signals, near := c.Wobble.Signals, plot.Grown(c.Plot.Plot, 8*c.Em)
	frames := min(len(signals), mostFrames)
	if c.Resting {
		if !slices.Equal(c.Present.Theta, c.Shown.Record.Theta) { // it has been shoved away
			return
		}
		frames = 1
	}
	var points []scene.Point
	for i := frames - 1; i >= 0; i-- {
		for _, p := range shape(signals[len(signals)-1-i*(len(signals)-1)/max(frames-1, 1)]) {
			if !plot.Finite(p.X + p.Y) {
				return
			}
			points = append(points, plot.Pt(plot.Between(near.X, near.X+near.W).Clamp(p.X), plot.Between(near.Y, near.Y+near.H).Clamp(p.Y)))
		}
	}
	with.Clip, with.Frames = true, frames
	c.Free(with.Cued(c.Shown.Moving.Cue(scene.Morph)), points...)
}

// followCentre moves the optimizer's dot along θ̂, and reports whether the update on show calls for that.
func (c *chart) followCentre(pens []plot.Pen) bool {
	if c.Wobble == nil || c.Resting {
		return false
	}
	for _, with := range pens {
		c.follow(with, func(s sim.Signal) []scene.Point { return []scene.Point{c.place(s.Centre)} })
	}
	return true
}
