package render

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/scene"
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

// drawScheme draws the loop as a block scheme, and lights the path that the update takes.
func (s *subject) drawScheme(box scene.Rect) []*plot {
	samples, model := block{0, 0, "Old\nsamples"}, block{1, 0, "Fit a\nmodel"}
	descent, gain, kernelStep := block{2, 0, "Descent\nproved?"}, block{3, 0, "Gain\nproved?"}, block{4, 0, "Certified\nstep"}
	dither, plant, read := block{2, 1, "Add\ndither"}, block{1, 1, "Plant"}, block{0, 1, "Wait,\nread y"}
	standardStep, next := block{0, 2, "Measured\nstep"}, block{4, 2, "New θ"}
	if s.during.Controller.Kind == esc.Probing {
		descent.text, gain.text, dither.text, standardStep.text = "A move\nto try?", "Decrease\nproved?", "Choose\na probe", "Stay"
	}
	fit := []wire{{samples, model, ""}, {model, descent, ""}}
	search, noDescent, noGain := wire{descent, gain, "yes"}, wire{descent, dither, "no"}, wire{gain, dither, "no"}
	certify := []wire{{gain, kernelStep, "yes"}, {kernelStep, next, ""}}
	measure := []wire{{dither, plant, ""}, {plant, read, ""}, {read, samples, ""}}
	move := []wire{{read, standardStep, ""}, {standardStep, next, ""}}

	d := diagram{plot: &plot{Panel: scene.Panel{Box: box, Plot: grown(box, -3)}, theme: s.theme}}
	d.drawn = map[block]bool{}
	for _, w := range slices.Concat(fit, []wire{search, noDescent, noGain}, certify, measure, move) {
		d.drawWire(w)
	}
	u := s.update
	if u == nil {
		return []*plot{d.plot}
	}
	if u.Kind == esc.KernelUpdate {
		d.light(append(fit, search), s.accepted, s.beats.try)
		d.light(certify, s.accepted, s.beats.act)
		return []*plot{d.plot}
	}
	if s.during.Controller.Kind != esc.Standard && u.Rejection != esc.NoData {
		refusal := append(fit, noDescent)
		if s.beats.tries > 0 {
			refusal = append(fit[:2:2], search, noGain)
		}
		d.light(refusal, s.rejected, s.beats.try)
	}
	d.light(measure, s.measured, s.beats.hold)
	d.light(move, s.measured, s.beats.act)
	return []*plot{d.plot}
}

type diagram struct {
	*plot
	drawn map[block]bool
}

func (d diagram) rect(b block) scene.Rect {
	gapX, gapY := max(0.045*d.Plot.W, 12), min(0.15*d.Plot.H, 4*d.text)
	w, h := (d.Plot.W-4*gapX)/5, min((d.Plot.H-2*gapY)/3, 4.5*d.text)
	top := d.Plot.Y + (d.Plot.H-3*h-2*gapY)/2
	return scene.Rect{X: math.Round(d.Plot.X + float64(b.column)*(w+gapX)), Y: math.Round(top + float64(b.row)*(h+gapY)), W: math.Round(w), H: math.Round(h)}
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
	d.free(d.stroke(d.tint(d.muted, 0.5), 1).tipped(scene.ArrowTip), route...)
	label := d.label(d.muted, w.label, 0.5)
	label.Size *= 0.85
	if w.label == "no" {
		d.free(label, scene.Point{X: route[0].X + d.text, Y: route[0].Y + 0.75*d.text})
	} else if w.label != "" && textWidth(w.label, label.Size) < route[1].X-route[0].X {
		d.free(label, scene.Point{X: (route[0].X + route[1].X) / 2, Y: route[0].Y - 0.85*d.text})
	}
	for _, b := range []block{w.from, w.to} {
		if d.drawn[b] {
			continue
		}
		d.drawn[b] = true
		r, lines := d.rect(b), strings.Split(b.text, "\n")
		d.free(fill(d.wash), corners(r)...)
		d.outline(d.stroke(d.rule, 1/d.weight), r)
		for i, line := range lines {
			text := d.label(d.ink, line, 0.5)
			text.Size = min(d.text, r.W/5, r.H/2.6)
			d.free(text, scene.Point{X: r.X + r.W/2, Y: r.Y + r.H/2 + 1.15*text.Size*(float64(i)-float64(len(lines)-1)/2)})
		}
	}
}

// light runs along wires, one after another, within some phases.
func (d diagram) light(wires []wire, c color.NRGBA, within span) {
	for i, w := range wires {
		slot := within.share(i, len(wires))
		d.outline(d.stroke(c, 1.3).cued(from(slot.lo)), d.rect(w.from))
		d.free(d.stroke(c, 1.5).tipped(scene.ArrowTip).cued(slot.cue(scene.Grow)), d.route(w)...)
		if w.to.column != 0 || w.to.row != 0 { // new samples join the old, which does not make those part of the path
			d.outline(d.stroke(c, 1.3).cued(from(slot.hi)), d.rect(w.to))
		}
	}
}
