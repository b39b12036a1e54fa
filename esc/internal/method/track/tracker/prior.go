package tracker

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/triangle"
)

// prior says what shapes to expect. Sizes are deviations, as shares of the output's spread.
type prior struct {
	scatter, trend, bumps float64
	length                float64 // of a bump, as a share of the ranges
	// levelWalk and slopeWalk stand in for motion while the rest is fitted.
	levelWalk, slopeWalk float64
}

func (p *prior) fields() []*float64 {
	return []*float64{&p.scatter, &p.bumps, &p.length, &p.trend, &p.levelWalk, &p.slopeWalk}
}

// trendVariances are those of a slope, and of a plain and a mixed second derivative.
func (p prior) trendVariances(n int) (slope, square, cross float64) {
	slope = p.trend * p.trend
	square = slope * curvatureOverSlope * curvatureOverSlope
	return slope, square, square / float64(2*n)
}

// evidence is readings laid out for fitting a prior.
type evidence struct {
	values, whitened          []float64
	distance, trend, products []float64 // for each pair of readings
	gram                      triangle.Matrix
}

func newEvidence(points [][]float64, values, origin []float64) *evidence {
	e := &evidence{values: values, whitened: make([]float64, len(values)), gram: triangle.New(len(values))}
	slope, square, cross := prior{trend: 1}.trendVariances(len(origin))
	for i, a := range points {
		for _, b := range points[i:] {
			dot, squares := 0.0, 0.0
			for k, o := range origin {
				product := (a[k] - o) * (b[k] - o)
				dot, squares = dot+product, squares+product*product
			}
			e.distance = append(e.distance, squaredDistance(a, b))
			e.products = append(e.products, dot)
			e.trend = append(e.trend, slope*dot+square*squares/4+cross*(dot*dot-squares)/2)
		}
	}
	return e
}

// misfit is the negative logarithm of p's posterior density, up to a constant.
func (e *evidence) misfit(p prior) float64 {
	m, pair := len(e.values), 0
	for i := range m {
		for j := i; j < m; j++ {
			walked := float64(m-1-j) * (p.levelWalk*p.levelWalk + p.slopeWalk*p.slopeWalk*e.products[pair])
			e.gram.Row(j)[i] = levelVariance + p.trend*p.trend*e.trend[pair] + p.bumps*p.bumps*bump(e.distance[pair], p.length) + walked
			pair++
		}
		e.gram.Row(i)[i] += p.scatter * p.scatter
	}
	logDeterminant := 2 * e.gram.Factorise(m)
	copy(e.whitened, e.values)
	e.gram.Forward(e.whitened)
	sum := logDeterminant + floats.Dot(e.whitened, e.whitened)
	if !finite(sum) {
		return math.Inf(1)
	}
	usual, doubt := usualPrior, priorDoubt
	for i, field := range p.fields() {
		off := math.Log(*field / *usual.fields()[i]) / *doubt.fields()[i]
		sum += off * off
	}
	return sum / 2
}

// fit improves p one field at a time, by fixed factors: rounding then seldom changes the outcome, so
// a log replays alike on every machine. No field goes below lowest, and a scatter that is given stays.
func (e *evidence) fit(p, lowest prior, scatterGiven bool) prior {
	for i, field := range p.fields() {
		*field = max(*field, *lowest.fields()[i])
	}
	least := e.misfit(p)
	for _, factor := range [...]float64{2, 2, math.Sqrt2} {
		for i, field := range p.fields() {
			if scatterGiven && field == &p.scatter {
				continue
			}
			step := factor
			if field == &p.length {
				step = math.Sqrt(factor)
			}
			try := func(by float64) (moved bool) {
				for {
					before := *field
					*field = max(before*by, *lowest.fields()[i])
					misfit := e.misfit(p)
					if !(misfit < least-1e-3) {
						*field = before
						return moved
					}
					least, moved = misfit, true
				}
			}
			_ = try(1/step) || try(step)
		}
	}
	return p
}

// wildest returns the reading that the others most refute under p, or −1.
func (e *evidence) wildest(p prior) int {
	if !finite(e.misfit(p)) {
		return -1
	}
	solved, inverse := e.whitened, triangle.New(len(e.values))
	e.gram.Backward(solved)
	e.gram.Invert(inverse, len(e.values))
	wildest, worst := -1, wild
	for i := range e.values {
		// How many deviations off it is when left out.
		if off := math.Abs(solved[i]) / math.Sqrt(inverse.Row(i)[i]); off > worst {
			wildest, worst = i, off
		}
	}
	return wildest
}
