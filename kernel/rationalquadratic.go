package kernel

import (
	"math"

	"github.com/kbesc/kbesc/internal/decay"
)

// RationalQuadratic is (1 + r²/(2α))^−α.
const RationalQuadratic Kind = "rationalQuadratic"

var rationalQuadratic = family{
	kind:     RationalQuadratic,
	label:    "rational quadratic",
	minAlpha: 1e-6,
	maxAlpha: 1e12,

	value: rationalValue,
	slope: rationalSlope,
	curvature: func(q, alpha float64) float64 {
		return -rationalSlope(q, alpha) * (alpha + 1) / (alpha + q/2)
	},
	difference:       rationalDifference,
	drop:             func(q, alpha float64) float64 { return -rationalDifference(0, q, alpha) },
	fourthDerivative: func(alpha float64) float64 { return 3 * (1 + 1/alpha) },
}

func rationalValue(q, alpha float64) float64 { return decay.Of(alpha * math.Log1p(q/(2*alpha))) }

func rationalSlope(q, alpha float64) float64 { return -rationalValue(q, alpha) / (1 + q/(2*alpha)) }

func rationalDifference(q, d, alpha float64) float64 {
	return rationalValue(q, alpha) * math.Expm1(-alpha*math.Log1p(d/(2*alpha+q)))
}
