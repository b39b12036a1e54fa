package verify

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"strconv"
)

// A logarithmic input is checked as its logarithm: every point of a trace is taken into decades
// once, when it is read. Only the limits and the grid stay in the trace's units.

func (s *settings) isLogarithmic(input int) bool {
	return input < len(s.Logarithmic) && s.Logarithmic[input]
}

func (s *settings) validateDecades() error {
	for i, logarithmic := range s.Logarithmic {
		if len(s.Logarithmic) != len(s.Start) || logarithmic && (len(s.Lower) == 0 || len(s.Upper) == 0 || !positive(s.Lower[i], s.Upper[i])) {
			return errors.New("logarithmic needs true or false for each input, and a positive range")
		}
	}
	return nil
}

// inDecades and fromDecades keep the 12 digits that such an input has.
func inDecades(x float64) float64   { return max(math.Log10(max(twelveDigits(x), 0)), -300) }
func fromDecades(u float64) float64 { return twelveDigits(math.Pow(10, min(u, 300))) }

func twelveDigits(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 11, 64), 64)
	return x
}

// limit returns the value nearest to x that an input can be set to.
func (s *settings) limit(input int, x float64) float64 {
	if s.isLogarithmic(input) {
		return inDecades(s.limitInOwnUnit(input, fromDecades(x)))
	}
	return s.limitInOwnUnit(input, x)
}

// spacingAt returns the step of an input's grid up from x, or 0 if it is continuous.
func (s *settings) spacingAt(input int, x float64) float64 {
	if s.isLogarithmic(input) {
		return math.Log1p(s.spacing(input)/fromDecades(x)) / math.Ln10
	}
	return s.spacing(input)
}

// pointFields are the names of all that holds a point, anywhere in a trace.
var pointFields = []string{"Start", "Theta", "From", "Target", "Next", "Shove", "Measure"}

// takeIntoDecades converts, in place, every point within a value.
func (s *settings) takeIntoDecades(value reflect.Value) {
	switch value.Kind() {
	case reflect.Pointer:
		s.takeIntoDecades(value.Elem())
	case reflect.Slice:
		for i := range value.Len() {
			s.takeIntoDecades(value.Index(i))
		}
	case reflect.Struct:
		for field, part := range value.Fields() {
			if !slices.Contains(pointFields, field.Name) || field.Type != reflect.TypeFor[[]float64]() {
				s.takeIntoDecades(part)
				continue
			}
			for i := range part.Len() {
				if x := part.Index(i); s.isLogarithmic(i) {
					x.SetFloat(inDecades(x.Float()))
				}
			}
		}
	}
}
