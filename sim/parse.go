package sim

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/textfile"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// Parse reads a scenario, or the scenario of a saved trace, from JSON in UTF-8
// or UTF-16. It fills in the defaults of the plant's kind and validates the
// result, events included.
func Parse(content []byte) (Scenario, error) { return parse(content, nil) }

func parse(content []byte, system *plant.System) (Scenario, error) {
	if err := CheckSize(content, int64(len(content))); err != nil {
		return Scenario{}, err
	}
	text, err := textfile.Decode(content)
	if e, ok := errors.AsType[*textfile.Error](err); ok {
		return Scenario{}, &Error{Line: e.Line, Message: e.Message}
	}
	if err != nil {
		return Scenario{}, within("", err)
	}
	tree, err := readTree([]byte(text))
	if err != nil {
		return Scenario{}, err
	}
	// Another version may have other fields, so this message comes first.
	if version, ok := tree["version"].(float64); ok && version != Version {
		return Scenario{}, versionError(fmt.Sprint(version))
	}
	// The defaults depend on the plant, so the tree is read twice.
	var given Scenario
	if err := given.overlay(tree); err != nil {
		return Scenario{}, err
	}
	given.Plant.system = system
	s, err := defaultsFor(given)
	if err != nil {
		return Scenario{}, err
	}
	if controller, _ := tree["controller"].(map[string]any); given.Controller.Auto || s.Controller.Auto && controller["auto"] == nil {
		s.openDefaults(given.Controller)
	}
	if tree["updates"] != nil || tree["measurements"] != nil {
		s.Updates, s.Measurements = 0, 0 // a default must not cut the run short
	}
	defaults := s
	if err := s.overlay(tree); err != nil {
		return Scenario{}, err
	}
	s.restoreCleared(defaults)
	if err := checkCounts(tree); err != nil {
		return Scenario{}, err
	}
	first, err := s.check()
	if err != nil {
		return Scenario{}, err
	}
	if first.built != nil {
		s.Plant.fill(first.built.Spec())
	}
	return s, nil
}

func (s *Scenario) overlay(tree map[string]any) error {
	return assign(reflect.ValueOf(s).Elem(), tree, "")
}

// defaultsFor returns the default scenario for the plant that given names.
func defaultsFor(given Scenario) (Scenario, error) {
	s := Scenario{
		Version:    Version,
		Plant:      PlantSettings{Kind: cmp.Or(given.Plant.Kind, defaultPlant), Seed: defaultSeed, system: given.Plant.system},
		Controller: esc.Defaults(),
		Data:       []Reading{},
		Updates:    defaultUpdates,
		Events:     []Event{},
	}
	if s.Plant.system != nil {
		s.Plant.Kind, s.Plant.Inputs = cmp.Or(given.Plant.Kind, plant.Own), s.Plant.system.Inputs
	}
	if err := s.Plant.checkKind(); err != nil {
		return s, err
	}
	if s.Plant.Kind == manual || s.Plant.Kind == formula {
		var err error
		if s.Plant.Inputs, err = countInputs(given); err != nil {
			return s, err
		}
	}
	if s.Plant.Kind == manual {
		// A person's experiment ends when they stop typing.
		s.Updates = manualUpdates
	}
	s.overlayKind()
	return s, nil
}

// overlayKind lays over the scenario the defaults of its kind of plant.
func (s *Scenario) overlayKind() {
	info, _ := plant.Describe(s.Plant.Kind, s.Plant.Inputs)
	tree, err := readTree(info.Defaults)
	if err = cmp.Or(err, s.overlay(tree)); err != nil {
		panic(fmt.Sprintf("the defaults of the plant %s: %v", info.Kind, err))
	}
}

// restoreCleared gives its default to each array that a null cleared but that
// cannot be absent.
func (s *Scenario) restoreCleared(defaults Scenario) {
	if s.Controller.Start == nil {
		s.Controller.Start = defaults.Controller.Start
	}
	if s.Controller.Kernel.Sigma == nil {
		s.Controller.Kernel.Sigma = defaults.Controller.Kernel.Sigma
	}
	if s.Data == nil {
		s.Data = defaults.Data
	}
	if s.Events == nil {
		s.Events = defaults.Events
	}
}

// dropEmptyVectors takes an empty vector as absent.
func (s *Scenario) dropEmptyVectors() {
	s.Plant.dropDefaultMotion()
	c := &s.Controller
	tuning := &c.Sinusoid
	for _, vector := range []*[]float64{&tuning.Amplitude, &tuning.Frequency, &tuning.Phase, (*[]float64)(&tuning.Gain), &c.Scale, &c.Lower, &c.Upper, &c.Resolution, &s.Plant.Drift, &s.Plant.Optimum} {
		if len(*vector) == 0 {
			*vector = nil
		}
	}
	if len(c.Logarithmic) == 0 {
		c.Logarithmic = nil
	}
	if len(c.Kernel.Sigma) == 0 && c.Auto {
		c.Kernel.Sigma = nil
	}
}

// checkCounts refuses a count of 0, which a Scenario would take as not given.
func checkCounts(tree map[string]any) error {
	check := func(path string, value any) error {
		if count, given := value.(float64); given {
			return parameter(path).Check(count, 0)
		}
		return nil
	}
	plantTree, _ := tree["plant"].(map[string]any)
	return within("", cmp.Or(
		check("plant.inputs", plantTree["inputs"]),
		check("updates", tree["updates"]),
		check("measurements", tree["measurements"]),
	))
}
