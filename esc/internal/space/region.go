package space

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Region is the offsets from θ, in scaled units, that lie within the limits
// and within a radius. It contains 0.
//
// Its two searches stand in for gonum's optimize, which has no constraints and
// would enlarge the WebAssembly download.
type Region struct {
	Lower, Upper []float64
	Radius       float64
	// Lengths are the distances, along each input, over which a cost changes.
	Lengths []float64
}

// Inside times a radius keeps a point within that radius after rounding.
const Inside = 1 - 1e-9

// Around returns the region within a radius of theta. It ignores the grid.
func (s Space) Around(theta []float64, radius float64, lengths []float64) Region {
	r := Region{Radius: radius, Lengths: lengths}
	for i, x := range theta {
		least, greatest := s.Ends(i)
		r.Lower = append(r.Lower, max(-radius, (least-x)/s.Unit(i)))
		r.Upper = append(r.Upper, min(radius, (greatest-x)/s.Unit(i)))
	}
	return r
}

// Confine moves x, in place, into the region.
func (r Region) Confine(x []float64) []float64 {
	for i := range x {
		x[i] = min(max(x[i], r.Lower[i]), r.Upper[i])
	}
	if length := math.Sqrt(floats.Dot(x, x)); length > r.Radius {
		floats.Scale(r.Radius/length, x)
	}
	return x
}

// Descend returns a local minimum of f near start, by projected gradient steps
// of Barzilai and Borwein's length, none longer than half a length scale.
func (r Region) Descend(f func([]float64) float64, gradient func([]float64) []float64, start []float64) []float64 {
	const iterations, shortest, longest = 60, 1e-5, 0.5
	x := r.Confine(slices.Clone(start))
	value, slope, rate := f(x), gradient(x), math.Inf(1)
	for range iterations {
		steepness := 0.0
		for i, length := range r.Lengths {
			if slope[i] < 0 && x[i] < r.Upper[i] || slope[i] > 0 && x[i] > r.Lower[i] {
				steepness = math.Hypot(steepness, slope[i]*length)
			}
		}
		rate = min(rate, longest/steepness)
		if !(rate*steepness > shortest) || math.IsInf(rate, 1) {
			break
		}
		next := make([]float64, len(x))
		for i, length := range r.Lengths {
			next[i] = x[i] - rate*slope[i]*length*length
		}
		nextValue := f(r.Confine(next))
		if !(nextValue < value) {
			rate /= 3
			continue
		}
		nextSlope, distance, bend := gradient(next), 0.0, 0.0
		for i, length := range r.Lengths {
			step := next[i] - x[i]
			distance += step * step / (length * length)
			bend += step * (nextSlope[i] - slope[i])
		}
		x, value, slope, rate = next, nextValue, nextSlope, distance/max(bend, 0)
	}
	return x
}

// Climb returns a point of the region with a high score. It tries points
// around θ and around a centre of interest, and refines the best by compass search.
func (r Region) Climb(score func([]float64) float64, centre []float64) (best []float64, highest float64) {
	highest = math.Inf(-1)
	x := make([]float64, len(centre))
	try := func() bool {
		value := score(r.Confine(x))
		if best != nil && !(value > highest+1e-9*math.Abs(highest)) { // ties must not hang on rounding
			return false
		}
		best, highest = append(best[:0], x...), value
		return true
	}
	try()
	copy(x, centre)
	try()
	random := rand.New(rand.NewPCG(1, 2))
	for k := range 48 + 4*len(x) {
		for i := range x {
			x[i] = random.NormFloat64()
		}
		spread := []float64{0.15, 0.4, 0.8, 1.5}[k/2%4] / floats.Norm(x, 2)
		for i, length := range r.Lengths {
			x[i] *= spread * min(length, 3*r.Radius)
			if k%2 == 0 {
				x[i] += centre[i]
			}
		}
		try()
	}
	const sweeps, finest = 12, 1.0 / 16
	for sweep, step := 0, 0.5; sweep < sweeps && step >= finest; sweep++ {
		improved := false
		for i, length := range r.Lengths {
			for _, sign := range []float64{1, -1} {
				copy(x, best)
				x[i] += sign * step * min(length/2, r.Radius)
				if try() {
					improved = true
					break
				}
			}
		}
		if !improved {
			step /= 2
		}
	}
	return best, highest
}

// Refine returns a local minimum of a smooth f near start, for which it needs no
// gradient. It ends when a step gains less than tolerance.
func (r Region) Refine(f func([]float64) float64, start []float64, tolerance float64) []float64 {
	const nudge, evaluations = 1e-5, 40
	size := min(r.Radius, floats.Max(r.Lengths))
	inside := make([]float64, len(start))
	value := func(x []float64) float64 {
		copy(inside, x)
		return f(r.Confine(inside))
	}
	best, _ := Minimise(func(x []float64) (float64, func() []float64) {
		return value(x), func() []float64 {
			gradient, at := make([]float64, len(x)), slices.Clone(x)
			for i := range x {
				at[i] = x[i] + nudge*size
				above := value(at)
				at[i] = x[i] - nudge*size
				gradient[i] = (above - value(at)) / (2 * nudge * size)
				at[i] = x[i]
			}
			return gradient
		}
	}, start, size/2, tolerance, evaluations+4*len(start))
	return r.Confine(best)
}
