package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Variation is one thing to vary, as the user asks for it.
type Variation struct {
	// Path names a number of the scenario, such as controller.gamma or controller.start[0].
	Path string `json:"path"`
	// Values is a list with commas, or FROM:TO:COUNT, or FROM:TO:COUNT:log.
	Values string `json:"values"`
}

// An Axis is a variation that has been checked against the scenario.
type Axis struct {
	Path   string    `json:"path"`
	Label  string    `json:"label"`
	Values []float64 `json:"values"`
	// Log says that the values are best drawn on a logarithmic scale.
	Log bool `json:"log"`

	field field
}

// Column names the axis in a table of runs, where "measurements" alone are those that a run needed.
func (a Axis) Column() string {
	if a.Path == "measurements" {
		return "scenario.measurements"
	}
	return a.Path
}

// Input returns the input for which the axis varies a vector, such as controller.start, or −1.
func (a Axis) Input(vector string) int {
	steps := a.field.steps
	if input, err := strconv.Atoi(steps[len(steps)-1]); err == nil && spell(steps[:len(steps)-1]) == vector {
		return input
	}
	return -1
}

func newAxis(v Variation, f field) (Axis, error) {
	values, log, err := parseValues(v.Values, f.whole)
	if err != nil {
		return Axis{}, err
	}
	a := Axis{Path: f.path, Label: f.label, Log: log, field: f}
	seen := map[float64]bool{}
	for _, value := range values {
		if err := f.check(value); err != nil {
			return Axis{}, err
		}
		if !seen[value] {
			seen[value], a.Values = true, append(a.Values, value)
		}
	}
	return a, nil
}

func parseValues(text string, whole bool) (values []float64, log bool, err error) {
	if strings.Contains(text, ":") {
		return parseRange(strings.Split(text, ":"), whole)
	}
	for item := range strings.SplitSeq(text, ",") {
		value, err := parseNumber(item)
		if err != nil {
			return nil, false, err
		}
		values = append(values, value)
	}
	const wide = 30 // the ratio from which small values would crowd a linear axis
	least := slices.Min(values)
	return values, least > 0 && slices.Max(values) >= wide*least, nil
}

func parseNumber(text string) (float64, error) {
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%.40q is not a finite number", text)
	}
	return value, nil
}

func parseRange(parts []string, whole bool) (values []float64, log bool, err error) {
	if log = len(parts) == 4 && strings.TrimSpace(parts[3]) == "log"; len(parts) != 3 && !log {
		return nil, false, errors.New("a range is FROM:TO:COUNT or FROM:TO:COUNT:log")
	}
	var numbers [3]float64
	for i := range numbers {
		if numbers[i], err = parseNumber(parts[i]); err != nil {
			return nil, false, err
		}
	}
	from, to, count := numbers[0], numbers[1], numbers[2]
	switch {
	case count != math.Trunc(count) || count < 1 || count == 1 && from != to:
		return nil, false, fmt.Errorf("a range from one number to another needs a whole count of 2 or more, not %v", count)
	case count > MaxRows:
		return nil, false, fmt.Errorf("%.0f values are too many: a study may have %d runs", count, MaxRows)
	case log && !(from > 0 && to > 0):
		return nil, false, errors.New("a logarithmic range must lie above 0")
	}
	values = make([]float64, int(count))
	for i := range values {
		values[i] = between(from, to, i, len(values)-1, log)
		if whole {
			values[i] = math.Round(values[i])
		}
	}
	return values, log, nil
}

// between returns the value after so many of the steps from one end to the other. It keeps only
// the digits that place it to a ten-thousandth of a step, so that it is short enough to type, and
// the same on every platform, although their logarithms differ in the last bit.
func between(from, to float64, step, steps int, log bool) float64 {
	switch {
	case step == 0 || from == to:
		return from
	case step == steps:
		return to
	}
	part := float64(step) / float64(steps)
	value, spacing := from*(1-part)+to*part, (to/float64(steps) - from/float64(steps))
	if log {
		span := math.Log(to) - math.Log(from)
		value = math.Exp(math.Log(from) + part*span)
		spacing = value * min(math.Abs(span)/float64(steps), 1)
	}
	digits := 5 + math.Floor(math.Log10(math.Abs(value))+1e-9) - math.Floor(math.Log10(math.Abs(spacing))+1e-9)
	if !(digits >= 1) {
		return 0
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'g', int(min(digits, 17)), 64), 64)
	return value
}
