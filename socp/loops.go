package socp

import "gonum.org/v1/gonum/floats"

// subtractColumns subtracts Σ weights[k]·column(k) from dst.
func subtractColumns(dst, weights []float64, column func(k int) []float64) {
	for k, weight := range weights {
		floats.AddScaled(dst, -weight, column(k))
	}
}
