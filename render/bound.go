package render

import (
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/scene"
)

// drawBound plots the worst case of a step against its gain, or for a probing controller against its length.
func (s *subject) drawBound(box scene.Rect) []*plot {
	s = s.reasoned()
	u, belief, settings := s.update, s.reasoning(s.during), s.during.Controller
	tried := attempts(u)
	switch {
	case settings.Kind == esc.Standard:
		return s.empty(box, "The standard controller proves nothing: its gain is fixed")
	case u == nil:
		return s.empty(box, "Nothing has been tried yet")
	case belief == nil:
		return s.empty(box, s.whyNoModel(s.during))
	case len(tried) == 0 && !refusedDirection(u):
		return s.empty(box, "This update had no step to try")
	}

	x, y := axis{span: span{0, 1.04 * settings.MuMax}, title: "gain μ"}, axis{span: span{}, title: "Armijo bound"}
	abscissa := func(a attempt) float64 { return a.mu }
	var gains, bounds []float64
	if settings.Kind == esc.Probing {
		x, y.title = axis{title: "length of the move"}, "worst change"
		abscissa = func(a attempt) float64 { return s.distance(u.From, a.to) }
	} else {
		const points = 40
		for i := points; i > 0; i-- {
			mu := settings.MuMax * math.Pow(float64(i)/points, 1.5)
			gains, bounds = append(gains, mu), append(bounds, belief.Armijo(u.From, mu).Value)
		}
		gains, bounds = append(gains, 0), append(bounds, 0)
	}
	for _, a := range tried {
		x.span, y.span = x.with(1.04*abscissa(a)), y.with(a.bound)
	}
	x.span, y.span = x.padded(0), y.with(bounds...)
	y.span = y.with(-0.25 * y.hi).padded(0.08)

	safe := fill(s.tint(s.accepted, 0.1))
	legend := []key{{s.stroke(s.ink, 1.4), "worst case"}, {safe, "proved to improve"}, {s.rejectedStep(), "rejected"}}
	if gains == nil {
		legend = legend[1:]
	}
	p := newPlot(s.theme, box, legend...)
	p.axes(x, y)
	p.draw(safe, p.at(x.lo, 0), p.at(x.lo, y.lo), p.at(x.hi, 0), p.at(x.hi, y.lo))
	p.level(s.stroke(s.accepted, 1/s.weight), 0)
	var curve []scene.Point
	for i := range gains {
		curve = append(curve, p.at(gains[i], bounds[i]))
	}
	p.draw(s.stroke(s.ink, 1.4), curve...)
	for i, a := range tried {
		at, cue := p.at(abscissa(a), a.bound), from(s.beats.trial(i).lo)
		s.markAttempt(p, at, i, a)
		switch {
		case a.accepted:
			p.draw(s.dot(s.accepted, 4).cued(cue), at)
			if a.mu > 0 {
				p.annotate(s.label(s.accepted, "μ = "+number(a.mu), 0.5).cued(cue), at)
			}
		case a.bound < 0:
			p.draw(s.ring(s.accepted, 3).cued(cue), at)
		default:
			p.cross(at, cue)
		}
	}
	if len(tried) == 0 {
		p.draw(s.label(s.rejected, "descent not proved: no gain is tried", 0), scene.Point{X: p.Plot.X + 8, Y: p.Plot.Y + 0.6*s.text})
	}
	return []*plot{p}
}
