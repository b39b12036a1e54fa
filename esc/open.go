package esc

import (
	"encoding/json"
	"math"
	"slices"
)

// Open is the value of a number in [Settings] that is left to Settings.Auto. A
// vector is open if it is empty. [Parameter.Auto] marks those that may be open.
const Open = -math.MaxFloat64

// Auto returns the settings of a probing controller that needs only the range of
// each input. It starts in the middle. Any field that is then assigned is kept as given.
// Set Errors to [ErrorsRandom] too, unless the readings' errors have a hard bound.
func Auto(lower, upper []float64) Settings {
	s := Defaults().Opened()
	s.Kind, s.Forget = Probing, ForgetRecheck
	s.Lower, s.Upper, s.Start = slices.Clone(lower), slices.Clone(upper), slices.Clone(lower)
	for i := range min(len(lower), len(upper)) {
		s.Start[i] = lower[i]/2 + upper[i]/2
	}
	return s
}

// Opened returns s with Auto on, and with every setting open that may be.
func (s Settings) Opened() Settings {
	s.Auto, s.estimates, s.open = true, nil, nil
	for _, row := range table {
		if !row.Auto {
			continue
		}
		switch field := row.field(&s).(type) {
		case *float64:
			*field = Open
		case *[]float64:
			*field = nil
		}
	}
	return s
}

// Closed returns s with Auto off, and with each open setting taken from defaults.
func (s Settings) Closed(defaults Settings) Settings {
	if s.Auto {
		s.fill(&defaults)
	}
	s.Auto, s.estimates, s.open = false, nil, nil
	return s
}

func (s *Settings) fill(from *Settings) {
	for _, row := range table {
		if !row.isOpen(s) {
			continue
		}
		switch field := row.field(s).(type) {
		case *float64:
			*field = row.value(from).(float64)
		case *[]float64:
			*field = row.value(from).([]float64)
		}
	}
}

func (row setting) isOpen(s *Settings) bool {
	switch field := row.field(s).(type) {
	case *float64:
		return row.Auto && *field == Open
	case *[]float64:
		return row.Auto && len(*field) == 0
	}
	return false
}

// isUnset reports whether a setting of random errors has the zero value that a program
// which knows nothing of them leaves it at.
func (row setting) isUnset(s *Settings) bool {
	switch row.field(s) {
	case &s.Errors:
		return s.Errors == ""
	case &s.Risk:
		return s.Risk == 0 && s.Errors != ErrorsRandom
	}
	return false
}

// With returns the settings in force under these estimates: none is open. If
// there are no estimates it returns s.
func (s Settings) With(e *Estimates) Settings {
	if e == nil {
		return s
	}
	if s.isBayesian() && s.open == nil {
		s.open = new(s)
	}
	s.fill(&Settings{
		Scale: e.Scale, Reach: e.Reach, Dither: e.Dither, Gain: e.Gain, MuMax: e.MuMax, MuMin: e.MuMin,
		Offset: e.Offset, Kernel: KernelSettings{Sigma: e.Sigma}, Gamma: e.Gamma, Delta: e.Delta, Scatter: e.Scatter,
	})
	s.estimates = e
	return s
}

// plainSettings has the fields of Settings and none of its methods.
type plainSettings Settings

// randomErrors holds the settings of random errors, unless they are neither used nor given.
type randomErrors struct {
	plainSettings
	Errors  string   `json:"errors,omitempty"`
	Scatter *float64 `json:"scatter,omitempty"`
	Risk    *float64 `json:"risk,omitempty"`
}

func (s Settings) withRandomErrors() randomErrors {
	r, random := randomErrors{plainSettings: plainSettings(s)}, s.Errors == ErrorsRandom
	if s.Errors != ErrorsBounded {
		r.Errors = s.Errors
	}
	if s.Scatter != Open && (random || s.Scatter != 0 && (s.Auto || s.Scatter != defaultScatter)) {
		r.Scatter = &s.Scatter
	}
	if random || s.Risk != 0 && s.Risk != defaultRisk {
		r.Risk = &s.Risk
	}
	return r
}

// MarshalJSON implements [json.Marshaler]. It leaves out what is open.
func (s Settings) MarshalJSON() ([]byte, error) {
	if !s.Auto {
		return json.Marshal(s.withRandomErrors())
	}
	given := func(x float64) *float64 {
		if x == Open {
			return nil
		}
		return &x
	}
	return json.Marshal(struct {
		randomErrors
		Scale  []float64 `json:"scale,omitempty"`
		Reach  *float64  `json:"reach,omitempty"`
		Dither *float64  `json:"dither,omitempty"`
		Gain   *float64  `json:"gain,omitempty"`
		MuMax  *float64  `json:"muMax,omitempty"`
		MuMin  *float64  `json:"muMin,omitempty"`
		Offset *float64  `json:"offset,omitempty"`
		Gamma  *float64  `json:"gamma,omitempty"`
		Delta  *float64  `json:"delta,omitempty"`
	}{
		s.withRandomErrors(), s.Scale, given(s.Reach), given(s.Dither), given(s.Gain), given(s.MuMax), given(s.MuMin),
		given(s.Offset), given(s.Gamma), given(s.Delta),
	})
}

// UnmarshalJSON implements [json.Unmarshaler]. With "auto", what is absent is open.
func (s *Settings) UnmarshalJSON(text []byte) error {
	if s.Errors == "" && s.Scatter == 0 && s.Risk == 0 { // MarshalJSON leaves these defaults out
		s.Errors, s.Scatter, s.Risk = ErrorsBounded, defaultScatter, defaultRisk
	}
	var head struct{ Auto bool }
	if json.Unmarshal(text, &head) == nil && head.Auto {
		*s = s.Opened()
	}
	return json.Unmarshal(text, (*plainSettings)(s))
}
