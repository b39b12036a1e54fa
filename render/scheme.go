package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A block is a box of the scheme, on a grid of five columns and three rows.
type block struct {
	column, row int
	text        string
}

// A wire joins two blocks. One that changes both row and column leaves downward and turns once.
type wire struct {
	from, to block
	label    string
}

// A schemeFigure draws the loop as a block scheme, and lights the path that an update takes.
type schemeFigure struct {
	playback.Timing
	kind   esc.Kind
	words  playback.Words
	update *sim.Update // nil at the start
}

func newScheme(r *replay) figure {
	return schemeFigure{r.shown.Timing, r.shown.Controller.Kind, r.shown.Words(), r.shown.Record}
}

func (f schemeFigure) draw(on sheet) []*plot.Plot {
	samples, model := block{0, 0, "Old\nsamples"}, block{1, 0, "Fit a\nmodel"}
	asked, step := "\n"+f.words.Proved+"?", strings.ToUpper(f.words.Step[:1])+f.words.Step[1:]+"\nstep"
	descent, gain, kernelStep := block{2, 0, "Descent" + asked}, block{3, 0, "Gain" + asked}, block{4, 0, step}
	dither, plant, read := block{2, 1, "Add\ndither"}, block{1, 1, "Plant"}, block{0, 1, "Wait,\nread y"}
	standardStep, next := block{0, 2, "Measured\nstep"}, block{4, 2, "New θ"}
	if f.kind == esc.Probing {
		descent.text, gain.text, dither.text, standardStep.text = "A move\nto try?", "Decrease"+asked, "Choose\na probe", "Stay"
	}
	fit := []wire{{samples, model, ""}, {model, descent, ""}}
	search, noDescent, noGain := wire{descent, gain, "yes"}, wire{descent, dither, "no"}, wire{gain, dither, "no"}
	certify := []wire{{gain, kernelStep, "yes"}, {kernelStep, next, ""}}
	measure := []wire{{dither, plant, ""}, {plant, read, ""}, {read, samples, ""}}
	move := []wire{{read, standardStep, ""}, {standardStep, next, ""}}

	p := plot.Blank(on.Theme, on.box)
	d := diagram{p, plot.Grown(on.box, -3), map[block]bool{}}
	wires := slices.Concat(fit, []wire{search, noDescent, noGain}, certify, measure, move)
	for _, w := range wires {
		d.drawBlock(w.from)
		d.drawBlock(w.to)
	}
	for _, w := range wires {
		d.drawWire(w)
	}
	u := f.update
	if u == nil {
		return []*plot.Plot{p}
	}
	if u.Kind == esc.KernelUpdate {
		d.light(append(fit, search), p.Accepted, f.Trying)
		d.light(certify, p.Accepted, f.Moving)
		return []*plot.Plot{p}
	}
	if u.Kind == esc.RetreatUpdate { // it neither proves a decrease nor measures
		d.Outline(d.Stroke(d.Ink, 1.3).Cued(plot.From(f.Moving.Lo)), d.rect(next))
		return []*plot.Plot{p}
	}
	if f.kind.Certifies() && u.Rejection != esc.NoData {
		refusal := append(fit, noDescent)
		if f.Tries > 0 {
			refusal = append(fit[:2:2], search, noGain)
		}
		d.light(refusal, p.Rejected, f.Trying)
	}
	d.light(measure, p.Measured, f.Measuring)
	d.light(move, p.Measured, f.Moving)
	return []*plot.Plot{p}
}

type diagram struct {
	*plot.Plot
	area  scene.Rect
	drawn map[block]bool
}

func (d diagram) rect(b block) scene.Rect {
	gapX, gapY := max(0.045*d.area.W, 12), min(0.15*d.area.H, 4*d.Em)
	w, h := (d.area.W-4*gapX)/5, min((d.area.H-2*gapY)/3, 4.5*d.Em)
	top := d.area.Y + (d.area.H-3*h-2*gapY)/2
	return scene.Rect{X: math.Round(d.area.X + float64(b.column)*(w+gapX)), Y: math.Round(top + float64(b.row)*(h+gapY)), W: math.Round(w), H: math.Round(h)}
}

func (d diagram) route(w wire) []scene.Point {
	// port returns the middle of a block's side in the direction (dx, dy).
	port := func(b block, dx, dy int) scene.Point {
		r := d.rect(b)
		return scene.Point{X: r.X + r.W/2*float64(1+dx), Y: r.Y + r.H/2*float64(1+dy)}
	}
	dx, dy := cmp.Compare(w.to.column, w.from.column), cmp.Compare(w.to.row, w.from.row)
	if dx != 0 && dy != 0 {
		start, end := port(w.from, 0, dy), port(w.to, -dx, 0)
		return []scene.Point{start, {X: start.X, Y: end.Y}, end}
	}
	return []scene.Point{port(w.from, dx, dy), port(w.to, -dx, -dy)}
}

func (d diagram) drawWire(w wire) {
	route := d.route(w)
	d.Free(d.Stroke(d.Tint(d.Muted, 0.5), 1).Tipped(scene.ArrowTip), route...)
	label := d.Label(d.Muted, w.label, 0.5)
	label.Size *= 0.85
	if w.label == "no" {
		d.Write(label, scene.Point{X: route[0].X + d.Em, Y: route[0].Y + 0.75*d.Em})
	} else if w.label != "" && plot.TextWidth(w.label, label.Size) < route[1].X-route[0].X {
		d.Write(label, scene.Point{X: (route[0].X + route[1].X) / 2, Y: route[0].Y - 0.85*d.Em})
	}
}

func (d diagram) drawBlock(b block) {
	if d.drawn[b] {
		return
	}
	d.drawn[b] = true
	r, lines := d.rect(b), strings.Split(b.text, "\n")
	d.Free(plot.Fill(d.Wash), plot.Corners(r)...)
	d.Outline(d.Hairline(d.Rule), r)
	for i, line := range lines {
		text := d.Label(d.Ink, line, 0.5)
		text.Size = min(d.Em, r.W/5, r.H/2.6)
		d.Write(text, plot.Pt(r.X+r.W/2, r.Y+r.H/2+1.17*text.Size*(float64(i)-float64(len(lines)-1)/2)))
	}
}

// light runs along wires, one after another, within some phases.
func (d diagram) light(wires []wire, c color.NRGBA, within plot.Span) {
	for i, w := range wires {
		slot := within.Share(i, len(wires))
		d.Outline(d.Stroke(c, 1.3).Cued(plot.From(slot.Lo)), d.rect(w.from))
		d.Free(d.Stroke(c, 1.5).Tipped(scene.ArrowTip).Cued(slot.Cue(scene.Grow)), d.route(w)...)
		if w.to.column != 0 || w.to.row != 0 { // new samples join the old, which does not make those part of the path
			d.Outline(d.Stroke(c, 1.3).Cued(plot.From(slot.Hi)), d.rect(w.to))
		}
	}
}
