package verify

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
)

// open marks a number that is left to auto. JSON cannot spell it. A vector is
// open if it is empty.
var open = math.NaN()

// openable returns the numbers that auto may work out, by their names in a trace.
func (s *settings) openable() map[string]*float64 {
	return map[string]*float64{
		"reach": &s.Reach, "dither": &s.Dither, "gain": &s.Gain, "muMax": &s.MuMax, "muMin": &s.MuMin,
		"offset": &s.Offset, "gamma": &s.Gamma, "delta": &s.Delta, "scatter": &s.Scatter,
	}
}

// change lays a scenario's controller, or an event's changes to it, over s.
func (s *settings) change(text json.RawMessage) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(text, &fields); err != nil {
		return errors.New("must be an object")
	}
	var next struct{ Logarithmic []bool }
	if fields["logarithmic"] != nil && s.Start != nil && json.Unmarshal(text, &next) == nil && !slices.Equal(next.Logarithmic, s.Logarithmic) {
		return errors.New("logarithmic cannot change during a run")
	}
	opensAll := string(fields["auto"]) == "true"
	if opensAll {
		s.Scale, s.Kernel.Sigma = nil, nil
	}
	if fields["constraints"] != nil {
		s.Constraints = nil // the list is replaced, not merged
	}
	for name, number := range s.openable() {
		if opensAll || s.Auto && string(fields[name]) == "null" {
			*number = open
		}
	}
	return json.Unmarshal(text, s)
}

// change does the same for a plant.
func (p *plant) change(text json.RawMessage) error {
	var list struct{ Constrained json.RawMessage }
	if json.Unmarshal(text, &list) == nil && list.Constrained != nil {
		p.Constrained = nil
	}
	return json.Unmarshal(text, p)
}

// with returns the settings in force under the estimates of an update. What the
// scenario gives must stand, and so must the noise of a plant as its error bound.
func (s settings) with(e *estimates, p *plant) (settings, error) {
	switch {
	case s.Auto != (e != nil):
		return s, errors.New("it must have estimates under auto, and none otherwise")
	case e == nil:
		return s, nil
	case len(e.Constraints) != len(s.Constraints):
		return s, errors.New("it must have estimates for each constraint")
	}
	if err := s.adopt(e, p.noise); err != nil {
		return s, err
	}
	s.estimates = e
	return s, nil
}

func (s *settings) adopt(e *estimates, plant noise) error {
	if s.fitted = s.bayesian() && (math.IsNaN(s.Gamma) || math.IsNaN(s.Scatter)); s.fitted != e.Fitted {
		return errors.New("the settings disagree with its estimates on whether the model is fitted")
	}
	switch {
	case !s.random():
		s.Scatter = open // and unused
		if math.IsNaN(s.Delta) && plant.Noise > 0 && plant.Scatter == 0 {
			s.Delta = plant.Noise
		}
	case math.IsNaN(s.Delta):
		s.Delta = 0
	}
	inForce := settings{
		Reach: e.Reach, Dither: e.Dither, Gain: e.Gain, MuMax: e.MuMax, MuMin: e.MuMin,
		Offset: e.Offset, Gamma: e.Gamma, Delta: e.Delta, Scatter: e.Scatter,
	}
	values := inForce.openable()
	for name, number := range s.openable() {
		if !math.IsNaN(*number) && *number != *values[name] {
			return fmt.Errorf("its %s is %v, but the scenario gives %v", name, *values[name], *number)
		}
		*number = *values[name]
	}
	if len(s.Scale) > 0 && !slices.Equal(s.Scale, e.Scale) || len(s.Kernel.Sigma) > 0 && !slices.Equal(s.Kernel.Sigma, e.Sigma) {
		return errors.New("its scale or sigma is not the one that the scenario gives")
	}
	s.Scale, s.Kernel.Sigma, s.slack = e.Scale, e.Sigma, e.Slack
	return nil
}

// ofConstraint returns the settings in force that have a constraint's output as
// their cost, which is lower the safer it is.
func (s settings) ofConstraint(index int, p *plant) (settings, error) {
	c := s.Constraints[index]
	if (c.AtMost == nil) == (c.AtLeast == nil) {
		return s, errors.New("it needs either atMost or atLeast")
	}
	given := func(x *float64) float64 {
		if x == nil {
			return open
		}
		return *x
	}
	if !s.bayesian() {
		s.Kind = "" // so that it is not either, once the drift rate is gone
	}
	s.Constraints, s.Maximize, s.DriftRate, s.output = nil, c.AtLeast != nil, 0, 1+index
	s.Delta, s.Gamma, s.Offset, s.Kernel = given(c.Delta), given(c.Gamma), given(c.Offset), c.Kernel
	switch s.Scatter = given(c.Scatter); {
	case c.Scatter == nil && (c.Delta != nil || !s.Auto):
		s.Scatter = 0
	case c.Delta == nil && !s.Auto:
		s.Delta = 0
	}
	// The defaults are those of the published example.
	if s.Kernel.Kind == "" {
		s.Kernel.Kind = "squaredExponential"
	}
	if s.Kernel.Alpha == 0 {
		s.Kernel.Alpha = 2
	}
	if !s.Auto {
		if c.Offset == nil {
			s.Offset = 0
		}
		return s, nil
	}
	own, plant := *s.estimates, noise{}
	if own.outputEstimates = own.Constraints[index]; index < len(p.Constrained) {
		plant = p.Constrained[index]
	}
	err := s.adopt(&own, plant)
	return s, err
}
