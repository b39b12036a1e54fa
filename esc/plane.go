package esc

import "github.com/kbesc/kbesc/kernel"

// A Plane is a grid of points in the caller's units, or with one row a line.
// Along a logarithmic input it is in decades.
type Plane = kernel.Plane

// Provable returns a number for each point of the plane, row by row, that is
// negative where every function that fits is better than it is at from. Their
// zero contour is the edge of that region; see [kernel.Model.Better]. The limits
// on the inputs are not applied.
func (b *Belief) Provable(from []float64, p Plane) []float64 {
	return b.model.Better(b.decades.Inward(from), p)
}

// BandWidths returns the width of [Belief.Band] at each point of the plane, well
// enough to draw; see [kernel.Model.Widths].
func (b *Belief) BandWidths(p Plane) []float64 { return b.model.Widths(p) }

// Safe is like [Belief.Provable], for a belief from [Belief.Constraints]. Its
// numbers are negative where the constraint is proved to hold.
func (b *Belief) Safe(p Plane) []float64 { return b.model.Below(b.ceiling, p) }
