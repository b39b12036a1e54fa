package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

const seedPath = "plant.seed"

// A field is one number of a scenario.
type field struct {
	path, label string
	steps       []string // the names and indices of the path
	whole       bool
	// parameter describes it, or its vector. It is nil for a number that the table does not have.
	parameter *sim.Parameter
	inputs    int
}

// findField checks a path against a scenario.
func findField(s sim.Scenario, path string) (field, error) {
	if path = strings.TrimSpace(path); path == "seed" {
		path = seedPath
	}
	f := field{inputs: len(s.Controller.Start)}
	f.steps = strings.FieldsFunc(path, func(r rune) bool { return strings.ContainsRune(".[]", r) })
	if len(f.steps) == 0 {
		return f, errors.New("needs a path, such as controller.gamma")
	}
	f.path, f.label = spell(f.steps), spell(f.steps)
	vector, input := f.path, -1
	if i, err := strconv.Atoi(f.steps[len(f.steps)-1]); err == nil {
		vector, input = spell(f.steps[:len(f.steps)-1]), i
	}
	parameters := sim.Parameters()
	if i := slices.IndexFunc(parameters, func(p sim.Parameter) bool { return p.Path == vector }); i >= 0 {
		f.parameter = &parameters[i]
		if plants := f.parameter.Plants; len(plants) > 0 && !slices.Contains(plants, s.Plant.Kind) {
			return f, fmt.Errorf("the %s plant has none", s.Plant.Kind)
		}
		if f.parameter.Type == "vector" && input < 0 && f.inputs > 1 {
			return f, fmt.Errorf("has a number for each input: vary %[1]s[0] to %[1]s[%d]", vector, f.inputs-1)
		}
	}
	if f.path == "version" || f.path == "plant.inputs" || f.path == "tolerance" {
		return f, errors.New("must be the same for a whole study")
	}
	number, err := f.set(&s, 0)
	if _, isConstant := s.Plant.Constants[path]; isConstant && errors.Is(err, errUnknown) {
		return findField(s, "plant.constants."+path)
	} else if errors.Is(err, errUnknown) {
		err = explainUnknown(f.steps)
	}
	if err != nil {
		return f, err
	}
	f.whole, f.label = number != reflect.Float64, f.name(s, input)
	return f, nil
}

func spell(steps []string) (path string) {
	for _, step := range steps {
		if _, err := strconv.Atoi(step); err == nil {
			path += "[" + step + "]"
		} else {
			path += "." + step
		}
	}
	return strings.TrimPrefix(path, ".")
}

// name is the field's title on an axis.
func (f field) name(s sim.Scenario, input int) string {
	p := f.parameter
	switch {
	case p == nil && len(f.steps) > 2 && f.steps[1] == "constants":
		return f.steps[2]
	case p == nil:
		return f.path
	case input < 0 && p.Type != "vector":
		return strings.TrimSpace(p.Label + " " + p.Symbol)
	}
	quantity := sim.Describe(s).Inputs[max(input, 0)]
	if quantity.Unit != "" && (p.Path == "controller.start" || p.Path == "plant.optimum") {
		return fmt.Sprintf("%s %s (%s)", p.Label, quantity.Name, quantity.Unit)
	}
	return p.Label + " " + quantity.Name
}

// check refuses a value that no scenario may have.
func (f field) check(value float64) error {
	if f.whole && (value != math.Trunc(value) || math.Abs(value) > 1<<53) {
		return fmt.Errorf("must be a whole number, not %v", value)
	}
	if f.parameter == nil {
		return nil
	}
	if fault, ok := errors.AsType[*esc.FieldError](f.parameter.Check(value, f.inputs)); ok {
		return errors.New(fault.Message)
	}
	return nil
}

var (
	errUnknown = errors.New("unknown field")
	errNone    = errors.New("the scenario has none, so give it one first")
)

// explainUnknown has the scenario's parser name the field that was probably meant.
func explainUnknown(steps []string) error {
	var tree any = 1
	for _, step := range slices.Backward(steps) {
		if _, err := strconv.Atoi(step); err == nil {
			tree = []any{tree}
		} else {
			tree = map[string]any{step: tree}
		}
	}
	text, _ := json.Marshal(tree)
	_, err := sim.Parse(text)
	if fault, ok := errors.AsType[*sim.Error](err); ok && strings.HasPrefix(fault.Message, errUnknown.Error()) {
		return errors.New(fault.Message)
	}
	return errUnknown
}

