package esc

import (
	"cmp"
	"math"
	"strconv"

	"github.com/kbesc/kbesc/esc/internal/resolve"
	"github.com/kbesc/kbesc/esc/internal/space"
)

// Validate returns a [*FieldError] for the first setting that is not allowed.
// The length of Start is the number of inputs. A start beyond the limits is
// allowed here, since the limits may change during a run; [New] refuses it.
func (s Settings) Validate() error {
	inputs := len(s.Start)
	if inputs < 1 || inputs > MaxInputs {
		return fieldErrorf("controller.start", "the number of inputs is limited to between 1 and %d, not %d", MaxInputs, inputs)
	}
	for _, row := range table {
		if s.Auto && row.isOpen(&s) || row.isUnset(&s) {
			continue
		}
		if err := row.Check(row.value(&s), inputs); err != nil {
			return err
		}
	}
	for i := range min(len(s.Lower), len(s.Upper)) {
		if s.Lower[i] > s.Upper[i] {
			return fieldErrorf(element("controller.lower", i), "%v is above controller.upper, %v", s.Lower[i], s.Upper[i])
		}
	}
	if err := s.checkDecades(); err != nil {
		return err
	}
	for i, spacing := range s.Resolution {
		if least, greatest := s.space().Ends(i); least > greatest {
			return fieldErrorf(element("controller.resolution", i), "no multiple of %v lies between controller.lower and controller.upper", spacing)
		}
	}
	if err := cmp.Or(s.checkTrack(), s.checkRanges(), s.checkConstraints()); err != nil {
		return err
	}
	resolved := s.given().Resolve(nil, 0)
	s = s.With(resolved.Estimates)
	if err := resolved.UnscaledKernel().Validate(inputs); err != nil {
		return fieldErrorf("controller.kernel.sigma", "together with controller.scale: %v", err)
	}
	if s.MuMin > s.MuMax {
		return fieldErrorf("controller.muMin", "%v is above controller.muMax, %v", s.MuMin, s.MuMax)
	}
	if trials := math.Floor((math.Log(s.MuMin)-math.Log(s.MuMax))/math.Log(s.Rho)) + 1; trials > resolve.MaxTrials {
		return fieldErrorf("controller.rho", "a line search from muMax to muMin would take %.0f trials; the limit is %d", trials, resolve.MaxTrials)
	}
	if least, greatest := s.WaitRange(); least > greatest {
		return fieldErrorf("controller.minWait", "%v is above the greatest wait, %v (controller.maxWait)", least, greatest)
	}
	return nil
}

// WaitRange returns the least and the greatest duration of a hold. They are
// equal unless VariableWait is set.
func (s Settings) WaitRange() (least, greatest float64) {
	if !s.VariableWait {
		return s.Wait, s.Wait
	}
	least, greatest = s.MinWait, s.MaxWait
	if greatest == 0 {
		greatest = s.Wait
	}
	if least == 0 {
		least = min(s.Wait/20, greatest)
	}
	return least, greatest
}

// checkRanges refuses auto without ranges to work from.
func (s *Settings) checkRanges() error {
	if !s.Auto {
		return nil
	}
	for i, ends := range [][]float64{s.Lower, s.Upper} {
		field := []string{"controller.lower", "controller.upper"}[i]
		if len(ends) == 0 {
			return fieldErrorf(field, "is missing; controller.auto needs the range of each input, as controller.lower and controller.upper")
		}
		if err := s.checkPoint(field, ends); err != nil {
			return err
		}
	}
	return nil
}

func (s *Settings) checkStart() error {
	for i, x := range s.Start {
		if len(s.Lower) > 0 && x < s.Lower[i] {
			return fieldErrorf(element("controller.start", i), "%v is below controller.lower, %v", x, s.Lower[i])
		}
		if len(s.Upper) > 0 && x > s.Upper[i] {
			return fieldErrorf(element("controller.start", i), "%v is above controller.upper, %v", x, s.Upper[i])
		}
	}
	return nil
}

func (s *Settings) checkPoint(field string, theta []float64) error {
	if len(theta) != len(s.Start) {
		return fieldErrorf(field, "needs one number for each input: %d, not %d", len(s.Start), len(theta))
	}
	return checkNumbers(field, theta)
}

func checkNumbers(field string, vector []float64) error {
	for _, x := range vector {
		if err := checkNumber(field, x); err != nil {
			return err
		}
	}
	return nil
}

func checkNumber(field string, x float64) error {
	if !(math.Abs(x) <= MaxMagnitude) {
		return fieldErrorf(field, "%v is not a finite number within the limit of ±%g", x, MaxMagnitude)
	}
	return nil
}

func element(field string, i int) string { return field + "[" + strconv.Itoa(i) + "]" }

func (s *Settings) checkSamples(field string, samples []Sample) error {
	for i, sample := range samples {
		if len(sample.Theta) != len(s.Start) || !space.InRange(sample.Theta) {
			return s.checkPoint(element(field, i)+".theta", sample.Theta)
		}
		if s.checkPositive("", sample.Theta) != nil {
			return s.checkPositive(element(field, i)+".theta", sample.Theta)
		}
		if sample.Failed {
			continue
		}
		if !space.InRange([]float64{sample.Y}) {
			return checkNumber(element(field, i)+".y", sample.Y)
		}
		if !space.InRange(sample.Constrained) {
			return checkNumbers(element(field, i)+".constrained", sample.Constrained)
		}
	}
	return nil
}

func (s *Settings) checkReading(r Reading, wait float64) error {
	if wait < 0 {
		return fieldErrorf("wait", "must be at least 0, not %v", wait)
	}
	if r.Failed {
		return checkNumber("wait", wait)
	}
	if len(r.Constrained) < len(s.Constraints) {
		return fieldErrorf("constrained", "needs one number for each constraint: %d, not %d", len(s.Constraints), len(r.Constrained))
	}
	return cmp.Or(checkNumber("y", r.Y), checkNumbers("constrained", r.Constrained), checkNumber("wait", wait))
}
