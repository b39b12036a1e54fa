package chart

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/internal/profile"
	"github.com/kbesc/kbesc/render/scene"
)

// freeCorner finds room for an inset in the corner where it covers least, and reports whether it
// hides nothing that matters there. The bottom right is left to the page's buttons.
func (c *chart) freeCorner(width, height float64, petal Region, keepClear ...[]float64) (best scene.Rect, clear bool) {
	area := plot.Grown(c.Plot.Plot, -6)
	keepClear = append(keepClear, c.Present.Theta, c.Present.Optimum, c.Awaited, c.Path.Start)
	if u := c.Shown.Record; u != nil {
		keepClear = append(keepClear, u.From, u.Theta)
	}
	const vital = 1e6
	least := math.Inf(1)
	for _, corner := range [][2]float64{{0, 0}, {0, 1}, {1, 0}} {
		room := scene.Rect{X: math.Round(area.X + corner[0]*(area.W-width)), Y: math.Round(area.Y + corner[1]*(area.H-height)), W: width, H: height}
		cost := c.Clutter(room)
		if petal != nil && plot.Overlap(room, petal.Bounds()) {
			cost += vital
		}
		for _, theta := range keepClear {
			if theta != nil && plot.Contains(plot.Grown(room, 2*c.Em), c.place(theta)) {
				cost += vital
			}
		}
		if cost < least {
			best, least = room, cost
		}
	}
	return best, least < vital
}

// drawLoupe magnifies what is too small to see on the map: the dither points, or a short certified
// step in its provable region.
func (c *chart) drawLoupe(petal Region) {
	d, u := c.Shown, c.Shown.Record
	if u == nil || c.Plain || len(c.Inputs) != 2 || min(c.Plot.Plot.W, c.Plot.Plot.H) < 14*c.Em {
		return
	}
	origin, spread := c.place(u.From), 0.0
	switch {
	case u.Kind == esc.StandardUpdate:
		for _, sample := range u.Samples {
			spread = max(spread, plot.Distance(origin, c.place(sample.Theta)))
		}
	case d.Certified() && (petal == nil || max(petal.Bounds().W, petal.Bounds().H) < 12):
		spread = plot.Distance(origin, c.place(u.Theta))
	}
	if spread > 3.9*c.Weight || !(spread > 1e-6) {
		return
	}
	radius := 2.3 * c.Em
	zoom := plot.RoundStep(0.3 * radius / spread)
	label := c.Label(c.Muted, "magnified ×"+plot.ToStep(zoom, zoom), 0.5)
	room, clear := c.freeCorner(max(2*radius, plot.TextWidth(label.Text, label.Size)), 2*radius+1.5*c.Em, petal)
	if !clear {
		return
	}
	centre := plot.Pt(room.X+room.W/2, room.Y+radius)
	magnified := func(theta []float64) scene.Point {
		at := c.place(theta)
		return plot.Pt(centre.X+zoom*(at.X-origin.X), centre.Y+zoom*(at.Y-origin.Y))
	}
	label.Clip = true
	c.Write(label, plot.Pt(centre.X, centre.Y+radius+0.8*c.Em))
	c.Reserve(room)
	c.Draw(c.Dot(c.Ground, radius/c.Weight), centre)
	if d.Certified() {
		c.drawProvableInLoupe(centre, radius, zoom)
		c.Draw(c.AcceptedStep().Cued(d.Moving.Cue(scene.Grow)), centre, magnified(u.Theta))
	}
	c.Draw(c.Ring(c.Tint(c.Muted, 0.4), radius/c.Weight), centre)
	c.Draw(c.Dot(c.Ink, 1.2), centre)
	for i, sample := range u.Samples {
		c.Draw(c.Dot(c.Measured, 3).Cued(plot.From(d.Hold(i).Hi)), magnified(sample.Theta))
		if j := slices.IndexFunc(c.Present.Samples, func(kept esc.Sample) bool { return kept.ID == sample.ID }); j >= 0 {
			c.Mark(c.Captions.Sample(magnified(sample.Theta), c.Present.Samples[j]))
		}
	}
}

