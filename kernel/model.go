package kernel

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/socp"
)

// Status tells how a fit or a bound ended. Only Solved certifies anything.
type Status = socp.Status

const (
	// Undecided means that rounding or a limit stopped the solver.
	Undecided = socp.Undecided
	// Solved means that the optimum was reached, to within rounding.
	Solved = socp.Solved
	// Conflict means that no function of norm at most Γ agrees with the samples.
	Conflict = socp.Conflict
)

// Multiplier is a number attached to the sample with that Index in the slice
// that the model was fitted to.
type Multiplier = socp.Multiplier

// Bound is an upper bound on a functional g over all functions that have norm
// at most Γ and agree with the samples.
type Bound struct {
	Status Status
	// Value is a true bound whatever the status, and the least one if Solved.
	// It is +Inf if the model is not Solved or g is beyond MaxMagnitude.
	Value float64
	// Multipliers, in order of index, are the certificate: in exact arithmetic
	// Value ≥ Γ‖g − Σ νᵢκ(·, θᵢ)‖ + Σ νᵢyᵢ + Σ δᵢ|νᵢ|.
	Multipliers []Multiplier
	// Worst agrees with the samples and attains the bound, both to within
	// rounding. Unless the bound is Solved it is the model.
	Worst Function
}

// Model is the function of least norm that agrees with some samples, and the
// source of bounds on all functions that do.
//
// Upper and Band each start from their own last solution, which makes similar
// requests cheap and moves the last digits of a result. The same calls in the
// same order give the same results, and Band has no effect on Upper. Neither
// is safe for concurrent use; [Model.Clone] gives a model that is independent.
type Model struct {
	fit      socp.Fit
	function Function
	samples  int
	y, delta []float64 // of the samples

	solver       *socp.Solver // nil if two samples at one input conflict
	above, below *socp.Solver // for Band, made on first use
	values       []float64    // a functional at each sample
	recent       recentTerms

	kernel     Kernel
	gamma      float64
	leastDelta float64 // of the samples
}

// Status tells whether the samples agree. Unless it is Solved the model is only
// as far as the solver came, and every bound is infinite.
func (m *Model) Status() Status { return m.fit.Status }

// Norm returns the norm of the model. Unless the model is Solved this is an
// estimate from below of the least norm that agrees with the samples.
func (m *Model) Norm() float64 { return m.fit.Norm }

// At returns the value of the model at theta.
func (m *Model) At(theta []float64) float64 { return m.function.At(theta) }

// Gradient returns the gradient of the model at theta.
func (m *Model) Gradient(theta []float64) []float64 { return m.function.Gradient(theta) }

// Weights returns, in order of index, the αᵢ of the model Σ αᵢκ(·, θᵢ) that are
// not zero. In a Conflict they name samples that conflict among themselves.
func (m *Model) Weights() []Multiplier { return slices.Clone(m.fit.Weights) }

// Upper returns an upper bound on g(f) for every f that has norm at most Γ and
// agrees with the samples. For a lower bound, negate that of g.Times(-1).
func (m *Model) Upper(g Functional) Bound { return m.upperWithin(g, 0) }

// upperWithin may return a bound that is about the tolerance above the least.
func (m *Model) upperWithin(g Functional, tolerance float64) Bound {
	if m.Status() != Solved {
		return Bound{Status: m.Status(), Value: math.Inf(1), Worst: m.function}
	}
	if !g.inRange() {
		return Bound{Status: Undecided, Value: math.Inf(1), Worst: m.function}
	}
	c := m.centresFor(g)
	objective := m.objective(c, g)
	objective.Tolerance = tolerance
	b := m.solver.Upper(objective)
	bound := Bound{Status: b.Status, Value: b.Value, Multipliers: b.Multipliers, Worst: m.function}
	if b.Scale != 0 {
		bound.Worst = Function{centres: c, g: g, scale: b.Scale, weights: slices.Clone(b.Multipliers), factor: -b.Scale}
	}
	return bound
}

// Band returns the tightest interval that holds f(theta) for every f that has
// norm at most Γ and agrees with the samples. It is (−Inf, +Inf) unless the
// model is Solved. It is quickest when each point is near the last.
func (m *Model) Band(theta []float64) (lower, upper float64) {
	if m.Status() != Solved || !inRange(theta) {
		return math.Inf(-1), math.Inf(1)
	}
	if m.above == nil {
		m.above, m.below = m.solver.Clone(), m.solver.Clone()
	}
	g := Functional{[]term{{kind: valueTerm, weight: 1, at: theta}}}
	objective := m.objective(m.centresFor(g), g)
	upper = m.above.Upper(objective).Value
	for i, v := range objective.Values {
		objective.Values[i] = -v
	}
	return -m.below.Upper(objective).Value, upper
}

// Clone returns the same model with a solver of its own.
func (m *Model) Clone() *Model {
	c := *m
	c.above, c.below, c.values, c.recent = nil, nil, nil, recentTerms{}
	if m.solver != nil {
		c.solver = m.solver.Clone()
	}
	return &c
}

// centresFor returns the model's centres. A model without samples has none, and
// learns the number of inputs from g.
func (m *Model) centresFor(g Functional) *centres {
	switch {
	case m.function.centres != nil:
		return m.function.centres
	case len(g.terms) == 0:
		return &centres{}
	}
	return &centres{space: *m.kernel.on(len(g.terms[0].at), nil)}
}

func (m *Model) objective(c *centres, g Functional) socp.Objective {
	if m.values == nil {
		m.values = make([]float64, m.samples)
	}
	o := socp.Objective{Values: m.values, ValueError: c.represent(m.values, g, c.points, &m.recent)}
	o.SquaredNorm, o.SquaredNormError = c.inner(g, g)
	return o
}
