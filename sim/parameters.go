package sim

import (
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// MaxMeasurements and the other limits on a run are all far above real use.
// Package esc has those of a controller.
const (
	maxUpdates      = 100_000
	MaxMeasurements = 500_000
	maxEvents       = 100_000
	// maxUnmeasured ends a run that is to last for a number of measurements,
	// but makes this many updates in a row without one.
	maxUnmeasured = 10_000
)

const (
	formula        = "formula"
	defaultPlant   = "paper"
	defaultSeed    = 1
	defaultUpdates = 25
	manualUpdates  = 10_000
	// Under auto a run may take this many measurements for each input and one
	// more. A probing controller stops well before, and the others come close.
	autoMeasurements    = 50
	maxAutoMeasurements = 1000
)

// A Parameter describes one setting of a scenario.
type Parameter = esc.Parameter

var ownParameters = describeOwnParameters()

func describeOwnParameters() []Parameter {
	const huge = esc.MaxMagnitude
	var choices []esc.Choice
	for _, kind := range append(plant.Kinds(), manual) {
		info, _ := plant.Describe(kind, 0)
		choices = append(choices, esc.Choice{Value: kind, Label: info.Title})
	}
	simulated := plant.Kinds()
	gallery := slices.DeleteFunc(plant.Kinds(), func(kind string) bool { return kind == formula })
	return []Parameter{
		{Path: "plant.kind", Group: "plant", Label: "plant", Type: "choice", Default: defaultPlant, Choices: choices,
			Help: "The system to tune. Each brings its own defaults for the controller."},
		{Path: "plant.inputs", Group: "plant", Label: "inputs", Symbol: "n", Type: "integer", Default: 2, Plants: []string{formula, manual},
			Min: 1, Max: esc.MaxInputs, SliderMin: 1, SliderMax: 10,
			Help: "How many inputs there are to tune."},
		{Path: "plant.optimum", Group: "plant", Label: "optimum", Symbol: "θ*", Type: "vector", Default: []float64{3, 1}, Live: true, Plants: gallery,
			Min: -huge, Max: huge, SliderMin: -10, SliderMax: 10,
			Help: "The best inputs. Moving them moves the whole cost; the controller is not told."},
		{Path: "plant.cloud", Group: "plant", Label: "cloud", Type: "number", Default: 0.0, Live: true, Plants: []string{"solar"},
			Min: 0, Max: 1, SliderMin: 0, SliderMax: 0.9,
			Help: "The part of the sunlight that the panel loses."},
		{Path: "plant.wet", Group: "plant", Label: "wet road", Type: "number", Default: 0.0, Live: true, Plants: []string{"braking"},
			Min: 0, Max: 1, SliderMin: 0, SliderMax: 1,
			Help: "From dry asphalt at 0 to wet at 1, where the tyre grips less, and best at less slip."},
		{Path: "plant.noise", Group: "plant", Label: "noise", Symbol: "ε", Type: "number", Default: 0.0, Live: true, Plants: simulated,
			Min: 0, Max: huge, SliderMin: 0, SliderMax: 0.01,
			Help: "Each reading is off by a uniformly random amount, at most this."},
		{Path: "plant.scatter", Group: "plant", Label: "scatter", Type: "number", Default: 0.0, Live: true, Plants: simulated,
			Min: 0, Max: huge, SliderMin: 0, SliderMax: 0.01,
			Help: "Each reading is off by a normally distributed amount, with this standard deviation. No bound holds for it."},
		{Path: "plant.seed", Group: "plant", Label: "noise seed", Type: "integer", Default: defaultSeed, Live: true, Plants: simulated,
			Min: -maxExactInteger, Max: maxExactInteger, SliderMin: 1, SliderMax: 100,
			Help: "The same seed gives the same noise."},
		{Path: "plant.drift", Group: "plant", Label: "drift", Symbol: "dθ*/dt", Type: "vector", Live: true, Plants: simulated,
			Min: -huge, Max: huge, SliderMin: -0.01, SliderMax: 0.01,
			Help: "How far the whole cost moves along each input in a unit of plant time."},
		{Path: "plant.motion", Group: "plant", Label: "motion", Type: "choice", Default: still, Live: true, Plants: simulated,
			Choices: []esc.Choice{{Value: still, Label: "still"}, {Value: glide, Label: "gliding"}, {Value: jumps, Label: "jumping"},
				{Value: weather, Label: "wandering"}, {Value: clouds, Label: "passing clouds (solar panel)"}},
			Help: "How the optimum moves about, by up to 15% of each range. The seed decides the way."},
		{Path: "plant.pace", Group: "plant", Label: "pace of the motion", Type: "number", Default: 1.0, Live: true, Plants: simulated,
			Min: 1e-6, Max: 1e6, SliderMin: 0.25, SliderMax: 8, Log: true,
			Help: "How fast the motion goes. At 1 a plant jumps once in 60 waits."},
		{Path: "updates", Group: "run", Label: "updates", Symbol: "k̄", Type: "integer", Default: defaultUpdates,
			Min: 1, Max: maxUpdates, SliderMin: 1, SliderMax: 200,
			Help: "The run ends after this many updates."},
		{Path: "measurements", Group: "run", Label: "measurements", Type: "integer",
			Min: 1, Max: MaxMeasurements, SliderMin: 1, SliderMax: 400,
			Help: "The run ends with the update that reaches this many measurements."},
	}
}

// Parameters describes every setting of a scenario: the plant's, the
// controller's and the run's. The defaults are the published example's; [Parse]
// gives those of another plant.
func Parameters() []Parameter {
	own := describeOwnParameters()
	firstOfRun := slices.IndexFunc(own, func(p Parameter) bool { return p.Group == "run" })
	return slices.Insert(own, firstOfRun, esc.Parameters()...)
}

func parameter(path string) Parameter {
	return ownParameters[slices.IndexFunc(ownParameters, func(p Parameter) bool { return p.Path == path })]
}
