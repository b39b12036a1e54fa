package kernel

import (
	"math"

	"github.com/kbesc/kbesc/internal/decay"
)

// SquaredExponential is exp(−r²/2).
const SquaredExponential Kind = "squaredExponential"

var squaredExponential = family{
	kind:  SquaredExponential,
	label: "squared exponential",

	value:            func(q, _ float64) float64 { return decay.Of(q / 2) },
	slope:            func(q, _ float64) float64 { return -decay.Of(q / 2) },
	curvature:        func(q, _ float64) float64 { return decay.Of(q / 2) },
	difference:       func(q, d, _ float64) float64 { return decay.Of(q/2) * math.Expm1(-d/2) },
	drop:             func(q, _ float64) float64 { return -math.Expm1(-q / 2) },
	fourthDerivative: func(float64) float64 { return 3 },
}
