// Package kernel fits a function to inexact samples and bounds what any
// function that fits them could do.
//
// The unknown function f is assumed to lie in the reproducing kernel Hilbert
// space of a [Kernel], with norm at most Γ, and each [Sample] to be within its
// own error bound of f. [Fit] returns the [Model], the function of least norm
// that agrees with the samples. [Model.Upper] bounds any [Functional] of f, such
// as a value, a slope or the change over a step. While the assumptions hold a
// bound is never false: it allows for the rounding of the kernel and the solver.
//
// As in gonum, arguments whose lengths do not match cause a panic, and a
// numerical failure is a returned [Status].
package kernel

import (
	"fmt"
	"math"

	"github.com/kbesc/kbesc/socp"
)

const (
	// MaxSamples is the largest number of samples in a model.
	MaxSamples = socp.MaxSamples
	// MaxInputs is the largest number of inputs.
	MaxInputs = 100
	// MaxMagnitude bounds every coordinate, measurement and error bound. A
	// length scale and Γ must lie between its reciprocal and it.
	MaxMagnitude = 1e50
)

// Kernel is a positive definite function κ of two points. Its methods require
// that [Kernel.Validate] accepts it.
type Kernel struct {
	Kind Kind
	// Sigma holds one length scale, or one for each input.
	Sigma []float64
	// Alpha is the α of RationalQuadratic, in [1e-6, 1e12]. Other kinds ignore it.
	Alpha float64
}

// Validate returns an error unless k is a kernel on that many inputs.
func (k Kernel) Validate(inputs int) error {
	switch f := k.Kind.family(); {
	case f == nil:
		return fmt.Errorf("kernel: unknown kind %q", k.Kind)
	case f.maxAlpha > 0 && !(k.Alpha >= f.minAlpha && k.Alpha <= f.maxAlpha):
		return fmt.Errorf("kernel: alpha is %g, outside [%g, %g]", k.Alpha, f.minAlpha, f.maxAlpha)
	case inputs < 1 || inputs > MaxInputs:
		return fmt.Errorf("kernel: %d inputs, but there must be 1 to %d", inputs, MaxInputs)
	case len(k.Sigma) != 1 && len(k.Sigma) != inputs:
		return fmt.Errorf("kernel: %d length scales for %d inputs", len(k.Sigma), inputs)
	}
	for _, sigma := range k.Sigma {
		if !(sigma >= 1/MaxMagnitude && sigma <= MaxMagnitude) {
			return fmt.Errorf("kernel: sigma is %g, outside [%g, %g]", sigma, 1/MaxMagnitude, MaxMagnitude)
		}
	}
	return nil
}

// At returns κ(a, b).
func (k Kernel) At(a, b []float64) float64 {
	var buffer [stackInputs]float64
	return k.on(len(a), buffer[:0]).between(a, sized(b, len(a)))
}

// Column fills dst with κ between a and each of the points: the same numbers as
// [Kernel.At] gives, several times as fast.
func (k Kernel) Column(dst, a []float64, points [][]float64) {
	var buffer [stackInputs]float64
	s := k.on(len(a), buffer[:0])
	for i, point := range points {
		dst[i] = s.distance(a, sized(point, len(a)))
	}
	s.values(dst[:len(points)])
}

// Gradient returns the gradient of κ(a, b) with respect to a.
func (k Kernel) Gradient(a, b []float64) []float64 {
	var buffer [stackInputs]float64
	gradient := make([]float64, len(a))
	k.on(len(a), buffer[:0]).addGradient(gradient, 1, a, sized(b, len(a)))
	return gradient
}

// Inner returns the inner product of the functions that represent g and h. For
// two values it is κ, and for two slopes a second derivative of κ.
func (k Kernel) Inner(g, h Functional) float64 {
	if len(g.terms) == 0 {
		return 0
	}
	product, _ := k.on(len(g.terms[0].at), nil).inner(g, h)
	return product
}

// Norm returns ‖g‖, the largest value of g on functions of norm 1.
func (k Kernel) Norm(g Functional) float64 {
	return math.Sqrt(max(k.Inner(g, g), 0))
}

// Curvature returns √κ⁗(0). No function of norm 1 has a greater second
// derivative, along any line and per square length scale.
func (k Kernel) Curvature() float64 {
	p := k.profile()
	return math.Sqrt(p.family.fourthDerivative(p.alpha))
}

// sized returns x, and panics unless it has n coordinates.
func sized(x []float64, n int) []float64 {
	if len(x) != n {
		panic("kernel: points with different numbers of inputs")
	}
	return x
}

func inRange(x []float64) bool {
	for _, v := range x {
		if !(math.Abs(v) <= MaxMagnitude) {
			return false
		}
	}
	return true
}
