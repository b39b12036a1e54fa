package plant

import (
	"encoding/json"
	"math"
)

var brakingKind = kind{build: newBraking, Info: Info{
	Kind:     "braking",
	Title:    "Anti-lock braking",
	About:    "The slip of a braking wheel is tuned for the most grip, and every trial away from that peak lengthens the stop.",
	Inputs:   []Quantity{{"slip", "%"}},
	Output:   Quantity{Name: "grip"},
	TimeUnit: "s",
	View:     [][2]float64{{4, 40}},
	Kick:     []float64{0.3, 0},
	Defaults: json.RawMessage(`{"controller": {
		"start": [6], "maximize": true, "lower": [4], "upper": [40],
		"wait": 0.5, "dither": 0.5, "gain": 60, "muMin": 10, "muMax": 3000, "reach": 6,
		"kernel": {"kind": "rationalQuadratic", "sigma": 12}, "offset": 0.9, "delta": 0.0005, "gamma": 3}, "updates": 40}`),
	Events: json.RawMessage(`[{"afterUpdate": 20, "set": {"plant": {"wet": 1}}}]`),
}}

// A road has the coefficients of Burckhardt's curve, μ = c₁(1 − exp(−c₂λ)) − c₃λ.
type road struct{ c1, c2, c3 float64 }

var dryAsphalt, wetAsphalt = road{1.2801, 23.99, 0.52}, road{0.857, 33.822, 0.347}

func (r road) grip(slip float64) float64 {
	size := math.Abs(slip)
	return math.Copysign(1, slip) * (-r.c1*math.Expm1(-r.c2*size) - r.c3*size)
}

const (
	wheelRadius, wheelInertia = 0.3, 1.2 // m, kg·m²
	wheelLoad                 = 4000.0   // N
	roadSpeed                 = 30.0     // m/s
	brakeLag                  = 0.01     // s
	slipLoopRate              = 50.0     // 1/s

	// slipPerTorque is how fast a surplus of brake torque makes the slip grow.
	slipPerTorque = wheelRadius / (wheelInertia * roadSpeed)
)

// braking is one wheel at a constant road speed, as on a test drum. The states are its slip λ,
// which is 0 when it rolls and 1 when it is locked, and the brake's torque T. Past the peak of
// the grip μ the wheel alone would lock, so an inner loop holds the slip at the input u.
//
//	λ′ = b(T − RFμ(λ))
//	T′ = (RFμ(λ) + c(u − λ)/b − T)/lag
type braking struct {
	wet, setPoint float64
}

func newBraking(spec Spec) (model, error) {
	if !(spec.Wet >= 0 && spec.Wet <= 1) {
		return model{}, &Error{Field: "wet", Message: "must be from 0 to 1"}
	}
	b, dry := &braking{wet: spec.Wet}, &braking{}
	return model{
		dynamics: b, inputs: 1, initial: []float64{0, 0}, stateNames: []string{"wheel_slip", "torque"},
		optimum: rounded(100 * peak(b.grip, 0, 1)), anchor: rounded(100 * peak(dry.grip, 0, 1)),
	}, nil
}

func (b *braking) grip(slip float64) float64 {
	switch b.wet {
	case 0:
		return dryAsphalt.grip(slip)
	case 1:
		return wetAsphalt.grip(slip)
	}
	return (1-b.wet)*dryAsphalt.grip(slip) + b.wet*wetAsphalt.grip(slip)
}

// apply keeps the slip between rolling and locked, whatever the displacement.
func (b *braking) apply(u []float64) { b.setPoint = min(max(u[0]/100, 0), 1) }

func (b *braking) rates(rate, x []float64) {
	surplus := x[1] - wheelRadius*wheelLoad*b.grip(x[0])
	rate[0] = slipPerTorque * surplus
	rate[1] = (slipLoopRate*(b.setPoint-x[0])/slipPerTorque - surplus) / brakeLag
}

func (b *braking) output(x []float64) float64 { return b.grip(x[0]) }

func (b *braking) steady() float64 { return b.grip(b.setPoint) }

func (b *braking) equilibrium() []float64 {
	return []float64{b.setPoint, wheelRadius * wheelLoad * b.steady()}
}

// distance counts a torque as the grip that it would balance.
func (b *braking) distance(x []float64) float64 {
	rest := b.equilibrium()
	return math.Hypot(x[0]-rest[0], (x[1]-rest[1])/(wheelRadius*wheelLoad))
}
