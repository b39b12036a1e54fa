package esc

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/kernel"
)

// linear is used directly because package mat would add LAPACK to the
// WebAssembly download.
var linear gonum.Implementation

// A gram is the covariance K of noisy samples of a Gaussian process of unit
// variance, held as its Cholesky factor L.
type gram struct {
	kernel  kernel.Kernel
	points  [][]float64
	factor  []float64 // packed by rows
	scratch []float64
}

// add appends a sample with this noise variance, and returns its pivot.
func (g *gram) add(point []float64, noise float64) float64 {
	row := g.whitened(point)
	pivot := math.Sqrt(unexplained(row) + noise)
	g.factor, g.points = append(append(g.factor, row...), pivot), append(g.points, point)
	return pivot
}

func (g *gram) solve(transpose blas.Transpose, x []float64) {
	linear.Dtpsv(blas.Lower, transpose, blas.NonUnit, len(x), g.factor, x, 1)
}

// whitened returns L⁻¹k(x), which is valid until the next call.
func (g *gram) whitened(x []float64) []float64 {
	g.scratch = g.scratch[:0]
	for _, point := range g.points {
		g.scratch = append(g.scratch, g.kernel.At(x, point))
	}
	g.solve(blas.NoTrans, g.scratch)
	return g.scratch
}

// unexplained is the posterior variance at a point, given its whitened column.
func unexplained(whitened []float64) float64 { return max(1-floats.Dot(whitened, whitened), 0) }

// relativeNoise is the variance of an error uniform within ±delta, relative to
// that of the process. Its floor keeps K positive definite when delta is 0.
func relativeNoise(delta, variance float64) float64 { return max(delta*delta/3/variance, 1e-12) }
