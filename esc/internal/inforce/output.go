package inforce

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

// FinestShare of Γ, or of the readings' spread, is what rounding leaves of an
// error bound of 0.
const FinestShare = 1e-6

// An Output holds what is assumed of one output of the plant: its cost
// ±(y − Offset) has a norm of at most Gamma under Kernel, and a reading is within
// Delta of it, but for a random error whose deviation is Scatter.
type Output struct {
	Inputs space.Space
	// Widths has the range of each input in scaled units, or a stand-in for it.
	Widths []float64

	Maximize bool
	Offset   float64
	Kernel   kernel.Kernel // on offsets in scaled units
	Gamma    float64

	Delta, DriftRate float64
	// Scatter is 0 under bounded errors. Risk is this output's share of the run's.
	Scatter, Risk float64
	// Slack widens every error bound in the model, so that a smooth function fits.
	Slack float64

	// Adaptive says that these assumptions stretch to fit the samples, if only by
	// Slack, so that a model's fit is no test of them.
	Adaptive  bool
	Estimated Estimated
	// Fitted says that no cone program bounds this output: a Gaussian process stands for it,
	// and Offset, Kernel and Gamma mean nothing.
	Fitted bool
	// Terse says that nobody will read the proofs.
	Terse bool
}

// Estimated marks the assumptions that come from the samples, and are no promise.
type Estimated struct{ Offset, Sigma, Gamma, Delta, Scatter bool }

// Sign turns a change of the output into a change of the cost, and back.
func (o *Output) Sign() float64 {
	if o.Maximize {
		return -1
	}
	return 1
}

// Cost returns what is minimised for the output y.
func (o *Output) Cost(y float64) float64 { return o.Sign() * (y - o.Offset) }

// Y is the inverse of Cost.
func (o *Output) Y(cost float64) float64 { return o.Sign()*cost + o.Offset }

// Finest is the least difference in cost that matters.
func (o *Output) Finest() float64 { return max(o.UsualError(), FinestShare*o.Gamma) }

// Size is the root mean square of the widths.
func (o *Output) Size() float64 { return floats.Norm(o.Widths, 2) / math.Sqrt(float64(len(o.Widths))) }

// Sigma is the kernel's length scale along an input, in scaled units.
func (o *Output) Sigma(input int) float64 { return o.Kernel.Sigma[min(input, len(o.Kernel.Sigma)-1)] }

// LengthScales returns the kernel's length scale for each input, in the caller's units.
func (o *Output) LengthScales() []float64 {
	lengths := make([]float64, len(o.Widths))
	for i := range lengths {
		lengths[i] = o.Sigma(i) * o.Inputs.Unit(i)
	}
	return lengths
}

// UnscaledKernel is the kernel on points in the caller's units.
func (o *Output) UnscaledKernel() kernel.Kernel {
	k := o.Kernel
	k.Sigma = o.LengthScales()
	return k
}

// Around returns the offsets from theta that are within the limits and a radius.
func (o *Output) Around(theta []float64, radius float64) space.Region {
	lengths := make([]float64, len(theta))
	for i := range lengths {
		lengths[i] = o.Sigma(i)
	}
	return o.Inputs.Around(theta, radius, lengths)
}
