package verify

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

type settings struct {
	Kind, Step, Forget string
	Start              []float64
	Wait               float64
	VariableWait       bool
	Dither, Gain       float64
	Kernel             struct {
		Kind  string
		Sigma numbers
		Alpha float64
	}
	Delta, Gamma         float64
	C, MuMin, MuMax, Rho float64
	Reach                float64
	Keep                 int
	DriftRate            float64
	Maximize             bool
	Offset               float64
	Scale, Lower, Upper  []float64
}

// numbers is an array, or a number that stands for an array of one.
type numbers []float64

func (n *numbers) UnmarshalJSON(text []byte) error {
	if text[0] != '[' {
		text = slices.Concat([]byte("["), text, []byte("]"))
	}
	return json.Unmarshal(text, (*[]float64)(n))
}

// validate refuses settings under which a bound would mean nothing.
func (s *settings) validate(inputs int) error {
	positive := func(values ...float64) bool {
		return !slices.ContainsFunc(values, func(v float64) bool { return !(v > 0 && v < math.Inf(1)) })
	}
	fits := func(vector []float64) bool { return len(vector) == 0 || len(vector) == inputs }
	switch {
	case inputs == 0 || len(s.Start) != inputs:
		return errors.New("start needs a number for each input")
	case !slices.Contains([]string{"standard", "kernel", "probing"}, s.Kind):
		return fmt.Errorf("unknown kind %q", s.Kind)
	case s.Step != "central" && s.Step != "simultaneous":
		return fmt.Errorf("unknown step %q", s.Step)
	case !slices.Contains([]string{"squaredExponential", "matern52", "rationalQuadratic"}, s.Kernel.Kind):
		return fmt.Errorf("unknown kernel.kind %q", s.Kernel.Kind)
	case !fits(s.Scale) || !fits(s.Lower) || !fits(s.Upper):
		return errors.New("scale, lower and upper need a number for each input")
	case len(s.Kernel.Sigma) != 1 && len(s.Kernel.Sigma) != inputs:
		return errors.New("kernel.sigma needs one number, or one for each input")
	case !positive(s.Scale...) || !positive(s.scaledKernel().Sigma...):
		return errors.New("scale and kernel.sigma must be positive")
	case s.Kernel.Kind == "rationalQuadratic" && !positive(s.Kernel.Alpha):
		return errors.New("kernel.alpha must be positive")
	case !positive(s.Gamma, s.MuMin, s.MuMax):
		return errors.New("gamma, muMin and muMax must be positive")
	case !positive(s.C, 1-s.C, s.Rho, 1-s.Rho):
		return errors.New("c and rho must lie between 0 and 1")
	case s.Delta < 0 || s.DriftRate < 0:
		return errors.New("delta and driftRate must not be negative")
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

// limit returns the value nearest to x that the limits allow an input.
func (s *settings) limit(input int, x float64) float64 {
	if len(s.Lower) > 0 {
		x = max(x, s.Lower[input])
	}
	if len(s.Upper) > 0 {
		x = min(x, s.Upper[input])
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

// reaches reports whether to is from + step cut short at the limits, to within
// the rounding that differs between processors.
func (s *settings) reaches(from, to []float64, step func(input int) float64) bool {
	for i := range from {
		move := step(i)
		if !(math.Abs(to[i]-s.limit(i, from[i]+move)) <= 4*unit*math.Abs(to[i])+4*float64(len(from)+4)*unit*math.Abs(move)) {
			return false
		}
	}
	return true
}
