package space

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// BestGain returns the gain for which cost(gain·direction) is least, of a geometric
// series whose first step has the length longest. It prefers the longer step.
func BestGain(direction []float64, longest float64, cost func(offset []float64) float64) float64 {
	const ratio, tries, tiny = 0.8, 40, 1 / MaxMagnitude
	gain := min(longest/floats.Norm(direction, 2), MaxMagnitude)
	if !(gain > tiny) {
		return tiny
	}
	best, least, offset := gain, math.Inf(1), make([]float64, len(direction))
	for range tries {
		if value := cost(floats.ScaleTo(offset, gain, direction)); value < least {
			best, least = gain, value
		}
		gain = max(gain*ratio, tiny)
	}
	return best
}

// An Objective returns its value at x, and a function that gives its gradient
// there. That function is called at most once, before the next value is asked for.
type Objective func(x []float64) (value float64, gradient func() []float64)

// Minimise runs the BFGS method from start, with steps no longer than longest. It
// ends after this many values, or when a step gains less than tolerance.
//
// It stands in for gonum's optimize, which would enlarge the WebAssembly download.
func Minimise(f Objective, start []float64, longest, tolerance float64, evaluations int) (x []float64, value float64) {
	const sufficient, backtrack = 1e-4, 0.3
	x = slices.Clone(start)
	value, gradient := f(x)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return x, value
	}
	slope, inverse := gradient(), inverseHessian{scale: longest / 2}
	inverse.scale /= max(floats.Norm(slope, 2), math.SmallestNonzeroFloat64)
	for evaluations > 0 {
		step := inverse.times(slope)
		floats.Scale(-min(1, longest/floats.Norm(step, 2)), step)
		promised := floats.Dot(slope, step)
		if !(promised < -tolerance) {
			break
		}
		for evaluations > 0 && promised < -tolerance {
			evaluations--
			next := floats.AddTo(make([]float64, len(x)), x, step)
			if nextValue, gradient := f(next); nextValue <= value+sufficient*promised {
				nextSlope := gradient()
				inverse.learn(step, floats.SubTo(make([]float64, len(x)), nextSlope, slope))
				x, value, slope = next, nextValue, nextSlope
				break
			}
			floats.Scale(backtrack, step)
			promised *= backtrack
		}
		if !(promised < -tolerance) {
			break
		}
	}
	return x, value
}

// An inverseHessian is kept as the steps taken and their changes of gradient.
type inverseHessian struct {
	scale          float64
	steps, changes [][]float64
}

func (h *inverseHessian) learn(step, change []float64) {
	if bend := floats.Dot(step, change); bend > 0 {
		h.steps, h.changes = append(h.steps, step), append(h.changes, change)
		h.scale = bend / floats.Dot(change, change)
	} else {
		h.scale *= 4 // no curvature yet, so go further
	}
}

// times is the two-loop recursion.
func (h *inverseHessian) times(vector []float64) []float64 {
	product, shares := slices.Clone(vector), make([]float64, len(h.steps))
	for k, step := range slices.Backward(h.steps) {
		shares[k] = floats.Dot(step, product) / floats.Dot(step, h.changes[k])
		floats.AddScaled(product, -shares[k], h.changes[k])
	}
	floats.Scale(h.scale, product)
	for k, step := range h.steps {
		floats.AddScaled(product, shares[k]-floats.Dot(h.changes[k], product)/floats.Dot(step, h.changes[k]), step)
	}
	return product
}
