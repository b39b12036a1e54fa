package esc

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method/bayesian"
	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/kernel"
)

// A model is what a [Belief] shows. Its points are the controller's own, as are those of its bounds.
type model interface {
	norm() float64
	at(theta []float64) float64
	gradient(theta []float64) []float64
	band(theta []float64) (lower, upper float64)
	direction(theta []float64) []float64
	slope(theta, direction []float64) Bound
	armijo(theta, direction []float64, mu, c float64) Bound
	change(from, to []float64) Bound
	above(theta []float64, ceiling float64) Bound

	better(from []float64, p Plane) []float64
	widths(p Plane) []float64
	below(ceiling float64, p Plane) []float64
}

// A coneModel bounds every function that fits.
type coneModel struct{ *certify.Model }

func (m coneModel) norm() float64                           { return m.Norm() }
func (m coneModel) at(theta []float64) float64              { return m.Output.Y(m.At(theta)) }
func (m coneModel) gradient(theta []float64) []float64      { return m.OutputGradient(theta) }
func (m coneModel) band(theta []float64) (float64, float64) { return m.OutputBand(theta) }
func (m coneModel) direction(theta []float64) []float64     { return m.Direction(theta) }

func (m coneModel) better(from []float64, p Plane) []float64 { return m.Better(from, p) }
func (m coneModel) widths(p Plane) []float64                 { return m.Widths(p) }
func (m coneModel) below(ceiling float64, p Plane) []float64 { return m.Below(ceiling, p) }

func (m coneModel) slope(theta, direction []float64) Bound {
	return m.bound(m.Upper(kernel.Slope(theta, direction)), nil)
}

func (m coneModel) armijo(theta, direction []float64, mu, c float64) Bound {
	return m.bound(m.ArmijoBound(theta, direction, mu, c))
}

func (m coneModel) change(from, to []float64) Bound {
	return m.bound(m.Upper(kernel.Change(from, to)), to)
}

func (m coneModel) above(theta []float64, ceiling float64) Bound {
	return m.bound(m.Above(theta, ceiling), nil)
}

func (m coneModel) bound(bound kernel.Bound, to []float64) Bound {
	worst := func(theta []float64) float64 { return m.Output.Y(bound.Worst.At(theta)) }
	return Bound{Value: bound.Value, Solved: certify.Solved(bound), To: to, Worst: worst}
}

// A fittedModel bounds what is probable. It has no norm.
type fittedModel struct {
	view   *bayesian.View
	output *inforce.Output
}

func (m fittedModel) norm() float64                           { return 0 }
func (m fittedModel) at(theta []float64) float64              { return m.view.At(theta) }
func (m fittedModel) gradient(theta []float64) []float64      { return m.view.Gradient(theta) }
func (m fittedModel) band(theta []float64) (float64, float64) { return m.view.Band(theta) }

func (m fittedModel) direction(theta []float64) []float64 {
	return m.output.Inputs.Descent(theta, floats.ScaleTo(make([]float64, len(theta)), m.output.Sign(), m.gradient(theta)))
}

// slope is the change over a short step.
func (m fittedModel) slope(theta, direction []float64) Bound {
	const short = 1e-3
	step := short / max(m.output.Inputs.Distance(make([]float64, len(theta)), direction)/m.output.Size(), tiny)
	bound := m.change(theta, floats.AddScaledTo(make([]float64, len(theta)), theta, step, direction))
	bound.Value, bound.To = bound.Value/step, nil
	return bound
}

func (m fittedModel) armijo(theta, direction []float64, mu, c float64) Bound {
	bound := m.change(theta, m.output.Inputs.Clip(floats.AddScaledTo(make([]float64, len(theta)), theta, mu, direction)))
	bound.Value -= c * mu * m.output.Sign() * floats.Dot(m.gradient(theta), direction)
	return bound
}

func (m fittedModel) change(from, to []float64) Bound {
	rise, worst := m.view.Rise(from)(to), m.view.Worst(from, to)
	return Bound{Value: rise, Solved: !math.IsNaN(rise), To: to, Worst: worst}
}

func (m fittedModel) above(theta []float64, _ float64) Bound {
	value := m.view.Excess(theta)
	return Bound{Value: value, Solved: value < math.Inf(1), Worst: func(theta []float64) float64 {
		lower, upper := m.band(theta)
		if m.output.Maximize {
			return lower
		}
		return upper
	}}
}

func (m fittedModel) better(from []float64, p Plane) []float64 {
	return sampled(p, m.output.Gamma, m.view.Rise(from))
}

func (m fittedModel) widths(p Plane) []float64 {
	return sampled(p, m.output.Gamma, func(theta []float64) float64 {
		lower, upper := m.band(theta)
		return upper - lower
	})
}

func (m fittedModel) below(_ float64, p Plane) []float64 {
	return sampled(p, m.output.Gamma, m.view.Excess)
}

// A slopedModel is that of a limit whose slope bounds its excess.
type slopedModel struct {
	model
	guard *screen.Guard
}

// promised reports whether a given norm bound proves points safe too.
func (m slopedModel) promised() bool { return !m.guard.Fitted && !m.guard.Estimated.Gamma }

func (m slopedModel) below(ceiling float64, p Plane) []float64 {
	values := sampled(p, m.guard.Gamma, func(theta []float64) float64 {
		bound, _ := m.guard.BySlope(theta)
		return bound
	})
	if m.promised() {
		for i, value := range m.model.below(ceiling, p) {
			values[i] = min(values[i], value)
		}
	}
	return values
}

func (m slopedModel) above(theta []float64, ceiling float64) Bound {
	bound := m.model.above(theta, ceiling)
	if bySlope, _ := m.guard.BySlope(theta); !m.promised() || bySlope < bound.Value {
		bound.Value, bound.Solved = bySlope, true
	}
	return bound
}
