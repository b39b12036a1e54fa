package posterior

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/triangle"
)

// parameters are what is learnt, each less its prior mean: those named here, and
// then log ℓ for each input.
type parameters []float64

const (
	logBumps = iota
	logBowl
	logTwist   // over the bowl
	logScatter // of v, at the lowest reading
	logGrowth  // of the scatter, as a share of the output above the lowest
	bend
	named
)

var (
	priorMeans   = [named]float64{0, -2, 0, -4, -5, 0}
	priorSpreads = [named]float64{3.5, 2.5, 1.5, 3, 2, 1.6}
)

// The scatter grows by less than this share of the output. With more, every reading but
// the lowest could pass for scatter.
const mostGrowth = 0.3

const (
	// A range is expected to hold about one well. The length scales may all differ
	// from that together, and from each other.
	priorLength     = 0.5
	lengthSpread    = 0.8
	lengthDisparity = 0.6
)

// A likelihood fits a model.
type likelihood struct {
	*Model
	jitter      float64 // share of the diagonal that keeps K positive definite
	z, noise    []float64
	inverse     triangle.Matrix // of K, if inverted
	logJacobian float64
	inverted    bool
	pairs       *pairs
}

func newLikelihood(pools []pool, centre []float64, prior Prior) *likelihood {
	m := &Model{prior: prior, pools: pools}
	count, greatest := len(pools), math.Inf(-1)
	m.least, m.centre, m.lengths = math.Inf(1), centre, make([]float64, len(centre))
	for _, p := range pools {
		m.least, greatest = min(m.least, p.y), max(greatest, p.y)
		m.extent += math.Pow(floats.Distance(p.x, centre, 2)/prior.length(), 2) / float64(count)
		m.sites = append(m.sites, site{u: make([]float64, len(centre))})
	}
	m.spread, m.extent = cmp.Or(max(greatest-m.least, prior.Scatter), prior.Size, 1), max(cmp.Or(math.Sqrt(m.extent), 1), prior.Grain/prior.length())
	m.usual = usualHeight(pools, m.least, m.spread)
	m.tilt = math.Pow(prior.Slope/m.spread, 2)
	m.factor, m.weights = triangle.New(count), make([]float64, count)
	return &likelihood{
		Model: m, jitter: 1e-12, z: make([]float64, count), noise: make([]float64, count), inverse: triangle.New(count),
		pairs: newPairs(count),
	}
}

// clone returns a likelihood of a copy of the model. They share their scratch space.
func (l *likelihood) clone() *likelihood {
	m, twin := *l.Model, *l
	m.pools, m.lengths, m.sites = slices.Clone(m.pools), slices.Clone(m.lengths), slices.Clone(m.sites)
	m.factor, m.weights = slices.Clone(m.factor), slices.Clone(m.weights)
	for i := range m.sites {
		m.sites[i].u = slices.Clone(m.sites[i].u)
	}
	twin.Model = &m
	return &twin
}

// usualHeight returns the share of the spread in which the lower readings vary. It is 1
// unless a few readings dwarf the rest.
func usualHeight(pools []pool, least, spread float64) float64 {
	const dwarfing = 100
	var heights []float64
	for _, p := range pools {
		if p.y > least {
			heights = append(heights, (p.y-least)/spread)
		}
	}
	if len(heights) == 0 {
		return 1
	}
	slices.Sort(heights)
	return min(max(dwarfing*heights[len(heights)/2], 1e-100), 1)
}

// starts returns a smooth shape under much scatter, and a bumpy one under little.
func (l *likelihood) starts() []parameters {
	smooth, bumpy := make(parameters, named+len(l.centre)), make(parameters, named+len(l.centre))
	smooth[logBumps], smooth[logScatter] = -4, 1.5
	bumpy[logScatter] = -2
	for i := range l.centre {
		bumpy[named+i] = -0.5
	}
	return []parameters{smooth, bumpy}
}

// scatterVariances returns a and b, where a + b·v² is the variance of a reading of v.
func (m *Model) scatterVariances(shape parameters) (a, b float64) {
	least, learnt := m.prior.Scatter/m.spread, m.usual*math.Exp(priorMeans[logScatter]+shape[logScatter])
	return least*least + learnt*learnt, 1 / (math.Exp(-2*(priorMeans[logGrowth]+shape[logGrowth])) + 1/(mostGrowth*mostGrowth))
}

// transform writes z − ½ and the variance of its errors. It returns the logarithm of
// the warp's Jacobian, less the two readings that fix its ends: those would favour an
// endless bend.
func (l *likelihood) transform(shape parameters, z, noise []float64) (logJacobian float64) {
	atLeast, growth := l.scatterVariances(shape)
	bend := l.bendOf(shape)
	stretch := math.Expm1(bend)
	for i := range l.pools {
		p := &l.pools[i]
		v := (p.y - l.least) / l.spread
		warped, slope := bent(v, bend, stretch)
		ofScatter, rest := p.variance()
		tangent := slope * math.Sqrt(ofScatter*(atLeast+growth*v*v)+rest/l.spread/l.spread)
		deviation := secant(tangent, bend)
		if tangent > 0 { // or a bend would pay for itself by squeezing the scatter
			slope *= deviation / tangent
		}
		z[i], noise[i] = warped-0.5, deviation*deviation+p.stray
		if v > 0 && v < 1 {
			logJacobian += math.Log(slope)
		}
	}
	return logJacobian
}

