package drift

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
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
	const unexplained, dependent = 0.01, 1e-9
	m := len(points)
	// Gram–Schmidt: each column in turn is taken out of the later ones, and last of the times.
	columns := make([][]float64, len(points[0])+2)
	for i, point := range points {
		for j, x := range slices.Concat([]float64{1}, point, []float64{float64(i)}) {
			columns[j] = append(columns[j], x)
		}
	}
	for j, column := range columns[:len(columns)-1] {
		if square := floats.Dot(column, column); square > dependent*dependent {
			for _, later := range columns[j+1:] {
				floats.AddScaled(later, -floats.Dot(later, column)/square, column)
			}
		}
	}
	left := columns[len(columns)-1]
	return floats.Dot(left, left) < unexplained*float64(m*m*m)/12
}
