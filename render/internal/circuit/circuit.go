// Package circuit draws the sinusoidal controller's loop: its blocks from top to bottom, and beside
// each the signal that it puts out, running by as on an oscilloscope.
package circuit

import (
	"image/color"
	"math"

	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// mostPoints bounds a curve, however many periods it has.
const mostPoints = 900

// A Loop holds all that the figure shows.
type Loop struct {
	Plant sim.PlantInfo
	Input int // whose dither, product and slope are shown
	// Signals end with the update on show. The lanes show the last Window of them, and slide
	// by Advance as the update plays.
	Signals         []sim.Signal
	Window, Advance float64
	// TrueSlope has pairs of a time and the slope of the true cost, unless that is hidden.
	TrueSlope [][2]float64
	// Amplitude, Ripple and Slope are the least half-heights of their lanes, so that a signal is seen to die away.
	Amplitude, Ripple, Slope float64
}

// A board is the figure while it is drawn.
type board struct {
	Loop
	*plot.Plot
	end   float64
	names scene.Rect
}

// Draw fills a box with the loop.
func Draw(l Loop, t *plot.Theme, box scene.Rect) *plot.Plot {
	b := &board{Loop: l, Plot: plot.Blank(t, box)}
	area := plot.Grown(box, -2)
	if most := 24 * t.Em; area.H > most {
		area.Y, area.H = area.Y+(area.H-most)/2, most
	}
	area, foot := plot.Rows(area, area.H-1.5*t.Em)
	blocks, rest := plot.Columns(area, min(8.2*t.Em, 0.27*area.W))
	b.Plot.Plot, b.names = plot.Columns(rest, rest.W-min(5.6*t.Em, 0.2*area.W))
	if n := len(l.Signals); n > 0 {
		b.end, b.Signals = l.Signals[n-1].Time, thinned(l.Signals)
	}
	b.drawBlocks(blocks)
	b.drawSignals()
	b.drawClock(foot)
	return b.Plot
}

// thinned keeps the last signal, and an odd stride, which does not keep step with the dither.
func thinned(all []sim.Signal) (kept []sim.Signal) {
	stride := len(all)/mostPoints | 1
	for i := (len(all) - 1) % stride; i < len(all); i += stride {
		kept = append(kept, all[i])
	}
	return kept
}

var stages = [...]struct{ block, signal string }{
	{"wobble", "dither"}, {"plant", "output"}, {"high-pass", "ripple"}, {"× dither", "product"}, {"low-pass", "slope"},
}

func (b *board) row(i int) plot.Span {
	return plot.Between(b.Plot.Plot.Y, b.Plot.Plot.Y+b.Plot.Plot.H).Share(i, len(stages))
}

// drawBlocks joins them downward, and leads the slope estimate back up through the integrator.
func (b *board) drawBlocks(box scene.Rect) {
	wire := b.Stroke(b.Tint(b.Muted, 0.7), 1.1)
	height := min(1.7*b.Em, 0.62*b.row(0).Size())
	across, back := plot.Between(box.X+0.27*box.W, box.X+box.W-0.5*b.Em), math.Round(box.X+0.1*box.W)
	chip := func(r scene.Rect, text string, upward bool) {
		b.Free(plot.Fill(b.Wash), plot.Corners(r)...)
		b.Outline(b.Hairline(b.Tint(b.Muted, 0.4)), r)
		label := b.Label(b.Ink, text, 0.5)
		label.Size, label.Upward = min(label.Size, min(r.W, r.H)/1.15), upward
		b.Write(label.Fitted(max(r.W, r.H)-2), plot.Pt(r.X+r.W/2, r.Y+r.H/2))
	}
	for i, stage := range stages {
		middle := b.row(i).At(0.5)
		if i > 0 {
			x := math.Round(across.At(0.5))
			b.Free(wire.Tipped(scene.ArrowTip), plot.Pt(x, b.row(i-1).At(0.5)+height/2), plot.Pt(x, middle-height/2-1))
		}
		chip(plot.Whole(across, plot.Around(middle, height)), stage.block, false)
	}
	top, bottom := math.Round(b.row(0).At(0.5)), math.Round(b.row(len(stages)-1).At(0.5))
	b.Free(wire.Tipped(scene.ArrowTip), plot.Pt(across.Lo, bottom), plot.Pt(back, bottom), plot.Pt(back, top), plot.Pt(across.Lo-1, top))
	chip(plot.Whole(plot.Around(back, min(1.5*b.Em, 0.19*box.W)), plot.Around((top+bottom)/2, min(5.4*b.Em, 0.8*(bottom-top)))), "integrate", true)
}

func (b *board) drawSignals() {
	i := b.Input
	dither := func(s sim.Signal) float64 { return s.Theta[i] - s.Centre[i] }
	output := func(s sim.Signal) float64 { return s.Output }
	ripple := func(s sim.Signal) float64 { return s.Ripple }
	product := func(s sim.Signal) float64 { return s.Product[i] }
	slope := func(s sim.Signal) float64 { return s.Slope[i] }
	since := func(time float64, of func(sim.Signal) float64) plot.Span {
		span := plot.Spanning()
		for _, s := range b.Signals {
			if s.Time >= time {
				span = span.With(of(s))
			}
		}
		return span
	}
	// A lane fits its latest signal. An earlier jolt is cut off, or it would flatten all that follows.
	extent := func(of func(sim.Signal) float64) plot.Span { return since(b.end-b.Window/4, of) }
	about0 := func(span plot.Span, least float64) plot.Span {
		span = span.With(least)
		return plot.Around(0, 2*max(-span.Lo, span.Hi)).Padded(0)
	}
	outputs, slopes := since(0, output).Padded(0), extent(slope)
	for _, truth := range b.TrueSlope {
		slopes = slopes.With(truth[1])
	}
	lanes := [...]lane{
		b.lane(0, about0(extent(dither), b.Amplitude)),
		b.lane(1, plot.Around(outputs.At(0.5), max(outputs.Size(), 2*b.Ripple))),
		b.lane(2, about0(extent(ripple), b.Ripple)),
		b.lane(3, about0(extent(product), 2*b.Ripple/b.Amplitude)),
		b.lane(4, about0(slopes, b.Slope)),
	}
	for k, l := range lanes {
		if k != 1 || len(b.Signals) == 0 {
			b.Free(b.Hairline(b.Rule), plot.Pt(b.Plot.Plot.X, l.pixels.At(0.5)), plot.Pt(b.Plot.Plot.X+b.Plot.Plot.W, l.pixels.At(0.5)))
		}
	}
	b.nameSignals()
	lanes[0].draw(b.Stroke(b.Sinusoid, 1.5), dither)
	lanes[1].draw(b.Stroke(b.Tint(b.Muted, 0.45), 1), func(s sim.Signal) float64 { return s.Output - s.Ripple })
	lanes[1].draw(b.Stroke(b.Ink, 1.4), output)
	lanes[2].draw(b.Stroke(b.Ink, 1.4), ripple)
	for _, sign := range []float64{1, -1} {
		lanes[3].fill(b.Tint(b.signColor(sign), 0.3), sign, product)
		lanes[4].fill(b.Tint(b.signColor(sign), 0.3), sign, slope)
	}
	lanes[3].draw(b.Stroke(b.Ink, 1.1), product)
	var truth []scene.Point
	for _, at := range b.TrueSlope {
		truth = append(truth, lanes[4].at(at[0], at[1]))
	}
	b.slide(b.Stroke(b.Muted, 1.2).Dashed(3), truth)
	lanes[4].draw(b.Stroke(b.Ink, 1.7), slope)
}

func (b *board) signColor(sign float64) color.NRGBA { return playback.SignColor(b.Theme, sign) }

// nameSignals writes each name and, where there is room, what to see in that lane as the update plays.
func (b *board) nameSignals() {
	x, width := b.names.X+0.5*b.Em, b.names.W-0.5*b.Em
	roomy := b.row(0).Size() >= 2.25*b.Em
	write := func(row int, line float64, label plot.Pen) {
		if !roomy {
			line = 0
		}
		b.Write(label.Fitted(width), plot.Pt(x, b.row(row).At(0.5)+0.58*b.Em*line))
	}
	note := func(c color.NRGBA, text string) plot.Pen {
		label := b.Label(c, text, 0)
		label.Size *= 0.92
		return label
	}
	several, running := len(b.Plant.Inputs) > 1, len(b.Signals) > 0
	for row, stage := range stages {
		line := 0.0
		if row == 0 && several || row >= 3 && running {
			line = -1
		}
		write(row, line, b.Label(b.Ink, stage.signal, 0))
	}
	if !roomy {
		return
	}
	if several {
		write(0, 1, note(b.Muted, "of "+b.Plant.Inputs[b.Input].Name))
	}
	const readouts = 4
	for k := range readouts {
		phases := plot.Between(0, 1).Share(k, readouts)
		cue, last := phases.Only(), k == readouts-1
		if last {
			cue = plot.From(phases.Lo)
		}
		if b.Advance == 0 {
			cue = scene.Cue{}
		}
		if !running || b.Advance == 0 && !last {
			continue
		}
		now := b.Signals[0]
		for _, s := range b.Signals {
			if s.Time <= b.end-(1-phases.Hi)*b.Advance {
				now = s
			}
		}
		if slope := now.Slope[b.Input]; slope != 0 {
			write(3, 1, note(b.signColor(slope), map[bool]string{true: "mean > 0", false: "mean < 0"}[slope > 0]).Cued(cue))
			write(4, 1, note(b.signColor(slope), plot.Digits(slope, 2)).Cued(cue))
		}
	}
}

// drawClock says how much plant time the lanes hold, and what the dashed line is.
func (b *board) drawClock(foot scene.Rect) {
	left, right, y := b.Plot.Plot.X, b.Plot.Plot.X+b.Plot.Plot.W, foot.Y+0.8*b.Em
	b.Write(b.Label(b.Muted, "now", 1), plot.Pt(right, y))
	b.Write(b.Label(b.Muted, "now − "+playback.Amount(sim.Quantity{Unit: b.Plant.TimeUnit}, plot.Digits(b.Window, 2)), 0), plot.Pt(left, y))
	if middle := (left + right) / 2; len(b.TrueSlope) > 1 && right-left > 19*b.Em && b.Write(b.Label(b.Muted, "true slope", 0), plot.Pt(middle, y)) {
		b.Free(b.Stroke(b.Muted, 1.2).Dashed(3), plot.Pt(middle-2*b.Em, y), plot.Pt(middle-0.4*b.Em, y))
	}
}

// A lane places one signal.
type lane struct {
	*board
	values, pixels plot.Span
}

func (b *board) lane(row int, values plot.Span) lane {
	return lane{b, values, plot.Around(b.row(row).At(0.5), 0.84*b.row(row).Size())}
}

func (l lane) at(time, value float64) scene.Point {
	area := l.Plot.Plot
	part := plot.Between(0, 1).Clamp(l.values.Part(value))
	if math.IsNaN(part) {
		part = 0.5
	}
	return plot.Pt(area.X+area.W*max(1+(time-l.end)/l.Window, -2), l.pixels.At(1-part))
}

func (l lane) draw(with plot.Pen, of func(sim.Signal) float64) {
	var points []scene.Point
	for _, s := range l.Signals {
		points = append(points, l.at(s.Time, of(s)))
	}
	l.slide(with, points)
}

// fill shades what a signal has of one sign.
func (l lane) fill(c color.NRGBA, sign float64, of func(sim.Signal) float64) {
	var strip []scene.Point
	for _, s := range l.Signals {
		strip = append(strip, l.at(s.Time, 0), l.at(s.Time, sign*max(sign*of(s), 0)))
	}
	l.slide(plot.Fill(c), strip)
}

// slide lets a shape come in from the right as the update plays, and end at these points.
func (b *board) slide(with plot.Pen, points []scene.Point) {
	if len(points) < 2 {
		return
	}
	if with.Clip = true; b.Advance > 0 {
		before := make([]scene.Point, len(points), 2*len(points))
		for i, p := range points {
			before[i] = plot.Pt(p.X+b.Plot.Plot.W*b.Advance/b.Window, p.Y)
		}
		with.Frames, with.Cue, points = 2, plot.Between(0, 1).Cue(scene.Morph), append(before, points...)
	}
	b.Free(with, points...)
}
