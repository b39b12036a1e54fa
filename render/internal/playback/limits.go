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
	Output sim.Quantity
	Truth  func(theta []float64) float64 // nil if hidden or unknown
	Belief *esc.Belief                   // nil if there is no model: nothing is then proved safe
}

func (m Moment) Limits(plant sim.PlantInfo) (all []Limit) {
	for i, constraint := range m.Controller.Constraints {
		l := Limit{Constraint: constraint, Index: i, Output: sim.Quantity{Name: fmt.Sprintf("output %d", i+1)}}
		if i < len(plant.Constrained) {
			l.Output = plant.Constrained[i]
		}
		if m.Constrained != nil {
			l.Truth = func(theta []float64) float64 { return Element(m.Constrained(theta), i) }
		}
		if belief := m.Certifier(); belief != nil {
			l.Belief = belief.Constraints()[i]
		}
		all = append(all, l)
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

func (l Limit) ProvedAt(theta []float64) bool {
	if l.Belief == nil {
		return false
	}
	b := l.Belief.Excess(theta)
	return b.Solved && b.Value <= 0
}
