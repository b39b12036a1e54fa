package sim

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// Version is the version of the scenario and trace formats.
const Version = 1

// manual is the kind of plant that is not simulated.
const manual = "manual"

// A Scenario determines a run completely. Get one from [Parse], which fills in
// the defaults, and change its fields as needed.
type Scenario struct {
	Version    int           `json:"version"`
	Plant      PlantSettings `json:"plant"`
	Controller esc.Settings  `json:"controller"`
	// Data are earlier samples, the paper's D₀.
	Data []Reading `json:"data"`
	// The run ends after the update that reaches Updates or Measurements. Zero
	// means not given.
	Updates      int     `json:"updates,omitempty"`
	Measurements int     `json:"measurements,omitempty"`
	Events       []Event `json:"events"`
	// Tolerance is the gap to the best output that counts as reached when the run is
	// scored. It has no effect on the run. Zero leaves it to follow the error bound.
	Tolerance float64 `json:"tolerance,omitempty"`
}

// MarshalJSON implements [json.Marshaler]. Auto and the constraints are left out
// when they are off, unless the plant's defaults would then bring them back.
func (s Scenario) MarshalJSON() ([]byte, error) {
	type plain Scenario
	text, err := json.Marshal(plain(s))
	if info, _ := plant.Describe(s.Plant.Kind, 0); err != nil || info.Constrained == nil {
		return text, err
	}
	var tree map[string]any
	if err := json.Unmarshal(text, &tree); err != nil {
		return nil, err
	}
	p, c := tree["plant"].(map[string]any), tree["controller"].(map[string]any)
	p["constrained"] = append([]ConstrainedOutput{}, s.Plant.Constrained...)
	c["auto"], c["constraints"] = s.Controller.Auto, append([]esc.Constraint{}, s.Controller.Constraints...)
	return json.Marshal(tree)
}

// PlantSettings choose the plant and what disturbs it.
type PlantSettings struct {
	Kind string `json:"kind"`
	// Optimum displaces a gallery plant so that its optimum lies there.
	Optimum []float64 `json:"optimum,omitempty"`
	// Inputs is the number of inputs of a formula or manual plant.
	Inputs int `json:"inputs,omitempty"`
	// Output and States define a formula plant.
	Output string  `json:"output,omitempty"`
	States []State `json:"states,omitempty"`
	// Constants are numbers that the formulas call by name. An event may change them one by one.
	Constants map[string]float64 `json:"constants,omitempty"`
	// Names are those of the inputs and the output of a formula or manual plant.
	Names *Names `json:"names,omitempty"`
	// Constrained are the further outputs that the controller's constraints limit.
	Constrained []ConstrainedOutput `json:"constrained,omitempty"`
	// Cloud is the part of the sunlight that the solar panel loses.
	Cloud float64 `json:"cloud,omitempty"`
	// Wet is how wet the road is under the braking wheel, from 0 to 1.
	Wet float64 `json:"wet,omitempty"`
	// Noise is the half-width of the uniform noise on each reading.
	Noise float64 `json:"noise"`
	// Scatter is the standard deviation of a further, Gaussian noise.
	Scatter float64 `json:"scatter,omitempty"`
	Seed    int64   `json:"seed"`
	// Drift is the velocity of the whole cost, in inputs per unit of plant time.
	Drift []float64 `json:"drift,omitempty"`
	// Motion moves the optimum about: "glide", "jumps", "weather" or, for the solar panel,
	// "clouds". Pace multiplies its speed, and 0 means 1.
	Motion string  `json:"motion,omitempty"`
	Pace   float64 `json:"pace,omitempty"`
	// Readings stand in for the simulation of a manual plant.
	Readings []Reading `json:"readings,omitempty"`

	system *plant.System // set by Plant.Parse
}

// A State is one differential equation of a formula plant.
type State struct {
	Rate    string  `json:"rate" scenario:"required"`
	Initial float64 `json:"initial"`
	// Name is what the formulas may call it, besides x1, x2, ….
	Name string `json:"name,omitempty"`
	Unit string `json:"unit,omitempty"`
}

