package plant

import (
	"math"
	"testing"
)

func withStates(output string, states ...State) Spec {
	return Spec{Kind: "formula", Inputs: 1, Output: output, States: states}
}

var (
	hopf = []State{{Rate: "x1*(theta1 - x1^2 - x2^2) - 5*x2", Initial: 0.1}, {Rate: "x2*(theta1 - x1^2 - x2^2) + 5*x1", Initial: 0}}
	none = math.NaN()
)

var limits = []struct {
	name        string
	spec        Spec
	theta, want float64
	tolerance   float64
}{
	{"lag", withStates("x1^2", State{Rate: "theta1 - x1", Initial: 0}), 3, 9, 1e-9},
	{"already there", withStates("x1", State{Rate: "theta1 - x1", Initial: 3}), 3, 3, 0},
	{"slow", withStates("x1", State{Rate: "1e-12*(theta1 - x1)", Initial: 1}), 3, 3, 1e-9},
	{"fast", withStates("x1", State{Rate: "1e12*(theta1 - x1)", Initial: 1}), 3, 3, 1e-9},
	{"fast and slow", withStates("x1 + x2", State{Rate: "1e6*(theta1 - x1)", Initial: 1}, State{Rate: "1e-9*(x1 - x2)", Initial: 1}), 3, 6, 1e-9},
	{"small state", withStates("1e9*x1", State{Rate: "1e-9*theta1 - x1", Initial: 0}), 3, 3, 1e-7},
	{"large state", withStates("x1/1e12", State{Rate: "1e12*theta1 - x1", Initial: 0}), 3, 3, 1e-9},
	{"algebraic", withStates("x1", State{Rate: "-x1^3", Initial: 1}), 0, 0, 1e-8},
	{"algebraic, off zero", withStates("x1", State{Rate: "(theta1 - x1)^3", Initial: 0}), 2, 2, 1e-6},
	{"slowly algebraic", withStates("x1", State{Rate: "-x1^7", Initial: 1}), 0, 0, 1e-7},
	{"flat output at first", withStates("max(0, x1 - 5)", State{Rate: "1e-3*(theta1 - x1)", Initial: 0}), 6, 1, 1e-9},
	{"bistable, below", withStates("x1", State{Rate: "x1 - x1^3", Initial: -1e-3}), 0, -1, 1e-9},
	{"bistable, tipped", withStates("x1", State{Rate: "theta1 + x1 - x1^3", Initial: -1}), 6, 2, 1e-9},
	{"through a bottleneck", withStates("x1", State{Rate: "(x1^2 + 1e-4)*(3 - x1)", Initial: -1}), 0, 3, 1e-9},
	{"conserved sum", withStates("x2", State{Rate: "x2 - theta1*x1", Initial: 1}, State{Rate: "theta1*x1 - x2", Initial: 0}), 3, 0.75, 1e-7},
	{"constant state", withStates("x1*x2", State{Rate: "0", Initial: 2}, State{Rate: "theta1 - x2", Initial: 0}), 3, 6, 1e-9},
	{"tank", withStates("x1", State{Rate: "theta1 - sqrt(x1)", Initial: 0}), 2, 4, 1e-9},
	{"saturated", withStates("x1", State{Rate: "max(-1, min(1, theta1 - x1))", Initial: 0}), 30, 30, 1e-9},
	{"ringing", withStates("x1", State{Rate: "x2", Initial: 0}, State{Rate: "theta1 - x1 - 0.1*x2", Initial: 0}), 2, 2, 1e-8},
	{"lightly damped", withStates("x1", State{Rate: "x2", Initial: 0}, State{Rate: "theta1 - x1 - 0.005*x2", Initial: 0}), 2, 2, 1e-8},
	{"ringing on an offset", withStates("1000 + x1", State{Rate: "x2", Initial: 0}, State{Rate: "theta1 - x1 - 0.02*x2", Initial: 0}), 2, 1002, 1e-8},
	{"clock", withStates("x1", State{Rate: "theta1 - x1", Initial: 0}, State{Rate: "1", Initial: 0}), 3, 3, 1e-9},
	{"constant on a cycle", withStates("x1^2 + x2^2", hopf...), 2, 2, 1e-5},
	{"constant on a forced cycle", withStates("x1^2 + x2^2", State{Rate: "theta1*cos(x3) - x1", Initial: 0}, State{Rate: "theta1*sin(x3) - x2", Initial: 0}, State{Rate: "1", Initial: 0}), 2, 2, 1e-5},
	{"zero on a cycle", withStates("x1^2 + x2^2 - theta1", hopf...), 2, 0, 1e-5},
	{"cycle below its onset", withStates("x1", hopf...), -1, 0, 1e-9},
	{"varies on a cycle", withStates("x1", hopf...), 2, none, 0},
	{"ripples on a cycle", withStates("100 + x1", hopf...), 0.5, none, 0},
	{"forced", withStates("x1", State{Rate: "sin(x2) - x1", Initial: 0}, State{Rate: "theta1", Initial: 0}), 2, none, 0},
	{"a clock's sine", withStates("sin(x1)", State{Rate: "theta1", Initial: 0}), 2, none, 0},
	{"undamped", withStates("x1", State{Rate: "x2", Initial: 0}, State{Rate: "theta1 - x1", Initial: 0}), 2, none, 0},
	{"relaxation oscillator", withStates("x1", State{Rate: "x2", Initial: 2}, State{Rate: "theta1*(1 - x1^2)*x2 - x1", Initial: 0}), 20, none, 0},
	{"chaos", withStates("x1", State{Rate: "10*(x2 - x1)", Initial: 1}, State{Rate: "x1*(theta1 - x3) - x2", Initial: 1}, State{Rate: "x1*x2 - 8/3*x3", Initial: 1}), 28, none, 0},
	{"slowly onto a cycle", withStates("x1^2 + x2^2", hopf...), 0.05, 0.05, 1e-5},
	{"chatter", withStates("x1", State{Rate: "-sign(x1)", Initial: 1}), 0, none, 0},
	{"integrator", withStates("x1", State{Rate: "theta1", Initial: 0}), 1, none, 0},
	{"logarithmic growth", withStates("x1", State{Rate: "exp(-x1)", Initial: 0}), 1, none, 0},
	{"unstable", withStates("x1", State{Rate: "x1 - theta1", Initial: 0}), 1, none, 0},
	{"barely off an unstable rest", withStates("x1", State{Rate: "x1 - theta1", Initial: 1.0001}), 1, none, 0},
	{"escape", withStates("tanh(x1)", State{Rate: "1 + x1^2", Initial: 0}), 1, none, 0},
	{"undefined output", withStates("sqrt(x1)", State{Rate: "theta1 - x1", Initial: 1}), -1, none, 0},
	{"undefined static map", withStates("1/theta1"), 0, none, 0},
}

