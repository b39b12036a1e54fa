package playback

import (
	"fmt"
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// A Limit is a constraint on a further output, with what is known of that output at a moment.
type Limit struct {
	esc.Constraint
	Index  int
	Fitted bool // a Gaussian process stands for the output
	Output sim.Quantity
	Truth  func(theta []float64) float64 // nil if hidden or unknown
	Belief *esc.Belief                   // nil if there is no model: nothing is then proved safe
}

// BareLimits returns the limits with nothing that is known of their outputs, and so fits no model.
func (m Moment) BareLimits(plant sim.PlantInfo) (all []Limit) {
	for i, constraint := range m.Controller.Constraints {
		l := Limit{Constraint: constraint, Index: i, Output: sim.Quantity{Name: fmt.Sprintf("output %d", i+1)}}
		if i < len(plant.Constrained) {
			l.Output = plant.Constrained[i]
		}
		l.Fitted = m.Estimates != nil && i < len(m.Estimates.Constraints) && m.Estimates.Constraints[i].Fitted
		all = append(all, l)
	}
	return all
}

func (m Moment) Limits(plant sim.PlantInfo) []Limit {
	all := m.BareLimits(plant)
	for i := range all {
		if m.Constrained != nil {
			all[i].Truth = func(theta []float64) float64 { return Element(m.Constrained(theta), i) }
		}
		if belief := m.Certifier(); belief != nil {
			all[i].Belief = belief.Constraints()[i]
		}
	}
	return all
}

// Element returns NaN for a value that a list lacks.
func Element(values []float64, i int) float64 {
	if i >= len(values) {
		return math.NaN()
	}
	return values[i]
}

func (l Limit) Level() float64 {
	if l.AtLeast != nil {
		return *l.AtLeast
	}
	return *l.AtMost
}

// Broken words the wrong side of the limit.
func (l Limit) Broken() string {
	side := " > "
	if l.AtLeast != nil {
		side = " < "
	}
	return l.Output.Name + side + plot.Given(l.Level())
}

// Kept words the right side of it.
func (l Limit) Kept() string {
	side := " ≤ "
	if l.AtLeast != nil {
		side = " ≥ "
	}
	return l.Output.Name + side + plot.Given(l.Level())
}

// Spoiler returns a function that fits and breaks the limit at a point. A point may be refused without
// one, for its distance from the readings or by the slope.
func (l Limit) Spoiler(theta []float64) (b esc.Bound, found bool) {
	if l.Belief == nil {
		return b, false
	}
	b = l.Belief.Excess(theta)
	return b, b.Solved && l.Excess(b.Worst(theta)) > 0
}

func (l Limit) ProvedAt(theta []float64) bool {
	if l.Belief == nil {
		return false
	}
	b := l.Belief.Excess(theta)
	return b.Solved && b.Value <= 0
}