// A Reading is an output measured outside the simulation.
type Reading struct {
	Theta []float64 `json:"theta" scenario:"required"`
	Y     float64   `json:"y" scenario:"unlessFailed"`
	// Constrained has the value of each constrained output.
	Constrained []float64 `json:"constrained,omitempty"`
	// Failed says that there was nothing to read. There is then no Y.
	Failed bool `json:"failed,omitempty"`
	// Time is the plant time of the reading, and Wait the length of its hold. Either
	// may be nil. Earlier data keep them, but count as read at time 0.
	Time *float64 `json:"time,omitempty"`
	Wait *float64 `json:"wait,omitempty"`
}

// MarshalJSON implements [json.Marshaler]. A failed reading has no y.
func (r Reading) MarshalJSON() ([]byte, error) {
	if r.Failed {
		return json.Marshal(struct {
			Failed bool      `json:"failed"`
			Theta  []float64 `json:"theta"`
			Time   *float64  `json:"time,omitempty"`
			Wait   *float64  `json:"wait,omitempty"`
		}{true, r.Theta, r.Time, r.Wait})
	}
	type plain Reading
	return json.Marshal(plain(r))
}

func (r Reading) outputs() esc.Reading {
	return esc.Reading{Y: r.Y, Constrained: r.Constrained, Failed: r.Failed}
}

// An Event perturbs a run between two updates. Its actions take effect in the
// order of the fields.
type Event struct {
	AfterUpdate int      `json:"afterUpdate" scenario:"required"`
	Set         *Changes `json:"set,omitempty"`
	// Shove puts the optimizer state there.
	Shove []float64 `json:"shove,omitempty"`
	// Kick is added to the plant's state.
	Kick []float64 `json:"kick,omitempty"`
	// Measure takes an extra sample there.
	Measure []float64 `json:"measure,omitempty"`
	// Delete drops the sample with this ID.
	Delete  int         `json:"delete,omitempty"`
	Corrupt *Corruption `json:"corrupt,omitempty"`
}

// Changes are parts of a scenario's plant and controller, as encoding/json
// would decode them.
type Changes struct {
	Plant      map[string]any `json:"plant,omitempty"`
	Controller map[string]any `json:"controller,omitempty"`
}

// A Corruption adds By to the reading of the sample with this ID.
type Corruption struct {
	Sample int     `json:"sample" scenario:"required"`
	By     float64 `json:"by" scenario:"required"`
}

// WithKind returns the same scenario and perturbations for another kind of
// controller, which no event changes.
func (s Scenario) WithKind(kind esc.Kind) Scenario {
	s.Controller.Kind = kind
	s.Events = slices.Clone(s.Events)
	for i, event := range s.Events {
		if event.Set != nil {
			changes := Changes{event.Set.Plant, maps.Clone(event.Set.Controller)}
			delete(changes.Controller, "kind")
			s.Events[i].Set = &changes
		}
	}
	return s
}

// eventOrder lists the indices of the events in the order that they happen.
func (s *Scenario) eventOrder() []int {
	order := make([]int, len(s.Events))
	for i := range order {
		order[i] = i
	}
	stable.Sort(order, func(a, b int) int {
		return cmp.Compare(s.Events[a].AfterUpdate, s.Events[b].AfterUpdate)
	})
	return order
}

func (p PlantSettings) spec() plant.Spec {
	spec := plant.Spec{Kind: p.Kind, Optimum: p.Optimum, Inputs: p.Inputs, Output: p.Output, Constants: p.Constants, Cloud: p.Cloud, Wet: p.Wet, Names: p.Names.inputs(), System: p.system}
	for _, state := range p.States {
		spec.States = append(spec.States, plant.State(state))
	}
	for _, constrained := range p.Constrained {
		spec.Constrained = append(spec.Constrained, constrained.Output)
	}
	return spec
}

// fill copies in the defaults that the plant chose.
func (p *PlantSettings) fill(spec plant.Spec) {
	p.Optimum, p.Inputs, p.Output = slices.Clone(spec.Optimum), spec.Inputs, spec.Output
	p.States = nil
	for _, state := range spec.States {
		p.States = append(p.States, State(state))
	}
}

func (p PlantSettings) drifts() bool {
	return slices.ContainsFunc(p.Drift, func(v float64) bool { return v != 0 })
}
