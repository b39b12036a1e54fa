package gp

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/esc/internal/triangle"
	"github.com/kbesc/kbesc/kernel"
)

// PriorLength, as a share of an input's range, says that a range holds about one well.
const PriorLength = 0.5

// The priors of the hyperparameters. Spreads are standard deviations of a logarithm.
const (
	// The length scales have a common factor with the spread lengthSpread, and
	// differ from it by lengthDisparity: ranges tend to be chosen alike.
	lengthSpread    = 0.8
	lengthDisparity = 0.6
	// The variances of the bumps and the trend have these logarithms and spreads.
	// They are wide, so that either part can explain all.
	bumpLevel   = 0.0
	bumpSpread  = 3.5
	trendLevel  = -2.0
	trendSpread = 2.5
	// warpSpread lets the warp stretch one end of the outputs about fivefold.
	warpSpread = 1.6
)

const (
	// nugget keeps the covariance positive definite, and costs five digits.
	nugget = 1e-11
	// likelihoodSteps bounds the time of a fit. More change no count.
	likelihoodSteps = 25
)

// Fit returns the process whose hyperparameters are the most probable, given the
// samples and weak log-normal priors. It is nil if the samples are all alike.
func Fit(samples []kernel.Sample, prior Prior) *Process {
	p := &Process{Prior: prior, samples: samples, least: math.Inf(1)}
	greatest := math.Inf(-1)
	for _, sample := range samples {
		if greatest = max(greatest, sample.Y); sample.Y < p.least {
			p.least, p.centre = sample.Y, sample.Theta
		}
	}
	if p.spread = greatest - p.least; !(p.spread > 0) {
		return nil
	}
	l := newLikelihood(p)
	start := make([]float64, len(p.centre)+3)
	best, _ := space.Minimise(l.misfit, start, 3, 0.02, likelihoodSteps)
	if misfit, _ := l.misfit(best); math.IsNaN(misfit) || math.IsInf(misfit, 0) {
		return nil
	}
	return p
}

// A likelihood holds what its evaluations share. Its triangles have an entry for
// each pair of samples.
type likelihood struct {
	*Process
	squares                        []float64 // of each pair's difference along each input
	trends, values, slopes, adjust triangle.Matrix
	z, noise                       []float64
}

func newLikelihood(p *Process) *likelihood {
	count, inputs := len(p.samples), len(p.centre)
	// The trend's unit is the extent of the samples, so that its prior suits a
	// cluster near an optimum as well as the first few probes.
	extent := 0.0
	for _, sample := range p.samples {
		for i, x := range sample.Theta {
			extent += math.Pow((x-p.centre[i])/p.Lengths[i], 2) / float64(count)
		}
	}
	extent = max(math.Sqrt(extent), 1e-9)
	for _, length := range p.Lengths {
		p.units = append(p.units, extent*length)
	}
	p.lengths, p.local = make([]float64, inputs), make([]float64, inputs)
	p.factor, p.weights, p.column = triangle.New(count), make([]float64, count), make([]float64, count)
	l := &likelihood{
		Process: p, squares: make([]float64, 0, inputs*len(p.factor)),
		values: triangle.New(count), slopes: triangle.New(count), adjust: triangle.New(count),
		z: make([]float64, count), noise: make([]float64, count),
	}
	for i, a := range p.samples {
		p.locals = append(p.locals, p.localise(make([]float64, inputs), a.Theta))
		for j, b := range p.samples[:i+1] {
			for k, x := range a.Theta {
				l.squares = append(l.squares, (x-b.Theta[k])*(x-b.Theta[k]))
			}
			l.trends = append(l.trends, quadratic(p.locals[i], p.locals[j]))
		}
	}
	return l
}

// transform fills in z − ½ and the variance of its errors, which are uniform
// within their bounds. It returns the logarithm of the warp's Jacobian, less the
// two samples that fix its ends: those would favour an endless bend.
func (l *likelihood) transform(bend float64, z, noise []float64) (logJacobian float64) {
	for i, sample := range l.samples {
		v := (sample.Y - l.least) / l.spread
		warped, slope := warp(v, bend)
		bound := slope*sample.Delta/l.spread + l.Roughness
		z[i], noise[i] = warped-0.5, bound*bound/3
		if v > 0 && v < 1 {
			logJacobian += math.Log(slope)
		}
	}
	return logJacobian
}

