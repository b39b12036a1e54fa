package render

import (
	"math"

	"github.com/kbesc/kbesc/render/scene"
)

// annotate puts a label near a point, at the place that covers least of what is already drawn.
func (p *plot) annotate(label pen, at scene.Point) { p.annotateMark(label, at, 0, -1) }

// annotateMark keeps clear of a mark of some radius, and prefers the side above it (−1) or below (1).
func (p *plot) annotateMark(label pen, at scene.Point, radius, side float64) {
	if !holds(p.Plot, at) {
		return
	}
	width, height := textWidth(label.Text, label.Size), 1.2*label.Size
	var best scene.Point
	least := math.Inf(1)
	for _, rows := range []float64{1.1 * side, -1.1 * side, 1.9 * side, -1.9 * side, 0} {
		for _, columns := range []float64{0, 1, -1, 0.5, -0.5} {
			centre := scene.Point{X: at.X + columns*(width/2+12+radius), Y: at.Y + rows*(height+radius)}
			centre.X = min(max(centre.X, p.Plot.X+width/2+3), p.Plot.X+p.Plot.W-width/2-1)
			centre.Y = min(max(centre.Y, p.Plot.Y+height/2), p.Plot.Y+p.Plot.H-height/2)
			box := scene.Rect{X: centre.X - width/2, Y: centre.Y - height/2, W: width, H: height}
			if cost := p.clutter(box) + 0.02*pixelDistance(centre, at) + 0.3*math.Abs(rows); cost < least-1e-6 {
				best, least = centre, cost
			}
		}
	}
	p.draw(label, best)
}

// clutter weighs the lasting marks that a box would cover.
func (p *plot) clutter(box scene.Rect) (weight float64) {
	for _, s := range p.Shapes {
		if s.Cue.Until > 0 || !s.Clip {
			continue
		}
		for i, q := range s.Points {
			switch s.Kind {
			case scene.Line:
				if a, b, visible := clipSegment(s.Points[max(i-1, 0)], q, box); visible {
					weight += 0.15 * s.Size * pixelDistance(a, b)
				}
			case scene.Dots:
				if holds(grown(box, s.Size+1), q) {
					weight += 6
				}
			case scene.Text:
				if math.Abs(q.Y-box.Y-box.H/2) < box.H && math.Abs(q.X-box.X-box.W/2) < (box.W+textWidth(s.Text, s.Size))/2 {
					weight += 100
				}
			}
		}
	}
	return weight
}
