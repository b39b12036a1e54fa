package render

import (
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// A boundFigure plots the worst case of a step against its gain, or for a probing controller
// against its length.
type boundFigure struct {
	playback.Decision
	captions playback.Captioner
}

func newBound(r *replay) figure {
	switch d := r.explained(); {
	case !d.Controller.Kind.Certifies():
		return excuse("The standard controller proves nothing: its gain is fixed")
	case d.Fitted():
		return excuse("These moves rest on a fitted model, and have no bound")
	case d.Record == nil:
		return excuse("Nothing has been tried yet")
	case d.Belief() == nil:
		return excuse(d.WhyNoModel())
	case len(d.Tried) == 0 && !d.RefusedDirection():
		return excuse("This update had no step to try")
	default:
		return boundFigure{d, r.captioner()}
	}
}

// armijoCurve returns the bound at gains from the greatest down to 0, closer together near 0.
func (f boundFigure) armijoCurve() (gains, bounds []float64) {
	const points = 40
	for i := points; i > 0; i-- {
		mu := f.Controller.MuMax * math.Pow(float64(i)/points, 1.5)
		gains, bounds = append(gains, mu), append(bounds, f.Belief().Armijo(f.Record.From, mu).Value)
	}
	return append(gains, 0), append(bounds, 0)
}

func (f boundFigure) draw(on sheet) []*plot.Plot {
	improving, worstCase := plot.Fill(on.Tint(on.Accepted, 0.1)), on.Stroke(on.Ink, 1.4)
	legend := []plot.Key{improving.Means(f.Words().Proved + " to improve"), on.RejectedStep().Means("rejected")}
	x, y := plot.Axis{Title: "length of the move"}, plot.Axis{Title: "worst change"}
	abscissa := func(a playback.Attempt) float64 { return f.Distance(f.Record.From, a.To) }
	var gains, bounds []float64
	if f.Controller.Kind != esc.Probing {
		x, y.Title = plot.Axis{Span: plot.Between(0, 1.04*f.Controller.MuMax), Title: "gain μ"}, "Armijo bound"
		abscissa = func(a playback.Attempt) float64 { return a.Mu }
		gains, bounds = f.armijoCurve()
		legend = append(legend, worstCase.Means("worst case"))
	}
	for _, a := range f.Tried {
		x.Span, y.Span = x.With(1.04*abscissa(a)), y.With(a.Bound)
	}
	x.Span, y.Span = x.Padded(0), y.With(bounds...)
	y.Span = y.With(-0.25 * y.Hi).Padded(0.08)

	p := on.newPlot(legend...)
	p.Axes(x, y)
	p.Shade(improving, x.Span, plot.Between(y.Lo, 0))
	p.Level(p.Hairline(p.Accepted), 0)
	var curve []scene.Point
	for i := range gains {
		curve = append(curve, p.At(gains[i], bounds[i]))
	}
	p.Draw(worstCase, curve...)
	for i, a := range f.Tried {
		at, cue := p.At(abscissa(a), a.Bound), plot.From(f.Trial(i).Lo)
		p.Mark(f.captions.Attempt(at, i, a))
		switch {
		case a.Taken:
			p.Draw(p.Dot(p.Accepted, 4).Cued(cue), at)
			if a.Mu > 0 {
				p.Annotate(p.Label(p.Accepted, "μ = "+plot.Number(a.Mu), 0.5).Cued(cue), at)
			}
		case a.Proved():
			p.Draw(p.Ring(p.Accepted, 3).Cued(cue), at)
		default:
			p.CrossOut(at, cue)
		}
	}
	if len(f.Tried) == 0 {
		p.Annotate(p.Label(p.Rejected, "descent not "+f.Words().Proved+": no gain is tried", 0.5), plot.Pt(p.Plot.X, p.Plot.Y))
	}
	return []*plot.Plot{p}
}
