package esc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/floats"
)

// Thresholds of the probing controller, as multiples of the resolution.
const (
	// A move must promise at least leastMoveGain to be worth an update, and
	// leastProofGain to be worth measurements that only serve to prove it.
	leastMoveGain  = 0.05
	leastProofGain = 0.5
	// A probe is useful if its score exceeds the threshold for its purpose.
	usefulToImprove = 0.01
	usefulToProve   = 0.05
	usefulToRefute  = 0.1
	// A move that promises at most nearGain may wait for a probe whose score
	// exceeds worthWaiting; see hesitates.
	nearGain     = 50
	worthWaiting = 0.3
)

// resolution is the smallest difference in cost that matters: the error bound,
// or what rounding leaves of it.
func (s *Settings) resolution() float64 { return max(s.Delta, 1e-6*s.Gamma) }

// A survey is the best probe for one purpose.
type survey struct {
	purpose Purpose
	score   func(offset []float64) float64
	best    []float64
	highest float64
	useful  bool
}

// ProbeScore rates a measurement at theta as the probing controller would, for
// the purpose that it would have now. The controller measures where it finds
// the score highest within its reach. Scores are in units of the output.
func (b *Belief) ProbeScore(theta []float64) float64 {
	return b.surveyed().score(b.settings.offset(b.theta, theta))
}

func (b *Belief) scouted() *scout {
	if b.scout == nil {
		b.scout = newScout(b)
	}
	return b.scout
}

// surveyed chooses what to measure for. Proving the move that it has in mind
// comes first once that move is worth more than knowing the optimum better.
func (b *Belief) surveyed() *survey {
	if b.survey != nil {
		return b.survey
	}
	s, resolution := b.scouted(), b.settings.resolution()
	b.survey = b.improving()
	if s.gain(s.target) > max(leastProofGain*resolution, b.survey.highest) && !b.hesitates() {
		if proof := b.look(Prove, s.changeRevealed(), usefulToProve); proof.useful {
			b.survey = proof
		}
	}
	if !b.survey.useful {
		slack := 1 - math.Pow(b.Norm()/b.settings.Gamma, 2)
		b.survey = b.look(Refute, s.surprise(max(slack, 0)), usefulToRefute)
	}
	return b.survey
}

func (b *Belief) improving() *survey {
	if b.improve == nil {
		b.improve = b.look(Improve, b.scouted().regretSaved(b.settings.regionAround(b.theta, MaxMagnitude)), usefulToImprove)
	}
	return b.improve
}

// look finds the probe within reach that has the highest score.
func (b *Belief) look(purpose Purpose, score func([]float64) float64, threshold float64) *survey {
	best, highest := b.settings.regionAround(b.theta, b.settings.safeReach()).climb(score, b.scouted().target)
	return &survey{purpose, score, best, highest, highest > threshold*b.settings.resolution() && finite(highest) != nil}
}

// regretSaved scores a probe by how much it lowers the expected cost of aiming
// at the target. An error e in the slope there misses the optimum by e/h and
// costs e²/2h, where the curvature h is taken to be that of a kernel as deep as
// the mean.
func (s *scout) regretSaved(anywhere region) func(x []float64) float64 {
	const (
		// Counting a probe as noisier while the slope is uncertain spreads the first
		// probes out, where they also tell about curvature.
		wariness = 0.02
		// The slope across a limit that holds the target matters little.
		pinned = 0.1
	)
	inputs := len(s.target)
	slopes := make([][]float64, inputs) // L⁻¹ ∂k(target)/∂targetᵢ
	for _, point := range s.points {
		for i, slope := range s.kernel.Gradient(s.target, point) {
			slopes[i] = append(slopes[i], slope)
		}
	}
	depth := max(math.Abs(s.mean(s.target)), 0.05*math.Sqrt(s.variance))
	weights, noise := make([]float64, inputs), s.noise
	for i, length := range anywhere.lengths {
		s.solve(blas.NoTrans, slopes[i])
		noise += wariness * max(1-floats.Dot(slopes[i], slopes[i])*length*length, 0) / float64(inputs)
		weights[i] = s.variance * length * length / (2 * depth)
		if s.target[i] <= anywhere.lower[i] || s.target[i] >= anywhere.upper[i] {
			weights[i] *= pinned
		}
	}
	return func(x []float64) float64 {
		row, sum := s.whitened(x), 0.0
		for i, prior := range s.kernel.Gradient(s.target, x) {
			covariance := prior - floats.Dot(slopes[i], row)
			sum += weights[i] * covariance * covariance
		}
		return sum / (unexplained(row) + noise)
	}
}

// changeRevealed scores a probe by the standard deviation of what it would
// reveal about f(target) − f(θ).
func (s *scout) changeRevealed() func(x []float64) float64 {
	change := slices.Clone(s.whitened(s.target))
	floats.Sub(change, s.whitened(s.here))
	return func(x []float64) float64 {
		row := s.whitened(x)
		covariance := s.kernel.At(x, s.target) - s.kernel.At(x, s.here) - floats.Dot(change, row)
		return math.Abs(covariance) * math.Sqrt(s.variance/(unexplained(row)+s.noise))
	}
}

// surprise scores a probe by the expected amount by which it would reverse the
// order of its own point and θ. Only the share of Γ² that the model has not
// used up can still surprise.
func (s *scout) surprise(share float64) func(x []float64) float64 {
	here, atHere := s.mean(s.here), slices.Clone(s.whitened(s.here))
	return func(x []float64) float64 {
		row := s.whitened(x)
		variance := unexplained(row)
		covariance := s.kernel.At(x, s.here) - floats.Dot(row, atHere)
		spread := math.Abs(variance-covariance) * math.Sqrt(share*s.variance/(variance+s.noise))
		if spread == 0 {
			return 0
		}
		z := math.Abs(s.mean(x)-here) / spread
		return spread * max(math.Exp(-z*z/2)/math.Sqrt(2*math.Pi)-z*math.Erfc(z/math.Sqrt2)/2, 0)
	}
}
