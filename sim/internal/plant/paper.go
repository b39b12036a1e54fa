package plant

import (
	"encoding/json"
	"math"
)

var paperKind = kind{build: newPaper, Info: Info{
	Kind:     "paper",
	Title:    "The paper's plant",
	About:    "Two inputs drive a stiff nonlinear system, and each measurement must wait until its output has settled.",
	Inputs:   []Quantity{{Name: "θ₁"}, {Name: "θ₂"}},
	Output:   Quantity{Name: "cost"},
	View:     [][2]float64{{-4, 7}, {-5.5, 4.5}},
	Kick:     []float64{5, 2},
	Defaults: json.RawMessage(`{}`),
}}

// paper is the example of Weekers, Saccon and van de Wouw, with d = θ − θ*:
//
//	x₁′ = −4x₁³ + d₁⁶/2,   x₂′ = 2x₁ − 5x₂³ + d₂²,   y = −exp(−x₂³/10).
type paper struct {
	square1, square2 float64 // d₁² and d₂²
	// many is a closure, since a method value would add a call.
	many func(rate, x []float64)
}

func newPaper(Spec) (model, error) {
	p := new(paper)
	p.many = func(rate, x []float64) {
		drive, square2 := 0.5*p.square1*p.square1*p.square1, p.square2
		for i := 1; i < len(x); i += 2 {
			x1, x2 := x[i-1], x[i]
			rate[i-1], rate[i] = drive-4*x1*x1*x1, 2*x1-5*x2*x2*x2+square2
		}
	}
	return model{
		dynamics: p, manyRates: p.many, inputs: 2, initial: []float64{0, 0},
		optimum: []float64{3, 1},
		bumps:   []bump{{height: -1, width: 5, centre: []float64{3, 1}}},
	}, nil
}

func (p *paper) apply(u []float64) {
	p.square1, p.square2 = square(u[0]-3), square(u[1]-1)
}

func (p *paper) rates(rate, x []float64) { p.many(rate, x) }

func (p *paper) output(x []float64) float64 { return -math.Exp(-0.1 * x[1] * x[1] * x[1]) }

func (p *paper) steady() float64 { return -math.Exp(-(p.square1 + p.square2) / 50) }

func (p *paper) equilibrium() []float64 {
	return []float64{p.square1 / 2, math.Cbrt((p.square1 + p.square2) / 5)}
}

func (p *paper) distance(x []float64) float64 {
	rest := p.equilibrium()
	return math.Hypot(x[0]-rest[0], x[1]-rest[1])
}

func square(x float64) float64 { return x * x }
