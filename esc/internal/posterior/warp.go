package posterior

import "math"

// A warp takes the output y to z = log(1 + (eᵗ − 1)·v)/t, where v = (y − least)/spread
// and t is the bend. It is the identity at t = 0, a logarithm for costs that span
// decades at t > 0, and the logarithm of the depth of a well at t < 0.
type warp struct{ least, spread, bend float64 }

const straight = 1e-6 // a bend below this is none

// bent returns z and dz/dv, given s = eᵗ − 1.
func bent(v, bend, s float64) (z, slope float64) {
	if math.Abs(bend) < straight {
		return v, 1
	}
	return math.Log1p(s*v) / bend, s / (bend * (1 + s*v))
}

// Output returns the y that z stands for. Beyond the readings the warp goes on
// straight, or the lowest reading would look like the least that there can be.
func (w warp) Output(z float64) float64 {
	within := min(max(z, 0), 1)
	v := within
	if math.Abs(w.bend) >= straight {
		v = math.Expm1(w.bend*within) / math.Expm1(w.bend)
	}
	return w.least + w.spread*v + (z-within)*w.Unit(z)
}

// Unit returns dy/dz.
func (w warp) Unit(z float64) float64 {
	if math.Abs(w.bend) < straight {
		return w.spread
	}
	return w.spread * w.bend * math.Exp(w.bend*min(max(z, 0), 1)) / math.Expm1(w.bend)
}

// secant turns the deviation of z that the warp's tangent gives into that of its secant
// over two deviations. Near its pole the tangent would let any reading pass for scatter.
func secant(deviation, bend float64) float64 {
	reach := 2 * math.Abs(bend)
	if reach < straight {
		return deviation
	}
	return math.Log1p(reach*deviation) / reach
}
