package render

import (
	"cmp"
	"slices"

	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/internal/profile"
)

// leastStrip is the height in ems below which one of a section's stacked plots is left out.
const leastStrip = 5.4

// rankLimits puts first the limit that is being dragged, then one that vetoed a point. The rest go by
// (the model's margin at θ)/(the band's width at the line's end), so that the tightest come first.
func (c *section) rankLimits(dragged int) {
	rank := func(l playback.Limit) float64 {
		switch {
		case c.heldRange != nil && l.Index == dragged:
			return -2e300
		case c.Veto() != nil && l.Index == c.Veto().Constraint:
			return -1e300
		case l.Belief == nil:
			return 0
		}
		lower, upper := l.Belief.Band(c.Point(c.Extent.Hi))
		return -l.Excess(l.Belief.At(c.Theta)) / (upper - lower)
	}
	stable.Sort(c.limits, func(a, b playback.Limit) int { return cmp.Compare(rank(a), rank(b)) })
}

// draw stacks the cost on as many limits as can be read. Where there is room for one plot alone, a
// limit has it while it is the reason for a refusal.
func (c section) draw(on sheet) []*plot.Plot {
	const legendAndAxis = 4.3 // ems
	count := min(len(c.limits), int((on.box.H/on.Em-legendAndAxis)/leastStrip)-1)
	if count <= 0 {
		if c.Veto() != nil || (c.heldRange != nil && len(c.limits) > 0) {
			return []*plot.Plot{c.drawLimit(on, c.limits[0], c.title)}
		}
		return []*plot.Plot{c.drawCost(on, c.title)}
	}
	strip := (on.box.H - legendAndAxis*on.Em) / float64(count+1)
	box, rest := plot.Rows(on.box, strip+2*on.Em)
	plots := []*plot.Plot{c.drawCost(on.within(box), "")}
	shown := stable.Sorted(slices.Values(c.limits[:count]), func(a, b playback.Limit) int { return a.Index - b.Index })
	for _, l := range shown[:count-1] {
		box, rest = plot.Rows(rest, strip)
		plots = append(plots, c.drawLimit(on.within(box), l, ""))
	}
	return append(plots, c.drawLimit(on.within(rest), shown[count-1], c.title))
}

// drawLimit shows a limited output along the line, and the function that vetoes a point on it.
func (c section) drawLimit(on sheet, l playback.Limit, title string) *plot.Plot {
	curves := profile.New(c.Cut, l.Truth, l.Belief)
	heights := curves.Heights().With(l.Level())
	var spoiler *profile.Worst
	if veto := c.Veto(); veto != nil && veto.Constraint == l.Index {
		if x, near := c.Project(veto.Theta); near {
			if b, found := l.Spoiler(veto.Theta); found {
				spoiler = new(profile.NewWorst(b, c.Cut, x, false))
				heights = heights.With(spoiler.After)
			}
		}
	}
	if heights = heights.Padded(0.25); c.heldRange != nil && l.Index == c.limits[0].Index {
		heights = plot.Spanning(c.heldRange[:]...).Padded(0)
	}
	p := on.newPlot()
	if title == "" {
		p.ShareXAxis()
	}
	p.Axes(plot.Axis{Span: c.Extent, Title: title}, plot.Axis{Span: heights, Title: playback.Titled(l.Output)})
	on.layout.Limits = append(on.layout.Limits, LimitLayout{l.Index, p.Plot, p.At(0, heights.Clamp(l.Level())).Y, [2]float64{heights.Lo, heights.Hi}})

	p.Draw(p.Hairline(p.Rule), p.At(0, heights.Lo), p.At(0, heights.Hi))
	curves.DrawCurves(p)
	beyond, side := plot.Between(l.Level(), heights.Hi), -1.0
	if l.AtLeast != nil {
		beyond, side = plot.Between(heights.Lo, l.Level()), 1
	}
	p.Shade(p.ForbiddenFill(), c.Extent, beyond)
	p.Level(p.LimitLine(), l.Level())
	for _, sample := range c.samplesOnLine() {
		p.Draw(p.SampleDot().Cued(sample.cue), p.At(sample.along, playback.Element(sample.Constrained, l.Index)))
	}
	if spoiler != nil {
		cue, end := plot.From(c.Trying.Hi), p.At(spoiler.X, spoiler.After)
		p.Draw(profile.WorstPen(p.Theme, false).Cued(cue), c.Curve(p, spoiler.Values)...)
		p.Draw(p.Dot(p.Rejected, 3.4).Cued(cue), end)
		text := "this one breaks it"
		if l.Fitted { // the curve is the edge of the band
			text = "it may be broken"
		}
		p.Annotate(p.Label(p.Rejected, text, 0.5).Cued(cue), end)
	}
	p.AnnotateLevel(p.Label(p.Rejected, "limit "+plot.Given(l.Level()), 0.5), p.At(c.Extent.Lo, l.Level()), side)
	return p
}
