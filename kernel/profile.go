package kernel

import "math"

type family int

const (
	squaredExponential family = iota
	matern52
	rationalQuadratic
)

// profile is a kernel as a function φ of the squared scaled distance q.
type profile struct {
	family family
	alpha  float64
}

func (k Kernel) profile() profile {
	switch k.Kind {
	case SquaredExponential:
		return profile{family: squaredExponential}
	case Matern52:
		return profile{family: matern52}
	case RationalQuadratic:
		return profile{family: rationalQuadratic, alpha: k.Alpha}
	}
	panic("kernel: unknown kind")
}

// value returns φ(q).
func (p profile) value(q float64) float64 {
	switch p.family {
	case squaredExponential:
		return decay(q / 2)
	case matern52:
		a := math.Sqrt(5 * q)
		return (1 + a + a*a/3) * decay(a)
	}
	return decay(p.alpha * math.Log1p(q/(2*p.alpha)))
}

// slope returns 2φ′(q), which times a scaled offset is the scaled gradient.
func (p profile) slope(q float64) float64 {
	switch p.family {
	case squaredExponential:
		return -decay(q / 2)
	case matern52:
		a := math.Sqrt(5 * q)
		return -5.0 / 3 * (1 + a) * decay(a)
	}
	return -p.value(q) / (1 + q/(2*p.alpha))
}

// curvature returns 4φ″(q).
func (p profile) curvature(q float64) float64 {
	switch p.family {
	case squaredExponential:
		return decay(q / 2)
	case matern52:
		return 25.0 / 3 * decay(math.Sqrt(5*q))
	}
	return -p.slope(q) * (p.alpha + 1) / (p.alpha + q/2)
}

// difference returns φ(q + d) − φ(q) for d ≥ 0, with an error that shrinks in
// proportion to the step that d stands for.
func (p profile) difference(q, d float64) float64 {
	switch p.family {
	case squaredExponential:
		return decay(q/2) * math.Expm1(-d/2)
	case matern52:
		if d == 0 {
			return 0
		}
		a := math.Sqrt(5 * q)
		step := 5 * d / (a + math.Sqrt(5*(q+d)))
		fall := math.Expm1(-step)
		return decay(a) * ((1+a+a*a/3)*fall + step*(1+(2*a+step)/3)*(1+fall))
	}
	return p.value(q) * math.Expm1(-p.alpha*math.Log1p(d/(2*p.alpha+q)))
}

// drop returns 1 − φ(q) with a small relative error.
func (p profile) drop(q float64) float64 {
	if p.family != matern52 {
		return -p.difference(0, q)
	}
	a := math.Sqrt(5 * q)
	if !(a < 2) {
		return 1 - p.value(q)
	}
	// eᵃ − 1 − a − a²/3 = a²/6·(1 + a·(1 + a/4·(1 + a/5·(…)))) has no negative term.
	series := 1.0
	for k := 26.0; k >= 4; k-- {
		series = 1 + a/k*series
	}
	return decay(a) * a * a / 6 * (1 + a*series)
}
