package ode

import "math"

// Loops over the five stages are written out here, since in WebAssembly a turn of a loop costs
// more than the arithmetic in it. internal/bench/study shows the gain.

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
	u0, u1, u2, u3, u4 := 1+ratio*nodes[0], 1+ratio*nodes[1], 1+ratio*nodes[2], 1+ratio*nodes[3], 1+ratio*nodes[4]
	for i := range s.z {
		z, d, taken := &s.z[i], &s.differences[i], s.x[i]-s.lastX[i]
		z[0], z[1], z[2] = interpolate(d, u0)-taken, interpolate(d, u1)-taken, interpolate(d, u2)-taken
		z[3], z[4] = interpolate(d, u3)-taken, interpolate(d, u4)-taken
		w, m := &s.w[i], &toEigenbasis
		w[0], w[1], w[2], w[3], w[4] = dot(&m[0], z), dot(&m[1], z), dot(&m[2], z), dot(&m[3], z), dot(&m[4], z)
	}
}

// iterate makes one simplified Newton correction and returns its size in
// tolerances.
func (s *Solver) iterate(perH float64) float64 {
	at := s.atStages[:len(s.x)*stages]
	for i, v := range s.x {
		z, n := &s.z[i], len(s.x)
		at[i], at[n+i], at[2*n+i], at[3*n+i], at[4*n+i] = v+z[0], v+z[1], v+z[2], v+z[3], v+z[4]
	}
	s.rateStages()

	a1, b1 := real(pairEigenvalues[0])*perH, imag(pairEigenvalues[0])*perH
	a2, b2 := real(pairEigenvalues[1])*perH, imag(pairEigenvalues[1])*perH
	for i := range s.work {
		r, w, m := &s.work[i], &s.w[i], &toEigenbasis
		f := stageValues{s.slopes[0][i], s.slopes[1][i], s.slopes[2][i], s.slopes[3][i], s.slopes[4][i]}
		r[0] = dot(&m[0], &f) - realEigenvalue*perH*w[0]
		r[1] = dot(&m[1], &f) - (a1*w[1] - b1*w[2])
		r[2] = dot(&m[2], &f) - (b1*w[1] + a1*w[2])
		r[3] = dot(&m[3], &f) - (a2*w[3] - b2*w[4])
		r[4] = dot(&m[4], &f) - (b2*w[3] + a2*w[4])
	}
	s.realSystem.solveReal(s.work)
	s.pairSystems[0].solve(s.work, 1)
	s.pairSystems[1].solve(s.work, 3)

	sum := 0.0
	for i := range s.work {
		r, w, z, m := &s.work[i], &s.w[i], &s.z[i], &fromEigenbasis
		c0, c1, c2, c3, c4 := dot(&m[0], r), dot(&m[1], r), dot(&m[2], r), dot(&m[3], r), dot(&m[4], r)
		w[0], w[1], w[2], w[3], w[4] = w[0]+r[0], w[1]+r[1], w[2]+r[2], w[3]+r[3], w[4]+r[4]
		z[0], z[1], z[2], z[3], z[4] = z[0]+c0, z[1]+c1, z[2]+c2, z[3]+c3, z[4]+c4
		sum += (c0*c0 + c1*c1 + c2*c2 + c3*c3 + c4*c4) * s.weight[i] * s.weight[i]
	}
	return math.Sqrt(sum / stages)
}

func (s *Solver) rateStages() {
	if s.Stages != nil {
		s.Stages(s.stageRates, s.atStages)
		return
	}
	s.f(s.slopes[0], s.points[0])
	s.f(s.slopes[1], s.points[1])
	s.f(s.slopes[2], s.points[2])
	s.f(s.slopes[3], s.points[3])
	s.f(s.slopes[4], s.points[4])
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
		s.work[i][0] = rate[i] - dot(&startSlope, &s.z[i])/h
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

func dot(a *[stages]float64, b *stageValues) float64 {
	return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3] + a[4]*b[4]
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
	g := &perGap
	d0, d1, d2, d3, d4 := z[0]*g[0][0], (z[1]-z[0])*g[0][1], (z[2]-z[1])*g[0][2], (z[3]-z[2])*g[0][3], (z[4]-z[3])*g[0][4]
	d1, d2, d3, d4 = (d1-d0)*g[1][1], (d2-d1)*g[1][2], (d3-d2)*g[1][3], (d4-d3)*g[1][4]
	d2, d3, d4 = (d2-d1)*g[2][2], (d3-d2)*g[2][3], (d4-d3)*g[2][4]
	d3, d4 = (d3-d2)*g[3][3], (d4-d3)*g[3][4]
	d[0], d[1], d[2], d[3], d[4] = d0, d1, d2, d3, (d4-d3)*g[4][4]
}

// interpolate evaluates the polynomial with divided differences d at u.
func interpolate(d *stageValues, u float64) float64 {
	return ((((d[4]*(u-nodes[3])+d[3])*(u-nodes[2])+d[2])*(u-nodes[1])+d[1])*(u-nodes[0]) + d[0]) * u
}
