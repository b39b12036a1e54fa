package kernel

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A functional g is represented by the function whose inner product with f is
// g(f). This file evaluates such functions and their inner products, with
// bounds on the rounding errors.
//
// With n inputs a squared distance q has a relative error of (n + 6) units, and
// |q·φ′(q)| ≤ 1/e for every profile. Allowing two ulps to each of decay, Expm1 and
// Log1p, a profile adds at most 11 units, which gives valueError. The same count
// for derivatives and differences, whose factors are all below 2, stays under
// termError times the size of the term.
const (
	unit = 0x1p-53

	// A change over less than shortStep length scales is formed without
	// subtracting two values.
	shortStep = 0.5

	// No size counts as less than leastSize, which covers underflow.
	leastSize = 1e-140
)

// valueError bounds the absolute error of between.
func (s *space) valueError() float64 { return (float64(len(s.inverse))/2 + 14) * unit }

// termError bounds the error of a slope or a change relative to its size.
func (s *space) termError() float64 { return (4*float64(len(s.inverse)) + 64) * unit }

// size returns the order of magnitude of the norm of t, without its weight. No
// value of its representer exceeds 1.5 times that.
func (s *space) size(t *term) float64 {
	switch t.kind {
	case valueTerm:
		return 1
	case slopeTerm:
		return math.Sqrt(s.dot(t.toward, t.toward)) + leastSize
	}
	return s.gap(t.at, t.toward)
}

// gap returns the scaled distance between a and b, but at most 1.
func (s *space) gap(a, b []float64) float64 {
	return min(math.Sqrt(s.distance(a, b))+leastSize, 1)
}

// errorOf bounds the error of a value of t's representer, without its weight.
func (s *space) errorOf(t *term) float64 {
	if t.kind == valueTerm {
		return s.valueError()
	}
	return s.termError() * s.size(t)
}

// addTerm adds weight times t's representer at each of the points, which stand
// one after another, to dst.
func (s *space) addTerm(dst []float64, weight float64, t *term, points []float64) {
	n := len(s.inverse)
	switch {
	case t.kind == valueTerm:
		for i := range dst {
			dst[i] += weight * s.value(s.distance(t.at, points[i*n:]))
		}
	case t.kind == slopeTerm:
		for i := range dst {
			product, q := s.along(t.toward, t.at, points[i*n:])
			dst[i] += weight * (s.slope(q) * product)
		}
	case s.size(t) < shortStep:
		for i := range dst {
			dst[i] += weight * s.shortChange(t.at, t.toward, points[i*n:])
		}
	default:
		for i := range dst {
			dst[i] += weight * (s.between(t.toward, points[i*n:]) - s.between(t.at, points[i*n:]))
		}
	}
}

// termAt returns t's representer at x, without its weight.
func (s *space) termAt(t *term, x []float64) float64 {
	var value [1]float64
	s.addTerm(value[:], 1, t, x)
	return value[0]
}

// represent fills dst with g's representer at each of the points, and returns a
// bound on the error of each. Recent may be nil.
func (s *space) represent(dst []float64, g Functional, points []float64, recent *recentTerms) (bound float64) {
	clear(dst)
	summation := 1.5 * float64(len(g.terms)+1) * unit
	for i := range g.terms {
		t := &g.terms[i]
		sized(t.at, len(s.inverse))
		if recent == nil || len(g.terms) == 1 || !recent.add(s, dst, t, points) {
			s.addTerm(dst, t.weight, t, points)
		}
		bound += math.Abs(t.weight) * (s.errorOf(t) + summation*s.size(t))
	}
	return bound + leastSize*leastSize
}

// inner returns ⟨g, h⟩ and a bound on its error.
func (s *space) inner(g, h Functional) (product, bound float64) {
	summation := float64(len(g.terms)+len(h.terms)+2) * unit
	for i := range g.terms {
		a, row := &g.terms[i], 0.0
		for j := range h.terms {
			b := &h.terms[j]
			sized(a.at, len(s.inverse))
			sized(b.at, len(s.inverse))
			p, e := s.termProduct(a, b)
			row += b.weight * p
			bound += math.Abs(a.weight) * (math.Abs(b.weight) * (e + summation*math.Abs(p)))
		}
		product += a.weight * row
	}
	return product, bound + leastSize*leastSize
}

// termProduct returns the inner product of two terms without their weights, and
// a bound on its error.
func (s *space) termProduct(a, b *term) (product, bound float64) {
	if a.kind > b.kind || a.kind == changeTerm && b.kind == changeTerm && s.size(a) > s.size(b) {
		a, b = b, a
	}
	switch {
	case a.kind == valueTerm:
		return s.termAt(b, a.at), s.errorOf(b)
	case b.kind == slopeTerm:
		first, q := s.along(a.toward, a.at, b.at)
		second, _ := s.along(b.toward, a.at, b.at)
		product = -s.slope(q)*s.dot(a.toward, b.toward) - s.curvature(q)*first*second
		return product, 2 * s.errorOf(a) * s.size(b)
	case a.kind == slopeTerm:
		// A slope's representer, and its error, vanish at its own point.
		bound = s.errorOf(a) * (s.gap(a.at, b.at) + s.gap(a.at, b.toward))
	case floats.Equal(a.at, b.at) && floats.Equal(a.toward, b.toward):
		return 2 * s.drop(s.distance(a.at, a.toward)), 2 * s.errorOf(a) * s.size(a)
	default:
		bound = 2 * s.errorOf(a)
	}
	return s.termAt(a, b.toward) - s.termAt(a, b.at), bound
}
