package summary

import (
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// gap is the room above a slice's heading, in ems.
const gap = 0.7

// A slicer draws the output along each input. All share one y axis, so their steepness can be compared.
type slicer struct {
	Report
	heights   plot.Span
	greatest  float64 // effect
	several   bool
	nameLines float64
}

func newSlices(r Report, shown []Input, nameLines float64) slicer {
	s := slicer{Report: r, heights: plot.Spanning(r.Best.Low, r.Best.High), several: len(shown) > 1, nameLines: nameLines}
	for _, input := range shown {
		s.heights, s.greatest = s.heights.With(input.Estimate...), max(s.greatest, input.Effect)
		for _, reading := range r.Kept {
			if r.onSlice(reading, input) {
				s.heights = s.heights.With(reading.Y)
			}
		}
	}
	s.heights = s.heights.Padded(0.12)
	return s
}

// onSlice reports whether a reading had every other input where that makes little difference.
func (r Report) onSlice(reading esc.Sample, along Input) bool {
	return !slices.ContainsFunc(r.Inputs, func(other Input) bool {
		return other.Index != along.Index && !other.Idle && !other.Good.With(other.Setting).Contains(reading.Theta[other.Index])
	})
}

// draw gives the first of a row the y axis.
func (s slicer) draw(t *plot.Theme, box scene.Rect, input Input, first bool) *plot.Plot {
	heading, ticks := gap+(2+s.nameLines)*lineHeight+0.2, 1.9 // ems
	p, left := plot.Blank(t, box), 0.0
	if first {
		left = axisWidth * t.Em
	}
	p.Plot = scene.Rect{X: box.X + left + 1, Y: box.Y + heading*t.Em, W: max(box.W-left-gutter*t.Em, 1), H: max(box.H-(heading+ticks)*t.Em, 1)}
	x := func(v float64) float64 { return s.Logarithmic.In(input.Index, v) }
	span := plot.Spanning(x(input.At[0]), x(input.At[len(input.At)-1]), x(input.Setting))
	p.X, p.Y = plot.Axis{Span: span.Padded(0.03), Decades: s.Logarithmic.Has(input.Index)}, plot.Axis{Span: s.heights}
	s.writeHeading(p, input)
	p.Y.Title = s.titleWithin(t, p.Plot.H+2*t.Em)
	if p.DrawXAxis(); first {
		p.DrawYAxis()
	}

	input.shadeBarred(p, x)
	p.Shade(goodFill(t), plot.Between(x(input.Good.Lo), x(input.Good.Hi)), p.Y.Span)
	var band, curve []scene.Point
	for i, at := range input.At {
		band, curve = append(band, p.At(x(at), input.Low[i]), p.At(x(at), input.High[i])), append(curve, p.At(x(at), input.Estimate[i]))
	}
	p.Draw(plot.Fill(plot.Faded(t.Model, 0.13)), band...)
	p.Draw(estimatePen(t), curve...)
	var dots []scene.Point
	for _, reading := range s.Kept {
		if s.onSlice(reading, input) {
			dots = append(dots, p.At(x(reading.Theta[input.Index]), reading.Y))
			p.Mark(s.Captions.Reading(dots[len(dots)-1], reading))
		}
	}
	p.Draw(readingDot(t, len(dots)), dots...)
	best := p.At(x(input.Setting), s.Best.Estimate)
	p.Draw(t.Hairline(t.Accepted), best, plot.Pt(best.X, p.Plot.Y+p.Plot.H))
	p.Free(t.Dot(t.Ground, 5.4), best)
	p.Free(chosenDot(t), best)
	return p
}

// shadeBarred runs each stretch out to the values beside it, or for steps half way there.
func (in Input) shadeBarred(p *plot.Plot, x func(float64) float64) {
	edge := func(inside, outside int) float64 {
		if outside < 0 || outside == len(in.At) {
			return x(in.At[inside])
		} else if in.Stepped {
			return (x(in.At[inside]) + x(in.At[outside])) / 2
		}
		return x(in.At[outside])
	}
	from := 0
	for i, barred := range in.Barred {
		if !barred {
			from = i + 1
		} else if i+1 == len(in.Barred) || !in.Barred[i+1] {
			p.Shade(p.ForbiddenFill(), plot.Between(edge(from, from-1), edge(i, i+1)), p.Y.Span)
		}
	}
}

func (in Input) digits(v float64) string {
	if in.Stepped {
		return plot.Given(v)
	}
	return plot.Digits(v, max(3, in.Good.With(in.Setting).Places(v)+2))
}

func (in Input) equation() string { return " = " + playback.Amount(in.Quantity, in.digits(in.Setting)) }

// titleWithin names the output in full if there is room, and otherwise by its unit.
func (r Report) titleWithin(t *plot.Theme, room float64) string {
	if title := playback.Titled(r.Output); plot.TextWidth(title, t.Em) < room {
		return title
	}
	return r.Output.Unit
}

// writeHeading gives the setting, and below it how far that may be off and how much it matters.
func (s slicer) writeHeading(p *plot.Plot, input Input) {
	room, y := p.Box.X+p.Box.W-p.Plot.X-6, p.Box.Y+(gap+lineHeight/2)*p.Em
	setting := input.Name + input.equation()
	if s.nameLines > 0 {
		// The first line takes as many words as fit, and the second the rest.
		first := append(plot.Wrap(input.Name, p.Em, room), "")[0]
		p.Write(p.Label(p.Ink, first, 0).Fitted(room), plot.Pt(p.Plot.X, y))
		// The name gives way, as the number must be whole.
		rest := p.Label(p.Ink, strings.TrimPrefix(input.Name, first), 0).Fitted(room - 0.82*plot.TextWidth(input.equation(), p.Em))
		setting, y = strings.TrimSpace(rest.Text+input.equation()), y+lineHeight*p.Em
	}
	p.Write(p.Label(p.Ink, setting, 0).Fitted(room), plot.Pt(p.Plot.X, y))

	y += lineHeight * p.Em
	if s.several && s.greatest > 0 && !s.Alike {
		bar := plot.Between(p.Plot.X+0.75*p.Plot.W, p.Plot.X+p.Plot.W-2)
		p.Free(p.Stroke(p.Rule, 3.5), plot.Pt(bar.Lo, y), plot.Pt(bar.Hi, y))
		if !input.Idle {
			p.Free(effectPen(p.Theme), plot.Pt(bar.Lo, y), plot.Pt(bar.At(max(input.Effect/s.greatest, 0.01)), y))
		}
		room = bar.Lo - p.Plot.X - 6
	}
	end := input.digits
	if !input.Stepped && !s.Logarithmic.Has(input.Index) { // both ends to the same place
		end = func(v float64) string {
			return plot.ToStep(v, math.Pow(10, math.Floor(math.Log10(input.Good.Padded(0).Size()/10))))
		}
	}
	leeway := end(input.Good.Lo) + " to " + end(input.Good.Hi)
	if input.Idle {
		leeway = "no clear effect"
	} else if input.Good.Size() == 0 {
		leeway = "no leeway known"
	} else if room > 13*p.Em {
		leeway = "good from " + leeway
	}
	if label := p.Label(p.Muted, leeway, 0).Fitted(room); label.Text == leeway {
		p.Write(label, plot.Pt(p.Plot.X, y))
	}
}

func readingDot(t *plot.Theme, count int) plot.Pen {
	if count > 60 {
		return t.Dot(plot.Faded(t.Measured, 0.6), 1.6)
	}
	return t.Dot(t.Measured, 2.2)
}

// drawReadings plots them all in their order, against the estimate at the best setting.
func (r Report) drawReadings(t *plot.Theme, box scene.Rect) *plot.Plot {
	heights, breaks := plot.Spanning(r.Best.Low, r.Best.High), func(reading esc.Sample) bool {
		return slices.ContainsFunc(r.Limits, func(l playback.Limit) bool { return l.Excess(playback.Element(reading.Constrained, l.Index)) > 0 })
	}
	for _, reading := range r.Readings {
		if !reading.Failed {
			heights = heights.With(reading.Y)
		}
	}
	legend := []plot.Key{t.Stroke(t.Accepted, 1.2).Means("estimate at the " + r.chosen())}
	if slices.ContainsFunc(r.Readings, breaks) {
		legend = append(legend, t.ViolationRing().Means("read beyond a limit"))
	}
	p := plot.New(t, box, legend...)
	x := plot.Axis{Span: plot.Between(0.5, float64(len(r.Readings))+0.5), Title: "every reading, in order", Whole: true}
	p.Axes(x, plot.Axis{Span: heights.Padded(0.14), Title: r.titleWithin(t, box.H-t.Em)})
	p.Shade(plot.Fill(plot.Faded(t.Model, 0.13)), x.Span, plot.Between(r.Best.Low, r.Best.High))
	p.Level(legend[0].Pen, r.Best.Estimate)
	var dots, rings, failures []scene.Point
	for i, reading := range r.Readings {
		at := p.At(float64(i+1), reading.Y)
		if reading.Failed {
			failures = append(failures, plot.Pt(at.X, p.Plot.Y+p.Plot.H-0.6*t.Em))
			p.MarkFailed(failures[len(failures)-1], scene.Cue{})
			continue
		}
		if dots = append(dots, at); breaks(reading) {
			rings = append(rings, at)
		}
		p.Mark(r.Captions.Reading(at, reading))
	}
	p.Draw(readingDot(t, len(dots)), dots...)
	p.Draw(t.ViolationRing(), rings...)
	if failures != nil {
		p.AnnotateMark(t.Label(t.Muted, "failed", 0.5), failures[0], 2, -1)
	}
	return p
}
