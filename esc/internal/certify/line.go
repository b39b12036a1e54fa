package certify

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/kernel"
)

// Rounding lets the worst function stray from the samples by about 3e-15‖α‖₁, which moves a bound
// by ‖ν‖₁ times that. doubtShare allows for some thousand times as much.
const doubtShare = 1e-11

// A Line has the steps from a point along a direction in which descent is proved.
type Line struct {
	model            *Model
	theta, direction []float64
	c                float64
	counter          *counterexample
	skipped          bool
}

// A counterexample is the worst function of a trial that failed. It fits the samples, so every
// other trial whose Armijo condition it breaks must fail too.
type counterexample struct {
	kernel.Function
	value, slope float64 // at the line's start
	doubt        float64
}

// refuted is a failed attempt that the record leaves out.
var refuted = &Attempt{bound: math.Inf(1)}

// Along begins a line search with the Armijo constant c.
func (m *Model) Along(theta, direction []float64, c float64) *Line {
	return &Line{model: m, theta: theta, direction: direction, c: c}
}

// Armijo bounds the step of gain mu; see [Model.ArmijoBound]. A hasty model solves
// nothing while its last counterexample serves.
func (l *Line) Armijo(mu float64) *Attempt {
	m := l.model
	if f := l.counter; f != nil && f.At(m.stepTo(l.theta, l.direction, mu))-f.value-l.c*mu*f.slope > f.doubt {
		l.skipped = true
		return refuted
	}
	bound, to := m.ArmijoBound(l.theta, l.direction, mu, l.c)
	if m.Hasty {
		l.learn(bound)
	}
	return m.attempt(l.theta, to, bound, mu)
}

// learn keeps the counterexample of a bound. Each solve starts from the last, so after a skip one
// that rounding could sway may differ from that of a search which skips nothing.
func (l *Line) learn(bound kernel.Bound) {
	l.counter = nil
	size := 0.0
	for _, nu := range bound.Multipliers {
		size += math.Abs(nu.Value)
	}
	t, _ := bound.Worst.Coefficients()
	switch f, doubt := bound.Worst, doubtShare*(l.model.Output.Gamma+t*size)*(1+size); {
	case !Solved(bound) || !(math.Abs(bound.Value) > doubt):
		l.model.Unsure = l.model.Unsure || l.skipped
	case bound.Value > 0:
		l.counter = &counterexample{f, f.At(l.theta), floats.Dot(f.Gradient(l.theta), l.direction), doubt}
	}
}
