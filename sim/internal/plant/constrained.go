package plant

import (
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/sim/internal/formula"
)

// A resting system knows the state that it comes to rest in.
type resting interface {
	equilibrium() []float64
}

// A gauge reads one constrained output.
type gauge struct {
	*formula.Program
	value [1]float64
	limit *limitFinder
}

func (g *gauge) read(x []float64) float64 {
	g.Eval(g.value[:], x)
	return g.value[0]
}

// attachGauges compiles the constrained outputs.
func (p *Plant) attachGauges(inputs []Quantity) error {
	v := formula.Variables{Inputs: make([]string, p.inputs), States: make([]string, len(p.initial)), Constants: p.spec.Constants}
	for i, input := range inputs {
		v.Inputs[i] = input.Name
	}
	copy(v.Inputs, p.spec.Names)
	copy(v.States, p.stateNames)
	for i, text := range p.spec.Constrained {
		program, err := compile(v, func(int) string { return fmt.Sprintf("constrained[%d].output", i) }, text)
		if err != nil {
			return err
		}
		g := &gauge{Program: program}
		g.limit = newLimitFinder(p.f, g.read, p.initial)
		p.gauges = append(p.gauges, g)
	}
	return nil
}

// Constrained returns the constrained outputs in a state, under the inputs θ.
// They see θ itself, however the plant is displaced.
func (p *Plant) Constrained(state, theta []float64) []float64 {
	return p.readGauges(theta, func(g *gauge) float64 { return g.read(state) })
}

// SteadyConstrained is to the constrained outputs what Steady is to the output.
func (p *Plant) SteadyConstrained(theta []float64) []float64 {
	if len(p.gauges) == 0 {
		return nil
	}
	p.set(theta)
	if r, ok := p.dynamics.(resting); ok {
		return p.Constrained(r.equilibrium(), theta)
	}
	return p.readGauges(theta, func(g *gauge) float64 {
		if !g.UsesStates() {
			return g.read(p.initial)
		}
		return g.limit.find()
	})
}

// readGauges gives NaN for whatever is not finite.
func (p *Plant) readGauges(theta []float64, read func(*gauge) float64) []float64 {
	values := slices.Grow([]float64(nil), len(p.gauges))
	for _, g := range p.gauges {
		g.SetInputs(theta)
		value := read(g)
		if !isFinite(value) {
			value = math.NaN()
		}
		values = append(values, value)
	}
	return values
}
