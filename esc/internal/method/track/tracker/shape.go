package tracker

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/triangle"
)

// A filter's state is the level, its rate, the shift, its velocity, and then the shape's weights:
// slopes, the lower triangle of second derivatives, and one weight to a bump.
const (
	levelAt = iota
	levelRateAt
	shiftAt
)

// shape is the basis that all the filters of one output share: a quadratic about origin, and
// rational quadratic bumps. Bumps are added where a reading needs one and dropped when there are
// too many, as in Csató and Opper's sparse online Gaussian process.
type shape struct {
	prior
	n                            int
	velocityAt, slopeAt, bumpsAt int
	capacity                     int // of a state, and so the stride of a covariance
	origin                       []float64
	centres                      [][]float64
	precision                    [][]float64 // the inverse of the centres' Gram matrix
}

func newShape(p prior, origin []float64) *shape {
	n := len(origin)
	s := &shape{prior: p, n: n, origin: origin, velocityAt: shiftAt + n, slopeAt: shiftAt + 2*n}
	s.bumpsAt = s.slopeAt + n + n*(n+1)/2
	s.capacity = s.bumpsAt + maxBumps(n) + 1
	return s
}

func (s *shape) size() int { return s.bumpsAt + len(s.centres) }

// bump is the kernel at a squared distance.
func bump(squared, length float64) float64 {
	u := 1 / (1 + squared/(4*length*length))
	return u * u
}

func squaredDistance(a, b []float64) (sum float64) {
	for i := range a {
		sum += (a[i] - b[i]) * (a[i] - b[i])
	}
	return sum
}

// local is a shape to second order about a point.
type local struct {
	value    float64
	gradient []float64
	hessian  []float64 // n by n
	// features are the value's derivatives by the state, and slopes[i] those of gradient[i].
	features []float64
	slopes   [][]float64
	z, d     []float64
}

func (s *shape) newLocal() *local {
	l := &local{gradient: make([]float64, s.n), hessian: make([]float64, s.n*s.n), features: make([]float64, s.capacity),
		z: make([]float64, s.n), d: make([]float64, s.n)}
	for range s.n {
		l.slopes = append(l.slopes, make([]float64, s.capacity))
	}
	return l
}

// expand evaluates the output at x for the given state.
func (s *shape) expand(l *local, state, x []float64) {
	n, z, d, size := s.n, l.z, l.d, s.size()
	clear(l.hessian)
	for i := range n {
		z[i] = x[i] - state[shiftAt+i]
		d[i] = z[i] - s.origin[i]
		clear(l.slopes[i][:s.bumpsAt])
		l.features[s.slopeAt+i], l.slopes[i][s.slopeAt+i] = d[i], 1
	}
	at := s.slopeAt + n
	for i := range n {
		for j := range i {
			l.features[at], l.slopes[i][at], l.slopes[j][at] = d[i]*d[j], d[j], d[i]
			l.hessian[i*n+j] = state[at]
			at++
		}
		l.features[at], l.slopes[i][at], l.hessian[i*n+i] = d[i]*d[i]/2, d[i], state[at]
		at++
	}
	c := 1 / (4 * s.length * s.length)
	for _, centre := range s.centres {
		squared := 0.0
		for i := range n {
			d[i] = z[i] - centre[i]
			squared += d[i] * d[i]
		}
		u := 1 / (1 + c*squared)
		first := -4 * c * u * u * u
		second := -6 * c * u * first * state[at]
		l.features[at] = u * u
		for i := range n {
			l.slopes[i][at] = first * d[i]
			for j := range i + 1 {
				l.hessian[i*n+j] += second * d[i] * d[j]
			}
			l.hessian[i*n+i] += first * state[at]
		}
		at++
	}
	weights := state[s.slopeAt:size]
	l.value = state[levelAt] + floats.Dot(l.features[s.slopeAt:size], weights)
	l.features[levelAt] = 1
	for i := range n {
		for j := range i {
			l.hessian[j*n+i] = l.hessian[i*n+j]
		}
		l.gradient[i] = floats.Dot(l.slopes[i][s.slopeAt:size], weights)
		l.features[shiftAt+i] = -l.gradient[i]
	}
	for i := range n {
		for j := range n {
			l.slopes[i][shiftAt+j] = -l.hessian[i*n+j]
		}
	}
}

// unexpressed is the prior's variance, at the point expanded in l, that the present bumps cannot express.
func (s *shape) unexpressed(l *local) float64 {
	k, left := l.features[s.bumpsAt:s.size()], 1.0
	for i, row := range s.precision {
		left -= k[i] * floats.Dot(row, k)
	}
	return max(left, 0) * s.bumps * s.bumps
}

// admit puts a bump at z, and extends each filter's belief by the prior.
func (s *shape) admit(z []float64, filters []*filter) {
	s.centres = append(s.centres, slices.Clone(z))
	if !s.invert() {
		s.centres = s.centres[:len(s.centres)-1]
		return
	}
	last := len(s.centres) - 1
	column := s.precision[last]
	for _, f := range filters {
		f.mean[s.bumpsAt+last] = 0
		clear(f.row(s.bumpsAt + last))
		for i := range s.size() {
			f.row(i)[s.bumpsAt+last] = 0
		}
		for i, c := range column {
			floats.AddScaled(f.row(s.bumpsAt + i)[s.bumpsAt:], s.bumps*s.bumps*c/column[last], column)
		}
	}
	if len(s.centres) > maxBumps(s.n) {
		s.drop(s.leastNeeded(z), filters)
	}
}

// leastNeeded is the bump that the others replace best, as seen from z.
func (s *shape) leastNeeded(z []float64) int {
	least, score := 0, math.Inf(1)
	for j, centre := range s.centres {
		if v := bump(squaredDistance(centre, z), s.length) / s.precision[j][j]; v < score {
			least, score = j, v
		}
	}
	return least
}

// drop hands bump j's weight to the others, which keeps the shape's values at their centres.
func (s *shape) drop(j int, filters []*filter) {
	share := slices.Clone(s.precision[j])
	floats.Scale(-1/share[j], share)
	share[j] = 0
	gone, last := s.bumpsAt+j, s.size()-1
	hand := func(v []float64) {
		floats.AddScaled(v[s.bumpsAt:last+1], v[gone], share)
		v[gone] = v[last]
	}
	for _, f := range filters {
		hand(f.mean)
		for i, c := range share {
			floats.AddScaled(f.row(s.bumpsAt+i), c, f.row(gone))
		}
		copy(f.row(gone), f.row(last))
		for i := range last {
			hand(f.row(i))
		}
	}
	s.centres[j] = s.centres[len(s.centres)-1]
	s.centres = s.centres[:len(s.centres)-1]
	s.invert() // part of a positive definite matrix is positive definite
}

func (s *shape) invert() bool {
	m := len(s.centres)
	gram, inverse := triangle.New(m), triangle.New(m)
	for i, a := range s.centres {
		for j, b := range s.centres[:i+1] {
			gram.Row(i)[j] = bump(squaredDistance(a, b), s.length)
		}
	}
	if !finite(gram.Factorise(m)) {
		return false
	}
	gram.Invert(inverse, m)
	s.precision = s.precision[:0]
	for i := range m {
		row := make([]float64, m)
		for j := range row {
			row[j] = inverse.Row(max(i, j))[min(i, j)]
		}
		s.precision = append(s.precision, row)
	}
	return true
}
