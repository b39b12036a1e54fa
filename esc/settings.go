package esc

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/internal/terse"
)

// Kind names a controller.
type Kind string

// The controllers.
const (
	// Standard measures around θ at every update and follows the estimated gradient.
	Standard Kind = "standard"
	// Kernel is the paper's Algorithm 1: it steps without measuring whenever
	// the samples prove the step good, and takes a standard step otherwise.
	Kernel Kind = "kernel"
	// Probing measures one point at a time and makes only certified moves.
	Probing Kind = "probing"
)

// Values of Settings.Step.
const (
	// StepCentral measures to both sides along each input.
	StepCentral = "central"
	// StepSimultaneous measures to both sides along one random diagonal.
	StepSimultaneous = "simultaneous"
)

// Values of Settings.Errors, which says how far a reading may be off.
const (
	// ErrorsBounded promises that none is off by more than Delta. An empty value means the same.
	ErrorsBounded = "bounded"
	// ErrorsRandom allows beyond that a random error of deviation Scatter, with tails no
	// heavier than a normal one's. The chance that any certificate of a run is then false
	// is at most Risk.
	ErrorsRandom = "random"
)

// Values of Settings.Forget, which says what to do when no function fits the samples.
const (
	// ForgetOnConflict drops the oldest samples until the rest agree.
	ForgetOnConflict = inforce.ForgetOnConflict
	// ForgetRecheck measures again, and drops one bad reading or all that are stale.
	ForgetRecheck = inforce.ForgetRecheck
	// ForgetNever keeps them all, and certifies nothing.
	ForgetNever = inforce.ForgetNever
)

// Settings configure a controller. Begin with [Auto] or [Defaults]; [Parameters]
// explains each field and gives its range.
//
// The controller minimises the cost ±(y − Offset), the sign being negative when
// it maximises. It sees input i in units of Scale[i]: Dither, Gain, Reach, the
// gains μ and the kernel's length scales are in those units, while Start, Lower
// and Upper are in the caller's.
type Settings struct {
	Kind  Kind      `json:"kind"`
	Start []float64 `json:"start"`
	// Auto works out, from the ranges and the readings, each setting that is [Open].
	Auto bool `json:"auto,omitempty"`

	// Track has a probing controller follow an optimum that moves, and never stop. It needs
	// Auto and [ErrorsRandom], and proves nothing.
	Track bool `json:"track,omitempty"`

	Wait         float64 `json:"wait"`
	VariableWait bool    `json:"variableWait"`
	MinWait      float64 `json:"minWait"`
	MaxWait      float64 `json:"maxWait"`

	Step   string  `json:"step"`
	Dither float64 `json:"dither"`
	Gain   float64 `json:"gain"`
	// CustomStep, if not nil, replaces the standard step that Step names.
	CustomStep StandardStep `json:"-"`

	Kernel KernelSettings `json:"kernel"`
	Delta  float64        `json:"delta"`
	Gamma  float64        `json:"gamma"`

	Errors  string  `json:"errors"`
	Scatter float64 `json:"scatter"`
	Risk    float64 `json:"risk"`
	// MinReadings, earlier data included, are taken before [MethodBayes] stops for want of gain.
	MinReadings int `json:"minReadings,omitempty"`

	C     float64 `json:"c"`
	MuMin float64 `json:"muMin"`
	MuMax float64 `json:"muMax"`
	Rho   float64 `json:"rho"`
	Reach float64 `json:"reach"`

	Forget    string  `json:"forget"`
	Keep      int     `json:"keep"`
	DriftRate float64 `json:"driftRate"`

	Maximize bool      `json:"maximize"`
	Offset   float64   `json:"offset"`
	Scale    []float64 `json:"scale"` // nil: all ones
	Lower    []float64 `json:"lower"` // nil: no limits
	Upper    []float64 `json:"upper"` // nil: no limits
	// Resolution is the step in which each input can be set, or 0 for any value.
	Resolution []float64 `json:"resolution,omitempty"`
	// StepsFromLower counts those steps from Lower, as in 1, 3, 5, and not from 0.
	StepsFromLower bool `json:"stepsFromLower,omitempty"`
	// Logarithmic marks the inputs that are searched by their logarithm, which needs a
	// positive range. Points stay in the caller's units, to 12 digits, and so do limits and
	// resolutions. Scales, length scales, gradients and directions are in decades.
	Logarithmic []bool `json:"logarithmic,omitempty"`

	// Constraints limit further outputs of the plant, one each.
	Constraints []Constraint `json:"constraints,omitempty"`

	// Sinusoid tunes the [Sinusoidal] controller.
	Sinusoid Sinusoid `json:"sinusoid,omitzero"`

	terseMark `json:"-"`

	// estimates are those that [Settings.With] filled in.
	estimates *Estimates `json:"-"`
	// open has the settings from before that, if the method makes its own estimates.
	open *Settings `json:"-"`
}

type terseMark = terse.Mark

// A StandardStep is the measuring half of a controller: the paper's dither
// functions v and its update rule F. All vectors are in scaled units and
// relative to the optimizer state θ.
type StandardStep interface {
	// Dither returns where to measure, at least one point, in the update with
	// this number. It may be called more than once for an update.
	Dither(inputs, update int) [][]float64
	// Move returns the step, given the costs measured at these offsets. They
	// differ from Dither's where a limit cut them short.
	Move(offsets [][]float64, costs []float64) []float64
}

// KernelSettings choose the space of functions that the cost is assumed to lie in.
type KernelSettings struct {
	Kind  string       `json:"kind"`
	Sigma LengthScales `json:"sigma,omitempty"`
	Alpha float64      `json:"alpha"`
}

// Clone returns a copy that shares no slice with s.
func (s Settings) Clone() Settings {
	s.Start = slices.Clone(s.Start)
	s.Kernel.Sigma = slices.Clone(s.Kernel.Sigma)
	s.Scale = slices.Clone(s.Scale)
	s.Lower = slices.Clone(s.Lower)
	s.Upper = slices.Clone(s.Upper)
	s.Resolution = slices.Clone(s.Resolution)
	s.Logarithmic = slices.Clone(s.Logarithmic)
	s.Sinusoid = s.Sinusoid.clone()
	s.Constraints = slices.Clone(s.Constraints)
	for i, c := range s.Constraints {
		s.Constraints[i] = c.clone()
	}
	return s
}

// Clip returns the point nearest to theta that is within the limits and on the
// steps of the resolution.
func (s Settings) Clip(theta []float64) []float64 {
	inputs := s.space()
	return inputs.Outward(inputs.Clip(slices.Clone(inputs.Inward(theta))))
}

// LengthScales returns the kernel's length scale for each input, in the
// caller's units, or for a logarithmic input in decades.
func (s Settings) LengthScales() []float64 {
	lengths, inputs := make([]float64, len(s.Start)), s.space()
	for i := range lengths {
		lengths[i] = s.Kernel.Sigma[min(i, len(s.Kernel.Sigma)-1)] * inputs.Unit(i)
	}
	return lengths
}

func (s *Settings) space() space.Space {
	return space.Space{Scale: s.Scale, Lower: s.Lower, Upper: s.Upper, Resolution: s.Resolution, FromLower: s.StepsFromLower}.InDecades(s.Logarithmic)
}
