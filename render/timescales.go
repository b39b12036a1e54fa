package render

import (
	"image/color"
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A timescalesFigure sets the time constants of the dither, the filters and the climb on one axis
// beside the plant's. The loop works as its theory says when each is well above the one before.
type timescalesFigure struct {
	unit                   string
	plant                  float64 // 0 if it is static, and NaN if that is not known
	dither, filters, climb []float64
	home                   plot.Span // keeps the axis still while a slider moves
}

func newTimescales(r *replay) figure {
	m := r.present
	if !m.Wobbles() {
		return onlyForSinusoid
	}
	tuning := m.Controller.Sinusoid
	if k := min(m.Update, len(r.trace.Updates)); tuning.Gain == nil && k > 0 && r.trace.Updates[k-1].Wobble != nil {
		tuning.Gain = r.trace.Updates[k-1].Wobble.Tuning.Gain
	}
	f := timescalesFigure{
		unit: r.plant.TimeUnit, plant: math.NaN(), filters: []float64{1 / tuning.HighPass, 1 / tuning.LowPass},
		home: plot.Between(m.Controller.Wait/100, 30*m.Controller.Wait),
	}
	for _, ω := range tuning.Frequency {
		f.dither = append(f.dither, 1/ω)
	}
	if m.Cost == nil {
		return f
	}
	type key struct {
		run    *sim.Loop
		update int
	}
	f.plant = playback.Remember(r.memo, key{r.run, m.Update}, func() float64 { return r.run.ResponseTime(m.Update) })
	// Near the best, θ̂ closes its distance at the rate k·f″.
	first, best := r.run.Moment(1), r.goal().Theta
	for i, gain := range tuning.Gain {
		below, above := slices.Clone(best), slices.Clone(best)
		step := tuning.Amplitude[i]
		below[i], above[i] = best[i]-step, best[i]+step
		if time := step * step / math.Abs(gain*(first.Cost(below)+first.Cost(above)-2*first.Cost(best))); time < 1e6*m.Controller.Wait && time > 0 {
			f.climb = append(f.climb, time)
		}
	}
	return f
}

func (f timescalesFigure) draw(on sheet) []*plot.Plot {
	p := plot.Blank(on.Theme, on.box)
	area := plot.Grown(on.box, -2)
	if most := 19 * p.Em; area.H > most {
		area.Y, area.H = area.Y+(area.H-most)/2, most
	}
	names, area := plot.Columns(area, min(6.4*p.Em, 0.3*area.W))
	area.W -= 1.2 * p.Em
	p.Plot, _ = plot.Rows(area, max(area.H-2.9*p.Em, 1))
	span := f.home.With(slices.Concat(f.dither, f.filters, f.climb)...)
	if f.plant > 0 {
		span = span.With(f.plant)
	}
	p.X = plot.Axis{Span: plot.Between(span.Lo/1.6, span.Hi*1.6), Log: true, Title: playback.Titled(sim.Quantity{Name: "time constant", Unit: f.unit})}
	p.Y = plot.Axis{Span: plot.Between(4, 0)}
	f.drawAxis(p)

	if f.plant > 0 {
		p.Shade(plot.Fill(plot.Faded(p.Rejected, 0.08)), plot.Between(p.X.Lo, f.plant), p.Y.Span)
		p.Draw(p.Hairline(p.Tint(p.Rejected, 0.5)), p.At(f.plant, 0), p.At(f.plant, 4))
	}
	plantTimes, noPlant := []float64{f.plant}, "not known"
	if f.plant == 0 {
		noPlant = "responds at once"
	}
	for row, scale := range []struct {
		name, otherwise string
		times           []float64
		color           color.NRGBA
	}{
		{"plant", noPlant, plantTimes, p.Ink},
		{"dither, 1/ω", "", f.dither, p.Sinusoid},
		{"filters", "", f.filters, p.Sinusoid},
		{"climb", "not known", f.climb, p.Sinusoid},
	} {
		y := p.At(p.X.Lo, float64(row)+0.5).Y
		p.Write(p.Label(p.Ink, scale.name, 1).Fitted(names.W-8), plot.Pt(p.Plot.X-8, y))
		times := plot.Spanning(scale.times...)
		if times.Empty() || times.Lo == 0 {
			p.Write(p.Label(p.Muted, scale.otherwise, 0), plot.Pt(p.Plot.X+4, y))
			continue
		}
		left, right := plot.Pt(p.At(times.Lo, 0).X, y), plot.Pt(p.At(times.Hi, 0).X, y)
		p.Free(p.Hairline(p.Rule), plot.Pt(p.Plot.X, y), left)
		p.Free(p.Stroke(p.Tint(scale.color, 0.45), 3), left, right)
		for _, time := range scale.times {
			p.Free(p.Dot(scale.color, 4), plot.Pt(p.At(time, 0).X, y))
		}
		f.nameTimes(p, times, left, right, row == 1)
	}
	return []*plot.Plot{p}
}

func (f timescalesFigure) nameTimes(p *plot.Plot, times plot.Span, left, right scene.Point, dither bool) {
	text, ink := plot.Digits(times.Lo, 2), p.Muted
	if most := plot.Digits(times.Hi, 2); most != text {
		text += " to " + most
	}
	hasty := dither && times.Lo < f.plant
	if hasty && times.Hi < f.plant {
		text, ink = text+": faster than the plant", p.Rejected
	} else if hasty {
		text, ink = text+": partly faster", p.Rejected
	}
	gap := 9 * p.Weight
	if room := p.Box.X + p.Box.W - right.X - gap; room >= 0.85*plot.TextWidth(text, p.Em) || room > left.X-p.Plot.X {
		if label, at := p.Label(ink, text, 0).Fitted(room), plot.Pt(right.X+gap, right.Y); !hasty || !p.WriteOnCard(label, at) {
			p.Write(label, at)
		}
	} else {
		p.WriteOnCard(p.Label(ink, text, 1).Fitted(left.X-gap-p.Plot.X), plot.Pt(left.X-gap, left.Y))
	}
}

// drawAxis marks the powers of ten, and says which end is which.
func (f timescalesFigure) drawAxis(p *plot.Plot) {
	left, right, y := p.Plot.X, p.Plot.X+p.Plot.W, p.Plot.Y+p.Plot.H
	hair := p.Hairline(p.Tint(p.Muted, 0.6))
	p.Free(hair, plot.Pt(left, y), plot.Pt(right, y))
	p.Write(p.Label(p.Ink, p.X.Title, 0.5).Fitted(p.Plot.W), plot.Pt((left+right)/2, y+2.32*p.Em))
	p.Write(p.Label(p.Muted, "fast", 0), plot.Pt(left, y+2.32*p.Em))
	p.Write(p.Label(p.Muted, "slow", 1), plot.Pt(right, y+2.32*p.Em))
	for power := math.Ceil(math.Log10(p.X.Lo)); power <= math.Log10(p.X.Hi); power++ {
		time := math.Pow(10, power)
		x := p.At(time, 0).X
		p.Free(hair, plot.Pt(x, y), plot.Pt(x, y+3))
		p.Write(p.Label(p.Muted, plot.ToStep(time, time), 0.5), plot.Pt(x, y+1.16*p.Em))
	}
}
