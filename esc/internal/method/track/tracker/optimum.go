package tracker

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

func (t *Tracker) value(f *filter, x []float64) float64 {
	f.expand(t.cost.at, f.mean, x)
	return t.cost.at.value
}

// dependable reports whether x is fit to stay at.
func (t *Tracker) dependable(x []float64) bool {
	return floats.Min(x) >= 0 && floats.Max(x) <= 1 && t.fence.Chance(x) > probably && t.keepsLimits(x)
}

// foothold returns the best of some points that is fit to stay at. If none is, it looks near them and
// among the recent readings, and at worst returns the point that is likely to be least over a limit.
func (t *Tracker) foothold(f *filter, points [][]float64) (best []float64) {
	least := math.Inf(1)
	consider := func(x []float64) {
		if x == nil {
			return
		}
		if v := t.value(f, x); v < least && t.dependable(x) {
			best, least = x, v
		}
	}
	for _, x := range points {
		consider(x)
	}
	if best != nil {
		return best
	}
	if x := t.withdraw(points[0]); x != nil {
		consider(t.snap(x))
	}
	for _, x := range t.cost.points {
		consider(x)
	}
	if best != nil {
		return best
	}
	best = points[0]
	for _, x := range t.cost.points {
		limit, _ := t.likelyExcess(x)
		for _, x := range [...][]float64{x, t.downhill(limit, x)} {
			if _, excess := t.likelyExcess(x); excess < least && !t.bars(x) {
				best, least = x, excess
			}
		}
	}
	return best
}

// downhill is a cautious step from x that lowers a limited output.
func (t *Tracker) downhill(limit int, x []float64) []float64 {
	if len(t.limits) == 0 {
		return x
	}
	normal := t.normal(limit, x)
	return t.snap(along(x, -cautiousStep/2/max(floats.Norm(normal, 2), 1e-12), normal))
}

// newton returns the step from x to the least of f's quadratic model, along any bound or limit that
// is in the way, and the metric of the directions that those leave free.
func (t *Tracker) newton(f *filter, x []float64) (step []float64, m *metric) {
	l := t.cost.at
	f.expand(l, f.mean, x)
	m = newMetric(l.hessian, t.n)
	for i, g := range l.gradient {
		if blocked(x[i], g) {
			normal := make([]float64, t.n)
			normal[i] = 1
			m.hold(normal)
		}
	}
	step = m.solve(l.gradient)
	floats.Scale(-1, step)
	for i := range t.limits {
		normal := t.normal(i, x)
		over, back := t.danger(i, x)+floats.Dot(normal, step), m.solve(normal)
		if size := floats.Dot(normal, back); over > 0 && size > 1e-12 {
			floats.AddScaled(step, -over/size, back)
			m.hold(normal)
		}
	}
	return step, m
}

// descend goes from x towards the optimum that f believes in, but no further than reach.
func (t *Tracker) descend(f *filter, x []float64) []float64 {
	left := reach
	for range newtonSteps {
		step, _ := t.newton(f, x)
		to := t.search(f, x, step, left)
		if slides := t.fence.Slides(step); len(slides) > 0 {
			to = t.search(f, to, slides[t.count%len(slides)], left)
		}
		gone := floats.Distance(x, to, 2)
		if x, left = to, left-gone; gone < closeEnough {
			break
		}
	}
	return x
}

// search halves a step until it lowers the cost and is fit to stay at.
func (t *Tracker) search(f *filter, x, step []float64, longest float64) []float64 {
	value, length := t.value(f, x), floats.Norm(step, 2)
	for share := min(1, longest/length); share*length > shortestStep; share /= 2 {
		if to := t.withdraw(along(x, share, step)); to != nil && t.value(f, to) < value && t.fence.Chance(to) > probably {
			return to
		}
	}
	return x
}

// neighbours returns x, and the points one cell from it along each input that has a grid.
func (t *Tracker) neighbours(x []float64) [][]float64 {
	points := [][]float64{x}
	for i, cell := range t.config.Cell {
		for _, by := range [...]float64{cell, -cell} {
			if by != 0 {
				next := slices.Clone(x)
				next[i] = min(max(x[i]+by, 0), 1)
				points = append(points, t.snap(next))
			}
		}
	}
	return points
}
