package plant

import (
	"errors"
	"fmt"

	"github.com/kbesc/kbesc/sim/internal/formula"
)

var formulaInfo = Info{
	Kind:   "formula",
	Title:  "Your formula",
	About:  "Type the output as a function of the inputs, and add states if it should take time to settle.",
	Output: Quantity{Name: "y"},
}

// typed is a system given by formulas.
type typed struct {
	f, h  *formula.Program
	y     [1]float64
	limit *limitFinder // nil without states
}

func newTyped(spec Spec) (model, error) {
	inputs, states := spec.Inputs, len(spec.States)
	if inputs == 0 {
		inputs = 2
	}
	if inputs < 1 || inputs > MaxInputs {
		return model{}, &Error{Field: "inputs", Message: fmt.Sprintf("must be from 1 to %d", MaxInputs)}
	}
	if states > MaxStates {
		return model{}, &Error{Field: "states", Message: fmt.Sprintf("a plant may have at most %d states, not %d", MaxStates, states)}
	}
	rates, initial := make([]string, states), make([]float64, states)
	for i, s := range spec.States {
		if !isFinite(s.Initial) {
			return model{}, &Error{Field: fmt.Sprintf("states[%d].initial", i), Message: "must be finite"}
		}
		rates[i], initial[i] = s.Rate, s.Initial
	}
	var (
		t       typed
		err     error
		mistake *formula.Error
	)
	if t.h, err = formula.Compile(inputs, states, spec.Output); errors.As(err, &mistake) {
		return model{}, &Error{"output", mistake.Position, mistake.Message}
	}
	if t.f, err = formula.Compile(inputs, states, rates...); errors.As(err, &mistake) {
		return model{}, &Error{fmt.Sprintf("states[%d].rate", mistake.Formula), mistake.Position, mistake.Message}
	}
	if states > 0 {
		t.limit = newLimitFinder(t.f.Eval, t.output, initial)
	}
	return model{dynamics: &t, inputs: inputs, initial: initial}, nil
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

func (t *typed) steady() float64 {
	if t.limit == nil {
		return t.output(nil)
	}
	return t.limit.find()
}
