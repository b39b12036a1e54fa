// Package acquisition chooses probes: it scores a point by what a measurement
// there is worth to a surrogate, and finds the best point that may be measured.
package acquisition

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/gp"
	"github.com/kbesc/kbesc/esc/internal/space"
)

// A Score rates a probe at an offset from θ, in units of the cost.
type Score func(offset []float64) float64

const (
	// slopeNoise counts a probe as noisier while the slope at the target is
	// uncertain. That spreads the first probes out, where they tell of curvature too.
	slopeNoise = 0.02
	// pinnedWeight discounts the slope across a limit that the target lies on.
	pinnedWeight = 0.1
	// leastDepth, in prior deviations, keeps a flat surrogate's curvature above 0.
	leastDepth = 0.05
)

// RegretSaved scores a probe x by how much it lowers the expected cost of aiming
// at the target t. An error e in the slope there misses the optimum by e/h and
// costs e²/2h, so
//
//	score(x) = Σᵢ cov(∂f(t)/∂tᵢ, f(x))² / (2hᵢ·var y(x)),
//
// where hᵢ = |mean(t)|/σᵢ² is the curvature of a kernel as deep as the mean.
func RegretSaved(s *gp.Well, anywhere space.Region) Score {
	inputs := len(s.Target)
	slopes := make([][]float64, inputs) // L⁻¹ ∂k(target)/∂targetᵢ
	for _, point := range s.Points {
		for i, slope := range s.Kernel.Gradient(s.Target, point) {
			slopes[i] = append(slopes[i], slope)
		}
	}
	depth := max(math.Abs(s.Mean(s.Target)), leastDepth*math.Sqrt(s.Variance))
	weights, noise := make([]float64, inputs), s.Noise
	for i, length := range anywhere.Lengths {
		s.Whiten(slopes[i])
		noise += slopeNoise * max(1-floats.Dot(slopes[i], slopes[i])*length*length, 0) / float64(inputs)
		weights[i] = s.Variance * length * length / (2 * depth)
		if s.Target[i] <= anywhere.Lower[i] || s.Target[i] >= anywhere.Upper[i] {
			weights[i] *= pinnedWeight
		}
	}
	return func(x []float64) float64 {
		row, sum := s.Whitened(x), 0.0
		for i, prior := range s.Kernel.Gradient(s.Target, x) {
			covariance := prior - floats.Dot(slopes[i], row)
			sum += weights[i] * covariance * covariance
		}
		return sum / (gp.Unexplained(row) + noise)
	}
}

// ChangeRevealed scores a probe x by the standard deviation of what it would
// reveal about the gain of moving to the target t:
//
//	score(x) = |cov(f(t) − f(θ), f(x))| / sd y(x).
func ChangeRevealed(s *gp.Well) Score {
	change := slices.Clone(s.Whitened(s.Target))
	floats.Sub(change, s.Whitened(s.Here))
	return func(x []float64) float64 {
		row := s.Whitened(x)
		covariance := s.Kernel.At(x, s.Target) - s.Kernel.At(x, s.Here) - floats.Dot(change, row)
		return math.Abs(covariance) * math.Sqrt(s.Variance/(gp.Unexplained(row)+s.Noise))
	}
}

// Reversal scores a probe x by the expected amount by which its reading would
// reverse the order of f(x) and f(θ). With Δ = f(x) − f(θ),
//
//	score(x) = E max(s·Z − |mean Δ|, 0),  s = √share·|cov(Δ, f(x))| / sd y(x),
//
// for a standard normal Z. The share is that of Γ² which the model leaves unused.
func Reversal(s *gp.Well, share float64) Score {
	here, atHere := s.Mean(s.Here), slices.Clone(s.Whitened(s.Here))
	return func(x []float64) float64 {
		row := s.Whitened(x)
		variance := gp.Unexplained(row)
		covariance := s.Kernel.At(x, s.Here) - floats.Dot(row, atHere)
		spread := math.Abs(variance-covariance) * math.Sqrt(share*s.Variance/(variance+s.Noise))
		return expectedExcess(-math.Abs(s.Mean(x)-here), spread)
	}
}

// expectedExcess returns E max(mean + deviation·Z, 0) for a standard normal Z.
func expectedExcess(mean, deviation float64) float64 {
	if deviation == 0 {
		return max(mean, 0)
	}
	z := -mean / deviation
	return deviation * max(math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)-z*math.Erfc(z/math.Sqrt2)/2, 0)
}
