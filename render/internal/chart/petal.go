package chart

import (
	"fmt"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

const springSeconds = 0.3

// provedRegions returns where, on a lattice, a move from θ is proved both better and safe, and where it is
// proved safe. Further fields cut both.
func provedRegions(m playback.Moment, limits []playback.Limit, l lattice, cuts ...[]float64) (better, safe Region) {
	if m.Certifier() == nil || slices.ContainsFunc(limits, func(l playback.Limit) bool { return l.Belief == nil }) {
		return nil, nil
	}
	for _, limit := range limits {
		cuts = append(cuts, limit.Belief.Safe(l.plane))
	}
	if len(limits) > 0 {
		safe = l.where(cuts...)
	}
	return l.where(append(cuts, m.Belief().Provable(m.Theta, l.plane))...), safe
}

func ProvableFill(t *plot.Theme) plot.Pen { return plot.Fill(plot.Faded(t.Accepted, 0.27)) }
func provableEdge(t *plot.Theme) plot.Pen { return t.Hairline(plot.Faded(t.Accepted, 0.75)) }

// proved returns the part of the map that is provably better than θ, and the part that is proved safe.
func (c *chart) proved() (better, safe Region) {
	m, ranges := c.Deciding, c.allowed(c.ranges())
	box := c.pixels(ranges)
	if m.Certifier() == nil || !(min(box.W, box.H) >= 1) || (c.HideProvable && len(m.Controller.Constraints) == 0) {
		return nil, nil
	}
	type key struct {
		belief *esc.Belief
		where  string
	}
	l := c.newLattice(m.Theta, ranges, box, regionCell)
	both := playback.Remember(c.Memo, key{m.Belief(), fmt.Sprint(l, m.Theta)}, func() (both [2]Region) {
		both[0], both[1] = provedRegions(m, m.Limits(c.Captions.Plant), l)
		return both
	})
	if c.HideProvable {
		both[0] = nil
	}
	return both[0], both[1]
}

// drawProvable shades the petal, which springs from θ as the update begins.
func (c *chart) drawProvable(petal Region) {
	if petal == nil {
		return
	}
	fill, edge, origin := ProvableFill(c.Theme), provableEdge(c.Theme), c.place(c.Deciding.Theta)
	if len(c.Inputs) == 1 { // a stripe is large, and lies over the band
		fill.Color = plot.Faded(fill.Color, 0.6)
	}
	spring := plot.Between(0, springSeconds/c.Shown.Seconds)
	switch {
	case c.Resting:
	case len(c.Inputs) == 2 && petal.seenWholeFrom(origin):
		springFrom(c.Plot, origin, append(slices.Clip(petal[0]), petal[0][0]), spring)
		return
	default:
		fill, edge = fill.Cued(spring.Cue(scene.Fade)), edge.Cued(spring.Cue(scene.Fade))
	}
	petal.fill(c.Plot, fill)
	petal.edge(c.Plot, edge)
}

// springFrom grows a petal out of a point, fast at first.
func springFrom(p *plot.Plot, origin scene.Point, border []scene.Point, phases plot.Span) {
	sizes := []float64{0, 0.6, 0.9, 1}
	var frames []scene.Point
	for _, size := range sizes {
		for _, q := range border {
			frames = append(frames, plot.Toward(origin, q, size))
		}
	}
	fill := ProvableFill(p.Theme)
	fill.Kind = scene.Area
	for _, pen := range []plot.Pen{fill, provableEdge(p.Theme)} {
		pen.Clip, pen.Frames = true, len(sizes)
		p.Free(pen.Cued(phases.Cue(scene.Morph)), frames...)
	}
}
