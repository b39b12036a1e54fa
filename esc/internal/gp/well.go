package gp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

const (
	// unseenDirections, added to the number of samples, is how many directions of
	// the space the prior spreads Γ² over.
	unseenDirections = 10
	// wellResidual is the prior variance of what one well leaves unexplained,
	// relative to that of the well's depth.
	wellResidual = 0.02
)

// PriorVariance is that of a process which stands for the functions of norm gamma.
func PriorVariance(gamma float64, samples int) float64 {
	return gamma * gamma / float64(unseenDirections+samples)
}

// A Well is the surrogate for a cost whose kernel and norm bound are given: a
// process with that kernel, whose trend is one well of the kernel's shape.
//
// Its points are offsets from θ in scaled units.
type Well struct {
	Gram
	Variance float64 // of the prior
	Noise    float64 // the variance of a new sample, relative to the prior's

	// The mean is Σ weights[i]·κ(·, centres[i]).
	centres [][]float64
	weights []float64

	Here   []float64 // θ itself: all zeros
	Target []float64 // where the mean is least
}

// NewWell fits samples of a cost whose norm is at most gamma. A new sample would
// have the error bound delta.
func NewWell(k kernel.Kernel, samples []kernel.Sample, gamma, delta float64, anywhere space.Region) *Well {
	s := &Well{
		Gram:     Gram{Kernel: k},
		Variance: PriorVariance(gamma, len(samples)),
		Here:     make([]float64, len(anywhere.Lengths)),
	}
	s.Noise = RelativeNoise(delta, s.Variance)
	for _, sample := range samples {
		s.Add(sample.Theta, RelativeNoise(sample.Delta, s.Variance))
		s.weights = append(s.weights, sample.Y)
	}
	s.Whiten(s.weights)
	s.unwhiten(s.weights)
	s.centres = s.Points

	s.Target = anywhere.Descend(s.Mean, s.Gradient, s.Lowest(append([][]float64{s.Here}, s.Points...))[0])
	well := s.addWell(anywhere, gamma)
	s.Target = anywhere.Descend(s.Mean, s.Gradient, s.Lowest([][]float64{s.Target, well})[0])
	return s
}

// addWell gives the process a trend a·κ(·, c), fitted by maximum likelihood,
// and returns its centre c. Without one the mean falls back to zero a length
// scale from the samples, and so always expects the optimum too near them.
//
// With m the mean so far and q(c) = k(c)ᵀK⁻¹k(c) + wellResidual, the best depth
// at c is a = m(c)/q(c), and the best c minimises m(c)/√q(c).
func (s *Well) addWell(anywhere space.Region, deepest float64) []float64 {
	fit := func(c []float64) (depth, root float64) {
		row := s.Whitened(c)
		q := floats.Dot(row, row) + wellResidual
		return s.Mean(c) / q, math.Sqrt(q)
	}
	residualWeights := func(c []float64, depth float64) []float64 {
		row := s.Whitened(c)
		s.unwhiten(row)
		return floats.AddScaledTo(make([]float64, len(row)), s.weights, -depth, row)
	}
	misfit := func(c []float64) float64 {
		depth, root := fit(c)
		return depth * root
	}
	slope := func(c []float64) []float64 {
		depth, root := fit(c)
		gradient := s.gradientOf(s.Points, residualWeights(c, depth), c)
		floats.Scale(1/root, gradient)
		return gradient
	}
	centre := anywhere.Descend(misfit, slope, s.Target)
	if depth, _ := fit(centre); depth < 0 {
		depth = max(depth, -deepest)
		s.weights, s.centres = append(residualWeights(centre, depth), depth), append(slices.Clip(s.Points), centre)
	}
	return centre
}

// Mean returns the expected cost at x.
func (s *Well) Mean(x []float64) float64 {
	sum := 0.0
	for i, point := range s.centres {
		sum += s.weights[i] * s.Kernel.At(x, point)
	}
	return sum
}

// Gradient returns the gradient of the mean at x.
func (s *Well) Gradient(x []float64) []float64 { return s.gradientOf(s.centres, s.weights, x) }

func (s *Well) gradientOf(centres [][]float64, weights, x []float64) []float64 {
	sum := make([]float64, len(x))
	for i, centre := range centres {
		floats.AddScaled(sum, weights[i], s.Kernel.Gradient(x, centre))
	}
	return sum
}

// Gain is how much lower than at θ the mean is at x.
func (s *Well) Gain(x []float64) float64 { return s.Mean(s.Here) - s.Mean(x) }

// Lowest returns the points in order of their mean.
func (s *Well) Lowest(points [][]float64) [][]float64 {
	means, order := make([]float64, len(points)), make([]int, len(points))
	for i, point := range points {
		means[i] = s.Mean(point)
	}
	floats.ArgsortStable(means, order)
	sorted := make([][]float64, len(points))
	for i, index := range order {
		sorted[i] = points[index]
	}
	return sorted
}
