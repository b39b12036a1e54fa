// Package gp holds the Gaussian processes that serve as surrogates of a cost.
// A surrogate guesses where the optimum is and what a measurement would teach.
// It only proposes: nothing that it computes enters a certificate.
package gp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/triangle"
	"github.com/kbesc/kbesc/kernel"
)

// linear is used directly because package mat would add LAPACK to the
// WebAssembly download.
var linear gonum.Implementation

// A Gram is the covariance K of noisy samples of a Gaussian process of unit
// variance, held as its Cholesky factor L.
type Gram struct {
	Kernel  kernel.Kernel
	Points  [][]float64
	factor  triangle.Matrix
	scratch []float64
}

// Add appends a sample with this noise variance.
func (g *Gram) Add(point []float64, noise float64) {
	row := g.Whitened(point)
	pivot := math.Sqrt(Unexplained(row) + noise)
	g.factor, g.Points = append(append(g.factor, row...), pivot), append(g.Points, point)
}

// Whiten replaces x by L⁻¹x.
func (g *Gram) Whiten(x []float64) { g.factor.Forward(x) }

// unwhiten replaces x by L⁻ᵀx.
func (g *Gram) unwhiten(x []float64) {
	linear.Dtpsv(blas.Lower, blas.Trans, blas.NonUnit, len(x), g.factor, x, 1)
}

// Whitened returns L⁻¹k(x), which is valid until the next call.
func (g *Gram) Whitened(x []float64) []float64 {
	g.scratch = slices.Grow(g.scratch[:0], len(g.Points))[:len(g.Points)]
	g.Kernel.Column(g.scratch, x, g.Points)
	g.Whiten(g.scratch)
	return g.scratch
}

// Unexplained is the posterior variance at a point, given its whitened column.
func Unexplained(whitened []float64) float64 { return max(1-floats.Dot(whitened, whitened), 0) }

// RelativeNoise is the variance of an error uniform within ±delta, relative to
// that of the process. Its floor keeps K positive definite when delta is 0.
func RelativeNoise(delta, variance float64) float64 { return max(delta*delta/3/variance, 1e-12) }
