package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
)

// A ConstrainedOutput is a further output of the plant, read in the same hold as
// the cost. The controller's constraint with the same index limits it.
type ConstrainedOutput struct {
	Name string `json:"name,omitempty"`
	Unit string `json:"unit,omitempty"`
	// Output is a formula in the plant's inputs and states. A manual plant has none.
	Output string `json:"output,omitempty"`
	// Noise is the half-width of the uniform noise on each reading.
	Noise float64 `json:"noise,omitempty"`
	// Scatter is the standard deviation of a further, Gaussian noise.
	Scatter float64 `json:"scatter,omitempty"`
}

// A Violation is a point, measured or moved to, at which the true steady state
// of a constrained output is beyond its limit by Excess.
type Violation struct {
	Constraint int       `json:"constraint"` // from 0
	Theta      []float64 `json:"theta"`
	Excess     float64   `json:"excess"`
	// Sample is the ID of the measurement there, or absent for a move.
	Sample int `json:"sample,omitempty"`
}

func violations(constraints []esc.Constraint, steady, theta []float64, sample int) (found []Violation) {
	for i, c := range constraints[:min(len(constraints), len(steady))] {
		if excess := c.Excess(steady[i]); excess > rounding*math.Abs(steady[i]) {
			found = append(found, Violation{i, theta, excess, sample})
		}
	}
	return found
}

func (p PlantSettings) checkConstrained() error {
	if len(p.Constrained) > esc.MaxConstraints {
		return errorf("plant.constrained", "has %d outputs; the limit is %d", len(p.Constrained), esc.MaxConstraints)
	}
	for i, c := range p.Constrained {
		path, noise := element("plant.constrained", i), parameter("plant.noise")
		if p.Kind == manual && (c.Output != "" || c.Noise != 0 || c.Scatter != 0) {
			return errorf(path, "a manual plant is not simulated, so give only name and unit")
		}
		scatter := noise
		noise.Path, scatter.Path = path+".noise", path+".scatter"
		if err := cmp.Or(checkQuantity(path, Quantity{Name: c.Name, Unit: c.Unit}), within("", cmp.Or(noise.Check(c.Noise, 0), scatter.Check(c.Scatter, 0)))); err != nil {
			return err
		}
	}
	return nil
}

// checkConstraints refuses a limit on an output that is not simulated.
func (s *setup) checkConstraints() error {
	if limits, outputs := len(s.controller.Constraints), len(s.plant.Constrained); s.built != nil && limits > outputs {
		return errorf("controller.constraints", "each limits the output at the same place in plant.constrained, which has %d, not %d", outputs, limits)
	}
	return nil
}

// checkConstrainedReadings refuses a reading that does not say whether the
// constraints were kept.
func (s *Scenario) checkConstrainedReadings() error {
	limits := len(s.Controller.Constraints)
	i := slices.IndexFunc(s.Plant.Readings, func(r Reading) bool { return !r.Failed && len(r.Constrained) < limits })
	if i < 0 {
		return nil
	}
	return checkVector(element("plant.readings", i)+".constrained", s.Plant.Readings[i].Constrained, limits, "constraint")
}

// constrainedNames names every constrained output that the scenario has or that
// one of its events adds.
func (s Scenario) constrainedNames() []Quantity {
	outputs, count := s.Plant.Constrained, len(s.Controller.Constraints)
	for _, i := range s.eventOrder() {
		if set := s.Events[i].Set; set != nil && (set.Plant["constrained"] != nil || set.Controller["constraints"] != nil) {
			var later Scenario
			if tree, err := set.tree(); err == nil && later.overlay(tree) == nil {
				count = max(count, len(later.Controller.Constraints))
				if added := later.Plant.Constrained; len(added) >= len(outputs) {
					outputs = added
				}
			}
		}
	}
	var names []Quantity
	for i := range max(len(outputs), count) {
		name := Quantity{Name: fmt.Sprint("output ", i+2)}
		if i < len(outputs) {
			name = Quantity{Name: cmp.Or(outputs[i].Name, name.Name), Unit: outputs[i].Unit}
		}
		names = append(names, name)
	}
	return names
}
