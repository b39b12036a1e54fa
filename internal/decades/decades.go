// Package decades maps logarithmic inputs between the caller's units and decades, in which
// controllers, searches and pictures treat them like any other input.
package decades

import (
	"math"
	"slices"
	"strconv"
)

// Inputs says of each input whether it is logarithmic. Nil means that none is.
type Inputs []bool

// Suit reports whether a range is positive and spans three decades or more.
func Suit(lower, upper float64) bool { return lower > 0 && upper >= 1e3*lower*(1-1e-12) }

// Has reports whether an input is logarithmic.
func (l Inputs) Has(input int) bool { return input < len(l) && l[input] }

// Any reports whether some input is.
func (l Inputs) Any() bool { return slices.Contains(l, true) }

// farthest keeps the logarithm of anything, and any power of ten, finite.
const farthest = 300

// In returns an input's value in decades if it is logarithmic, and otherwise as it is.
func (l Inputs) In(input int, x float64) float64 {
	if !l.Has(input) {
		return x
	}
	return min(max(math.Log10(max(rounded(x), 0)), -farthest), farthest)
}

// Out undoes In.
func (l Inputs) Out(input int, u float64) float64 {
	if !l.Has(input) {
		return u
	}
	return rounded(math.Pow(10, min(max(u, -farthest), farthest)))
}

// rounded keeps 12 digits, which survive the way there and back exactly. So a point that a
// controller asks for is the same point when it comes back in a log.
func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 11, 64), 64)
	return x
}

// Inward is In for a point, and Outward is Out. Without logarithmic inputs they make no copy.
func (l Inputs) Inward(theta []float64) []float64  { return l.each(theta, l.In) }
func (l Inputs) Outward(theta []float64) []float64 { return l.each(theta, l.Out) }

func (l Inputs) each(theta []float64, convert func(int, float64) float64) []float64 {
	if !l.Any() {
		return theta
	}
	theta = slices.Clone(theta)
	for i, x := range theta {
		theta[i] = convert(i, x)
	}
	return theta
}

// Middle returns the middle of some ranges, which on a logarithmic input is the geometric mean.
func (l Inputs) Middle(lower, upper []float64) []float64 {
	middle := slices.Clone(lower)
	for i := range min(len(lower), len(upper)) {
		middle[i] = min(max(l.Out(i, l.In(i, lower[i])/2+l.In(i, upper[i])/2), lower[i]), upper[i])
	}
	return middle
}
