package drift

import (
	"math"

	"gonum.org/v1/gonum/mat"
)

// isSweep reports whether nearly every point lies nearest to the one before it or after it. Time is then
// a smooth function of the inputs, and no readings could tell the two apart.
func isSweep(distances []float64, m int) bool {
	returns := 0
	for i := range m {
		nearest, least := i, math.Inf(1)
		for j := range m {
			if d := distances[max(i, j)*m+min(i, j)]; j != i && d < least {
				nearest, least = j, d
			}
		}
		if least == 0 || nearest < i-1 || nearest > i+1 {
			returns++
		}
	}
	return returns <= m/10
}

// isRaster reports whether time is nearly a linear function of the inputs, as it is along a grid.
func isRaster(points [][]float64) bool {
	const unexplained, ridge = 0.01, 1e-9
	m, n := len(points), len(points[0])
	design, times := mat.NewDense(m+n+1, n+1, nil), mat.NewVecDense(m+n+1, nil)
	for i, point := range points {
		design.SetRow(i, append([]float64{1}, point...))
		times.SetVec(i, float64(i))
	}
	for j := range n + 1 {
		design.Set(m+j, j, ridge)
	}
	var weights, left mat.VecDense
	_ = weights.SolveVec(design, times) // a poor condition leaves a fit that is good enough
	left.MulVec(design, &weights)
	left.SubVec(&left, times)
	return mat.Dot(&left, &left) < unexplained*float64(m*m*m)/12
}
