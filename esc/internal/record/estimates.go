package record

import "encoding/json"

// Estimates are the values in force, given or estimated, of the settings that may
// be open.
type Estimates struct {
	Scale  []float64 `json:"scale"`
	Reach  float64   `json:"reach"`
	Dither float64   `json:"dither"`
	Gain   float64   `json:"gain"`
	MuMax  float64   `json:"muMax"`
	MuMin  float64   `json:"muMin"`
	OutputEstimates
	// Constraints has those of each of Settings.Constraints.
	Constraints []OutputEstimates `json:"constraints,omitempty"`
}

// OutputEstimates are the assumptions in force about one output.
type OutputEstimates struct {
	Offset float64      `json:"offset"`
	Sigma  LengthScales `json:"sigma"`
	Gamma  float64      `json:"gamma"`
	Delta  float64      `json:"delta"`
	// Scatter is the deviation of a reading, under random errors.
	Scatter float64 `json:"scatter,omitempty"`
	// Fitted says that a Gaussian process stands for this output, and nothing about it
	// is proved from a norm bound. Offset, Sigma and Gamma then only describe its size.
	Fitted bool `json:"fitted,omitempty"`
	// Slack is added to the error bound of every sample in the model, so that a
	// smooth function fits them all. It can only weaken a certificate.
	Slack float64 `json:"slack,omitempty"`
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
