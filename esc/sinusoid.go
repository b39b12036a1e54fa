package esc

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/record"
)

// Sinusoidal is the classical loop, which wobbles every input and reads the output all
// the time. It is integrated together with a plant, so package sim runs it: [New]
// refuses it, and [Kinds] leaves it out.
const Sinusoidal Kind = "sinusoidal"

// SinusoidalUpdate is the kind of its updates, each of which is one wait of the loop.
const SinusoidalUpdate = record.SinusoidalUpdate

// A Sinusoid tunes the sinusoidal controller, in the plant's own units: Settings.Scale
// does not apply. What is empty or 0 is chosen for the plant.
//
//	θᵢ  = θ̂ᵢ + aᵢ sin ωᵢt
//	η′  = ωₕ(y − η)
//	ξᵢ′ = ωₗ((2/aᵢ)(y − η) sin(ωᵢt − φᵢ) − ξᵢ)
//	θ̂ᵢ′ = −kᵢξᵢ, or +kᵢξᵢ to maximise
type Sinusoid struct {
	Amplitude []float64 `json:"amplitude,omitempty"` // a
	Frequency []float64 `json:"frequency,omitempty"` // ω
	Phase     []float64 `json:"phase,omitempty"`     // φ
	// Gain is k: like length scales, one number for all inputs or one for each.
	Gain     LengthScales `json:"gain,omitempty"`
	HighPass float64      `json:"highPass,omitempty"` // ωₕ
	LowPass  float64      `json:"lowPass,omitempty"`  // ωₗ
}

func (s Sinusoid) clone() Sinusoid {
	s.Amplitude, s.Frequency, s.Phase, s.Gain = slices.Clone(s.Amplitude), slices.Clone(s.Frequency), slices.Clone(s.Phase), slices.Clone(s.Gain)
	return s
}

var (
	wobbling        = []Kind{Sinusoidal}
	sinusoidalLabel = Choice{string(Sinusoidal), "sinusoidal"}
	errNeedsPlant   = fieldErrorf("controller.kind", "the sinusoidal controller moves the inputs and reads the output all the time, so it needs a simulated plant; for readings taken one at a time, choose probing")
)

var sinusoidTable = []setting{
	{Parameter{Path: "controller.sinusoid.amplitude", Group: "sinusoid", Label: "amplitude", Symbol: "a", Type: "vector", Live: true, Controllers: wobbling,
		Min: tiny, Max: huge, SliderMin: 0.01, SliderMax: 3, Log: true,
		Help: "How far each input wobbles to either side. A wider wobble stands out from noise, and costs more at the optimum.",
	}, func(s *Settings) any { return &s.Sinusoid.Amplitude }},
	{Parameter{Path: "controller.sinusoid.frequency", Group: "sinusoid", Label: "frequency", Symbol: "ω", Type: "vector", Live: true, Controllers: wobbling,
		Min: tiny, Max: huge, SliderMin: 0.1, SliderMax: 30, Log: true,
		Help: "How fast each input wobbles, in radians per unit of plant time. Each input needs its own, slow enough for the plant to follow.",
	}, func(s *Settings) any { return &s.Sinusoid.Frequency }},
	{Parameter{Path: "controller.sinusoid.gain", Group: "sinusoid", Label: "gain", Symbol: "k", Type: "number", PerInput: true, Live: true, Controllers: wobbling,
		Min: 0, Max: huge, SliderMin: 0.1, SliderMax: 30, Log: true,
		Help: "The inputs move at this multiple of the slope estimate: one number, or one for each input.",
	}, func(s *Settings) any { return (*[]float64)(&s.Sinusoid.Gain) }},
	{Parameter{Path: "controller.sinusoid.phase", Group: "sinusoid", Label: "phase", Symbol: "φ", Type: "vector", Live: true, Controllers: wobbling,
		Min: -huge, Max: huge, SliderMin: -3.2, SliderMax: 3.2,
		Help: "How far the output is expected to lag behind each wobble, in radians.",
	}, func(s *Settings) any { return &s.Sinusoid.Phase }},
	{Parameter{Path: "controller.sinusoid.highPass", Group: "sinusoid", Label: "high-pass corner", Symbol: "ωₕ", Type: "number", Default: 0.0, Live: true, Controllers: wobbling,
		Min: 0, Max: huge, SliderMin: 0.03, SliderMax: 30, Log: true,
		Help: "Changes of the output slower than this are taken for its level, and removed. 0 chooses it.",
	}, func(s *Settings) any { return &s.Sinusoid.HighPass }},
	{Parameter{Path: "controller.sinusoid.lowPass", Group: "sinusoid", Label: "low-pass corner", Symbol: "ωₗ", Type: "number", Default: 0.0, Live: true, Controllers: wobbling,
		Min: 0, Max: huge, SliderMin: 0.03, SliderMax: 30, Log: true,
		Help: "The slope estimate averages out what is faster than this. 0 chooses it.",
	}, func(s *Settings) any { return &s.Sinusoid.LowPass }},
}

// Elapse moves the clock on by a time in which nothing was measured, so that the samples age.
func (c *Controller) Elapse(duration float64) error {
	if err := c.settings.checkReading(Reading{Failed: true}, duration); err != nil {
		return err
	}
	c.time += duration
	c.disturb()
	return nil
}
