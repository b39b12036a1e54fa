// Package space knows the inputs of a plant: their units, their limits and the
// values that they can be set to.
//
// A point is in the caller's units, but for a logarithmic input, which is in decades.
// An offset is a difference of two points in scaled units.
package space

import (
	"math"
	"slices"
	"strconv"

	"github.com/kbesc/kbesc/internal/decades"
)

// MaxMagnitude bounds every input, output and setting, so that their products
// stay within the range of a float64.
const MaxMagnitude = 1e30

// InRange reports whether every number is within ±MaxMagnitude.
func InRange(vector []float64) bool {
	return !slices.ContainsFunc(vector, func(x float64) bool { return !(math.Abs(x) <= MaxMagnitude) })
}

// IsZero reports whether every number is 0.
func IsZero(vector []float64) bool {
	return !slices.ContainsFunc(vector, func(x float64) bool { return x != 0 })
}

// A Space describes the inputs. Any of its slices may be empty: the scales are
// then 1, and there are no limits and no grid.
type Space struct {
	Scale, Lower, Upper []float64
	// Resolution is the spacing of each input's grid, or 0 if it has none.
	Resolution []float64
	// FromLower says that a grid passes through its lower limit, if it has one, and not through 0.
	FromLower bool

	// A space from InDecades keeps the one in the caller's units, whose limits and grid hold.
	log     decades.Inputs
	callers *Space
}

// Unit returns the scale of an input.
func (s Space) Unit(input int) float64 {
	if len(s.Scale) == 0 {
		return 1
	}
	return s.Scale[input]
}

// Spacing returns the resolution of an input, or 0.
func (s Space) Spacing(input int) float64 {
	if len(s.Resolution) == 0 {
		return 0
	}
	return s.Resolution[input]
}

// Ends returns the least and the greatest value that an input can be set to.
// They are in the wrong order if no multiple of its resolution is within its limits.
func (s Space) Ends(input int) (least, greatest float64) {
	if s.callers != nil {
		least, greatest = s.callers.Ends(input)
		return s.log.In(input, least), s.log.In(input, greatest)
	}
	least, greatest = math.Inf(-1), math.Inf(1)
	if len(s.Lower) > 0 {
		least = s.Lower[input]
	}
	if len(s.Upper) > 0 {
		greatest = s.Upper[input]
	}
	spacing := s.Spacing(input)
	if spacing == 0 {
		return least, greatest
	}
	first, last := s.step(input, least), s.step(input, greatest)
	if first < least {
		first = s.step(input, first+spacing)
	}
	if last > greatest {
		last = s.step(input, last-spacing)
	}
	return first, last
}

// step returns the value on an input's grid that is nearest to x, whatever the limits.
func (s Space) step(input int, x float64) float64 {
	spacing := s.Spacing(input)
	if !s.FromLower || len(s.Lower) == 0 || !(math.Abs(s.Lower[input]) <= MaxMagnitude) {
		return multiple(x, spacing)
	}
	origin := s.Lower[input]
	offset := multiple(x-origin, spacing)
	if offset == 0 || math.IsInf(offset, 0) {
		return origin + offset
	}
	// The sum is good to the digits of its greater term: −0.3 + 0.4 is 0.1.
	decimals := 14 - int(math.Floor(math.Log10(max(math.Abs(origin), math.Abs(offset)))))
	x, _ = strconv.ParseFloat(strconv.FormatFloat(origin+offset, 'f', max(decimals, 0), 64), 64)
	return x + 0 // not −0
}

// multiple returns the multiple of spacing nearest to x, as a person would write
// it: 0.3 rather than 0.30000000000000004.
func multiple(x, spacing float64) float64 {
	count := math.Round(x / spacing)
	if !(math.Abs(count) < 1e13) { // float64 is hardly finer than the grid here
		return x
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(count*spacing+0, 'g', 15, 64), 64)
	if x == 0 {
		return 0 // not −0
	}
	return x
}

// Clip moves theta, in place, to the nearest point that the inputs can be set to.
func (s Space) Clip(theta []float64) []float64 {
	if s.callers != nil {
		copy(theta, s.log.Inward(s.callers.Clip(s.log.Outward(theta))))
		return theta
	}
	for i, x := range theta {
		if s.Spacing(i) > 0 {
			x = s.step(i, x)
		}
		least, greatest := s.Ends(i)
		theta[i] = min(max(x, least), greatest)
	}
	return theta
}

// CanSet reports whether a point is within the limits and on the grid.
func (s Space) CanSet(theta []float64) bool { return slices.Equal(s.Clip(slices.Clone(theta)), theta) }

// Blocked reports whether a limit stops an input from leaving theta with this velocity.
func (s Space) Blocked(theta []float64, input int, velocity float64) bool {
	least, greatest := s.Ends(input)
	return velocity < 0 && theta[input] <= least || velocity > 0 && theta[input] >= greatest
}

// Descent turns a gradient at theta, in place, into the steepest descent in scaled units,
// without the components that a limit blocks.
func (s Space) Descent(theta, gradient []float64) []float64 {
	for i, slope := range gradient {
		if gradient[i] = -slope * s.Unit(i) * s.Unit(i); s.Blocked(theta, i, gradient[i]) {
			gradient[i] = 0
		}
	}
	return gradient
}

// Displaced returns the point that can be set and is nearest to theta + offset.
func (s Space) Displaced(theta, offset []float64) []float64 {
	point := make([]float64, len(theta))
	for i := range point {
		point[i] = theta[i] + offset[i]*s.Unit(i)
	}
	return s.Clip(point)
}

// Dithered is Displaced, but an input that is to move at all moves by at least
// its resolution.
func (s Space) Dithered(theta, offset []float64) []float64 {
	widened := make([]float64, len(offset))
	for i, x := range offset {
		if x != 0 {
			widened[i] = math.Copysign(max(math.Abs(x), s.SpacingAt(i, theta[i])/s.Unit(i)), x)
		}
	}
	return s.Displaced(theta, widened)
}

// Offset returns to − from in scaled units.
func (s Space) Offset(from, to []float64) []float64 {
	offset := make([]float64, len(from))
	for i := range offset {
		offset[i] = (to[i] - from[i]) / s.Unit(i)
	}
	return offset
}

// Distance returns the length of the offset between two points.
func (s Space) Distance(a, b []float64) float64 {
	sum := 0.0
	for i := range a {
		d := (a[i] - b[i]) / s.Unit(i)
		sum += d * d
	}
	return math.Sqrt(sum)
}

// Nearest returns the least distance from a point to any of some others.
func (s Space) Nearest(others [][]float64, point []float64) float64 {
	least := math.Inf(1)
	for _, other := range others {
		least = min(least, s.Distance(other, point))
	}
	return least
}

// Cell returns the length of a step of one resolution along every input at once.
func (s Space) Cell() (length float64) {
	for i, spacing := range s.Resolution {
		length = math.Hypot(length, spacing/s.Unit(i))
	}
	return length
}
