package chart

import (
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/internal/profile"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A Camera is the range of each input on the map.
type Camera struct {
	Ranges []plot.Span
	// Round says that the inputs are of one kind and share a scale, so that a circle looks round.
	Round bool
}

// fitted returns the ranges for a plot area.
func (c Camera) fitted(area scene.Rect) []plot.Span {
	ranges := slices.Clone(c.Ranges)
	if c.Round {
		perPixel := max(ranges[0].Size()/area.W, ranges[1].Size()/area.H)
		ranges = []plot.Span{plot.Around(ranges[0].At(0.5), perPixel*area.W), plot.Around(ranges[1].At(0.5), perPixel*area.H)}
	}
	for i := range ranges {
		ranges[i] = ranges[i].Padded(0)
	}
	return ranges
}

// legend lists the marks of the whole run, so that it keeps its size while the run plays.
func (c *chart) legend(t *plot.Theme) []plot.Key {
	kind := c.Present.Controller.Kind
	keys := []plot.Key{t.SampleDot().Means("sample")}
	add := func(when bool, pen plot.Pen, text string) {
		if when {
			keys = append(keys, pen.Means(text))
		}
	}
	if c.Present.Wobbles() && c.Game == nil {
		keys = c.wobbleLegend(t)
	}
	ever := func(did func(sim.Update) bool) bool { return slices.ContainsFunc(c.Path.Updates, did) }
	proves, playing := kind.Certifies() || c.Game != nil, c.Game == nil
	words, broke, promising := c.Present.Words(), "broke a limit", "worth measuring"
	if ever(func(u sim.Update) bool { return u.Method == esc.MethodBayes }) { // whose probes have other reasons too
		promising = "may be better"
	}
	if c.Violations.Read {
		broke = "read beyond a limit"
	}
	add(proves && !c.HideProvable, plot.Fill(t.Tint(t.Accepted, 0.35)), words.Region)
	add(c.provesLimits(), safeEdge(t), words.Safe)
	add(c.Violations.Ever, t.ViolationRing(), broke)
	if c.Present.Fitted() { // every move is of this kind
		words.Step = "move"
	}
	add(proves, t.AcceptedStep(), words.Step)
	add(playing && kind != esc.Probing && kind != esc.Sinusoidal, t.MeasuredStep(), "measured")
	add(playing && proves && !c.Plain && (!c.Present.Fitted() || c.provesLimits()), t.RejectedStep(), "rejected")
	add(playing && kind == esc.Probing && !c.Plain, t.Dot(plot.Faded(t.Probing, 0.45), 3.5), promising)
	add(c.Path.Preview, previewPen(t), "to come")
	add(ever(func(u sim.Update) bool { return u.Kind == esc.RetreatUpdate }), t.RetreatStep(), "retreat")
	forgets := ever(func(u sim.Update) bool { return len(u.Forgotten) > 0 })
	add(forgets || c.Deletes, forgottenPen(t), "forgotten")
	return keys
}

func (c *chart) drawContourGround(t *plot.Theme, box scene.Rect) {
	c.Plot = plot.New(t, box, append(c.legend(t), plot.ColorBar)...)
	ranges, plant := c.Camera.fitted(c.Plot.Plot), c.Captions.Plant
	c.Axes(c.Present.Axis(plant, c.Inputs[0], ranges[0]), c.Present.Axis(plant, c.Inputs[1], ranges[1]))
	c.Layer.paintOn(c.Plot, c.planeThrough(c.Present.Theta, ranges, c.Layer.side, c.Layer.side), c.Memo)
}

func (c *chart) drawCurveGround(t *plot.Theme, box scene.Rect) {
	extent, plant, belief := c.Camera.fitted(box)[0], c.Captions.Plant, c.Layer.model
	if belief == nil {
		belief = c.Present.Certifier()
	}
	curves := profile.New(profile.WholeInput(c.Present.Units, extent), c.Present.Cost, belief)
	c.Plot = plot.New(t, box, append(curves.Legend(t, c.Present.Words()), c.legend(t)...)...)
	heights := curves.Heights()
	if c.Present.Cost == nil { // the sinusoid's readings are then all that there is to see
		for i := range c.Path.Updates {
			if w := c.Path.Updates[i].Wobble; w != nil {
				heights = heights.With(w.Output...)
			}
		}
	}
	for _, sample := range c.Present.Samples {
		if extent.Contains(c.along(0, sample.Theta)) {
			heights = heights.With(sample.Y)
		}
	}
	c.Axes(c.Present.Axis(plant, 0, extent), plot.Axis{Span: heights.Padded(0.12), Title: playback.Titled(plant.Output)})
	curves.DrawCurves(c.Plot)
	curve, y := c.Present.Cost, c.Y
	if curve == nil && belief != nil {
		curve = belief.At
	}
	c.height = func(theta []float64) float64 {
		if curve != nil && plot.Finite(curve(theta)) {
			return y.Padded(-0.02).Clamp(curve(theta))
		}
		return y.At(0.5)
	}
}
