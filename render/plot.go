package render

import (
	"image/color"
	"math"

	"github.com/kbesc/kbesc/render/scene"
)

// A pen is the look of a mark: a shape without its points.
type pen scene.Shape

func (t *theme) stroke(c color.NRGBA, width float64) pen {
	return pen{Kind: scene.Line, Color: c, Size: width * t.weight}
}

func (t *theme) dot(c color.NRGBA, radius float64) pen {
	return pen{Kind: scene.Dots, Color: c, Size: radius * t.weight}
}

func (t *theme) ring(c color.NRGBA, radius float64) pen {
	return pen{Kind: scene.Dots, Color: c, Size: radius * t.weight, Ring: 1.4 * t.weight}
}

func (t *theme) label(c color.NRGBA, text string, anchor float64) pen {
	return pen{Kind: scene.Text, Color: c, Size: t.text, Text: text, Anchor: anchor}
}

func fill(c color.NRGBA) pen { return pen{Kind: scene.Strip, Color: c} }

func (p pen) dashed(length float64) pen { p.Dash = length; return p }
func (p pen) tipped(tip scene.Tip) pen  { p.Tip = tip; return p }
func (p pen) cued(cue scene.Cue) pen    { p.Cue = cue; return p }

func (t *theme) acceptedStep() pen { return t.stroke(t.accepted, 2.6).tipped(scene.ArrowTip) }
func (t *theme) measuredStep() pen { return t.stroke(t.measured, 1.4).tipped(scene.ArrowTip) }
func (t *theme) rejectedStep() pen { return t.stroke(t.rejected, 1.6).dashed(4).tipped(scene.CrossTip) }

// A plot is a panel being drawn, with axes that place values in it.
type plot struct {
	scene.Panel
	*theme
	x, y axis
}

// A key is one entry of a legend.
type key struct {
	pen  pen
	text string
}

// newPlot draws the legend at the top of a box and sets the plot area below it. The margins are
// fixed, so that the area stays put while tick labels change.
func newPlot(t *theme, box scene.Rect, legend ...key) *plot {
	p := &plot{Panel: scene.Panel{Box: box}, theme: t}
	left, bottom, top := 4.9*t.text, 2.9*t.text, 0.6*t.text
	if len(legend) > 0 {
		top += p.legend(legend, left)
	}
	p.Plot = scene.Rect{X: box.X + left, Y: box.Y + top, W: max(box.W-left-t.text, 1), H: max(box.H-top-bottom, 1)}
	return p
}

// legend flows the keys into rows, indented if one row still holds them, and returns their height.
func (p *plot) legend(keys []key, indent float64) float64 {
	sample, gap, row := 1.6*p.text, 0.9*p.text, 1.4*p.text
	width := func(k key) float64 {
		if k.pen.Kind == scene.Dots {
			return sample/2 + 4 + textWidth(k.text, p.text)
		}
		return sample + 4 + textWidth(k.text, p.text)
	}
	total := -gap
	for _, k := range keys {
		total += width(k) + gap
	}
	if indent+total > p.Box.W {
		indent = 4
	}
	x, y := p.Box.X+indent, p.Box.Y+row/2+1
	for i, k := range keys {
		if i > 0 && x+width(k) > p.Box.X+p.Box.W {
			x, y = p.Box.X+indent, y+row
		}
		end := x + sample
		switch k.pen.Kind {
		case scene.Dots:
			end = x + sample/2
			p.free(k.pen, scene.Point{X: x + sample/4, Y: y})
		case scene.Strip:
			p.free(k.pen, corners(scene.Rect{X: x, Y: y - 0.4*p.text, W: sample, H: 0.8 * p.text})...)
		default:
			tip := end - 1
			if k.pen.Tip == scene.CrossTip {
				tip -= 2 + k.pen.Size
			}
			p.free(k.pen, scene.Point{X: x, Y: y}, scene.Point{X: tip, Y: y})
		}
		p.free(p.label(p.muted, k.text, 0), scene.Point{X: end + 4, Y: y})
		x += width(k) + gap
	}
	return y + row/2 - p.Box.Y
}

func corners(r scene.Rect) []scene.Point {
	return []scene.Point{{X: r.X, Y: r.Y}, {X: r.X, Y: r.Y + r.H}, {X: r.X + r.W, Y: r.Y}, {X: r.X + r.W, Y: r.Y + r.H}}
}

