package sim

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// check normalises and validates the scenario, and returns its first setup.
func (s *Scenario) check() (*setup, error) {
	if s.Version != Version {
		return nil, versionError(fmt.Sprint(s.Version))
	}
	s.dropEmptyVectors()
	s.Plant = s.Plant.withInferredNames()
	built, err := s.Plant.build()
	if err != nil {
		return nil, err
	}
	inputs := s.Plant.Inputs
	if built != nil {
		inputs = built.Inputs()
	}
	if err := checkVector("controller.start", s.Controller.Start, inputs, "input"); err != nil {
		return nil, err
	}
	first := &setup{s.Plant, s.Controller, built}
	if err := first.checkConstraints(); err != nil {
		return nil, err
	}
	if _, err := first.newController(nil); err != nil {
		return nil, err
	}
	return first, cmp.Or(
		checkReadings("data", s.Data, inputs, s.Controller.Logarithmic),
		checkReadings("plant.readings", s.Plant.Readings, inputs, s.Controller.Logarithmic),
		s.checkConstrainedReadings(),
		s.checkEnd(),
		s.checkEvents(first),
	)
}

// build validates the settings and returns their plant, nil if that is manual.
func (p PlantSettings) build() (*plant.Plant, error) {
	if err := cmp.Or(p.checkKind(), p.checkConstrained()); err != nil {
		return nil, err
	}
	if p.Kind == manual {
		return nil, p.checkManual()
	}
	if len(p.Readings) > 0 {
		return nil, errorf("plant.readings", "only a manual plant has readings; earlier samples go in data")
	}
	if p.Kind != formula && (p.Output != "" || len(p.States) > 0) {
		return nil, errorf("plant.kind", "must be %q, not %q, for a plant with an output or states of its own", formula, p.Kind)
	}
	if err := p.checkDeclared(); err != nil {
		return nil, err
	}
	if p.Kind != formula && p.Kind != plant.Own && p.Names != nil {
		return nil, errorf("plant.names", "the %s plant has names of its own", p.Kind)
	}
	if err := p.Names.check(cmp.Or(p.Inputs, len(p.Names.inputs()))); err != nil {
		return nil, err
	}
	built, err := plant.New(p.spec())
	if err != nil {
		return nil, within("", err)
	}
	if p.Inputs != 0 && p.Inputs != built.Inputs() {
		return nil, errorf("plant.inputs", "the %s plant has %d, not %d", p.Kind, built.Inputs(), p.Inputs)
	}
	check := func(path string, value any) error { return parameter(path).Check(value, built.Inputs()) }
	return built, within("", cmp.Or(
		check("plant.optimum", built.Spec().Optimum),
		check("plant.cloud", p.Cloud),
		check("plant.wet", p.Wet),
		check("plant.noise", p.Noise),
		check("plant.scatter", p.Scatter),
		check("plant.seed", float64(p.Seed)),
		check("plant.drift", p.Drift),
		p.checkMotion(),
	))
}

func (p PlantSettings) checkKind() error {
	switch own := p.Kind == plant.Own; {
	case own && p.system == nil:
		return errorf("plant.kind", "this plant is written in Go, and only the program that has it can run it")
	case own:
		return nil
	case p.system != nil:
		return errorf("plant.kind", "must be left out for a plant of your own")
	}
	return within("", parameter("plant.kind").Check(p.Kind, 0))
}

func (p PlantSettings) checkManual() error {
	for _, field := range []struct {
		name  string
		given bool
	}{
		{"optimum", len(p.Optimum) > 0}, {"output", p.Output != ""}, {"states", len(p.States) > 0},
		{"constants", len(p.Constants) > 0}, {"cloud", p.Cloud != 0}, {"wet", p.Wet != 0}, {"noise", p.Noise != 0}, {"drift", p.drifts()},
		{"scatter", p.Scatter != 0}, {"motion", p.hasMotion()}, {"pace", p.Pace != 0},
	} {
		if field.given {
			return errorf("plant."+field.name, "a manual plant is not simulated, so it has none")
		}
	}
	return cmp.Or(within("", parameter("plant.inputs").Check(p.Inputs, 0)), p.Names.check(p.Inputs))
}

