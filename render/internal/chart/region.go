package chart

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/outline"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// regionCell is the distance in pixels between the points at which a region is proved. Its edge is
// found to a third of that.
const regionCell = 3.0

// A Region is a set of closed borders in pixels. It is nil if it is empty.
type Region [][]scene.Point

// A lattice is a plane through the inputs, laid over a rectangle of pixels.
type lattice struct {
	plane esc.Plane
	box   scene.Rect
}

func (c *chart) newLattice(through []float64, ranges []plot.Span, box scene.Rect, cell float64) lattice {
	points := func(pixels float64) int { return int(plot.Between(2, 700).Clamp(math.Ceil(pixels/cell) + 1)) }
	return lattice{c.planeThrough(through, ranges, points(box.W), points(box.H)), box}
}

// where returns the region in which all fields on the plane are negative. On a line that is a set of
// upright stripes.
func (l lattice) where(fields ...[]float64) Region {
	grid := outline.Grid{Columns: l.plane.Columns, Rows: l.plane.Rows, Box: l.box}
	if grid.Rows == 1 {
		grid.Rows, fields = 2, slices.Clone(fields)
		for i, field := range fields {
			fields[i] = slices.Concat(field, field)
		}
	}
	return grid.Below(0, fields...)
}

// fill paints a region, and edge draws its borders.
func (r Region) fill(p *plot.Plot, with plot.Pen) {
	if with.Kind, with.Clip = scene.Area, true; r != nil {
		p.Free(with, outline.Joined(r)...)
	}
}

func (r Region) edge(p *plot.Plot, with plot.Pen) {
	with.Clip = true
	for _, loop := range r {
		p.Free(with, append(slices.Clip(loop), loop[0])...)
	}
}

func (r Region) Bounds() scene.Rect {
	across, down := plot.Spanning(), plot.Spanning()
	for _, q := range slices.Concat(r...) {
		across, down = across.With(q.X), down.With(q.Y)
	}
	return scene.Rect{X: across.Lo, Y: down.Lo, W: across.Size(), H: down.Size()}
}

// seenWholeFrom reports whether the region holds the straight way from a point to each of its own,
// but for the blunt tip that a grid leaves beside that point.
func (r Region) seenWholeFrom(origin scene.Point) bool {
	var clockwise, against float64
	for _, loop := range r {
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			swept := ((a.X-origin.X)*(b.Y-origin.Y) - (a.Y-origin.Y)*(b.X-origin.X)) / 2
			clockwise, against = clockwise+max(swept, 0), against+max(-swept, 0)
		}
	}
	return len(r) == 1 && min(clockwise, against) < 2*regionCell*regionCell
}

// innerEdge draws the borders but where they run along the sides of a box.
func (r Region) innerEdge(p *plot.Plot, with plot.Pen, box scene.Rect) {
	inside := plot.Grown(box, -0.01)
	for _, loop := range r {
		var run []scene.Point
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			if !plot.Contains(inside, plot.Toward(a, b, 0.5)) {
				p.Draw(with, run...)
				run = nil
			} else if run == nil {
				run = []scene.Point{a, b}
			} else {
				run = append(run, b)
			}
		}
		p.Draw(with, run...)
	}
}

// crossings returns, in order, the x at which the borders cross the diagonal x + y = sum.
func (r Region) crossings(sum float64) (xs []float64) {
	for _, loop := range r {
		for i, a := range loop {
			b := loop[(i+1)%len(loop)]
			if from, to := a.X+a.Y-sum, b.X+b.Y-sum; (from < 0) != (to < 0) {
				xs = append(xs, a.X+(b.X-a.X)*from/(from-to))
			}
		}
	}
	slices.Sort(xs)
	return xs
}

func (r Region) Contains(q scene.Point) bool {
	before, _ := slices.BinarySearch(r.crossings(q.X+q.Y), q.X)
	return before%2 == 1
}

// hatch rules the region with diagonals that lie some pixels apart along a row.
func (r Region) hatch(p *plot.Plot, with plot.Pen, spacing float64) {
	area := p.Plot
	for sum := area.X + area.Y + spacing/2; sum < area.X+area.Y+area.W+area.H; sum += spacing {
		for ends := range slices.Chunk(r.crossings(sum), 2) {
			p.Draw(with, plot.Pt(ends[0], sum-ends[0]), plot.Pt(ends[1], sum-ends[1]))
		}
	}
}