// set gives the field a value, and returns its kind of number. It copies all that lies on the
// path, since the runs of a study share the rest of their scenario.
func (f field) set(s *sim.Scenario, value float64) (reflect.Kind, error) {
	return f.setWithin(reflect.ValueOf(s).Elem(), f.steps, value)
}

func (f field) setWithin(at reflect.Value, steps []string, value float64) (reflect.Kind, error) {
	switch kind := at.Kind(); {
	case kind == reflect.Pointer:
		copied := reflect.New(at.Type().Elem())
		if !at.IsNil() {
			copied.Elem().Set(at.Elem())
		}
		at.Set(copied)
		return f.setWithin(copied.Elem(), steps, value)
	case kind == reflect.Interface && !at.IsNil():
		copied := reflect.New(at.Elem().Type()).Elem()
		copied.Set(at.Elem())
		defer at.Set(copied)
		return f.setWithin(copied, steps, value)
	case len(steps) == 0:
		return f.setNumber(at, value)
	case kind == reflect.Struct:
		for i := range at.NumField() {
			if name, _, _ := strings.Cut(at.Type().Field(i).Tag.Get("json"), ","); name == steps[0] && name != "-" {
				return f.setWithin(at.Field(i), steps[1:], value)
			}
		}
		return 0, errUnknown
	case kind == reflect.Slice:
		f.copySlice(at)
		i, err := findElement(at, steps[0])
		if err != nil {
			return 0, err
		}
		return f.setWithin(at.Index(i), steps[1:], value)
	case kind == reflect.Map:
		return f.setEntry(at, steps, value)
	}
	return 0, errors.New("has no such part")
}

func (f field) setNumber(at reflect.Value, value float64) (reflect.Kind, error) {
	switch {
	case at.CanFloat():
		at.SetFloat(value)
	case at.CanInt():
		at.SetInt(int64(value))
	case at.Type() == reflect.TypeFor[esc.LengthScales]() || at.Type() == reflect.TypeFor[[]float64]() && f.inputs == 1 && f.parameter != nil:
		at.Set(reflect.ValueOf([]float64{value}).Convert(at.Type()))
		return reflect.Float64, nil
	default:
		return 0, errors.New("is not a number, so it cannot be varied")
	}
	return at.Kind(), nil
}

// neutral has the element that an absent vector stands for.
var neutral = map[string]float64{"plant.drift": 0, "controller.resolution": 0, "controller.scale": 1}

// copySlice also spells out a vector that is absent, or has one number for all inputs.
func (f field) copySlice(at reflect.Value) {
	if p := f.parameter; p != nil && at.Len() < f.inputs {
		element, known := neutral[p.Path]
		if at.Len() == 1 {
			element, known = at.Index(0).Float(), true
		}
		if known {
			at.Set(reflect.ValueOf(slices.Repeat([]float64{element}, f.inputs)).Convert(at.Type()))
			return
		}
	}
	at.Set(reflect.AppendSlice(reflect.Zero(at.Type()), at))
}

func findElement(list reflect.Value, step string) (int, error) {
	switch i, err := strconv.Atoi(step); {
	case list.Len() == 0:
		return 0, errNone
	case err != nil || i < 0 || i >= list.Len():
		return 0, fmt.Errorf("needs an index from 0 to %d", list.Len()-1)
	default:
		return i, nil
	}
}

func (f field) setEntry(at reflect.Value, steps []string, value float64) (reflect.Kind, error) {
	copied := reflect.MakeMap(at.Type())
	var names []string
	for key, entry := range at.Seq2() {
		copied.SetMapIndex(key, entry)
		names = append(names, key.String())
	}
	if len(names) == 0 {
		return 0, errNone
	}
	if slices.Sort(names); !slices.Contains(names, steps[0]) {
		return 0, fmt.Errorf("the scenario has no %.40q there; it has %s", steps[0], strings.Join(names, ", "))
	}
	key, entry := reflect.ValueOf(steps[0]), reflect.New(at.Type().Elem()).Elem()
	entry.Set(at.MapIndex(key))
	kind, err := f.setWithin(entry, steps[1:], value)
	copied.SetMapIndex(key, entry)
	at.Set(copied)
	return kind, err
}
