package gp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/triangle"
	"github.com/kbesc/kbesc/kernel"
)

// A Process is the surrogate for a cost of which little is known. It models
// z = warp((y − least)/spread), which runs from 0 to 1 over the samples, with
// the covariance
//
//	k(x, x′) = 1 + a·κ(‖(x − x′)/ℓ‖) + q·trend(x, x′),
//
// where the trend is that of a random quadratic. [Fit] chooses ℓ, a, q and the
// warp. It is not safe for concurrent use.
type Process struct {
	Prior
	samples       []kernel.Sample
	centre        []float64   // the lowest sample
	units         []float64   // of the trend
	locals        [][]float64 // each sample's offset from the centre, in those units
	least, spread float64

	hyperparameters
	factor  triangle.Matrix // of the samples' covariance K
	weights []float64       // K⁻¹(z − ½)
	column  []float64
	local   []float64
}

// A Prior is what is assumed before the samples are seen.
type Prior struct {
	// Lengths are the likely length scales.
	Lengths []float64
	// Shape returns κ and dκ/d(r²) at the squared distance r². If it is nil, κ is
	// the squared exponential.
	Shape func(square float64) (value, slope float64)
	// Trend and Warp add those parts.
	Trend, Warp bool
	// Roughness is an error, as a share of the spread, that every sample is taken to have.
	Roughness float64
}

type hyperparameters struct {
	lengths            []float64
	bumps, trend, bend float64 // a, q and the warp's parameter
}

// warp is log(1 + (eᵗ − 1)·v)/t for the bend t: the identity at t = 0, a
// logarithm for costs that span decades at t > 0, and the logarithm of the depth
// of a well at t < 0. It returns the slope too.
func warp(v, bend float64) (z, slope float64) {
	if math.Abs(bend) < 1e-9 {
		return v, 1
	}
	s := math.Expm1(bend)
	return math.Log1p(s*v) / bend, s / (bend * (1 + s*v))
}

func (p *Process) shape(square float64) (value, slope float64) {
	if p.Shape != nil {
		return p.Shape(square)
	}
	value = math.Exp(-square / 2)
	return value, -value / 2
}

// The trend's slopes, its curvature common to all inputs and its cross terms
// have these variances, relative to that of one input's own curvature.
const trendSlope, trendRound, trendCross = 4.0, 3.0, 1.0

// quadratic is the covariance of a random quadratic whose curvatures along the
// inputs have a part in common.
func quadratic(u, v []float64) float64 {
	var linear, diagonal, uu, vv float64
	for i, x := range u {
		product := x * v[i]
		linear, diagonal, uu, vv = linear+product, diagonal+product*product, uu+x*x, vv+v[i]*v[i]
	}
	return trendSlope*linear + trendRound*uu*vv + diagonal + trendCross*(linear*linear-diagonal)/2
}

func (p *Process) localise(into, x []float64) []float64 {
	for i := range x {
		into[i] = (x[i] - p.centre[i]) / p.units[i]
	}
	return into
}

func (p *Process) covariance(x, y, xLocal, yLocal []float64) float64 {
	square := 0.0
	for i, length := range p.lengths {
		d := (x[i] - y[i]) / length
		square += d * d
	}
	bump, _ := p.shape(square)
	if !p.Trend {
		return 1 + p.bumps*bump
	}
	return 1 + p.bumps*bump + p.trend*quadratic(xLocal, yLocal)
}

// Mean returns the expected z at x.
func (p *Process) Mean(x []float64) float64 {
	p.localise(p.local, x)
	for i, sample := range p.samples {
		p.column[i] = p.covariance(x, sample.Theta, p.local, p.locals[i])
	}
	return 0.5 + triangle.Dot(p.column, p.weights)
}

// At returns the mean and the standard deviation of z at x.
func (p *Process) At(x []float64) (mean, deviation float64) {
	mean = p.Mean(x)
	p.factor.Forward(p.column)
	return mean, math.Sqrt(max(p.covariance(x, x, p.local, p.local)-triangle.Dot(p.column, p.column), 0))
}

// Change returns a function that gives the mean and the standard deviation of
// z(x) − z(from).
func (p *Process) Change(from []float64) func(x []float64) (mean, deviation float64) {
	base, baseDeviation := p.At(from)
	baseColumn, baseLocal := slices.Clone(p.column), slices.Clone(p.local)
	return func(x []float64) (float64, float64) {
		mean, deviation := p.At(x)
		shared := p.covariance(x, from, p.local, baseLocal) - triangle.Dot(p.column, baseColumn)
		return mean - base, math.Sqrt(max(deviation*deviation+baseDeviation*baseDeviation-2*shared, 0))
	}
}

// Unit returns the change of the cost for a unit of z, near the lowest sample.
func (p *Process) Unit() float64 {
	_, slope := warp(0, p.bend)
	return p.spread / slope
}

// Extent returns the distance from x to the furthest sample fitted.
func (p *Process) Extent(x []float64) (extent float64) {
	for _, sample := range p.samples {
		extent = max(extent, floats.Distance(sample.Theta, x, 2))
	}
	return extent
}

// Knows reports whether x is one of the samples fitted.
func (p *Process) Knows(x []float64) bool {
	return slices.ContainsFunc(p.samples, func(s kernel.Sample) bool { return slices.Equal(s.Theta, x) })
}

// LengthScales returns ℓ.
func (p *Process) LengthScales() []float64 { return slices.Clone(p.lengths) }

// Level returns the value that a process without trend and warp takes far from its samples.
func (p *Process) Level() float64 { return p.least + p.spread*(0.5+floats.Sum(p.weights)) }

// Amplitude returns the standard deviation of such a process about its level.
func (p *Process) Amplitude() float64 { return p.spread * math.Sqrt(p.bumps) }