func (l *likelihood) bendOf(shape parameters) float64 {
	if l.prior.Slope > 0 {
		return 0
	}
	return shape[bend] - math.Log(l.usual)
}

// misfit conditions the model with these parameters, and returns minus their log
// posterior, or NaN.
func (l *likelihood) misfit(shape parameters) float64 {
	l.inverted = false
	l.shape, l.bend = shape, l.bendOf(shape)
	for i := range l.lengths {
		l.lengths[i] = l.prior.length() * math.Exp(shape[named+i])
	}
	l.bumps, l.bowl = math.Exp(priorMeans[logBumps]+shape[logBumps]), math.Exp(priorMeans[logBowl]+shape[logBowl])
	l.twist = l.bowl * math.Exp(priorMeans[logTwist]+shape[logTwist])
	l.logJacobian = l.transform(shape, l.z, l.noise)
	for i, p := range l.pools {
		l.place(&l.sites[i], p.x)
	}
	l.pairs.gram(l.factor, &l.covariance, l.sites)
	for i, noise := range l.noise {
		l.factor.Row(i)[i] += l.jitter*l.factor.Row(i)[i] + noise
	}
	logDeterminant := l.factor.Factorise(len(l.pools))
	copy(l.weights, l.z)
	l.factor.Forward(l.weights)
	squares := triangle.Dot(l.weights, l.weights)
	l.factor.Backward(l.weights)
	for i := range l.pools {
		l.pools[i].fitted = 0.5 + l.z[i] - l.noise[i]*l.weights[i]
	}
	pull, _ := priorPull(shape)
	if misfit := (squares+triangle.Dot(pull, shape))/2 + logDeterminant - l.logJacobian; !math.IsInf(misfit, 0) {
		return misfit
	}
	return math.NaN()
}

func (l *likelihood) invert() {
	if !l.inverted {
		l.factor.Invert(l.inverse, len(l.pools))
		l.inverted = true
	}
}

// priorPull returns the gradient and the Hessian of minus the log prior.
func priorPull(shape parameters) (gradient []float64, hessian triangle.Matrix) {
	gradient, hessian = make([]float64, len(shape)), triangle.New(len(shape))
	own, lengths := 1/(lengthDisparity*lengthDisparity), shape[named:]
	shared := own * lengthSpread * lengthSpread / (lengthDisparity*lengthDisparity + float64(len(lengths))*lengthSpread*lengthSpread)
	for k, value := range shape {
		row := hessian.Row(k)
		if k < named {
			row[k] = 1 / (priorSpreads[k] * priorSpreads[k])
			gradient[k] = row[k] * value
			continue
		}
		floats.AddConst(-shared, row[named:])
		row[k] += own
		gradient[k] = own*value - shared*floats.Sum(lengths)
	}
	return gradient, hessian
}

// derivatives returns the gradient of the last misfit, and the average information
// ½(∂ᵢK·α)ᵀK⁻¹(∂ⱼK·α), for the weights α, with the prior's Hessian.
func (l *likelihood) derivatives() (gradient []float64, information triangle.Matrix) {
	count, size := len(l.pools), len(l.shape)
	gradient, information = priorPull(l.shape)
	l.invert()
	pulls := make([][]float64, size) // ∂K·α
	for k := range pulls {
		pulls[k] = make([]float64, count)
	}
	for i := range l.sites {
		for k, by := range l.pairs.derivatives(&l.covariance, l.sites, i) {
			if by != nil {
				gradient[k] += addRow(pulls[k], by, l.inverse.Row(i), l.weights)
			}
		}
	}
	// These change only z and the diagonal, which is cheap to do by differences.
	const h = 1e-5
	z, noise := make([]float64, count), make([]float64, count)
	for _, k := range [...]int{logScatter, logGrowth, bend} {
		moved := slices.Clone(l.shape)
		moved[k] += h
		gradient[k] -= (l.transform(moved, z, noise) - l.logJacobian) / h
		for i, weight := range l.weights {
			dz, dNoise := (z[i]-l.z[i])/h, (noise[i]-l.noise[i])/h
			gradient[k] += weight*dz + (l.inverse.Row(i)[i]-weight*weight)*dNoise/2
			pulls[k][i] = dNoise*weight - math.Sqrt2*dz
		}
	}
	for k, pull := range pulls {
		l.factor.Forward(pull)
		for j := range k + 1 {
			information.Row(k)[j] += triangle.Dot(pull, pulls[j]) / 2
		}
	}
	return gradient, information
}

// addRow takes a row of a symmetric ∂K, up to the diagonal. It adds that row's share of
// ∂K·α to pull, and returns its share of ½tr((K⁻¹ − ααᵀ)·∂K).
func addRow(pull, by, inverse, weights []float64) float64 {
	i := len(by) - 1
	own, trace, sum := weights[i], by[i]*inverse[i]/2, by[i]*weights[i]/2
	before, inverse, weights := pull[:i], inverse[:i], weights[:i]
	for j, d := range by[:i] {
		trace += d * inverse[j]
		sum += d * weights[j]
		before[j] += d * own
	}
	pull[i] += sum + by[i]*own/2
	return trace - own*sum
}