// misfit is minus the log posterior. Its argument holds log ℓ, log a, log q and
// the bend, each less its prior mean.
func (l *likelihood) misfit(h []float64) (float64, func() []float64) {
	count, inputs := len(l.samples), len(l.lengths)
	precisions := make([]float64, inputs)
	for i := range inputs {
		l.lengths[i] = l.Lengths[i] * math.Exp(h[i])
		precisions[i] = 1 / (l.lengths[i] * l.lengths[i])
	}
	l.bumps = math.Exp(bumpLevel + h[inputs])
	if l.Trend {
		l.trend = math.Exp(trendLevel + h[inputs+1])
	}
	if l.Warp {
		l.bend = h[inputs+2]
	}
	logJacobian := l.transform(l.bend, l.z, l.noise)
	for pair := range l.factor {
		l.values[pair], l.slopes[pair] = l.shape(triangle.Dot(precisions, l.squares[pair*inputs:]))
		l.factor[pair] = 1 + l.bumps*l.values[pair] + l.trend*l.trends[pair]
	}
	for i, noise := range l.noise {
		diagonal := &l.factor.Row(i)[i]
		*diagonal += nugget**diagonal + noise
	}
	logDeterminant := l.factor.Factorise(count)
	copy(l.weights, l.z)
	l.factor.Forward(l.weights)
	misfit := triangle.Dot(l.weights, l.weights)/2 + logDeterminant - logJacobian
	l.factor.Backward(l.weights)

	penalty, gradient := priorMisfit(h, inputs)
	return misfit + penalty, func() []float64 {
		l.addGradient(gradient, precisions, logJacobian)
		return gradient
	}
}

// addGradient uses ∂misfit = ½·tr((K⁻¹ − wwᵀ)·∂K) + wᵀ∂z − ∂log J, with w the weights.
func (l *likelihood) addGradient(gradient, precisions []float64, logJacobian float64) {
	count, inputs := len(l.samples), len(l.lengths)
	l.factor.Invert(l.adjust, count)
	pair := 0
	for i, wi := range l.weights {
		for j, wj := range l.weights[:i+1] {
			l.adjust[pair] -= wi * wj
			if i == j {
				l.adjust[pair] /= 2 // the others stand for two entries each
			}
			share := l.adjust[pair]
			if i == j {
				share *= 1 + nugget
			}
			stretch := -2 * share * l.bumps * l.slopes[pair]
			for k, square := range l.squares[pair*inputs:][:inputs] {
				gradient[k] += stretch * square * precisions[k]
			}
			gradient[inputs] += share * l.bumps * l.values[pair]
			gradient[inputs+1] += share * l.trend * l.trends[pair]
			pair++
		}
	}
	if !l.Warp {
		return
	}
	const nudge = 1e-6
	z, noise := make([]float64, count), make([]float64, count)
	change := logJacobian - l.transform(l.bend+nudge, z, noise)
	for i, weight := range l.weights {
		change += weight*(z[i]-l.z[i]) + l.adjust.Row(i)[i]*(noise[i]-l.noise[i])
	}
	gradient[inputs+2] += change / nudge
}

// priorMisfit is minus the log prior, with its gradient. The length scales are
// near their likely values, and nearer still to a common multiple of them.
func priorMisfit(h []float64, inputs int) (misfit float64, gradient []float64) {
	gradient = make([]float64, len(h))
	common := 0.0
	for _, x := range h[:inputs] {
		common += x / float64(inputs)
	}
	normal := func(x, deviation float64) (slope float64) {
		misfit += x * x / (2 * deviation * deviation)
		return x / (deviation * deviation)
	}
	pull := normal(common, lengthSpread) / float64(inputs)
	for i, x := range h[:inputs] {
		gradient[i] = pull + normal(x-common, lengthDisparity)
	}
	for i, deviation := range []float64{bumpSpread, trendSpread, warpSpread} {
		gradient[inputs+i] = normal(h[inputs+i], deviation)
	}
	return misfit, gradient
}
