package esc

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Parameter describes one setting. Validation, the controls of the page and
// the reference page all come from these descriptions.
type Parameter struct {
	Path   string `json:"path"`  // in a scenario, such as "controller.delta"
	Group  string `json:"group"` // plant, controller, certificate, search, sinusoid or run
	Label  string `json:"label"`
	Symbol string `json:"symbol"`
	Help   string `json:"help"`
	// Type is number, integer, boolean, choice or vector (a number for each input).
	Type string `json:"type"`
	// Default is the value in the published example.
	Default any `json:"default"`
	// PerInput marks a number that may also be given once for each input.
	PerInput bool `json:"perInput,omitempty"`

	// Min and Max bound a number, or each number of a vector. If Open, the ends
	// themselves are excluded.
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
	Open bool    `json:"open,omitempty"`
	// SliderMin and SliderMax span the values worth exploring in the published example.
	SliderMin float64  `json:"sliderMin"`
	SliderMax float64  `json:"sliderMax"`
	Log       bool     `json:"log"`
	Choices   []Choice `json:"choices,omitempty"`

	// Plants and Controllers list the kinds that use it. Empty means all.
	Plants      []string `json:"plants,omitempty"`
	Controllers []Kind   `json:"controllers,omitempty"`
	// Live says that an event may change it during a run.
	Live bool `json:"live"`
	// Auto says that it may be left [Open] under Settings.Auto.
	Auto bool `json:"auto,omitempty"`
}

// A Choice is one value of a [Parameter] of type choice.
type Choice struct {
	Value string `json:"value"`
	Label string `json:"label"`
}

// A FieldError reports a value that is not allowed.
type FieldError struct {
	Field   string // the path in a scenario, such as "controller.delta"
	Message string
}

func (e *FieldError) Error() string { return e.Field + ": " + e.Message }

func fieldErrorf(field, format string, args ...any) error {
	return &FieldError{field, fmt.Sprintf(format, args...)}
}

// Check returns a [*FieldError] unless value, a float64, int, bool, string or
// []float64, is allowed for a plant with this many inputs. An empty vector
// stands for one that was not given.
func (p Parameter) Check(value any, inputs int) error {
	switch v := value.(type) {
	case float64:
		return p.checkRange(p.Path, v)
	case int:
		return p.checkRange(p.Path, float64(v))
	case string:
		return p.checkChoice(v)
	case []float64:
		if p.PerInput && len(v) == 1 {
			return p.checkRange(p.Path, v[0])
		}
		if len(v) != inputs && (len(v) > 0 || p.PerInput && p.Default != nil) {
			return fieldErrorf(p.Path, "needs one number for each input: %d, not %d", inputs, len(v))
		}
		for i, x := range v {
			if err := p.checkRange(p.Path+"["+strconv.Itoa(i)+"]", x); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p Parameter) checkRange(field string, x float64) error {
	switch {
	case math.IsNaN(x):
		return fieldErrorf(field, "is not a number")
	case p.Open && x <= p.Min:
		return fieldErrorf(field, "must be greater than %.9g, not %.9g", p.Min, x)
	case p.Open && x >= p.Max:
		return fieldErrorf(field, "must be less than %.9g, not %.9g", p.Max, x)
	case x < p.Min:
		return fieldErrorf(field, "must be at least %.9g, not %.9g", p.Min, x)
	case x > p.Max:
		return fieldErrorf(field, "is limited to %.9g, not %.9g", p.Max, x)
	}
	return nil
}

func (p Parameter) checkChoice(value string) error {
	values := make([]string, len(p.Choices))
	for i, choice := range p.Choices {
		values[i] = choice.Value
	}
	if slices.Contains(values, value) {
		return nil
	}
	return fieldErrorf(p.Path, "unknown value %.40q; choose from %s", value, strings.Join(values, ", "))
}
