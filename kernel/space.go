package kernel

import "github.com/kbesc/kbesc/internal/decay"

// stackInputs is the number of inputs up to which Kernel.At allocates nothing.
const stackInputs = 24

// space is a kernel made ready for a given number of inputs.
//
// Coordinates are subtracted before they are scaled, so that points close to
// each other but far from the origin lose no digits.
type space struct {
	profile
	inverse []float64 // of the length scale of each input
}

// on prepares k for that many inputs, in buffer if that is large enough.
func (k Kernel) on(inputs int, buffer []float64) *space {
	if len(k.Sigma) != 1 {
		sized(k.Sigma, inputs)
	}
	for i := range inputs {
		buffer = append(buffer, 1/k.Sigma[min(i, len(k.Sigma)-1)])
	}
	return &space{k.profile(), buffer}
}

// distance returns the squared scaled distance between a and b.
func (s *space) distance(a, b []float64) (q float64) {
	for i, inverse := range s.inverse {
		d := (a[i] - b[i]) * inverse
		q += d * d
	}
	return q
}

// dot returns the inner product of two directions after scaling.
func (s *space) dot(d, e []float64) (product float64) {
	for i, inverse := range s.inverse {
		product += (d[i] * inverse) * (e[i] * inverse)
	}
	return product
}

// along returns the scaled inner product of direction and a − b, and the
// squared scaled distance between a and b.
func (s *space) along(direction, a, b []float64) (product, q float64) {
	for i, inverse := range s.inverse {
		d := (a[i] - b[i]) * inverse
		product += direction[i] * inverse * d
		q += d * d
	}
	return product, q
}

// between returns κ(a, b).
func (s *space) between(a, b []float64) float64 { return s.value(s.distance(a, b)) }

// valuesAt fills dst with κ between a and each of the points, which stand one after another.
func (s *space) valuesAt(dst, a, points []float64) {
	if n := len(s.inverse); n == 2 { // in WebAssembly so short a loop costs more than its arithmetic
		a0, a1, inverse0, inverse1 := a[0], a[1], s.inverse[0], s.inverse[1]
		for i := range dst {
			d0, d1 := (a0-points[2*i])*inverse0, (a1-points[2*i+1])*inverse1
			dst[i] = float64(d0*d0) + d1*d1
		}
	} else {
		for i := range dst {
			dst[i] = s.distance(a, points[i*n:])
		}
	}
	s.values(dst)
}

// values replaces each squared distance by κ.
func (s *space) values(qs []float64) {
	if s.family == &squaredExponential {
		decay.Halves(qs)
		return
	}
	for i, q := range qs {
		qs[i] = s.value(q)
	}
}

// addGradient adds to dst weight times the gradient of κ(a, b) with respect to a.
func (s *space) addGradient(dst []float64, weight float64, a, b []float64) {
	weight *= s.slope(s.distance(a, b))
	for i, inverse := range s.inverse {
		dst[i] += weight * ((a[i] - b[i]) * inverse) * inverse
	}
}

// shortChange returns κ(to, x) − κ(from, x) without cancellation.
func (s *space) shortChange(from, to, x []float64) float64 {
	var qFrom, qTo, gain float64
	for i, inverse := range s.inverse {
		a, b := (from[i]-x[i])*inverse, (to[i]-x[i])*inverse
		qFrom += a * a
		qTo += b * b
		gain += (to[i] - from[i]) * inverse * (a + b)
	}
	if gain >= 0 {
		return s.difference(qFrom, gain)
	}
	return -s.difference(qTo, -gain)
}
