// Package posterior is a Gaussian process for readings that scatter. It learns the
// scatter together with the shape, from the readings alone.
//
// It models z = warp(y), which runs from 0 to 1 over the readings, as a constant, a
// random quadratic and smooth bumps. Points are in units in which each input's range
// is about 1. Nothing here proves anything.
package posterior

import (
	"cmp"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/triangle"
	"github.com/kbesc/kbesc/internal/stable"
)

// A Reading is the output Y at the point X.
type Reading struct {
	X []float64
	Y float64
}

// A Prior is what is known before the readings are seen, in the output's units.
type Prior struct {
	// Scatter is the least that the deviation of a reading can be.
	Scatter float64
	// Slope is the deviation of a slope along an input that the readings do not rule out.
	// Whoever gives one is wary, so no reading is then discounted and none is warped.
	Slope float64
	// Size is the unit of the output while the readings are all the same.
	Size float64
	// Extent is the width of the region that the readings come from, if not a whole range.
	Extent float64
	// Grain is the least spread of the readings that the trend is scaled to. Beyond that spread it may do anything.
	Grain float64
}

func (p Prior) length() float64 { return priorLength * cmp.Or(p.Extent, 1) }

// A Model is the posterior. It is not safe for concurrent use.
type Model struct {
	prior Prior
	warp
	covariance
	pools   []pool
	shape   parameters
	sites   []site          // of the pools
	factor  triangle.Matrix // of the pools' covariance K
	weights []float64       // K⁻¹(z − ½)
	usual   float64         // see usualHeight
	fitter  *likelihood
	wary    *Model
}

// Mean returns the expected z at x. It writes its gradient too, unless that is nil.
func (m *Model) Mean(x, gradient []float64) float64 {
	at, column := m.site(x), make([]float64, len(m.sites))
	bumps := m.column(column, at)
	if gradient != nil {
		clear(gradient)
		m.addGradients(gradient, &at, m.sites, m.weights, bumps)
	}
	return 0.5 + triangle.Dot(column, m.weights)
}

// column writes the covariance with each pool, and returns the bumps' part of each.
func (m *Model) column(into []float64, at site) (bumps []float64) {
	bumps = make([]float64, len(into))
	m.row(into, bumps, &at, m.sites)
	return bumps
}

// A Point is what the model knows of z at one place.
type Point struct {
	Mean     float64
	at       site
	whitened []float64 // L⁻¹ times its covariance with the pools
	bumps    []float64
	variance float64
}

// At returns the posterior at x.
func (m *Model) At(x []float64) *Point {
	p := &Point{at: m.site(x), whitened: make([]float64, len(m.sites))}
	p.bumps = m.column(p.whitened, p.at)
	p.Mean = 0.5 + triangle.Dot(p.whitened, m.weights)
	m.factor.Forward(p.whitened)
	p.variance = max(m.Covariance(p, p), 0)
	return p
}

// Deviation returns the standard deviation of z at the point.
func (p *Point) Deviation() float64 { return math.Sqrt(p.variance) }

// Covariance returns that of z at two points.
func (m *Model) Covariance(p, q *Point) float64 {
	prior, _ := m.between(&p.at, &q.at)
	return prior - triangle.Dot(p.whitened, q.whitened)
}

// Change returns the mean and the standard deviation of z(to) − z(from). If from is
// nil they are those of z(to).
func (m *Model) Change(from, to *Point) (mean, deviation float64) {
	if from == nil {
		return to.Mean, to.Deviation()
	}
	// The variance is what is left of a difference, so it is never taken as below its rounding.
	rounding := 1e-14 * (1 + m.bumps)
	return to.Mean - from.Mean, math.Sqrt(max(to.variance+from.variance-2*m.Covariance(from, to), rounding))
}

// AddSlopes adds to gradient that, with respect to the point to, of
// ofMean·mean + ofDeviation·deviation, for the two results of [Model.Change].
func (m *Model) AddSlopes(gradient []float64, from, to *Point, ofMean, ofDeviation float64) {
	weights := make([]float64, len(m.sites))
	if _, deviation := m.Change(from, to); deviation > 0 && ofDeviation != 0 {
		share := ofDeviation / deviation
		copy(weights, to.whitened)
		m.addGradients(gradient, &to.at, []site{to.at}, []float64{share}, []float64{m.bumps})
		if from != nil {
			_, bump := m.between(&to.at, &from.at)
			m.addGradients(gradient, &to.at, []site{from.at}, []float64{-share}, []float64{bump})
			for i, w := range from.whitened {
				weights[i] -= w
			}
		}
		m.factor.Backward(weights)
		for i := range weights {
			weights[i] *= -share
		}
	}
	for i, w := range m.weights {
		weights[i] += ofMean * w
	}
	m.addGradients(gradient, &to.at, m.sites, weights, to.bumps)
}

// Scatter returns the deviation of a reading where the model expects z, in the
// output's units.
func (m *Model) Scatter(z float64) float64 {
	atLeast, growth := m.scatterVariances(m.shape)
	v := max((m.Output(z)-m.least)/m.spread, 0)
	return m.spread * math.Sqrt(atLeast+growth*v*v)
}

// Centres returns the points that were read, the one with the lowest mean first.
// Where there were very many, one stands for its neighbours.
func (m *Model) Centres() [][]float64 {
	pools := slices.Clone(m.pools)
	stable.Sort(pools, func(a, b pool) int { return cmp.Compare(a.fitted, b.fitted) })
	centres := make([][]float64, len(pools))
	for i, p := range pools {
		centres[i] = p.x
	}
	return centres
}

// Outliers returns the indices of the readings that were discounted as stray.
func (m *Model) Outliers() (indices []int) {
	for _, p := range m.pools {
		if p.stray > 0 && p.count == 1 {
			indices = append(indices, p.first)
		}
	}
	slices.Sort(indices)
	return indices
}

// Lengths returns the length scale along each input.
func (m *Model) Lengths() []float64 { return slices.Clone(m.lengths) }

// Noise returns the deviation of a reading of z, where the model expects z.
func (m *Model) Noise(z float64) float64 { return m.Scatter(z) / m.Unit(z) }
