package esc

import (
	"cmp"
	"slices"
	"strings"
)

// MaxConstraints is the most outputs that a controller keeps within limits.
const MaxConstraints = 20

// A Constraint limits a further output of the plant, which can only be measured.
// It has either AtMost or AtLeast. The other fields are promises about that
// output, as those of [Settings] are about the cost. Under Settings.Auto one that
// is absent is estimated; otherwise Delta, Gamma and Kernel.Sigma are needed.
type Constraint struct {
	AtMost  *float64 `json:"atMost,omitempty"`
	AtLeast *float64 `json:"atLeast,omitempty"`

	Delta  *float64         `json:"delta,omitempty"`
	Gamma  *float64         `json:"gamma,omitempty"`
	Kernel ConstraintKernel `json:"kernel,omitzero"`
	Offset *float64         `json:"offset,omitempty"`
	// Scatter counts under [ErrorsRandom]. Without it a Delta is a hard bound, and with it
	// none is needed.
	Scatter *float64 `json:"scatter,omitempty"`
	// Slope promises that the output changes by at most this much over one unit of each
	// input, or one decade of a logarithmic one. That proves a point near a reading safe,
	// without Gamma. One number serves for all inputs.
	Slope LengthScales `json:"slope,omitempty"`
}

// A ConstraintKernel is [KernelSettings] in which any field may be absent. Kind
// and Alpha then have the defaults of the published example.
type ConstraintKernel struct {
	Kind  string       `json:"kind,omitempty"`
	Sigma LengthScales `json:"sigma,omitempty"`
	Alpha float64      `json:"alpha,omitempty"`
}

// Excess returns how far an output is beyond the limit. It is negative within it.
func (c Constraint) Excess(output float64) float64 {
	if c.AtLeast != nil {
		return *c.AtLeast - output
	}
	return output - *c.AtMost
}

func (c Constraint) limit() float64 { return *cmp.Or(c.AtMost, c.AtLeast) }

func (c Constraint) clone() Constraint {
	for _, field := range []**float64{&c.AtMost, &c.AtLeast, &c.Delta, &c.Gamma, &c.Offset, &c.Scatter} {
		if *field != nil {
			*field = new(**field)
		}
	}
	c.Kernel.Sigma, c.Slope = slices.Clone(c.Kernel.Sigma), slices.Clone(c.Slope)
	return c
}

func (c Constraint) slopes(inputs int) []float64 {
	if len(c.Slope) == 1 {
		return slices.Repeat(c.Slope, inputs)
	}
	return c.Slope
}

// ofConstraint returns the settings that have a constraint's output as their
// cost, which is lower the safer it is.
func (s *Settings) ofConstraint(index int) *Settings {
	c, o := s.Constraints[index], *s
	given := func(x *float64) float64 {
		if x == nil {
			return Open
		}
		return *x
	}
	published := Defaults().Kernel
	o.Constraints, o.estimates, o.open, o.Maximize = nil, nil, nil, c.AtLeast != nil
	o.Forget, o.DriftRate = ForgetNever, 0
	o.Delta, o.Gamma, o.Offset = given(c.Delta), given(c.Gamma), given(c.Offset)
	switch o.Scatter = given(c.Scatter); {
	case c.Scatter == nil && (c.Delta != nil || !s.Auto):
		o.Scatter = 0
	case c.Delta == nil && !s.Auto:
		o.Delta = 0
	}
	o.Kernel = KernelSettings{cmp.Or(c.Kernel.Kind, published.Kind), c.Kernel.Sigma, cmp.Or(c.Kernel.Alpha, published.Alpha)}
	if !s.Auto && c.Offset == nil {
		o.Offset = 0
	}
	if s.estimates != nil && index < len(s.estimates.Constraints) {
		own := *s.estimates
		own.OutputEstimates, own.Constraints = own.Constraints[index], nil
		o = o.With(&own)
	}
	return &o
}

func (s *Settings) checkConstraints() error {
	if len(s.Constraints) > MaxConstraints {
		return fieldErrorf("controller.constraints", "has %d constraints; the limit is %d", len(s.Constraints), MaxConstraints)
	}
	for i, c := range s.Constraints {
		field := element("controller.constraints", i)
		if (c.AtMost == nil) == (c.AtLeast == nil) {
			return fieldErrorf(field, "needs either atMost or atLeast; for both, list the output twice")
		}
		if err := checkNumber(field, c.limit()); err != nil {
			return err
		}
		if c.Slope != nil {
			slope := Parameter{Path: field + ".slope", PerInput: true, Default: 0.0, Max: huge}
			if err := slope.Check([]float64(c.Slope), len(s.Start)); err != nil {
				return err
			}
		}
		if !s.Auto && (c.Delta == nil && (c.Scatter == nil || s.Errors != ErrorsRandom) || c.Gamma == nil || len(c.Kernel.Sigma) == 0) {
			return fieldErrorf(field, "needs delta, gamma and kernel.sigma, or controller.auto to estimate them")
		}
		if err, wrong := s.ofConstraint(i).Validate().(*FieldError); wrong {
			return &FieldError{field + strings.TrimPrefix(err.Field, "controller"), err.Message}
		}
	}
	return nil
}
