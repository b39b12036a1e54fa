// Package socp bounds a linear functional over the elements of a Hilbert space
// that agree with inexact data.
//
// The space is known only through the Gram matrix Kᵢⱼ = ⟨kᵢ, kⱼ⟩ of the
// elements k₁ … kₙ on which the data were taken. The feasible set is
//
//	F = { f : ‖f‖ ≤ Γ, |⟨kᵢ, f⟩ − yᵢ| ≤ δᵢ for every i }.
//
// A [Solver] finds the element of least norm in F, or proves that F is empty,
// and then solves second-order cone programs of the form
//
//	sup ⟨g, f⟩ over F  =  min over ν of  Γ‖g − Σ νᵢkᵢ‖ + Σ νᵢyᵢ + Σ δᵢ|νᵢ|.
//
// Every ν gives an upper bound. The value reported is the right-hand side at
// the ν found, plus an allowance for all rounding, so an inexact solve gives a
// looser bound and never a false one.
//
// The method is a dual active-set method with an updated Cholesky factor. It
// factors only the block of K on which ν is not zero and reads only those
// columns, so K may be singular and need not be stored.
package socp

import (
	"errors"
	"fmt"
	"math"
)

const (
	// MaxSamples is the largest number of data in a Problem.
	MaxSamples = 100_000
	// MaxSupport is the largest number of multipliers in a solution. A solve
	// that needs more is Undecided.
	MaxSupport = 1_000
)

// Gram is a symmetric positive semi-definite matrix whose entries are read on
// demand. A gonum mat.Symmetric is one.
type Gram interface {
	At(i, j int) float64
}

// A columnGram can give a whole column at once: the same numbers as At, all finite.
type columnGram interface {
	Column(dst []float64, j int)
}

// Problem describes the feasible set. A Solver keeps its slices, which must
// not be changed afterwards.
type Problem struct {
	// Gram has a row for each datum. Its largest diagonal entry must lie in
	// [1e-50, 1e50].
	Gram Gram
	// GramError bounds the absolute error of every entry of Gram.
	GramError float64
	// Y holds the data and Delta their error bounds, at most 1e50 in size.
	Y, Delta []float64
	// Gamma is the bound on the norm, in [1e-50, 1e50].
	Gamma float64
}

// Objective describes the element g by its inner products.
type Objective struct {
	// Values holds ⟨g, kᵢ⟩ for every datum, each to within ValueError.
	Values     []float64
	ValueError float64
	// SquaredNorm is ⟨g, g⟩ to within SquaredNormError.
	SquaredNorm      float64
	SquaredNormError float64
	// Tolerance lets the search stop once its bound, which is true all the same,
	// is within about that much of the least. The maximiser then misses some data.
	Tolerance float64
}

// Status tells how a solve ended.
type Status int

const (
	// Undecided means that rounding or a limit stopped the solve.
	Undecided Status = iota
	// Solved means that the optimum was reached, to within rounding.
	Solved
	// Conflict means that the feasible set was proved empty.
	Conflict
)

// String returns "undecided", "solved" or "conflict".
func (s Status) String() string {
	switch s {
	case Solved:
		return "solved"
	case Conflict:
		return "conflict"
	}
	return "undecided"
}

// Multiplier is one entry of a sparse vector over the data.
type Multiplier struct {
	Index int
	Value float64
}

// Fit is the element of least norm that agrees with the data.
type Fit struct {
	Status Status
	// Norm is the norm of the fit. Unless Solved it is an estimate from below,
	// since the solve stops as soon as a conflict is proved.
	Norm float64
	// Weights, in order of index, give the fit as Σ αᵢkᵢ. In a Conflict they are
	// the proof, Σ αᵢyᵢ − Σ δᵢ|αᵢ| > Γ‖Σ αᵢkᵢ‖, so the data that they name
	// conflict among themselves.
	Weights []Multiplier
}

// Bound is an upper bound on ⟨g, f⟩ over the feasible set.
type Bound struct {
	Status Status
	// Value is a true bound whatever the status, and the least one if Solved.
	// It is +Inf when the fit was not Solved or the objective is not finite.
	Value float64
	// Multipliers, in order of index, are the ν that certify Value.
	Multipliers []Multiplier
	// Scale is the t of the maximiser f = t·(g − Σ νᵢkᵢ). It is zero when g is
	// negligible, so that the fit is a maximiser, and when none was found.
	Scale float64
}

// validate returns the largest diagonal entry of the Gram matrix.
func (p Problem) validate() (diagonal float64, err error) {
	switch {
	case len(p.Y) > MaxSamples:
		return 0, fmt.Errorf("socp: %d samples, but the limit is %d", len(p.Y), MaxSamples)
	case len(p.Delta) != len(p.Y):
		return 0, fmt.Errorf("socp: %d error bounds for %d samples", len(p.Delta), len(p.Y))
	case !(p.Gamma >= 1/largest && p.Gamma <= largest):
		return 0, fmt.Errorf("socp: Gamma is %g, outside [%g, %g]", p.Gamma, 1/largest, largest)
	case !(p.GramError >= 0 && p.GramError <= largest):
		return 0, fmt.Errorf("socp: GramError is %g, outside [0, %g]", p.GramError, largest)
	case len(p.Y) == 0:
		return 1, nil
	case p.Gram == nil:
		return 0, errors.New("socp: Gram is nil")
	}
	for i, y := range p.Y {
		if !(math.Abs(y) <= largest) {
			return 0, fmt.Errorf("socp: Y[%d] is %g, outside ±%g", i, y, largest)
		}
		if d := p.Delta[i]; !(d >= 0 && d <= largest) {
			return 0, fmt.Errorf("socp: Delta[%d] is %g, outside [0, %g]", i, d, largest)
		}
		k := p.Gram.At(i, i)
		if !(k >= 0) {
			return 0, fmt.Errorf("socp: diagonal entry %d of Gram is %g", i, k)
		}
		if k > diagonal {
			diagonal = k
		}
	}
	if diagonal < 1/largest || diagonal > largest {
		return 0, fmt.Errorf("socp: the largest diagonal entry of Gram is %g, outside [%g, %g]", diagonal, 1/largest, largest)
	}
	return diagonal, nil
}
