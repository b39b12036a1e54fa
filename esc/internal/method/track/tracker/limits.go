package tracker

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// blindStep is how far to go from the start before the limited outputs have a model.
func (t *Tracker) blindStep() float64 {
	step := cautiousStep / 3
	for i, o := range t.limits {
		if slope := t.config.Limits[i].Slope; slope != nil && len(o.values) > 0 && o.values[0] < 0 {
			step = min(step, -o.values[0]/floats.Max(slope)/2) // the opening may go two steps
		}
	}
	return step
}

// danger is how far the cautious estimate of a limited output at x is over its limit, as a share of
// that output's spread.
func (t *Tracker) danger(limit int, x []float64) float64 {
	o := t.limits[limit]
	e := o.estimate(x)
	upper := e.Mean + caution*e.Deviation
	if slope := t.config.Limits[limit].Slope; slope != nil {
		// A bound on the slope vouches for a patch about each of the last few points.
		vouched := math.Inf(1)
		for _, from := range o.points[max(0, len(o.points)-vouchers):] {
			e := o.estimate(from)
			most := e.Mean + caution*e.Deviation
			for i := range x {
				most += slope[i] * math.Abs(x[i]-from[i])
			}
			vouched = min(vouched, most)
		}
		upper = max(upper, vouched)
	}
	return upper / o.spread
}

// worstDanger returns the limit most in danger at x. Without limits the danger is −∞.
func (t *Tracker) worstDanger(x []float64) (limit int, worst float64) {
	worst = math.Inf(-1)
	for i := range t.limits {
		if d := t.danger(i, x); !(d <= worst) {
			limit, worst = i, d
		}
	}
	return limit, worst
}

// likelyExcess is worstDanger without the caution, which would forbid any way out of a breach.
func (t *Tracker) likelyExcess(x []float64) (limit int, worst float64) {
	worst = math.Inf(-1)
	for i, o := range t.limits {
		if excess := o.estimate(x).Mean / o.spread; !(excess <= worst) {
			limit, worst = i, excess
		}
	}
	return limit, worst
}

// keepsLimits also wants x near a recent reading, since a model cannot foresee a cliff.
func (t *Tracker) keepsLimits(x []float64) bool {
	if len(t.limits) == 0 {
		return true
	}
	step := cautiousStep
	if t.config.Cell != nil {
		step = max(step, 1.01*floats.Max(t.config.Cell))
	}
	if t.fence.Nearest(t.cost.points, x) > step {
		return false
	}
	_, worst := t.worstDanger(x)
	return worst <= 0
}

// normal is the gradient of a limited output at x.
func (t *Tracker) normal(limit int, x []float64) []float64 {
	o := t.limits[limit]
	o.expand(o.at, o.beliefs()[0].mean, x)
	return slices.Clone(o.at.gradient)
}

// withdraw returns a point near x that keeps the limits, or nil.
func (t *Tracker) withdraw(x []float64) []float64 {
	for range withdrawals {
		limit, danger := t.worstDanger(x)
		if danger <= 0 {
			break
		}
		normal := t.normal(limit, x)
		for i, g := range normal {
			if blocked(x[i], g) {
				normal[i] = 0
			}
		}
		length := floats.Norm(normal, 2)
		if !(length > 0) {
			return nil
		}
		x = along(x, -min(overshoot*danger/length+1e-4, cautiousStep/2)/length, normal)
	}
	if !t.keepsLimits(x) {
		return nil
	}
	return x
}

// blocked reports whether the cube stops a coordinate from going down a slope.
func blocked(x, slope float64) bool { return x <= 0 && slope > 0 || x >= 1 && slope < 0 }
