package esc

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

// Limits, all far above real use.
const (
	// MaxInputs is the most inputs that a controller tunes.
	MaxInputs = 100
	// MaxSamples is the most samples that a controller fits its model to.
	MaxSamples = inforce.MaxSamples
	// MaxMagnitude bounds every input, output and setting, so that their
	// products stay within the range of a float64.
	MaxMagnitude = space.MaxMagnitude
)

const (
	huge = MaxMagnitude
	tiny = 1 / MaxMagnitude
)

const defaultScatter, defaultRisk = 0.001, 0.05

// A setting ties a description to its field of Settings.
type setting struct {
	Parameter
	field func(*Settings) any // returns a pointer
}

var (
	stepping   = kindsThat(dithers)
	certifying = kindsThat(certifies)
	searching  = kindsThat(backtracks)
	reaching   = kindsThat(probes)
)

var table = append([]setting{
	{Parameter{Path: "controller.kind", Group: "controller", Label: "controller", Type: "choice", Default: string(Kernel), Live: true,
		Choices: append(kindChoices(), sinusoidalLabel),
		Help:    "Standard measures at every update, kernel skips measuring when it can prove a step good, probing makes only proven moves, and sinusoidal wobbles the inputs all the time.",
	}, func(s *Settings) any { return (*string)(&s.Kind) }},
	{Parameter{Path: "controller.auto", Group: "controller", Label: "work out the settings", Type: "boolean", Default: false, Live: true,
		Help: "Estimate every setting that is not given from the ranges and the readings. An estimated norm bound is no promise.",
	}, func(s *Settings) any { return &s.Auto }},
	{Parameter{Path: "controller.track", Group: "controller", Label: "track a moving optimum", Type: "boolean", Default: false, Live: true, Controllers: reaching,
		Help: "Never stop, and follow the optimum as it moves. It needs auto and random errors, and proves nothing.",
	}, func(s *Settings) any { return &s.Track }},
	{Parameter{Path: "controller.start", Group: "controller", Label: "start", Symbol: "θ₀", Type: "vector", Default: []float64{-2, -4},
		Min: -huge, Max: huge, SliderMin: -10, SliderMax: 10,
		Help: "The inputs that tuning starts from.",
	}, func(s *Settings) any { return &s.Start }},
	{Parameter{Path: "controller.wait", Group: "controller", Label: "waiting time", Symbol: "T", Type: "number", Default: 10.0, Live: true,
		Min: 0, Max: huge, Open: true, SliderMin: 0.1, SliderMax: 100, Log: true,
		Help: "How long an input is held before the output is read. Too short, and the plant has not settled.",
	}, func(s *Settings) any { return &s.Wait }},
	{Parameter{Path: "controller.variableWait", Group: "controller", Label: "wait until settled", Type: "boolean", Default: false, Live: true,
		Help: "End each hold once the output has settled, between the least and the greatest wait.",
	}, func(s *Settings) any { return &s.VariableWait }},
	{Parameter{Path: "controller.minWait", Group: "controller", Label: "least wait", Symbol: "Tₘᵢₙ", Type: "number", Default: 0.0, Live: true,
		Min: 0, Max: huge, SliderMin: 0, SliderMax: 10,
		Help: "The shortest hold when waiting until settled. 0 means a twentieth of the waiting time.",
	}, func(s *Settings) any { return &s.MinWait }},
	{Parameter{Path: "controller.maxWait", Group: "controller", Label: "greatest wait", Symbol: "Tₘₐₓ", Type: "number", Default: 0.0, Live: true,
		Min: 0, Max: huge, SliderMin: 0, SliderMax: 100,
		Help: "The longest hold when waiting until settled. 0 means the waiting time.",
	}, func(s *Settings) any { return &s.MaxWait }},
	{Parameter{Path: "controller.step", Group: "controller", Label: "standard step", Type: "choice", Default: StepCentral, Live: true, Controllers: stepping,
		Choices: []Choice{{StepCentral, "central differences"}, {StepSimultaneous, "simultaneous perturbation"}},
		Help:    "Central differences take two measurements for each input; simultaneous perturbation takes two in all.",
	}, func(s *Settings) any { return &s.Step }},
	{Parameter{Path: "controller.dither", Group: "controller", Label: "dither", Symbol: "cᵥ", Type: "number", Default: 0.01, Live: true, Auto: true, Controllers: stepping,
		Min: 0, Max: huge, Open: true, SliderMin: 0.001, SliderMax: 3, Log: true,
		Help: "How far to each side of the current inputs a standard step measures.",
	}, func(s *Settings) any { return &s.Dither }},
	{Parameter{Path: "controller.gain", Group: "controller", Label: "standard gain", Symbol: "μ̃", Type: "number", Default: 5.0, Live: true, Auto: true, Controllers: stepping,
		Min: 0, Max: huge, Open: true, SliderMin: 0.1, SliderMax: 100, Log: true,
		Help: "A standard step is this multiple of the estimated gradient.",
	}, func(s *Settings) any { return &s.Gain }},
	{Parameter{Path: "controller.reach", Group: "controller", Label: "reach", Symbol: "r", Type: "number", Default: 2.0, Live: true, Auto: true, Controllers: reaching,
		Min: tiny, Max: huge, SliderMin: 0.1, SliderMax: 20, Log: true,
		Help: "How far from the current inputs the probing controller may measure.",
	}, func(s *Settings) any { return &s.Reach }},
	{Parameter{Path: "controller.minReadings", Group: "controller", Label: "least readings", Type: "integer", Default: 0, Live: true, Controllers: reaching,
		Min: 0, Max: math.MaxInt32, SliderMin: 0, SliderMax: 200,
		Help: "Under auto with random errors, go on to this many readings even if they seem not to be worth taking.",
	}, func(s *Settings) any { return &s.MinReadings }},
	{Parameter{Path: "controller.maximize", Group: "controller", Label: "maximise", Type: "boolean", Default: false, Live: true,
		Help: "Seek the highest output instead of the lowest.",
	}, func(s *Settings) any { return &s.Maximize }},
	{Parameter{Path: "controller.scale", Group: "controller", Label: "input scales", Symbol: "s", Type: "vector", Live: true, Auto: true,
		Min: tiny, Max: huge, SliderMin: 0.01, SliderMax: 100, Log: true,
		Help: "The controller's unit for each input. Dither, gains, reach and length scales are in these units.",
	}, func(s *Settings) any { return &s.Scale }},
	{Parameter{Path: "controller.lower", Group: "controller", Label: "lower limits", Symbol: "θₘᵢₙ", Type: "vector", Live: true,
		Min: -math.MaxFloat64, Max: math.MaxFloat64, SliderMin: -10, SliderMax: 10,
		Help: "No measurement and no step goes below these inputs.",
	}, func(s *Settings) any { return &s.Lower }},
	{Parameter{Path: "controller.upper", Group: "controller", Label: "upper limits", Symbol: "θₘₐₓ", Type: "vector", Live: true,
		Min: -math.MaxFloat64, Max: math.MaxFloat64, SliderMin: -10, SliderMax: 10,
		Help: "No measurement and no step goes above these inputs.",
	}, func(s *Settings) any { return &s.Upper }},
	{Parameter{Path: "controller.resolution", Group: "controller", Label: "resolution", Type: "vector", Live: true,
		Min: 0, Max: huge, SliderMin: 0, SliderMax: 1,
		Help: "The step in which each input can be set. Every measurement and every step is at a multiple of it; 0 allows any value.",
	}, func(s *Settings) any { return &s.Resolution }},

	{Parameter{Path: "controller.delta", Group: "certificate", Label: "error bound", Symbol: "δ̄", Type: "number", Default: 0.0025, Live: true, Auto: true, Controllers: certifying,
		Min: 0, Max: huge, SliderMin: 1e-5, SliderMax: 0.1, Log: true,
		Help: "The promise that no measurement is further than this from the steady-state output.",
	}, func(s *Settings) any { return &s.Delta }},
	{Parameter{Path: "controller.errors", Group: "certificate", Label: "errors", Type: "choice", Default: ErrorsBounded, Live: true, Controllers: certifying,
		Choices: []Choice{{ErrorsBounded, "within a hard bound"}, {ErrorsRandom, "random"}},
		Help:    "Bounded errors are never beyond the error bound. Random ones scatter beyond it, and average out over repeats.",
	}, func(s *Settings) any { return &s.Errors }},
	{Parameter{Path: "controller.scatter", Group: "certificate", Label: "scatter", Symbol: "s", Type: "number", Default: defaultScatter, Live: true, Auto: true, Controllers: certifying,
		Min: 0, Max: huge, SliderMin: 1e-5, SliderMax: 0.1, Log: true,
		Help: "Under random errors, the promise that a reading's standard deviation is at most this.",
	}, func(s *Settings) any { return &s.Scatter }},
	{Parameter{Path: "controller.risk", Group: "certificate", Label: "risk", Type: "number", Default: defaultRisk, Live: true, Controllers: certifying,
		Min: 0, Max: 1, Open: true, SliderMin: 0.001, SliderMax: 0.5, Log: true,
		Help: "Under random errors, the greatest chance that any certificate of the whole run is false.",
	}, func(s *Settings) any { return &s.Risk }},
	{Parameter{Path: "controller.gamma", Group: "certificate", Label: "norm bound", Symbol: "Γ", Type: "number", Default: 1.05, Live: true, Auto: true, Controllers: certifying,
		Min: tiny, Max: huge, SliderMin: 0.3, SliderMax: 10, Log: true,
		Help: "The promise that the cost is no more complex than this, as the kernel's norm measures it.",
	}, func(s *Settings) any { return &s.Gamma }},
	{Parameter{Path: "controller.kernel.kind", Group: "certificate", Label: "kernel", Symbol: "κ", Type: "choice", Default: string(kernel.SquaredExponential), Live: true, Controllers: certifying,
		Choices: kernelChoices(),
		Help:    "The shape of the bumps that the cost is assumed to be made of.",
	}, func(s *Settings) any { return &s.Kernel.Kind }},
	{Parameter{Path: "controller.kernel.sigma", Group: "certificate", Label: "length scale", Symbol: "σ", Type: "number", PerInput: true, Default: 5.0, Live: true, Auto: true, Controllers: certifying,
		Min: tiny, Max: huge, SliderMin: 0.5, SliderMax: 20, Log: true,
		Help: "The width of those bumps: one number, or one for each input.",
	}, func(s *Settings) any { return (*[]float64)(&s.Kernel.Sigma) }},
	{Parameter{Path: "controller.kernel.alpha", Group: "certificate", Label: "mixture", Symbol: "α", Type: "number", Default: 2.0, Live: true, Controllers: certifying,
		Min: 1e-3, Max: 1e6, SliderMin: 0.1, SliderMax: 100, Log: true,
		Help: "For the rational quadratic kernel: the larger, the closer to the squared exponential.",
	}, func(s *Settings) any { return &s.Kernel.Alpha }},
	{Parameter{Path: "controller.offset", Group: "certificate", Label: "output offset", Symbol: "y₀", Type: "number", Default: 0.0, Live: true, Auto: true, Controllers: certifying,
		Min: -huge, Max: huge, SliderMin: -2, SliderMax: 2,
		Help: "Subtracted from every reading. Far from all samples the model returns to this level.",
	}, func(s *Settings) any { return &s.Offset }},
	{Parameter{Path: "controller.forget", Group: "certificate", Label: "forget samples", Type: "choice", Default: ForgetOnConflict, Live: true, Controllers: certifying,
		Choices: []Choice{{ForgetOnConflict, "when they conflict"}, {ForgetRecheck, "after measuring again"}, {ForgetNever, "never"}},
		Help:    "When no function fits the samples, drop the oldest until the rest agree, or measure again to find the bad or stale ones, or keep them and certify nothing.",
	}, func(s *Settings) any { return &s.Forget }},
	{Parameter{Path: "controller.keep", Group: "certificate", Label: "samples kept", Symbol: "N", Type: "integer", Default: 0, Live: true, Controllers: certifying,
		Min: 0, Max: MaxSamples, SliderMin: 0, SliderMax: 200,
		Help: "Decide on the newest samples only, this many at most. 0 keeps them all.",
	}, func(s *Settings) any { return &s.Keep }},
	{Parameter{Path: "controller.driftRate", Group: "certificate", Label: "drift rate", Symbol: "L", Type: "number", Default: 0.0, Live: true, Controllers: certifying,
		Min: 0, Max: huge, SliderMin: 0, SliderMax: 0.001,
		Help: "The promise that the steady-state output changes no faster than this with time. A sample's error bound grows with its age at this rate.",
	}, func(s *Settings) any { return &s.DriftRate }},

	{Parameter{Path: "controller.muMax", Group: "search", Label: "greatest gain", Symbol: "μₘₐₓ", Type: "number", Default: 50.0, Live: true, Auto: true, Controllers: searching,
		Min: 0, Max: huge, Open: true, SliderMin: 1, SliderMax: 500, Log: true,
		Help: "The gain that the line search tries first.",
	}, func(s *Settings) any { return &s.MuMax }},
	{Parameter{Path: "controller.muMin", Group: "search", Label: "least gain", Symbol: "μₘᵢₙ", Type: "number", Default: 0.1, Live: true, Auto: true, Controllers: searching,
		Min: tiny, Max: huge, SliderMin: 0.001, SliderMax: 1, Log: true,
		Help: "Below this gain the line search gives up, and the controller measures.",
	}, func(s *Settings) any { return &s.MuMin }},
	{Parameter{Path: "controller.rho", Group: "search", Label: "reduction factor", Symbol: "ϱ", Type: "number", Default: 0.9, Live: true, Controllers: searching,
		Min: 0, Max: 1, Open: true, SliderMin: 0.1, SliderMax: 0.99,
		Help: "Each rejected gain is multiplied by this.",
	}, func(s *Settings) any { return &s.Rho }},
	{Parameter{Path: "controller.c", Group: "search", Label: "sufficient decrease", Symbol: "c", Type: "number", Default: 1e-4, Live: true, Controllers: searching,
		Min: 0, Max: 1, Open: true, SliderMin: 1e-6, SliderMax: 0.9, Log: true,
		Help: "The share of the decrease promised by the slope that a step must be proved to deliver.",
	}, func(s *Settings) any { return &s.C }},
}, sinusoidTable...)