func TestSteadyOfTypedPlants(t *testing.T) {
	for _, c := range limits {
		p := mustNew(t, c.spec)
		got := p.Steady([]float64{c.theta})
		if math.IsNaN(got) != math.IsNaN(c.want) || math.Abs(got-c.want) > c.tolerance*max(1, math.Abs(c.want)) {
			t.Errorf("%s: got %.12g, want %g", c.name, got, c.want)
		}
		p.Steady([]float64{c.theta + 1})
		if again := p.Steady([]float64{c.theta}); math.Float64bits(again) != math.Float64bits(got) {
			t.Errorf("%s: %v the first time, then %v", c.name, got, again)
		}
	}
}

func TestSteadyOfTypedPaper(t *testing.T) {
	builtIn, typed := mustNew(t, Spec{}), mustNew(t, typedPaper)
	offsets := []float64{-30, -7, -1, -0.01, 0, 1e-6, 1e-4, 1e-3, 0.03, 0.3, 2, 15}
	for _, a := range offsets {
		for _, b := range offsets {
			theta := []float64{3 + a, 1 + b}
			if got, want := typed.Steady(theta), builtIn.Steady(theta); !(math.Abs(got-want) <= 1e-9) {
				t.Errorf("at %v: got %.12g, want %.12g", theta, got, want)
			}
		}
	}
}

// BenchmarkContour takes the steady state on a grid of 48 by 48.
func BenchmarkContour(b *testing.B) {
	for name, spec := range map[string]Spec{
		"static":      {Kind: "formula", Output: "-exp(-((theta1 - 3)^2 + (theta2 - 1)^2)/50)"},
		"typed paper": typedPaper,
		"oscillating": {Kind: "formula", Output: "x1", States: hopf},
	} {
		b.Run(name, func(b *testing.B) {
			p := mustNew(b, spec)
			for b.Loop() {
				for i := range 48 * 48 {
					p.Steady([]float64{-5 + 14*float64(i/48)/47, -7 + 12*float64(i%48)/47})
				}
			}
		})
	}
}
