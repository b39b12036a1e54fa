// Package plot is the toolkit of the figures: themes, pens, axes, legends, contours, and labels that
// keep clear of each other. It knows nothing of runs.
package plot

import (
	"math"

	"github.com/kbesc/kbesc/render/scene"
)

// A Plot is a panel being drawn, with axes that place values in it.
type Plot struct {
	scene.Panel
	*Theme
	X, Y Axis
	// Headroom is the height at the top of the plot area that lies beyond the y axis.
	Headroom float64
	// Marks and Words are what a pointer can pick.
	Marks []Mark
	Words []Word

	top   float64    // the height of the legend
	spare scene.Rect // the room that it kept for a colour bar
	taken []claim
}

// A Mark is a point or a segment that can be picked. Its text is made only when it is.
type Mark struct {
	A, B          scene.Point
	Sample, Trial int
	Lines         func() []string
}

// A Word is a lasting label and the room that it takes.
type Word struct {
	Text string
	Room scene.Rect
}

// The room for the axes, in ems.
const leftMargin, bottomMargin = 4.9, 2.9

// New draws the legend at the top of a box and sets the plot area below it. The margins are
// fixed, so that the area stays put while tick labels change.
func New(t *Theme, box scene.Rect, legend ...Key) *Plot {
	p := Blank(t, box)
	left, bottom := leftMargin*t.Em, bottomMargin*t.Em
	p.legend(legend, left)
	top := p.top + 0.6*t.Em
	p.Plot = scene.Rect{X: box.X + left, Y: box.Y + top, W: max(box.W-left-t.Em, 1), H: max(box.H-top-bottom, 1)}
	return p
}

// Blank returns a plot without margins, for a drawing.
func Blank(t *Theme, box scene.Rect) *Plot {
	return &Plot{Panel: scene.Panel{Box: box, Plot: box}, Theme: t}
}

// ShareXAxis gives up the bottom margin, for a plot that stands on another with the same x axis.
func (p *Plot) ShareXAxis() { p.Plot.H = max(p.Box.Y+p.Box.H-p.Plot.Y-0.6*p.Em, 1) }

// At returns the pixel of a pair of values.
func (p *Plot) At(x, y float64) scene.Point {
	return Pt(p.Plot.X+p.X.Part(x)*p.Plot.W, p.Plot.Y+p.Headroom+(1-p.Y.Part(y))*(p.Plot.H-p.Headroom))
}

// Free adds a mark anywhere in the box.
func (p *Plot) Free(with Pen, points ...scene.Point) {
	with.Points = points
	p.Shapes = append(p.Shapes, scene.Shape(with))
}

// Draw adds a mark that is confined to the plot area. What lies far outside is cut off here, as a
// zoomed view may put a point millions of pixels away.
func (p *Plot) Draw(with Pen, points ...scene.Point) {
	with.Clip = true
	near := Grown(p.Plot, 12)
	var kept []scene.Point
	switch with.Kind {
	case scene.Line:
		p.drawLine(with, near, points)
		return
	case scene.Strip:
		across, down := Around(near.X, 2e4), Around(near.Y, 2e4)
		for _, q := range points {
			if math.IsNaN(q.X) || math.IsNaN(q.Y) {
				return
			}
			kept = append(kept, Pt(across.Clamp(q.X), down.Clamp(q.Y)))
		}
	default:
		taken := map[[2]int]bool{}
		for _, q := range points {
			if pixel := [2]int{int(q.X), int(q.Y)}; Contains(near, q) && !taken[pixel] {
				taken[pixel], kept = true, append(kept, q)
			}
		}
	}
	if len(kept) > 0 {
		p.Free(with, kept...)
	}
}

func (p *Plot) drawLine(with Pen, near scene.Rect, points []scene.Point) {
	var run []scene.Point
	flush := func() {
		if len(run) > 1 {
			p.Free(with, run...)
		}
		run = nil
	}
	for i := 1; i < len(points); i++ {
		a, b, visible := ClipSegment(points[i-1], points[i], near)
		if !visible {
			flush()
			continue
		}
		if run == nil {
			run = []scene.Point{a}
		}
		if last := run[len(run)-1]; i+1 == len(points) || math.Abs(b.X-last.X)+math.Abs(b.Y-last.Y) > 0.7 {
			if n := len(run); n > 1 && onTheWay(run[n-2], last, b) { // each joint shows as a bead on the stage
				run = run[:n-1]
			}
			run = append(run, b)
		}
		if !Contains(near, points[i]) {
			flush()
		}
	}
	flush()
}

// Level draws a line across the plot at one value.
func (p *Plot) Level(with Pen, y float64) { p.Draw(with, p.At(p.X.Lo, y), p.At(p.X.Hi, y)) }

// Shade fills the plot between two values of x and two of y.
func (p *Plot) Shade(with Pen, x, y Span) {
	p.Draw(with, p.At(x.Lo, y.Lo), p.At(x.Lo, y.Hi), p.At(x.Hi, y.Lo), p.At(x.Hi, y.Hi))
}

// Cross draws an ×.
func (p *Plot) Cross(with Pen, at scene.Point) {
	r := 2 * with.Size
	for _, dy := range []float64{-r, r} {
		p.Draw(with, Pt(at.X-r, at.Y-dy), Pt(at.X+r, at.Y+dy))
	}
}

// Outline draws a rectangle side by side, so that each lands on whole pixels.
func (p *Plot) Outline(with Pen, r scene.Rect) {
	c := Corners(r)
	for _, side := range [4][2]int{{0, 1}, {1, 3}, {3, 2}, {2, 0}} {
		p.Free(with, c[side[0]], c[side[1]])
	}
}

// Mark lets a pointer pick the part of a mark that is in the plot area.
func (p *Plot) Mark(m Mark) {
	var visible bool
	if m.A, m.B, visible = ClipSegment(m.A, m.B, p.Plot); visible {
		p.Marks = append(p.Marks, m)
	}
}