func (s *Scenario) checkEnd() error {
	if !(s.Tolerance >= 0 && s.Tolerance <= math.MaxFloat64) {
		return errorf("tolerance", "must be a finite number, 0 or more, not %v", s.Tolerance)
	}
	if s.Updates != 0 || s.Measurements == 0 {
		if err := parameter("updates").Check(s.Updates, 0); err != nil {
			return within("", err)
		}
	}
	if s.Measurements != 0 {
		return within("", parameter("measurements").Check(s.Measurements, 0))
	}
	return nil
}

func checkReadings(path string, readings []Reading, inputs int, log decades.Inputs) error {
	if len(readings) > esc.MaxSamples {
		return errorf(path, "has %d samples; the limit is %d", len(readings), esc.MaxSamples)
	}
	for i, reading := range readings {
		err := cmp.Or(
			checkVector("theta", reading.Theta, inputs, "input"),
			checkNumber("y", reading.Y),
			checkVector("constrained", reading.Constrained, min(len(reading.Constrained), esc.MaxConstraints), "constraint"),
			reading.checkTimes(),
			reading.checkPositive(log),
		)
		if err != nil {
			return within(element(path, i), err)
		}
	}
	return nil
}

// checkPositive refuses a reading at a point that has no logarithm.
func (r Reading) checkPositive(log decades.Inputs) error {
	for i, x := range r.Theta {
		if log.Has(i) && x <= 0 {
			return errorf(element("theta", i), "must be above 0 for a logarithmic input, not %v", x)
		}
	}
	return nil
}

func checkVector(path string, vector []float64, length int, of string) error {
	if len(vector) != length {
		return errorf(path, "needs one number for each %s: %d, not %d", of, length, len(vector))
	}
	for i, x := range vector {
		if err := checkNumber("", x); err != nil {
			return within(element(path, i), err)
		}
	}
	return nil
}

func checkNumber(path string, x float64) error {
	if !(math.Abs(x) <= esc.MaxMagnitude) {
		return errorf(path, "%v is not a finite number within the limit of ±%g", x, esc.MaxMagnitude)
	}
	return nil
}

// checkEvents plays the events in order, so that each is checked against the
// settings that it will meet.
func (s *Scenario) checkEvents(current *setup) error {
	if len(s.Events) > maxEvents {
		return errorf("events", "has %d events; the limit is %d", len(s.Events), maxEvents)
	}
	s.Events = slices.Clone(s.Events)
	for _, i := range s.eventOrder() {
		event, wasAuto := s.Events[i], current.controller.Auto
		var err error
		if event.Set != nil {
			current, err = current.changed(*event.Set)
		}
		if err == nil {
			err = current.checkActions(event)
		}
		if err != nil {
			return within(element("events", i), err)
		}
		if wasAuto && !current.controller.Auto {
			s.Events[i].Set = event.Set.spelledOut(current.controller)
		}
	}
	return nil
}

func (s *setup) checkActions(event Event) error {
	inputs := len(s.controller.Start)
	switch {
	case event.AfterUpdate < 0:
		return errorf("afterUpdate", "must be at least 0, not %d", event.AfterUpdate)
	case event.Delete < 0:
		return errorf("delete", "samples count from 1")
	case event.Corrupt != nil && event.Corrupt.Sample < 1:
		return errorf("corrupt.sample", "samples count from 1")
	case s.built == nil && event.Kick != nil:
		return errorf("kick", "a manual plant has no state to kick")
	case s.built == nil && event.Measure != nil:
		return errorf("measure", "a manual plant takes its samples from plant.readings")
	case event.Set == nil && event.Shove == nil && event.Kick == nil && event.Measure == nil && event.Delete == 0 && event.Corrupt == nil:
		return errorf("", "needs one of set, shove, kick, measure, delete (a sample, from 1) and corrupt")
	}
	var faults []error
	if event.Shove != nil {
		faults = append(faults, checkVector("shove", event.Shove, inputs, "input"))
	}
	if event.Kick != nil {
		faults = append(faults, checkVector("kick", event.Kick, len(s.built.Initial()), "state of the plant"))
		if len(event.Kick) == 0 {
			faults = append(faults, errorf("kick", "a static plant has no state to kick"))
		}
	}
	if event.Measure != nil {
		faults = append(faults, checkVector("measure", event.Measure, inputs, "input"))
	}
	if event.Corrupt != nil {
		faults = append(faults, checkNumber("corrupt.by", event.Corrupt.By))
	}
	return cmp.Or(faults...)
}
