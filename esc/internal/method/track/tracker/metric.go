package tracker

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/triangle"
)

// metric is a Hessian made positive definite. It measures a step by what it costs.
type metric struct {
	axes    [][]float64 // conjugate directions, each of unit length in the metric
	inverse [][]float64 // within the planes that are held
}

func newMetric(hessian []float64, n int) *metric {
	packed := triangle.New(n)
	if finite(floats.Sum(hessian)) {
		for i := range n {
			for j := range i + 1 {
				packed.Row(i)[j] = hessian[j*n+i]
			}
		}
	}
	values, vectors := packed.Eigen(n)
	floor := max(leastCurvature, floats.Norm(values, math.Inf(1))*leastCurvatureShare)
	m := &metric{}
	for i, value := range values {
		axis := vectors[i]
		// An eigenvector's sign is arbitrary, and a replay must not depend on it.
		floats.Scale(math.Copysign(1/math.Sqrt(max(math.Abs(value), floor)), floats.Sum(axis)+1e-9), axis)
		m.axes = append(m.axes, axis)
	}
	for i := range n {
		row := make([]float64, n)
		for _, axis := range m.axes {
			floats.AddScaled(row, axis[i], axis)
		}
		m.inverse = append(m.inverse, row)
	}
	return m
}

// times returns Hv.
func (m *metric) times(v []float64) []float64 {
	product := make([]float64, len(v))
	for _, axis := range m.axes {
		squared := floats.Dot(axis, axis)
		floats.AddScaled(product, floats.Dot(axis, v)/(squared*squared), axis)
	}
	return product
}

// solve returns H⁻¹v.
func (m *metric) solve(v []float64) []float64 { return times(m.inverse, v) }

func times(rows [][]float64, v []float64) []float64 {
	product := make([]float64, len(rows))
	for i, row := range rows {
		product[i] = floats.Dot(row[:len(v)], v)
	}
	return product
}

// compass returns directions of unit length in the metric, spread evenly.
func (m *metric) compass() [][]float64 {
	n := len(m.axes)
	var directions [][]float64
	add := func(d []float64) {
		directions = append(directions, d, floats.ScaleTo(make([]float64, n), -1, d))
	}
	for _, axis := range m.axes {
		add(axis)
	}
	if n == 2 { // with more inputs the diagonals are too many
		for _, sign := range [...]float64{1, -1} {
			diagonal := floats.AddScaledTo(make([]float64, n), m.axes[0], sign, m.axes[1])
			floats.Scale(1/math.Sqrt2, diagonal)
			add(diagonal)
		}
	}
	return directions
}

// hold forbids steps along a normal: what is left of the inverse is that within the plane.
func (m *metric) hold(normal []float64) {
	along := m.solve(normal)
	if size := floats.Dot(along, normal); size > 1e-12 {
		for i, row := range m.inverse {
			floats.AddScaled(row, -along[i]/size, along)
		}
	}
}
