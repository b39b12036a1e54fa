package render

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/render/internal/drawing"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// An apparatus pictures the plant: knobs for the inputs on the map, the plant's drawing, and a
// meter. Below them the output is traced as it settles, or a certified step leaps over the wait.
type apparatus struct {
	playback.Timing
	plant   sim.PlantInfo
	knobs   []int
	outputs plot.Span      // of all readings
	poses   []drawing.Pose // evenly through the holds and the move
	waves   []sim.Wave     // the holds to trace
	last    float64        // the latest reading before those, or NaN
	read    []sim.Sample   // the readings that end them
	idle    bool           // nothing has been read
	words   playback.Words
	free    bool // the step was certified

	signals []sim.Signal // of the sinusoid, in place of holds
}

func newApparatus(r *replay) figure {
	k := r.view.Update
	f := apparatus{Timing: r.shown.Timing, plant: r.plant, knobs: r.axes(), outputs: r.captioner().Output, last: math.NaN(), free: r.shown.Certified(), words: r.shown.Words()}
	readings := r.readings(k)
	if r.view.Game != nil { // the player's turns come before the first update
		turns := r.trace.Scenario.Events
		k, f.free = 1, len(turns) > 0 && turns[len(turns)-1].Shove != nil
		for _, sample := range r.present.Samples {
			readings = append(readings, sim.Sample{Y: sample.Y})
		}
		if !f.free {
			f.Holds = min(len(readings), 1)
		}
	}
	f.idle = len(readings) == 0
	before := len(readings) - f.Holds
	if f.read = readings[before:]; before > 0 {
		f.last = playback.ValueOf(readings[before-1])
	}
	waves := r.latestWaves(k, f.Holds+1)
	if len(waves) >= f.Holds {
		f.waves, waves = waves[len(waves)-f.Holds:], waves[:len(waves)-f.Holds]
	}
	f.poses = newMotion(r, f, waves).poses(r.view.Resting)
	return f
}

func (f apparatus) draw(on sheet) []*plot.Plot {
	p := plot.Blank(on.Theme, on.box)
	whole := plot.Grown(on.box, -2)
	if most := 3.4 * whole.H; whole.W > most {
		whole.X, whole.W = whole.X+(whole.W-most)/2, most
	}
	if most := 0.55 * whole.W; whole.H > most {
		whole.Y, whole.H = whole.Y+(whole.H-most)/2, most
	}
	bench, lane := plot.Rows(whole, whole.H-plot.Between(1.4*p.Em, 3*p.Em).Clamp(0.22*whole.H))
	bench.H -= 3
	knobs, rest := plot.Columns(bench, min(0.31*bench.W, 9*p.Em))
	machine, meter := plot.Columns(rest, rest.W-min(0.27*bench.W, 8*p.Em))
	// Labels are written first and once; the drawing has none.
	knobAt, knobRadius := f.nameKnobs(p, knobs)
	pivot, meterRadius := f.nameMeter(p, meter)
	f.connect(p, knobs, drawing.Fitted(machine), pivot.X-meterRadius)
	f.drawLane(p, lane)
	drawing.Animate(p, f.poses, f.Driving(), func(frame *plot.Plot, pose drawing.Pose) {
		drawing.Plant(frame, machine, f.plant.Kind, pose)
		for i, input := range f.knobs {
			drawing.Knob(frame, knobAt[i], knobRadius, pose.Inputs[input])
		}
		drawing.Meter(frame, pivot, meterRadius, pose.Output)
	})
	return []*plot.Plot{p}
}

// connect leads from the knobs through the plant to the meter, and names a closed box, where there is room.
func (f apparatus) connect(p *plot.Plot, knobs, machine scene.Rect, meter float64) {
	y := machine.Y + machine.H/2 - 0.5*p.Em
	in, out := plot.Between(knobs.X+knobs.W+4, machine.X), plot.Between(machine.X+machine.W, meter-4)
	if min(in.Size(), out.Size()) > p.Em {
		for _, wire := range []plot.Span{in, out} {
			p.Free(p.Stroke(p.Tint(p.Muted, 0.6), 1.2).Tipped(scene.ArrowTip), plot.Pt(wire.Lo, y), plot.Pt(wire.Hi, y))
		}
	}
	if !drawing.HasOwn(f.plant.Kind) && machine.H > 10*p.Em {
		p.Write(p.Label(p.Muted, "the plant", 0.5), plot.Pt(machine.X+machine.W/2, machine.Y+machine.H/15))
	}
}

// shortened returns a label that fits a width, with its last word alone if need be.
func shortened(label plot.Pen, width float64) plot.Pen {
	if label.Fitted(width).Text != label.Text {
		label.Text = label.Text[strings.LastIndex(label.Text, " ")+1:]
	}
	return label.Fitted(width)
}

