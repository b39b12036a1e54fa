package ode

import "math"

const (
	maxNewton = 12
	// newtonTolerance is the error left by the iteration, as a part of the
	// step's tolerance. It is small because the step's true error is.
	newtonTolerance = 1e-3
	// roundingTolerance is accepted instead when rounding stops the iteration.
	roundingTolerance = 0.03
)

// collocate solves z = h(A⊗I)f(x+z) for the stage increments of a step of
// length h, and reports whether the iteration converged.
func (s *Solver) collocate(h float64) bool {
	perH := 1 / h
	if !s.realSystem.factor(realEigenvalue*perH, 0, s.jacobian) {
		return false
	}
	for p, λ := range pairEigenvalues {
		if !s.pairSystems[p].factor(real(λ)*perH, imag(λ)*perH, s.jacobian) {
			return false
		}
	}
	s.predict(h)
	previous := 0.0
	for iteration := range maxNewton {
		size := s.iterate(perH)
		if size <= newtonTolerance {
			return true
		}
		if !(size <= math.MaxFloat64) {
			return false
		}
		if iteration > 0 {
			ratio := size / previous
			if ratio > 0.8 {
				return size <= roundingTolerance
			}
			if size*ratio <= newtonTolerance*(1-ratio) {
				return true
			}
		}
		previous = size
	}
	return false
}

// predict extends the last step's polynomial to guess the stages, unless that
// would reach so far that its error dominates.
func (s *Solver) predict(h float64) {
	if h > 2.5*s.lastH {
		clear(s.z)
		clear(s.w)
		return
	}
	ratio := h / s.lastH
	for i := range s.z {
		z, taken := &s.z[i], s.x[i]-s.lastX[i]
		for k := range z {
			z[k] = interpolate(&s.differences[i], 1+ratio*nodes[k]) - taken
		}
		transform(&s.w[i], &toEigenbasis, z)
	}
}

// iterate makes one simplified Newton correction and returns its size in
// tolerances.
func (s *Solver) iterate(perH float64) float64 {
	x := s.x
	z, w, work := s.z[:len(x)], s.w[:len(x)], s.work[:len(x)]
	point, slope := s.point[:len(x)], s.slope[:len(x)]
	for k := range stages {
		for i, v := range x {
			point[i] = v + z[i][k]
		}
		s.f(slope, point)
		for i, v := range slope {
			work[i][k] = v
		}
	}
	for i := range work {
		r, w := &work[i], &w[i]
		transform(r, &toEigenbasis, r)
		r[0] -= realEigenvalue * perH * w[0]
		for p := range pairs {
			a, b := real(pairEigenvalues[p])*perH, imag(pairEigenvalues[p])*perH
			r[2*p+1] -= a*w[2*p+1] - b*w[2*p+2]
			r[2*p+2] -= b*w[2*p+1] + a*w[2*p+2]
		}
	}
	s.realSystem.solveReal(work)
	for p := range s.pairSystems {
		s.pairSystems[p].solve(work, 2*p+1)
	}
	sum := 0.0
	for i := range work {
		var change stageValues
		transform(&change, &fromEigenbasis, &work[i])
		squares := 0.0
		for k := range stages {
			w[i][k] += work[i][k]
			z[i][k] += change[k]
			squares += change[k] * change[k]
		}
		sum += squares * s.weight[i] * s.weight[i]
	}
	return math.Sqrt(sum / stages)
}

// estimateError returns the step's estimated error and its displacement, both
// in tolerances. The estimate is the collocation polynomial's defect at the
// start of the step, filtered so that it stays bounded for stiff components.
// With refine, one that would reject the step is filtered once more.
func (s *Solver) estimateError(h float64, refine bool) (estimate, moved float64) {
	estimate, moved = s.filterDefect(h, s.rate)
	if estimate > 1 && refine {
		for i, v := range s.x {
			s.point[i] = v + s.work[i][0]
		}
		s.f(s.slope, s.point)
		return s.filterDefect(h, s.slope)
	}
	return estimate, moved
}

func (s *Solver) filterDefect(h float64, rate []float64) (estimate, moved float64) {
	for i := range s.z {
		slope := 0.0
		for k := range stages {
			slope += startSlope[k] * s.z[i][k]
		}
		s.work[i][0] = rate[i] - slope/h
	}
	s.realSystem.solveReal(s.work)
	for i, weight := range s.weight {
		step := math.Abs(s.z[i][stages-1])
		// A component that grows in this step is judged by its new size.
		if grown := s.tolerance * math.Abs(s.x[i]+s.z[i][stages-1]); grown*weight > 1 {
			weight = 1 / grown
		}
		e := s.work[i][0] * weight
		estimate += e * e
		moved += step * weight
	}
	return math.Sqrt(estimate), moved
}

// transform sets dst = m·src. They may be the same.
func transform(dst *stageValues, m *[stages][stages]float64, src *stageValues) {
	v := *src
	for k := range m {
		sum := 0.0
		for j := range stages {
			sum += m[k][j] * v[j]
		}
		dst[k] = sum
	}
}

// perGap[j][k] is 1/(nodes[k] − nodes[k−j−1]), with a node 0 before the first.
var perGap = func() (r [stages]stageValues) {
	for j := range stages {
		r[j][j] = 1 / nodes[j]
		for k := j + 1; k < stages; k++ {
			r[j][k] = 1 / (nodes[k] - nodes[k-j-1])
		}
	}
	return r
}()

// divide sets d to the divided differences of the polynomial through (0, 0)
// and (nodes[k], z[k]).
func divide(d, z *stageValues) {
	*d = *z
	for j := range stages {
		for k := stages - 1; k > j; k-- {
			d[k] = (d[k] - d[k-1]) * perGap[j][k]
		}
		if j == 0 {
			d[0] *= perGap[0][0]
		} else {
			d[j] = (d[j] - d[j-1]) * perGap[j][j]
		}
	}
}

// interpolate evaluates the polynomial with divided differences d at u.
func interpolate(d *stageValues, u float64) float64 {
	v := d[stages-1]
	for k := stages - 2; k >= 0; k-- {
		v = v*(u-nodes[k]) + d[k]
	}
	return v * u
}
