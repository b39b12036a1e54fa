package esc

import (
	"encoding/json"
	"slices"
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

// Settings configure a controller. Begin with [Defaults]; [Parameters] explains
// each field and gives its range.
//
// The controller minimises the cost ±(y − Offset), the sign being negative when
// it maximises. It sees input i in units of Scale[i]: Dither, Gain, Reach, the
// gains μ and the kernel's length scales are in those units, while Start, Lower
// and Upper are in the caller's.
type Settings struct {
	Kind  Kind      `json:"kind"`
	Start []float64 `json:"start"`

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
}

// KernelSettings choose the space of functions that the cost is assumed to lie in.
type KernelSettings struct {
	Kind  string       `json:"kind"`
	Sigma LengthScales `json:"sigma"`
	Alpha float64      `json:"alpha"`
}

// LengthScales holds one length scale for all inputs, written in JSON as a
// number, or one for each.
type LengthScales []float64

// MarshalJSON implements [json.Marshaler].
func (l LengthScales) MarshalJSON() ([]byte, error) {
	if len(l) == 1 {
		return json.Marshal(l[0])
	}
	return json.Marshal([]float64(l))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (l *LengthScales) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	var one float64
	if json.Unmarshal(text, &one) == nil {
		*l = LengthScales{one}
		return nil
	}
	*l = nil
	return json.Unmarshal(text, (*[]float64)(l))
}

// Clone returns a copy that shares no slice with s.
func (s Settings) Clone() Settings {
	s.Start = slices.Clone(s.Start)
	s.Kernel.Sigma = slices.Clone(s.Kernel.Sigma)
	s.Scale = slices.Clone(s.Scale)
	s.Lower = slices.Clone(s.Lower)
	s.Upper = slices.Clone(s.Upper)
	return s
}

// Clip returns the point within the limits that is nearest to theta.
func (s Settings) Clip(theta []float64) []float64 { return s.clip(slices.Clone(theta)) }

// LengthScales returns the kernel's length scale for each input, in the
// caller's units.
func (s Settings) LengthScales() []float64 {
	lengths := make([]float64, len(s.Start))
	for i := range lengths {
		lengths[i] = s.sigma(i) * s.scale(i)
	}
	return lengths
}

// sign turns a change of the output into a change of the cost, and back.
func (s *Settings) sign() float64 {
	if s.Maximize {
		return -1
	}
	return 1
}

func (s *Settings) cost(y float64) float64 { return s.sign() * (y - s.Offset) }

func (s *Settings) output(cost float64) float64 { return s.sign()*cost + s.Offset }

func (s *Settings) scale(input int) float64 {
	if len(s.Scale) == 0 {
		return 1
	}
	return s.Scale[input]
}

// sigma is the kernel's length scale along an input, in scaled units.
func (s *Settings) sigma(input int) float64 {
	return s.Kernel.Sigma[min(input, len(s.Kernel.Sigma)-1)]
}

// clip moves theta, in place, to the nearest point within the limits.
func (s *Settings) clip(theta []float64) []float64 {
	for i, lower := range s.Lower {
		theta[i] = max(theta[i], lower)
	}
	for i, upper := range s.Upper {
		theta[i] = min(theta[i], upper)
	}
	return theta
}

// blocked reports whether a limit stops input i from leaving theta with this velocity.
func (s *Settings) blocked(theta []float64, i int, velocity float64) bool {
	return velocity < 0 && len(s.Lower) > 0 && theta[i] <= s.Lower[i] ||
		velocity > 0 && len(s.Upper) > 0 && theta[i] >= s.Upper[i]
}

// displaced returns theta + offset, the offset being in scaled units, cut
// short at the limits.
func (s *Settings) displaced(theta, offset []float64) []float64 {
	point := make([]float64, len(theta))
	for i := range point {
		point[i] = theta[i] + offset[i]*s.scale(i)
	}
	return s.clip(point)
}

// offset returns to − from in scaled units.
func (s *Settings) offset(from, to []float64) []float64 {
	offset := make([]float64, len(from))
	for i := range offset {
		offset[i] = (to[i] - from[i]) / s.scale(i)
	}
	return offset
}