// nameKnobs returns their centres and radius: side by side if their names are short, or else stacked.
func (f apparatus) nameKnobs(p *plot.Plot, box scene.Rect) (centres []scene.Point, radius float64) {
	n := float64(len(f.knobs))
	cell, step := scene.Rect{X: box.X, Y: box.Y, W: box.W / n, H: box.H}, plot.Pt(box.W/n, 0)
	if slices.ContainsFunc(f.knobs, func(input int) bool { return plot.TextWidth(f.plant.Inputs[input].Name, p.Em) > cell.W-4 }) {
		cell.W, cell.H, step = box.W, box.H/n, plot.Pt(0, box.H/n)
	}
	radius = max(min(cell.W/2-2, (cell.H-1.1*p.Em)/2, 2.2*p.Em), 1)
	for i, input := range f.knobs {
		centre := plot.Pt(cell.X+cell.W/2+float64(i)*step.X, cell.Y+cell.H/2-0.5*p.Em+float64(i)*step.Y)
		p.Write(shortened(p.Label(p.Muted, f.plant.Inputs[input].Name, 0.5), cell.W-2), plot.Pt(centre.X, centre.Y+0.8*radius+0.62*p.Em))
		centres = append(centres, centre)
	}
	return centres, radius
}

// nameMeter writes the output's name and each reading as it is taken, and returns the meter's pivot and radius.
func (f apparatus) nameMeter(p *plot.Plot, box scene.Rect) (pivot scene.Point, radius float64) {
	radius = max(min(box.W/2-3, box.H-2.8*p.Em, 3.2*p.Em), 1)
	pivot = plot.Pt(box.X+box.W/2, box.Y+(box.H-radius-2.7*p.Em)/2+radius)
	p.Write(shortened(p.Label(p.Muted, f.plant.Output.Name, 0.5), box.W), plot.Pt(pivot.X, pivot.Y+0.95*p.Em))
	value, cue := f.last, plot.From(0)
	write := func() {
		if plot.Finite(value) {
			label := p.Label(p.Ink, playback.Amount(f.plant.Output, f.outputs.Digits(value, 4)), 0.5)
			if label.Fitted(box.W).Text != label.Text {
				label.Text = f.outputs.Digits(value, 2)
			}
			if fitted := label.Fitted(box.W); fitted.Text == label.Text { // a cut number is another number
				p.Write(fitted.Cued(cue), plot.Pt(pivot.X, pivot.Y+2.15*p.Em))
			}
		}
	}
	for i, sample := range f.read {
		if cue.Until = f.Hold(i).Hi; cue.Until > 0 {
			write()
		}
		value, cue = playback.ValueOf(sample), plot.From(cue.Until)
	}
	write()
	return pivot, radius
}

// drawLane shows what the update paid in plant time, with a few words beside it.
func (f apparatus) drawLane(p *plot.Plot, box scene.Rect) {
	track, words := plot.Columns(box, box.W-min(0.52*box.W, 11*p.Em))
	say := func(label plot.Pen, cue scene.Cue) {
		p.Write(label.Fitted(words.W-6).Cued(cue), plot.Pt(words.X+6, words.Y+words.H/2))
	}
	p.Free(plot.Fill(p.Wash), plot.Corners(track)...)
	if track = plot.Grown(track, -4); f.Trying.Hi > 0 {
		say(p.Label(p.Muted, f.words.Seeking, 0), f.Trying.Only())
	}
	switch {
	case len(f.signals) > 0:
		traceSignals(p, track, f.signals)
		say(p.Label(p.Ink, "always reading", 0), scene.Cue{})
	case f.free:
		var leap []scene.Point
		for _, x := range []float64{0, 0.06, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1} {
			leap = append(leap, plot.Pt(track.X+x*track.W, track.Y+track.H*(2*x-1)*(2*x-1)))
		}
		p.Free(p.Stroke(p.Accepted, 2).Tipped(scene.ArrowTip).Cued(f.Moving.Cue(scene.Grow)), leap...)
		say(p.Label(p.Accepted, f.words.Proved+": no wait", 0), plot.From(f.Moving.Lo))
	case f.Holds > 0:
		f.traceOutput(p, track)
		if f.Measuring.Hi > 0 {
			say(p.Label(p.Muted, "letting it settle", 0), f.Measuring.Only())
		}
		paid := fmt.Sprintf("waited %d times", f.Holds)
		if f.Holds == 1 {
			paid = "waited once"
		}
		if f.read[f.Holds-1].Failed {
			paid = "the reading failed"
		}
		say(p.Label(p.Ink, paid, 0), plot.From(f.Measuring.Hi))
	case f.idle:
		say(p.Label(p.Muted, "nothing read yet", 0), scene.Cue{})
	}
}

// traceOutput draws the output through each hold, scaled to fill the track, and the reading that ends it.
func (f apparatus) traceOutput(p *plot.Plot, track scene.Rect) {
	heights := plot.Spanning()
	for _, w := range f.waves {
		for _, point := range w.Points {
			heights = heights.With(point[1])
		}
	}
	heights = heights.Padded(0)
	for i := range f.Holds {
		across := plot.Between(track.X, track.X+track.W).Share(i, f.Holds)
		curve := []scene.Point{plot.Pt(across.Lo, track.Y+track.H/2), plot.Pt(across.Hi, track.Y+track.H/2)}
		if i < len(f.waves) && len(f.waves[i].Points) > 1 {
			w := f.waves[i]
			curve = nil
			for j, point := range w.Points {
				curve = append(curve, plot.Pt(across.At(float64(j)/float64(len(w.Points)-1)), track.Y+track.H*(1-heights.Part(heights.Clamp(point[1])))))
			}
		}
		p.Draw(p.Stroke(p.Measured, 1.2).Cued(f.Hold(i).Cue(scene.Sweep)), curve...)
		p.Draw(p.SampleDot().Cued(plot.From(f.Hold(i).Hi)), curve[len(curve)-1])
	}
}