func kernelChoices() (choices []Choice) {
	for _, kind := range kernel.Kinds() {
		choices = append(choices, Choice{string(kind), kind.Label()})
	}
	return choices
}

// Parameters describes every field of [Settings] but the constraints.
func Parameters() []Parameter {
	parameters := make([]Parameter, len(table))
	for i, row := range table {
		parameters[i] = row.Parameter
		parameters[i].Choices = slices.Clone(row.Choices)
		parameters[i].Controllers = slices.Clone(row.Controllers)
		if vector, ok := row.Default.([]float64); ok {
			parameters[i].Default = slices.Clone(vector)
		}
	}
	return parameters
}

// Defaults returns the settings of the published example.
func Defaults() Settings {
	var s Settings
	for _, row := range table {
		switch field := row.field(&s).(type) {
		case *float64:
			*field = row.Default.(float64)
		case *int:
			*field = row.Default.(int)
		case *bool:
			*field = row.Default.(bool)
		case *string:
			*field = row.Default.(string)
		case *[]float64:
			switch value := row.Default.(type) {
			case float64:
				*field = []float64{value}
			case []float64:
				*field = slices.Clone(value)
			}
		}
	}
	return s
}

func (row setting) value(s *Settings) any {
	switch field := row.field(s).(type) {
	case *float64:
		return *field
	case *int:
		return *field
	case *string:
		return *field
	case *[]float64:
		return *field
	}
	return nil
}
