package kernel

import (
	"math"

	"github.com/kbesc/kbesc/internal/decay"
)

// Matern52 is (1 + √5·r + 5r²/3)·exp(−√5·r).
const Matern52 Kind = "matern52"

// Throughout, a is √5·r.
var matern52 = family{
	kind:  Matern52,
	label: "Matérn 5/2",
	rough: true,

	value: matern52Value,
	slope: func(q, _ float64) float64 {
		a := math.Sqrt(5 * q)
		return -5.0 / 3 * (1 + a) * decay.Of(a)
	},
	curvature: func(q, _ float64) float64 { return 25.0 / 3 * decay.Of(math.Sqrt(5*q)) },
	difference: func(q, d, _ float64) float64 {
		if d == 0 {
			return 0
		}
		a := math.Sqrt(5 * q)
		step := 5 * d / (a + math.Sqrt(5*(q+d)))
		fall := math.Expm1(-step)
		return decay.Of(a) * ((1+a+a*a/3)*fall + step*(1+(2*a+step)/3)*(1+fall))
	},
	drop: func(q, _ float64) float64 {
		a := math.Sqrt(5 * q)
		if !(a < 2) {
			return 1 - matern52Value(q, 0)
		}
		// eᵃ − 1 − a − a²/3 = a²/6·(1 + a·(1 + a/4·(1 + a/5·(…)))) has no negative term.
		series := 1.0
		for k := 26.0; k >= 4; k-- {
			series = 1 + a/k*series
		}
		return decay.Of(a) * a * a / 6 * (1 + a*series)
	},
	fourthDerivative: func(float64) float64 { return 25 },
}

func matern52Value(q, _ float64) float64 {
	a := math.Sqrt(5 * q)
	return (1 + a + a*a/3) * decay.Of(a)
}