func (c *chart) drawProvableInLoupe(centre scene.Point, radius, zoom float64) {
	m := c.Shown.Moment
	if c.HideProvable {
		return
	}
	ranges := []plot.Span{
		plot.Around(c.along(0, m.Theta), 2*radius/zoom*c.X.Size()/c.Plot.Plot.W),
		plot.Around(c.along(1, m.Theta), 2*radius/zoom*c.Y.Size()/c.Plot.Plot.H),
	}
	l := c.newLattice(m.Theta, ranges, scene.Rect{X: centre.X - radius, Y: centre.Y - radius, W: 2 * radius, H: 2 * radius}, regionCell/2)
	allowed := c.allowed(ranges)
	beyondLens := everywhere(nil, func(theta []float64) float64 {
		x, y := theta[c.Inputs[0]], theta[c.Inputs[1]]
		if !allowed[0].Contains(x) || !allowed[1].Contains(y) {
			return math.NaN()
		}
		return math.Hypot(ranges[0].Part(x)-0.5, ranges[1].Part(y)-0.5) - 0.5
	})(l.plane)
	petal, _ := provedRegions(m, m.Limits(c.Captions.Plant), l, beyondLens)
	petal.fill(c.Plot, ProvableFill(c.Theme))
	petal.edge(c.Plot, provableEdge(c.Theme))
}

// drawPointed draws the move to the pointer. If it is not proved and no cross-section is on show, an
// inset gives the function that spoils it.
func (c *chart) drawPointed() {
	d, move := c.Pointed, c.Pointed.Tried[0]
	from, to := c.place(d.Theta), c.place(move.To)
	c.Draw(c.Ring(c.Ink, 3).Cued(plot.From(0)), from)
	if move.Proved() && d.Veto() == nil {
		c.Draw(c.Stroke(c.Accepted, 1.4).Tipped(scene.ArrowTip).Cued(plot.From(0)), from, to)
		c.AnnotateMark(c.Label(c.Accepted, d.Words().Better, 0.5).Cued(plot.From(0)), to, 4, -1)
		return
	}
	c.Draw(c.RejectedStep().Cued(plot.From(0)), from, to)
	doubt := "not " + d.Words().Proved
	if d.Fitted() {
		doubt = "not clearly"
	}
	verdict, does, spoiler, level := doubt, "and ends worse", d.Belief().Decrease(d.Theta, move.To), math.NaN()
	if veto := d.Veto(); veto != nil {
		l := d.Limits(c.Captions.Plant)[veto.Constraint]
		verdict, does, level = doubt+" safe", "and has "+l.Broken(), l.Level()
		var found bool
		spoiler, found = l.Spoiler(move.To)
		spoiler.Solved = found && !l.Fitted // a band's edge is no function that fits
	} else if d.Fitted() {
		verdict += " better"
	}
	switch {
	case !spoiler.Solved || c.BesideSection:
	case len(c.Inputs) == 1 && d.Veto() == nil: // the map is itself a cross-section
		whole := profile.WholeInput(d.Units, c.X.Span)
		c.Draw(profile.WorstPen(c.Theme, false), whole.Curve(c.Plot, whole.Sample(spoiler.Worst))...)
	default:
		c.drawSpoiler(spoiler, does, level)
	}
	c.AnnotateMark(c.Label(c.Rejected, verdict, 0.5).Cued(plot.From(0)), to, 4, -1)
}

// drawSpoiler plots a worst function from θ to the pointer, against a limit's level unless that is NaN.
func (c *chart) drawSpoiler(spoiler esc.Bound, does string, level float64) {
	from, to := c.Pointed.Theta, c.Pointed.Tried[0].To
	line := profile.Cut{Extent: plot.Between(-0.15, 1.15), Point: func(x float64) []float64 { return c.Pointed.PartWay(from, to, x) }}
	w := profile.NewWorst(spoiler, line, 1, false)
	lines := []string{"this fits the samples,", does}
	room, _ := c.freeCorner(math.Round(plot.TextWidth(lines[0], c.Em)+8), math.Round(min(7.5*c.Em, 0.5*c.Plot.Plot.H)), nil, to, from)
	if room.H < 5*c.Em {
		return
	}
	onTop := plot.From(0)
	c.Free(plot.Fill(c.Ground).Cued(onTop), plot.Corners(room)...)
	c.Outline(c.Hairline(c.Rule).Cued(onTop), room)
	for i, text := range lines {
		c.Write(c.Label(c.Rejected, text, 0.5).Fitted(room.W-4).Cued(onTop), plot.Pt(room.X+room.W/2, room.Y+(0.9+1.2*float64(i))*c.Em))
	}
	c.Reserve(room)
	_, area := plot.Rows(plot.Grown(room, -7), 2.4*c.Em)
	inset := plot.Blank(c.Theme, area)
	inset.X.Span, inset.Y.Span = line.Extent, plot.Spanning(w.Values...).With(level).Padded(0)
	w.Lasts, w.Cue = true, onTop
	inset.Level(c.LimitLine().Cued(onTop), level)
	w.DrawOn(inset, line)
	c.Shapes = append(c.Shapes, inset.Shapes...)
}
