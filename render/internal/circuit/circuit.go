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
const mostPoints = 500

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
	if most := 30 * t.Em; area.H > most {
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
	dither := b.curve(func(s sim.Signal) float64 { return s.Theta[i] - s.Centre[i] })
	output := b.curve(func(s sim.Signal) float64 { return s.Output })
	level := b.curve(func(s sim.Signal) float64 { return s.Output - s.Ripple })
	ripple := b.curve(func(s sim.Signal) float64 { return s.Ripple })
	product := b.curve(func(s sim.Signal) float64 { return s.Product[i] })
	slope := b.curve(func(s sim.Signal) float64 { return s.Slope[i] })
	lanes := [...]lane{
		b.newLane(0, aboutZero(b.Amplitude), dither),
		b.newLane(1, atLeast(2*b.Ripple), output, level),
		b.newLane(2, aboutZero(b.Ripple), ripple),
		b.newLane(3, aboutZero(2*b.Ripple/b.Amplitude), product),
		b.newLane(4, aboutZero(b.Slope), slope, b.TrueSlope),
	}
	for k, l := range lanes {
		if y := l.pixels.At(0.5); k != 1 || len(b.Signals) == 0 {
			b.Free(b.Hairline(b.Rule), plot.Pt(b.Plot.Plot.X, y), plot.Pt(b.Plot.Plot.X+b.Plot.Plot.W, y))
		}
	}
	b.nameSignals()
	lanes[0].draw(b.Stroke(b.Sinusoid, 1.5), dither)
	lanes[1].draw(b.Stroke(b.Tint(b.Muted, 0.45), 1), level)
	lanes[1].draw(b.Stroke(b.Ink, 1.4), output)
	lanes[2].draw(b.Stroke(b.Ink, 1.4), ripple)
	for _, sign := range []float64{1, -1} {
		shade := plot.Fill(b.Tint(b.signColor(sign), 0.3))
		lanes[3].draw(shade, product.side(sign))
		lanes[4].draw(shade, slope.side(sign))
	}
	lanes[3].draw(b.Stroke(b.Ink, 1.1), product)
	lanes[4].draw(b.Stroke(b.Muted, 1.2).Dashed(3), b.TrueSlope)
	lanes[4].draw(b.Stroke(b.Ink, 1.7), slope)
}

func (b *board) curve(of func(sim.Signal) float64) (c curve) {
	for _, s := range b.Signals {
		c = append(c, [2]float64{s.Time, of(s)})
	}
	return c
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
	if middle := (left + right) / 2; len(b.TrueSlope) > 1 && right-left > 15*b.Em && b.Write(b.Label(b.Muted, "true slope", 0), plot.Pt(middle, y)) {
		b.Free(b.Stroke(b.Muted, 1.2).Dashed(3), plot.Pt(middle-2*b.Em, y), plot.Pt(middle-0.4*b.Em, y))
	}
}
