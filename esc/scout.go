package esc

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
)

// A scout is a Gaussian process with the belief's kernel, on the samples that
// matter most. It guesses where the optimum is and what a measurement would
// teach. It only proposes: nothing that it computes enters a certificate.
//
// Its points are offsets from θ in scaled units.
type scout struct {
	gram
	variance float64 // of the prior
	noise    float64 // the variance of a new sample, relative to the prior's

	// The mean is Σ weights[i]·κ(·, centres[i]).
	centres [][]float64
	weights []float64

	here   []float64 // θ itself: all zeros
	target []float64 // where the mean is least
}

const (
	// unseenDirections, added to the number of samples, is how many directions
	// of the space the prior spreads Γ² over.
	unseenDirections = 10
	// wellResidual is the prior variance of what one well leaves unexplained,
	// relative to that of the well's depth.
	wellResidual = 0.02
)

func newScout(b *Belief) *scout {
	settings, relevant := b.settings, b.relevantSamples()
	s := &scout{
		gram:     gram{kernel: settings.kernel()},
		variance: settings.Gamma * settings.Gamma / float64(unseenDirections+len(relevant)),
		here:     make([]float64, len(b.theta)),
	}
	s.kernel.Sigma = settings.Kernel.Sigma
	s.noise = relativeNoise(settings.Delta, s.variance)
	for _, i := range relevant {
		sample := b.costs[i]
		s.add(settings.offset(b.theta, sample.Theta), relativeNoise(sample.Delta, s.variance))
		s.weights = append(s.weights, sample.Y)
	}
	s.solve(blas.NoTrans, s.weights)
	s.solve(blas.Trans, s.weights)
	s.centres = s.points

	anywhere := settings.regionAround(b.theta, MaxMagnitude)
	s.target = anywhere.descend(s.mean, s.gradient, s.lowest(append([][]float64{s.here}, s.points...))[0])
	well := s.addWell(anywhere, settings.Gamma)
	s.target = anywhere.descend(s.mean, s.gradient, s.lowest([][]float64{s.target, well})[0])
	return s
}

// addWell gives the process a trend a·κ(·, c), fitted by maximum likelihood,
// and returns its centre c. Without one the mean falls back to zero a length
// scale from the samples, and so always expects the optimum too near them.
//
// With m the mean so far and q(c) = k(c)ᵀK⁻¹k(c) + wellResidual, the best depth
// at c is a = m(c)/q(c), and the best c minimises m(c)/√q(c).
func (s *scout) addWell(anywhere region, deepest float64) []float64 {
	fit := func(c []float64) (depth, root float64) {
		row := s.whitened(c)
		q := floats.Dot(row, row) + wellResidual
		return s.mean(c) / q, math.Sqrt(q)
	}
	residualWeights := func(c []float64, depth float64) []float64 {
		row := s.whitened(c)
		s.solve(blas.Trans, row)
		return floats.AddScaledTo(make([]float64, len(row)), s.weights, -depth, row)
	}
	misfit := func(c []float64) float64 {
		depth, root := fit(c)
		return depth * root
	}
	slope := func(c []float64) []float64 {
		depth, root := fit(c)
		gradient := s.gradientOf(s.points, residualWeights(c, depth), c)
		floats.Scale(1/root, gradient)
		return gradient
	}
	centre := anywhere.descend(misfit, slope, s.target)
	if depth, _ := fit(centre); depth < 0 {
		depth = max(depth, -deepest)
		s.weights, s.centres = append(residualWeights(centre, depth), depth), append(slices.Clip(s.points), centre)
	}
	return centre
}

// relevantSamples bounds the scout's work. It picks the newest samples, so that
// no probe is repeated in vain, then those that shape the model, then those
// nearest to θ.
func (b *Belief) relevantSamples() []int {
	count, limit := len(b.costs), min(40+10*len(b.theta), 300)
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	if count <= limit {
		return order
	}
	rank := make([]float64, count)
	for i, sample := range b.costs {
		rank[i] = floats.Norm(b.settings.offset(b.theta, sample.Theta), 2)
	}
	for _, weight := range b.model.Weights() {
		rank[weight.Index] = -1 / (1 + rank[weight.Index])
	}
	for i := count - limit/2; i < count; i++ {
		rank[i] = math.Inf(-1)
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(rank[i], rank[j]) })
	return order[:limit]
}

func (s *scout) mean(x []float64) float64 {
	sum := 0.0
	for i, point := range s.centres {
		sum += s.weights[i] * s.kernel.At(x, point)
	}
	return sum
}

func (s *scout) gradient(x []float64) []float64 { return s.gradientOf(s.centres, s.weights, x) }

func (s *scout) gradientOf(centres [][]float64, weights, x []float64) []float64 {
	sum := make([]float64, len(x))
	for i, centre := range centres {
		floats.AddScaled(sum, weights[i], s.kernel.Gradient(x, centre))
	}
	return sum
}

// gain is how much lower than at θ the mean is at x.
func (s *scout) gain(x []float64) float64 { return s.mean(s.here) - s.mean(x) }

// lowest returns the points in order of their mean.
func (s *scout) lowest(points [][]float64) [][]float64 {
	means, order := make([]float64, len(points)), make([]int, len(points))
	for i, point := range points {
		means[i] = s.mean(point)
	}
	floats.ArgsortStable(means, order)
	sorted := make([][]float64, len(points))
	for i, index := range order {
		sorted[i] = points[index]
	}
	return sorted
}
