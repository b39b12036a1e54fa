package verify

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

type settings struct {
	Kind, Step, Forget   string
	Start                []float64
	Wait                 float64
	VariableWait, Track  bool
	Dither, Gain         float64
	Kernel               kernelSettings
	Delta, Gamma         float64
	Errors               string
	Scatter, Risk        float64
	C, MuMin, MuMax, Rho float64
	Reach                float64
	Keep                 int
	DriftRate            float64
	Maximize             bool
	Offset               float64
	Scale, Lower, Upper  []float64
	Resolution           []float64
	StepsFromLower       bool
	Logarithmic          []bool
	Constraints          []constraint
	Auto                 bool

	// Settings in force under auto also have these.
	estimates *estimates
	slack     float64
	fitted    bool
	// output is 0 for the cost, and counts the constraints from 1.
	output int
}

type kernelSettings struct {
	Kind  string
	Sigma numbers
	Alpha float64
}

type constraint struct {
	AtMost, AtLeast      *float64
	Delta, Gamma, Offset *float64
	Scatter              *float64
	Slope                numbers
	Kernel               kernelSettings
}

// numbers is an array, or a number that stands for an array of one.
type numbers []float64

func (n *numbers) UnmarshalJSON(text []byte) error {
	if text[0] != '[' && text[0] != 'n' {
		text = slices.Concat([]byte("["), text, []byte("]"))
	}
	return json.Unmarshal(text, (*[]float64)(n))
}

func positive(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return !(v > 0 && v < math.Inf(1)) })
}

// validate refuses given settings that cannot be followed. Under auto the rest
// waits for each update's estimates.
func (s *settings) validate(inputs int) error {
	fits := func(vector []float64) bool { return len(vector) == 0 || len(vector) == inputs }
	switch {
	case inputs == 0 || len(s.Start) != inputs:
		return errors.New("start needs a number for each input")
	case !slices.Contains([]string{"standard", "kernel", "probing", "sinusoidal"}, s.Kind):
		return fmt.Errorf("unknown kind %q", s.Kind)
	case s.Step != "central" && s.Step != "simultaneous":
		return fmt.Errorf("unknown step %q", s.Step)
	case s.Errors != "" && s.Errors != "bounded" && !s.random():
		return fmt.Errorf("unknown errors %q", s.Errors)
	case !precise.Knows(s.Kernel.Kind):
		return fmt.Errorf("unknown kernel.kind %q", s.Kernel.Kind)
	case !fits(s.Scale) || !fits(s.Lower) || !fits(s.Upper) || !fits(s.Resolution):
		return errors.New("scale, lower, upper and resolution need a number for each input")
	case s.Auto:
		return s.validateDecades()
	}
	return cmp.Or(s.validateDecades(), s.validateInForce())
}

// validateInForce refuses settings under which a bound would mean nothing.
func (s *settings) validateInForce() error {
	switch inputs := len(s.Start); {
	case !precise.Knows(s.Kernel.Kind):
		return fmt.Errorf("unknown kernel.kind %q", s.Kernel.Kind)
	case len(s.Scale) != 0 && len(s.Scale) != inputs:
		return errors.New("scale needs a number for each input")
	case len(s.Kernel.Sigma) != 1 && len(s.Kernel.Sigma) != inputs:
		return errors.New("kernel.sigma needs one number, or one for each input")
	case !positive(s.Scale...) || !positive(s.scaledKernel().Sigma...):
		return errors.New("scale and kernel.sigma must be positive")
	case s.scaledKernel().UsesAlpha() && !positive(s.Kernel.Alpha):
		return errors.New("kernel.alpha must be positive")
	case !positive(s.Gamma, s.MuMin, s.MuMax):
		return errors.New("gamma, muMin and muMax must be positive")
	case !positive(s.C, 1-s.C, s.Rho, 1-s.Rho):
		return errors.New("c and rho must lie between 0 and 1")
	case s.random() && !(s.Scatter >= 0 && positive(s.Risk, 1-s.Risk)):
		return errors.New("scatter must not be negative, and risk must lie between 0 and 1")
	case !(s.Delta >= 0 && s.slack >= 0 && s.DriftRate >= 0) || math.IsNaN(s.Offset):
		return errors.New("delta and offset must be numbers, and delta, slack and driftRate not negative")
	}
	return nil
}

func (s *settings) scale(input int) float64 {
	if len(s.Scale) == 0 {
		return 1
	}
	return s.Scale[input]
}

// sign turns a change of the output into a change of the minimised cost.
func (s *settings) sign() float64 {
	if s.Maximize {
		return -1
	}
	return 1
}

func (s *settings) cost(y float64) float64 { return s.sign() * (y - s.Offset) }

// scaledKernel has a length scale for each input, in the units of the trace.
func (s *settings) scaledKernel() precise.Kernel {
	k := precise.Kernel{Kind: s.Kernel.Kind, Alpha: s.Kernel.Alpha}
	for i := range s.Start {
		k.Sigma = append(k.Sigma, s.Kernel.Sigma[i%len(s.Kernel.Sigma)]*s.scale(i))
	}
	return k
}

// spacing returns the resolution of an input, or 0 if it is continuous.
func (s *settings) spacing(input int) float64 {
	if len(s.Resolution) == 0 {
		return 0
	}
	return s.Resolution[input]
}

// round returns the nearest step of an input, to 15 digits of the greater of its origin and its distance from there.
func (s *settings) round(input int, x float64) float64 {
	if !s.StepsFromLower || s.spacing(input) == 0 || len(s.Lower) == 0 || !(math.Abs(s.Lower[input]) <= 1e30) {
		return s.multiple(input, x)
	}
	origin := s.Lower[input]
	offset := s.multiple(input, x-origin)
	if offset == 0 {
		return origin
	}
	decimals := 14 - int(math.Floor(math.Log10(max(math.Abs(origin), math.Abs(offset)))))
	x, _ = strconv.ParseFloat(strconv.FormatFloat(origin+offset, 'f', max(decimals, 0), 64), 64)
	return x
}

// multiple returns the nearest one of an input's resolution, to 15 digits.
func (s *settings) multiple(input int, x float64) float64 {
	if count := math.Round(x / s.spacing(input)); math.Abs(count) < 1e13 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(count*s.spacing(input), 'e', 14, 64), 64)
	}
	return x
}

// limitInOwnUnit applies an input's range and grid.
func (s *settings) limitInOwnUnit(input int, x float64) float64 {
	if len(s.Lower) > 0 {
		x = max(x, s.Lower[input])
	}
	if len(s.Upper) > 0 {
		x = min(x, s.Upper[input])
	}
	switch x = s.round(input, x); {
	case len(s.Lower) > 0 && x < s.Lower[input]:
		return s.round(input, x+s.spacing(input))
	case len(s.Upper) > 0 && x > s.Upper[input]:
		return s.round(input, x-s.spacing(input))
	}
	return x
}

func (s *settings) clip(theta []float64) []float64 {
	clipped := make([]float64, len(theta))
	for i, x := range theta {
		clipped[i] = s.limit(i, x)
	}
	return clipped
}

// reaches reports whether to is from + step cut short at the limits and put on the
// grid, to within the rounding that differs between processors.
func (s *settings) reaches(from, to []float64, step func(input int) float64) bool {
	for i := range from {
		move := step(i)
		end, rounding := from[i]+move, 4*unit*math.Abs(to[i])+4*float64(len(from)+4)*unit*math.Abs(move)
		if !(s.limit(i, end-rounding) <= to[i] && to[i] <= s.limit(i, end+rounding) && s.limit(i, to[i]) == to[i]) {
			return false
		}
	}
	return true
}
