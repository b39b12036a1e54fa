// Package estimate works out, from samples alone, the assumptions that a
// certificate needs. Samples can show that a norm bound is too small, never that
// it is large enough, so none of this is a promise.
package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/gp"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

// limit keeps an estimate within the range of a setting.
const limit = space.MaxMagnitude

const (
	// GammaFactor times the least norm is taken as Γ. The readings show only part
	// of the cost. At 2, one in six of the moves that rest on Γ was false.
	GammaFactor = 3.0
	// roughestFit times the norm that the process expects is the most that a fit may
	// have. Beyond it the fit would be chasing a kink or an error, so slack is added.
	roughestFit = 4.0
	// longestLength, in ranges, keeps the Gram matrix within the reach of float64.
	longestLength = 3.0
	// roughness, as a share of the spread, stops close samples from dictating the
	// length scales of the whole range.
	roughness = 1e-4
)

// Assumptions about an output: less Offset, it has a norm of at most Gamma under
// a kernel with the length scales Sigma, and is within Slack of the samples' intervals.
type Assumptions struct {
	Sigma  []float64
	Offset float64
	Gamma  float64
	Slack  float64
	// Least is the least norm that fits, and Amplitude the output's typical
	// distance from Offset.
	Least, Amplitude float64
}

// A Problem holds samples of an output, in scaled units, and what is given.
type Problem struct {
	Samples []kernel.Sample
	// Kernel has no length scales unless they are given.
	Kernel        kernel.Kernel
	Offset, Gamma *float64
	// Widths are the inputs' ranges.
	Widths []float64
	// Fixed marks the inputs that cannot vary.
	Fixed []bool
	// Steps are the least changes that the inputs can make, or 0.
	Steps []float64
}

// Solve takes the length scales and the offset from the most probable Gaussian
// process, and Γ as a multiple of the least norm that then fits. No sample is
// left out of that fit: if no smooth function meets them all, it adds slack.
func (p Problem) Solve() Assumptions {
	a := p.shape()
	if len(p.Kernel.Sigma) > 0 {
		a.Sigma = p.Kernel.Sigma
	}
	if p.Offset != nil {
		a.Offset = *p.Offset
	}
	return p.Bound(a)
}

// Bound fills in the norms and the slack, for these length scales and this offset.
func (p Problem) Bound(a Assumptions) Assumptions {
	size := p.size(a.Offset)
	count := float64(min(len(p.Samples), mostSamples(len(p.Widths))))
	roughest := clamp(roughestFit * max(a.Amplitude, size) * math.Sqrt(count+1))
	if p.Gamma != nil {
		roughest = *p.Gamma
	}
	// Rounding needs a little slack even for a smooth cost. Once it spans the
	// outputs, the zero function fits.
	a.Least = 0
	for a.Slack = 1e-7 * size; a.Slack < size; a.Slack *= 4 {
		if norm := p.norm(a, roughest); norm <= roughest {
			a.Least = norm
			break
		}
	}
	a.Gamma = clamp(max(GammaFactor*a.Least, a.Amplitude))
	if p.Gamma != nil {
		a.Gamma = *p.Gamma
	}
	return a
}

// LeastNorm returns the least norm that fits without slack, or +Inf if the fit
// would be so rough that it is one of errors beyond their bound.
func (p Problem) LeastNorm(sigma []float64, offset float64) float64 {
	const roughest = 1e4
	return p.norm(Assumptions{Sigma: sigma, Offset: offset}, clamp(roughest*p.size(offset)))
}

// norm returns the least norm that fits, or +Inf if that is above roughest.
func (p Problem) norm(a Assumptions, roughest float64) float64 {
	k, costs := p.Kernel, slices.Clone(p.Samples)
	k.Sigma = a.Sigma
	for i := range costs {
		costs[i].Y -= a.Offset
		costs[i].Delta += a.Slack
	}
	model, err := kernel.Fit(k, costs, roughest)
	if err != nil || model.Status() != kernel.Solved {
		return math.Inf(1)
	}
	return model.Norm()
}

// size is the greatest distance of a sample from the offset.
func (p Problem) size(offset float64) (size float64) {
	for _, sample := range p.Samples {
		size = max(size, math.Abs(sample.Y-offset))
	}
	return size
}

func clamp(x float64) float64 { return min(max(x, 1/limit), limit) }

func mostSamples(inputs int) int { return min(12+6*inputs, 120) }

func (p Problem) shape() Assumptions {
	likely := floats.ScaleTo(make([]float64, len(p.Widths)), gp.PriorLength, p.Widths)
	a := Assumptions{Sigma: likely, Amplitude: 1}
	if len(p.Samples) == 0 {
		return a
	}
	process := gp.Fit(spreadOut(p.Samples, p.Widths), gp.Prior{Lengths: likely, Shape: shapeOf(p.Kernel), Roughness: roughness})
	if process == nil {
		// Nothing has varied yet, so the reading's own size is the only hint.
		first := p.Samples[0]
		if a.Offset = first.Y; first.Y != 0 || first.Delta > 0 {
			a.Amplitude = math.Abs(first.Y) + first.Delta
		}
		return a
	}
	a.Sigma, a.Offset, a.Amplitude = process.LengthScales(), min(max(process.Level(), -limit), limit), process.Amplitude()
	for i, width := range p.Widths {
		a.Sigma[i] = clamp(min(max(a.Sigma[i], width/1000), longestLength*width))
	}
	return a
}

// shapeOf returns the kernel as a function of the squared distance.
func shapeOf(k kernel.Kernel) func(float64) (value, slope float64) {
	if k.Kind == kernel.SquaredExponential {
		return nil // package gp has it without the overhead
	}
	k.Sigma = []float64{1}
	origin := []float64{0}
	return func(square float64) (value, slope float64) {
		r := []float64{max(math.Sqrt(square), 1e-8)}
		return k.At(r, origin), k.Gradient(r, origin)[0] / (2 * r[0])
	}
}

// spreadOut bounds the work of a fit. It keeps taking the sample furthest from
// those taken.
func spreadOut(samples []kernel.Sample, widths []float64) (taken []kernel.Sample) {
	squares := slices.Repeat([]float64{math.Inf(1)}, len(samples))
	for len(taken) < mostSamples(len(widths)) {
		next := floats.MaxIdx(squares)
		if squares[next] == 0 {
			break
		}
		taken = append(taken, samples[next])
		for i, sample := range samples {
			square := 0.0
			for k, width := range widths {
				d := (sample.Theta[k] - samples[next].Theta[k]) / width
				square += d * d
			}
			squares[i] = min(squares[i], square)
		}
	}
	return taken
}
