// Package certify fits the model of an output, bounds every function that fits its
// samples, and is the only maker of a certified [Move].
package certify

import (
	"math"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/kernel"
)

// A Model is the fit of one output. Its values and bounds concern the cost, at
// points in the caller's units. It is not safe for concurrent use.
type Model struct {
	*kernel.Model
	Output *inforce.Output
	// Samples are those fitted, and Costs what the kernel model was given: one for each
	// of them, and then any pools.
	Samples []record.Sample
	Costs   []kernel.Sample
	names   []inforce.Name // that a certificate names for each of Costs
	// Hasty lets a line search skip the trials that it can refute. Unsure says that this may have
	// changed its outcome, so the decision must be made again on a fresh model.
	Hasty, Unsure bool
}

// Fit fits the model (26), and records it with its gradient at theta. With
// dropOldest it first forgets what it must to end a conflict. Without a model that
// agrees with some samples it returns nil, and the reason in the decision.
func Fit(o *inforce.Output, theta []float64, samples []record.Sample, now float64, dropOldest bool) (*Model, record.Decision) {
	var d record.Decision
	m, err := fit(o, samples, now, dropOldest)
	d.Conflicting = len(samples) - len(m.Samples)
	d.Forgotten = record.IDs(samples[:d.Conflicting])
	switch {
	case len(samples) == 0:
		d.Rejection = record.NoData
	case len(m.Costs) == 0: // the newest sample alone is beyond Γ
		d.Rejection = record.Conflict
	case err != nil || m.Status() == kernel.Undecided:
		d.Rejection = record.Undecided
	case m.Status() == kernel.Conflict:
		d.Rejection, d.ModelNorm, d.ModelWeights = record.Conflict, record.Finite(m.Norm()), m.terms(m.Weights())
	default:
		d.ModelNorm, d.ModelWeights, d.ModelGradient = record.Finite(m.Norm()), m.terms(m.Weights()), m.OutputGradient(theta)
		return m, d
	}
	return nil, d
}

func fit(o *inforce.Output, samples []record.Sample, now float64, dropOldest bool) (m *Model, err error) {
	m = &Model{Output: o, Samples: samples}
	m.Costs, m.names = o.Costs(samples, now)
	if dropOldest && len(m.Costs) == len(samples) {
		var dropped int
		m.Model, dropped, err = kernel.FitNewest(o.UnscaledKernel(), m.Costs, o.Gamma)
		m.Samples, m.Costs, m.names = samples[dropped:], m.Costs[dropped:], m.names[dropped:]
		return m, err
	}
	m.Model, err = kernel.Fit(o.UnscaledKernel(), m.Costs, o.Gamma)
	if !dropOldest || err != nil || m.Status() != kernel.Conflict {
		return m, err
	}
	// Other samples lead the pools once the oldest are gone, so each number to drop is a fit of its own.
	dropped := sort.Search(len(samples), func(count int) bool {
		rest, err := fit(o, samples[count:], now, false)
		return err == nil && rest.Status() != kernel.Conflict
	})
	return fit(o, samples[dropped:], now, false)
}

// OutputGradient returns the gradient of the model's output at theta.
func (m *Model) OutputGradient(theta []float64) []float64 {
	gradient := m.Gradient(theta)
	floats.Scale(m.Output.Sign(), gradient)
	return gradient
}

// OutputBand returns the tightest interval that holds the output at theta of every
// function that fits.
func (m *Model) OutputBand(theta []float64) (lower, upper float64) {
	least, greatest := m.Band(theta)
	lower, upper = m.Output.Y(least), m.Output.Y(greatest)
	return min(lower, upper), max(lower, upper)
}

// Direction is the model's steepest descent in scaled units, without the
// components that a limit blocks.
func (m *Model) Direction(theta []float64) []float64 {
	return m.Output.Inputs.Descent(theta, m.Gradient(theta))
}

// ArmijoBound bounds the Armijo condition (20) for the step as it would be taken.
// Its slope term is positive once descent is proved, so a bound that is not
// positive proves a decrease even if a limit or the resolution bends the step.
func (m *Model) ArmijoBound(theta, direction []float64, mu, c float64) (bound kernel.Bound, to []float64) {
	to = m.stepTo(theta, direction, mu)
	promised := kernel.Slope(theta, direction).Times(-c * mu)
	return m.Upper(kernel.Change(theta, to).Plus(promised)), to
}

func (m *Model) stepTo(theta, direction []float64, mu float64) []float64 {
	return m.Output.Inputs.Clip(floats.AddScaledTo(make([]float64, len(theta)), theta, mu, direction))
}

// Above bounds how far the cost at theta is above a ceiling.
func (m *Model) Above(theta []float64, ceiling float64) kernel.Bound {
	bound := m.Upper(kernel.Value(theta))
	bound.Value = math.Nextafter(bound.Value-ceiling, math.Inf(1))
	return bound
}

// Solved reports whether a bound may be acted on.
func Solved(bound kernel.Bound) bool {
	return bound.Status == kernel.Solved && record.Finite(bound.Value) != nil
}

// Certificate returns the proof of one of the model's bounds, or nil for a terse record.
func (m *Model) Certificate(bound kernel.Bound) *record.Certificate {
	if m.Output.Terse {
		return nil
	}
	t, _ := bound.Worst.Coefficients()
	if record.Finite(t) == nil {
		t = 0
	}
	return &record.Certificate{Multipliers: m.terms(bound.Multipliers), Worst: t}
}

func (m *Model) terms(multipliers []kernel.Multiplier) []record.Term {
	if m.Output.Terse {
		return nil
	}
	terms := make([]record.Term, 0, len(multipliers))
	for _, nu := range multipliers {
		if record.Finite(nu.Value) != nil {
			terms = append(terms, record.Term{Sample: m.names[nu.Index].ID, Pool: m.names[nu.Index].Pool, Weight: nu.Value})
		}
	}
	return terms
}
