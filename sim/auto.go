package sim

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
)

// NewController returns the controller that a run of the scenario begins with,
// and that has its data. Its error is an [*Error].
func NewController(s Scenario) (*esc.Controller, error) {
	first, err := s.check()
	if err != nil {
		return nil, err
	}
	if first.wobbles() { // which cannot be asked and told
		_, err := esc.New(first.handed(), nil)
		return nil, within("", err)
	}
	return first.newController(s.Data)
}

func (s *setup) newController(data []Reading) (*esc.Controller, error) {
	samples := make([]esc.Sample, len(data))
	for i, r := range data {
		samples[i] = esc.Sample{Theta: r.Theta, Y: r.Y, Constrained: r.Constrained, Failed: r.Failed}
		if r.Time != nil {
			samples[i].Time = *r.Time
		}
	}
	controller, err := esc.New(s.sampling(), samples)
	if err != nil {
		return nil, within("", err)
	}
	if s.built == nil {
		controller.Recall()
	}
	return controller, s.checkSinusoid()
}

// handed returns the settings that the controller gets. Under auto a simulated
// plant's noise is the error bound of each output that has none. Without noise a
// plant with states is still off by its transient, so there the bound stays open,
// as it does where readings scatter. Under random errors the controller is told nothing.
func (s *setup) handed() esc.Settings {
	c := s.controller
	if !c.Auto || s.built == nil || c.Errors == esc.ErrorsRandom {
		return c
	}
	static := len(s.built.Initial()) == 0
	if c.Delta == esc.Open && (static || s.plant.Noise > 0) && s.plant.Scatter == 0 {
		c.Delta = s.plant.Noise
	}
	c.Constraints = slices.Clone(c.Constraints)
	for i, constraint := range c.Constraints {
		if noise := s.plant.Constrained[i].Noise; constraint.Delta == nil && (static || noise > 0) && s.plant.Constrained[i].Scatter == 0 {
			c.Constraints[i].Delta = &noise
		}
	}
	return c
}

// openDefaults turns the defaults of a plant's kind into those under auto.
func (s *Scenario) openDefaults(given esc.Settings) {
	c := &s.Controller
	if !c.Auto { // or else the plant has chosen its own start
		lower, upper := c.Lower, c.Upper
		if len(given.Lower) > 0 {
			lower = given.Lower
		}
		if len(given.Upper) > 0 {
			upper = given.Upper
		}
		if len(lower) == len(c.Start) && len(upper) == len(c.Start) {
			c.Start = decades.Inputs(given.Logarithmic).Middle(lower, upper)
		}
	}
	*c = c.Opened()
	c.Kind, c.Forget = esc.Probing, esc.ForgetRecheck
	if s.Plant.Kind != manual {
		s.Updates, s.Measurements = 0, min(autoMeasurements*(len(c.Start)+1), maxAutoMeasurements)
	}
}

// openable lists the paths, within the controller, of the settings that may be open.
func openable() (paths [][]string) {
	for _, p := range esc.Parameters() {
		if p.Auto {
			paths = append(paths, strings.Split(p.Path, ".")[1:])
		}
	}
	return paths
}

// switchAuto does what an event's changes to the controller mean for auto, before
// they are laid over the settings. Each null for a number becomes esc.Open.
func (s *setup) switchAuto(changes map[string]any) esc.Settings {
	c := s.controller
	switch changes["auto"] {
	case true:
		c = c.Opened()
	case false:
		c = c.Closed(closedDefaults(s.plant.Kind, len(c.Start)))
	}
	if c.Auto {
		for _, path := range openable() {
			// A null clears scale and kernel.sigma, which opens them.
			if value, given := changes[path[0]]; given && value == nil && len(path) == 1 && path[0] != "scale" {
				changes[path[0]] = esc.Open
			}
		}
	}
	return c
}

func closedDefaults(kind string, inputs int) esc.Settings {
	s := Scenario{Plant: PlantSettings{Kind: kind, Inputs: inputs}, Controller: esc.Defaults()}
	s.overlayKind()
	return s.Controller
}

// spelledOut returns changes that switch auto off with every value that they
// thereby bring into force, so that a trace can be read without the gallery.
func (c Changes) spelledOut(after esc.Settings) *Changes {
	var all map[string]any
	text, _ := json.Marshal(after) // valid settings have no number that JSON lacks
	_ = json.Unmarshal(text, &all)
	c.Controller = maps.Clone(c.Controller)
	for _, path := range openable() {
		c.Controller[path[0]] = all[path[0]]
	}
	return &c
}
