package space

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/decades"
)

// InDecades returns the space in which the logarithmic inputs are their powers of ten. Their
// limits and their grid stay those of s. Such a grid is uneven, and Resolution is its widest step.
func (s Space) InDecades(log decades.Inputs) Space {
	if !log.Any() {
		return s
	}
	inner := Space{Scale: s.Scale, Lower: log.Inward(s.Lower), Upper: log.Inward(s.Upper), log: log, callers: &s}
	for i := range s.Resolution {
		least, _ := inner.Ends(i)
		inner.Resolution = append(inner.Resolution, inner.SpacingAt(i, least))
	}
	return inner
}

// SpacingAt returns the step of an input's grid up from x, or 0 if it has none.
func (s Space) SpacingAt(input int, x float64) float64 {
	if s.callers == nil {
		return s.Spacing(input)
	}
	spacing := s.callers.Spacing(input)
	if s.log.Has(input) {
		return math.Log1p(spacing/s.log.Out(input, x)) / math.Ln10
	}
	return spacing
}

// Inward takes a point from the caller's units.
func (s Space) Inward(theta []float64) []float64 { return s.log.Inward(theta) }

// Outward gives a point in the caller's units. One that is on a limit or the grid is exactly so.
func (s Space) Outward(theta []float64) []float64 {
	if s.callers == nil || theta == nil {
		return theta
	}
	point := s.log.Outward(theta)
	for i, x := range s.callers.Clip(slices.Clone(point)) {
		if s.log.In(i, x) == theta[i] {
			point[i] = x
		}
	}
	return point
}
