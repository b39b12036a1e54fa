package posterior

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/triangle"
)

// capacity is the number of pools that a model of so many inputs is fitted to.
func capacity(inputs int) int { return min(100+10*inputs, 300) }

const (
	// A reading strays if the others put it strayAt deviations away. At most fewStrays are
	// discounted, and one more in every strayEvery readings.
	strayAt, fewStrays, strayEvery = 3.2, 3, 20
	// The search for the parameters ends at a step that gains less log-probability than settled.
	settled, mostSteps, longestStep = 0.1, 12, 3
	// Beyond manyPools a step is dear and changes the model little, so the search ends after
	// one that gained roughlySettled, or on coming within sameOptimum of one that is known.
	manyPools, roughlySettled, sameOptimum = 40, 1, 1.5
)

// Fit returns the model whose parameters are the most probable. There must be a reading.
func Fit(readings []Reading, prior Prior) *Model {
	lowest := slices.MinFunc(readings, func(a, b Reading) int { return cmp.Compare(a.Y, b.Y) })
	l := newLikelihood(coarsen(singles(readings), lowest.X, capacity(len(lowest.X))), lowest.X, prior)
	best, least := parameters(nil), math.Inf(1)
	starts, many := l.starts(), len(l.pools) > manyPools
	if many && l.misfit(starts[1]) < l.misfit(starts[0]) {
		slices.Reverse(starts)
	}
	for _, start := range starts {
		// Many readings leave little doubt of the scatter, which takes many steps to find again.
		if many && best != nil {
			copy(start[logScatter:named], best[logScatter:named])
		}
		if shape, misfit := l.descend(start, best); best == nil || misfit < least || math.IsNaN(least) {
			best, least = shape, misfit
		}
	}
	if !slices.Equal(l.shape, best) {
		l.misfit(best)
	}
	for round := 0; round < fewStrays+len(l.pools)/strayEvery && prior.Slope == 0 && l.discountStray(); round++ {
		best, _ = l.descend(best, nil)
	}
	l.fitter = l
	return l.Model
}

// descend takes Newton steps with the average information in place of the Hessian, which
// needs a handful where BFGS needs dozens. It leaves the model at the parameters that it returns.
func (l *likelihood) descend(shape, known parameters) (parameters, float64) {
	misfit := l.misfit(shape)
	for math.IsNaN(misfit) && l.jitter < 1e-3 {
		l.jitter *= 100
		misfit = l.misfit(shape)
	}
	for range mostSteps {
		gradient, information := l.derivatives()
		step := slices.Clone(gradient)
		if math.IsNaN(information.Factorise(len(step))) {
			break
		}
		information.Forward(step)
		information.Backward(step)
		if !(triangle.Dot(gradient, step)/2 > settled) {
			break
		}
		length, next := min(1, longestStep/floats.Norm(step, math.Inf(1))), make(parameters, len(shape))
		trial := math.NaN()
		for try := 0; try < 3 && !(trial < misfit); try, length = try+1, length/3 {
			floats.AddScaledTo(next, shape, -length, step)
			trial = l.misfit(next)
		}
		if !(trial < misfit) {
			l.misfit(shape)
			break
		}
		gain := misfit - trial
		shape, misfit = next, trial
		if len(l.pools) > manyPools && (gain < roughlySettled || known != nil && floats.Distance(shape, known, math.Inf(1)) < sameOptimum) {
			break
		}
	}
	return shape, misfit
}

// discountStray widens the variance of the reading that the others contradict most, and
// reports whether there was one. A second reading like it seconds it, so a true surprise
// costs one repeat.
func (l *likelihood) discountStray() (found bool) {
	l.invert()
	offs := make([]float64, len(l.pools))
	for i := range offs {
		offs[i] = math.Abs(l.weights[i]) / math.Sqrt(l.inverse.Row(i)[i])
	}
	// Several strays hide each other in a greater scatter, but leave the median reading closer than it would be.
	const normalMedian, leastUsual = 0.6745, 0.75
	usual := min(max(slices.Sorted(slices.Values(offs))[len(offs)/2]/normalMedian, leastUsual), 1)
	worst, furthest := -1, strayAt*usual
	for i, off := range offs {
		if off > furthest && l.pools[i].stray == 0 && !l.seconded(i) {
			worst, furthest = i, off
		}
	}
	if worst >= 0 {
		l.pools[worst].stray = math.Pow(l.residual(worst), 2)
	}
	return worst >= 0
}

// residual is how far pool i lies from where the others put it.
func (l *likelihood) residual(i int) float64 { return l.weights[i] / l.inverse.Row(i)[i] }

// seconded reports whether another reading of the same point sides with pool i against the model.
func (l *likelihood) seconded(i int) bool {
	for j, p := range l.pools {
		if j != i && Same(p.x, l.pools[i].x) && math.Abs(l.z[j]-l.z[i]) < math.Abs(l.residual(i))/2 {
			return true
		}
	}
	return false
}
