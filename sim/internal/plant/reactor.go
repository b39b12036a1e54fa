package plant

import (
	"encoding/json"
	"math"
	"sync"
)

var reactorInfo = Info{
	Kind:     "reactor",
	Title:    "Van de Vusse reactor",
	About:    "Flow and temperature are tuned for the highest yield, and every trial runs the reactor off target until its contents have been replaced.",
	Inputs:   []Quantity{{"flow", "1/h"}, {"temperature", "°C"}},
	Output:   Quantity{"yield", "%"},
	TimeUnit: "h",
	View:     [][2]float64{{10, 60}, {70, 150}},
	Kick:     []float64{1, -0.5, 15},
	Defaults: json.RawMessage(`{"controller": {
		"start": [15, 135], "maximize": true, "lower": [10, 70], "upper": [60, 150], "scale": [15, 10],
		"wait": 0.5, "dither": 0.15, "gain": 0.3, "muMin": 0.01, "muMax": 10, "reach": 1,
		"kernel": {"kind": "rationalQuadratic", "sigma": 2}, "offset": 12, "delta": 0.01, "gamma": 75}, "updates": 40}`),
}

const (
	feedConcentration = 5.1  // of A, in mol/l
	heatingTime       = 0.04 // of the temperature loop, in h
)

// reactor is a stirred tank with the reactions A → B → C and 2A → D. The states
// are the concentrations a and b and the temperature T. The inputs are the flow
// F, in tank volumes an hour, and the set point of T. The output is b/feed.
//
//	a′ = F(feed − a) − k₁a − k₃a²,   b′ = k₁a − (F + k₂)b.
type reactor struct {
	flow, setPoint float64
}

var reactorOptimum = sync.OnceValue(func() []float64 {
	bestFlow := func(celsius float64) float64 {
		return peak(func(flow float64) float64 { return (&reactor{flow, celsius}).steady() }, 1, 200)
	}
	celsius := peak(func(celsius float64) float64 { return (&reactor{bestFlow(celsius), celsius}).steady() }, 60, 160)
	return rounded(bestFlow(celsius), celsius)
})

func newReactor(Spec) (model, error) {
	return model{dynamics: &reactor{}, inputs: 2, initial: []float64{0, 0, 80}, optimum: reactorOptimum()}, nil
}

// rateConstants follows Arrhenius's law from 110 °C, with activation
// temperatures of 6000, 8000 and 1000 K. Too much heat thus loses B to C, and
// too little wastes A as D.
func rateConstants(celsius float64) (k1, k2, k3 float64) {
	e := math.Exp(1000 * (1/383.15 - 1/(max(celsius, -200)+273.15)))
	k1 = 30 * square(e*e*e)
	return k1, k1 * e * e, 10 * e
}

// apply keeps the flow positive, where a displacement would reverse it.
func (r *reactor) apply(u []float64) { r.flow, r.setPoint = max(u[0], 0.01), u[1] }

func (r *reactor) rates(rate, x []float64) {
	a, b := x[0], x[1]
	k1, k2, k3 := rateConstants(x[2])
	// With |a|, a kick to a negative concentration dies out.
	rate[0] = r.flow*(feedConcentration-a) - k1*a - k3*a*math.Abs(a)
	rate[1] = k1*a - (r.flow+k2)*b
	rate[2] = (r.setPoint - x[2]) / heatingTime
}

func (r *reactor) output(x []float64) float64 { return 100 * x[1] / feedConcentration }

func (r *reactor) equilibrium() [3]float64 {
	k1, k2, k3 := rateConstants(r.setPoint)
	fed, lost := r.flow*feedConcentration, r.flow+k1
	a := 2 * fed / (lost + math.Sqrt(lost*lost+4*k3*fed))
	return [3]float64{a, k1 * a / (r.flow + k2), r.setPoint}
}

func (r *reactor) steady() float64 {
	x := r.equilibrium()
	return r.output(x[:])
}

func (r *reactor) distance(x []float64) float64 {
	rest := r.equilibrium()
	return between(x, rest[:])
}
