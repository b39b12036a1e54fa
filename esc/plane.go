package esc

import (
	"math"

	"github.com/kbesc/kbesc/kernel"
)

// A Plane is a grid of points in the caller's units, or with one row a line.
// Along a logarithmic input it is in decades.
type Plane = kernel.Plane

// Provable returns a number for each point of the plane, row by row, that is
// negative where every function that fits is better than it is at from. Their
// zero contour is the edge of that region; see [kernel.Model.Better]. The limits
// on the inputs are not applied.
func (b *Belief) Provable(from []float64, p Plane) []float64 {
	return b.model.better(b.decades.Inward(from), p)
}

// BandWidths returns the width of [Belief.Band] at each point of the plane, well
// enough to draw; see [kernel.Model.Widths].
func (b *Belief) BandWidths(p Plane) []float64 { return b.model.widths(p) }

// Safe is like [Belief.Provable], for a belief from [Belief.Constraints]. Its
// numbers are negative where the constraint is proved to hold.
func (b *Belief) Safe(p Plane) []float64 { return b.model.below(b.ceiling, p) }

// sampled returns f at each point of the plane. It evaluates f on a coarser grid, and
// interpolates. A value that is not finite counts as ceiling.
func sampled(p Plane, ceiling float64, f func(theta []float64) float64) []float64 {
	const mostNodes = 1600
	if p.Columns <= 0 || p.Rows <= 0 {
		return nil
	}
	stride := max(int(math.Ceil(math.Sqrt(float64(p.Columns*p.Rows)/mostNodes))), 1)
	columns, rows := (p.Columns+stride-2)/stride+1, (p.Rows+stride-2)/stride+1
	across, down := float64(p.Columns-1)/float64(max(columns-1, 1)), float64(p.Rows-1)/float64(max(rows-1, 1))
	nodes := make([]float64, columns*rows)
	for i := range nodes {
		if nodes[i] = f(p.At(float64(i%columns)*across, float64(i/columns)*down)); !(math.Abs(nodes[i]) < math.Inf(1)) {
			nodes[i] = ceiling
		}
	}
	// cell returns the node before an index, the one after, and how far it lies between them.
	cell := func(index int, step float64, count int) (before, after int, share float64) {
		if count == 1 {
			return 0, 0, 0
		}
		before = min(int(float64(index)/step), count-2)
		return before, before + 1, float64(index)/step - float64(before)
	}
	values := make([]float64, p.Columns*p.Rows)
	for i := range values {
		left, right, x := cell(i%p.Columns, across, columns)
		top, bottom, y := cell(i/p.Columns, down, rows)
		along := func(row int) float64 { return (1-x)*nodes[row*columns+left] + x*nodes[row*columns+right] }
		values[i] = (1-y)*along(top) + y*along(bottom)
	}
	return values
}
