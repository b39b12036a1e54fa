package plant

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/kbesc/kbesc/sim/internal/formula"
)

var formulaKind = kind{build: newTyped, Info: Info{
	Kind:   "formula",
	Title:  "Your formula",
	About:  "Type the output as a function of the inputs, and add states if it should take time to settle.",
	Output: Quantity{Name: "y"},
}}

// typed is a system given by formulas.
type typed struct {
	f, h  *formula.Program
	y     [1]float64
	limit *limitFinder
}

func newTyped(spec Spec) (model, error) {
	inputs := cmp.Or(spec.Inputs, 2)
	var initial []float64
	for _, s := range spec.States {
		initial = append(initial, s.Initial)
	}
	if err := checkSize(inputs, initial); err != nil {
		return model{}, err
	}
	v := formula.Variables{Inputs: make([]string, inputs), States: spec.stateNames(), Constants: spec.Constants}
	copy(v.Inputs, spec.Names)
	if err := checkDeclared(v); err != nil {
		return model{}, err
	}
	var (
		t   typed
		err error
	)
	if t.h, err = compile(v, func(int) string { return "output" }, spec.Output); err != nil {
		return model{}, err
	}
	if t.f, err = compile(v, func(i int) string { return fmt.Sprintf("states[%d].rate", i) }, spec.rates()...); err != nil {
		return model{}, err
	}
	t.limit = newLimitFinder(t.f.Eval, t.output, initial)
	return model{dynamics: &t, inputs: inputs, initial: initial, stateNames: v.States}, nil
}

// checkDeclared checks the names of the states, and the constants.
func checkDeclared(v formula.Variables) error {
	for i := range v.States {
		if err := v.CheckStateName(i); err != nil {
			return &Error{Field: fmt.Sprintf("states[%d].name", i), Message: err.Error()}
		}
	}
	if len(v.Constants) > MaxConstants {
		return &Error{Field: "constants", Message: fmt.Sprintf("a plant may have at most %d, not %d", MaxConstants, len(v.Constants))}
	}
	for _, name := range slices.Sorted(maps.Keys(v.Constants)) {
		if err := v.CheckConstantName(name); err != nil {
			return &Error{Field: "constants", Message: err.Error()}
		}
		if !isFinite(v.Constants[name]) {
			return &Error{Field: "constants." + name, Message: "must be finite"}
		}
	}
	return nil
}

func (spec Spec) stateNames() []string {
	names := make([]string, len(spec.States))
	for i, s := range spec.States {
		names[i] = s.Name
	}
	return names
}

func checkSize(inputs int, initial []float64) error {
	if inputs < 1 || inputs > MaxInputs {
		return &Error{Field: "inputs", Message: fmt.Sprintf("must be from 1 to %d", MaxInputs)}
	}
	if len(initial) > MaxStates {
		return &Error{Field: "states", Message: fmt.Sprintf("a plant may have at most %d states, not %d", MaxStates, len(initial))}
	}
	for i, x := range initial {
		if !isFinite(x) {
			return &Error{Field: fmt.Sprintf("states[%d].initial", i), Message: "must be finite"}
		}
	}
	return nil
}

// compile reports a mistake in the ith formula under field(i).
func compile(v formula.Variables, field func(i int) string, formulas ...string) (*formula.Program, error) {
	program, err := v.Compile(formulas...)
	if mistake, ok := errors.AsType[*formula.Error](err); ok {
		return nil, &Error{field(mistake.Formula), mistake.Position, mistake.Message}
	}
	return program, err
}

func (spec Spec) rates() []string {
	rates := make([]string, len(spec.States))
	for i, s := range spec.States {
		rates[i] = s.Rate
	}
	return rates
}

// Infer finds the inputs that a formula plant uses; see [formula.Variables.Infer].
func (spec Spec) Infer() (numbered int, own []string) {
	v := formula.Variables{Inputs: spec.Names, States: spec.stateNames(), Constants: spec.Constants}
	return v.Infer(slices.Concat([]string{spec.Output}, spec.rates(), spec.Constrained)...)
}

func (t *typed) apply(u []float64) {
	t.f.SetInputs(u)
	t.h.SetInputs(u)
}

func (t *typed) rates(rate, x []float64) { t.f.Eval(rate, x) }

func (t *typed) output(x []float64) float64 {
	t.h.Eval(t.y[:], x)
	return t.y[0]
}

func (t *typed) steady() float64 { return t.limit.find() }