// axes sets and draws both axes. An x axis without a title is shared with the plot below, and bare.
func (p *plot) axes(x, y axis) {
	p.x, p.y = x, y
	left, right, bottom := p.Plot.X, p.Plot.X+p.Plot.W, p.Plot.Y+p.Plot.H
	hair := pen{Kind: scene.Line, Color: p.tint(p.muted, 0.6), Size: 1}
	p.free(hair, scene.Point{X: left, Y: bottom}, scene.Point{X: right, Y: bottom})
	p.free(hair, scene.Point{X: left, Y: p.Plot.Y}, scene.Point{X: left, Y: bottom})
	if x.title != "" {
		for _, t := range x.ticks(p.Plot.W / (4.5 * p.text)) {
			at := p.at(t.value, y.lo).X
			p.free(hair, scene.Point{X: at, Y: bottom}, scene.Point{X: at, Y: bottom + 3})
			if at+textWidth(t.label, p.text)/2 <= p.Box.X+p.Box.W {
				p.free(p.label(p.muted, t.label, 0.5), scene.Point{X: at, Y: bottom + 0.95*p.text})
			}
		}
		p.free(p.label(p.ink, x.title, 0.5), scene.Point{X: (left + right) / 2, Y: bottom + 2.15*p.text})
	}
	widest := 0.0
	for _, t := range y.ticks(min(p.Plot.H/(1.7*p.text), 2+p.Plot.H/(4*p.text))) {
		at := p.at(x.lo, t.value).Y
		p.free(hair, scene.Point{X: left - 3, Y: at}, scene.Point{X: left, Y: at})
		label, width := p.label(p.muted, t.label, 1), textWidth(t.label, p.text)
		label.Size *= min(1, (left-p.Box.X-6)/width)
		p.free(label, scene.Point{X: left - 5, Y: at})
		widest = max(widest, width)
	}
	if widest+5+1.1*p.text < left-p.Box.X {
		title := p.label(p.ink, y.title, 0.5)
		title.Upward = true
		title.Size *= min(1, (p.Box.H-4)/textWidth(y.title, p.text))
		half := textWidth(y.title, title.Size) / 2
		p.free(title, scene.Point{X: max(p.Box.X+0.6*p.text, left-max(widest, 1.5*p.text)-1.5*p.text), Y: max(p.Plot.Y+p.Plot.H/2, p.Box.Y+half)})
	}
}

func (p *plot) at(x, y float64) scene.Point {
	return scene.Point{X: p.Plot.X + p.x.part(x)*p.Plot.W, Y: p.Plot.Y + (1-p.y.part(y))*p.Plot.H}
}

// free adds a mark anywhere in the box.
func (p *plot) free(with pen, points ...scene.Point) {
	with.Points = points
	p.Shapes = append(p.Shapes, scene.Shape(with))
}

// draw adds a mark that is confined to the plot area. What lies far outside is cut off here, as a
// zoomed view may put a point millions of pixels away.
func (p *plot) draw(with pen, points ...scene.Point) {
	with.Clip = true
	near := grown(p.Plot, 12)
	var kept []scene.Point
	switch with.Kind {
	case scene.Line:
		p.drawLine(with, near, points)
		return
	case scene.Strip:
		for _, q := range points {
			kept = append(kept, scene.Point{X: q.X, Y: min(max(q.Y, near.Y-1e4), near.Y+1e4)})
		}
	default:
		taken := map[[2]int]bool{}
		for _, q := range points {
			if pixel := [2]int{int(q.X), int(q.Y)}; holds(near, q) && !taken[pixel] {
				taken[pixel], kept = true, append(kept, q)
			}
		}
	}
	if len(kept) > 0 {
		p.free(with, kept...)
	}
}

func (p *plot) drawLine(with pen, near scene.Rect, points []scene.Point) {
	var run []scene.Point
	flush := func() {
		if len(run) > 1 {
			p.free(with, run...)
		}
		run = nil
	}
	for i := 1; i < len(points); i++ {
		a, b, visible := clipSegment(points[i-1], points[i], near)
		if !visible {
			flush()
			continue
		}
		if run == nil {
			run = []scene.Point{a}
		}
		if last := run[len(run)-1]; i+1 == len(points) || math.Abs(b.X-last.X)+math.Abs(b.Y-last.Y) > 0.7 {
			run = append(run, b)
		}
		if !holds(near, points[i]) {
			flush()
		}
	}
	flush()
}

// level draws a line across the plot at one value.
func (p *plot) level(with pen, y float64) { p.draw(with, p.at(p.x.lo, y), p.at(p.x.hi, y)) }

// note explains an empty plot.
func (p *plot) note(text string) {
	label := p.label(p.muted, text, 0.5)
	label.Size *= min(1, (p.Box.W-8)/textWidth(text, p.text))
	p.free(label, scene.Point{X: p.Box.X + p.Box.W/2, Y: p.Plot.Y + p.Plot.H/2})
}

func grown(r scene.Rect, by float64) scene.Rect {
	return scene.Rect{X: r.X - by, Y: r.Y - by, W: r.W + 2*by, H: r.H + 2*by}
}

func holds(r scene.Rect, p scene.Point) bool {
	return p.X >= r.X && p.X <= r.X+r.W && p.Y >= r.Y && p.Y <= r.Y+r.H
}

// clipSegment returns the part of ab within r, by the method of Liang and Barsky.
func clipSegment(a, b scene.Point, r scene.Rect) (from, to scene.Point, visible bool) {
	dx, dy := b.X-a.X, b.Y-a.Y
	if !finite(dx) || !finite(dy) {
		return a, b, false
	}
	enter, leave := 0.0, 1.0
	for _, side := range [4][2]float64{{-dx, a.X - r.X}, {dx, r.X + r.W - a.X}, {-dy, a.Y - r.Y}, {dy, r.Y + r.H - a.Y}} {
		switch rate, room := side[0], side[1]; {
		case rate < 0:
			enter = max(enter, room/rate)
		case rate > 0:
			leave = min(leave, room/rate)
		case room < 0:
			return a, b, false
		}
	}
	from, to = scene.Point{X: a.X + enter*dx, Y: a.Y + enter*dy}, scene.Point{X: a.X + leave*dx, Y: a.Y + leave*dy}
	return from, to, enter <= leave && holds(grown(r, 1), from) && holds(grown(r, 1), to)
}

// outline draws a rectangle side by side, so that each lands on whole pixels.
func (p *plot) outline(with pen, r scene.Rect) {
	c := corners(r)
	for _, side := range [4][2]int{{0, 1}, {1, 3}, {3, 2}, {2, 0}} {
		p.free(with, c[side[0]], c[side[1]])
	}
}
