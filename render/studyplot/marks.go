package studyplot

import (
	"image/color"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/study"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// What went wrong is told by shape: a miss is hatched, a false certificate crossed, a broken limit ringed.

func (f figure) missFill() color.NRGBA { return f.Tint(f.Muted, 0.13) }

// hatch rules a cell with diagonals that run on through its neighbours, whatever their shapes.
func (f figure) hatch(p *plot.Plot, cell scene.Rect) {
	pen, left, right, top, bottom := f.Hairline(f.Tint(f.Muted, 0.5)), cell.X, cell.X+cell.W, cell.Y, cell.Y+cell.H
	for sum := f.Em * (math.Floor((left+top)/f.Em) + 1); sum < right+bottom; sum += f.Em {
		from, to := max(left, sum-bottom), min(right, sum-top)
		p.Free(pen, plot.Pt(from, sum-from), plot.Pt(to, sum-to))
	}
}

func slash(p *plot.Plot, with plot.Pen, cell scene.Rect) {
	p.Free(with, plot.Pt(cell.X, cell.Y+cell.H), plot.Pt(cell.X+cell.W, cell.Y))
}

func (f figure) cross(p *plot.Plot, c color.NRGBA, at scene.Point, radius float64) {
	pen := f.Stroke(c, min(1.4, 0.5*radius))
	for _, dy := range []float64{-radius, radius} {
		p.Free(pen, plot.Pt(at.X-radius, at.Y-dy), plot.Pt(at.X+radius, at.Y+dy))
	}
}

func (f figure) ring(p *plot.Plot, c color.NRGBA, at scene.Point, radius float64) {
	pen := f.Ring(c, 1)
	pen.Size, pen.Ring = radius, min(pen.Ring, 0.4*radius)
	p.Free(pen, at)
}

// markFaults marks a place if any of its runs had the fault.
func (f figure) markFaults(p *plot.Plot, s study.Spread, c color.NRGBA, at scene.Point, radius float64) {
	if s.Falsified > 0 {
		f.cross(p, c, at, radius)
	}
	if s.Violated > 0 {
		f.ring(p, c, at, 1.5*radius)
	}
}

// alarmOn returns the orange that stands out best from a colour.
func alarmOn(ground color.NRGBA) color.NRGBA {
	if 0.3*float64(ground.R)+0.6*float64(ground.G)+0.1*float64(ground.B) < 140 {
		return plot.Themes["dark"].Rejected
	}
	return plot.Themes["light"].Rejected
}

// A key is an entry of the legend, with a swatch that draws itself in a square.
type key struct {
	text   string
	swatch func(p *plot.Plot, in scene.Rect)
	wide   bool
}

func middle(r scene.Rect) scene.Point { return plot.Pt(r.X+r.W/2, r.Y+r.H/2) }

// faultKeys lists what could be marked, so that the legend keeps its size while results come in.
func (f figure) faultKeys(controllers []int) (keys []key) {
	if slices.ContainsFunc(controllers, func(i int) bool { return esc.Kind(f.table.Controllers[i]).Certifies() }) {
		keys = append(keys, key{text: "false certificate", swatch: func(p *plot.Plot, in scene.Rect) { f.cross(p, f.Rejected, middle(in), 0.28*in.W) }})
	}
	if len(f.table.Base().Controller.Constraints) > 0 {
		keys = append(keys, key{text: "broke a limit", swatch: func(p *plot.Plot, in scene.Rect) { f.ring(p, f.Rejected, middle(in), 0.38*in.W) }})
	}
	return keys
}

// missed says what an infinite value means.
func (f figure) missed() string {
	if f.measure == study.Floor || f.measure == study.FinalGap && len(f.table.Base().Controller.Constraints) == 0 {
		return "failed"
	}
	return "missed"
}

const legendRow = 1.5 // ems

// writeKeys flows keys from a point to the right edge of a plot's box, and returns the top of their last row.
func (f figure) writeKeys(p *plot.Plot, keys []key, left float64, at scene.Point) (top float64) {
	for _, k := range keys {
		swatch := plot.Whole(plot.Between(0, f.Em), plot.Between(0, f.Em))
		if k.wide {
			swatch.W *= 1.7
		}
		width := swatch.W + 5 + plot.TextWidth(k.text, f.Em)
		if at.X+width > p.Box.X+p.Box.W && at.X > left {
			at = plot.Pt(left, at.Y+legendRow*f.Em)
		}
		swatch.X, swatch.Y = float64(int(at.X)), float64(int(at.Y+(legendRow-1)/2*f.Em))
		k.swatch(p, swatch)
		p.Write(p.Label(p.Muted, k.text, 0), plot.Pt(at.X+swatch.W+5, middle(swatch).Y))
		at.X += width + 0.8*f.Em
	}
	return at.Y
}

// cutOff ends a heading, drawn in a box for the whole figure, at some height, and returns the rest.
func cutOff(heading *plot.Plot, bottom float64) (rest scene.Rect) {
	heading.Box, rest = plot.Rows(heading.Box, bottom-heading.Box.Y+0.5)
	heading.Plot = heading.Box
	return rest
}
