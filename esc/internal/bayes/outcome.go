package bayes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/posterior"
)

// An Interval is an estimate with the ends of its 95% interval.
type Interval struct{ Estimate, Low, High float64 }

// intervalAt deviations of the wary model to each side hold 95% of the time. The normal
// 1.96 do not, since the best estimate is chosen for looking good and the shape is a guess.
const intervalAt = 2.5

// Band returns the output of a model at x.
func Band(m *posterior.Model, x []float64) Interval { return band(m, m.Wary(), x) }

// LimitBand is Band for the model of a limited output, which is wary as it is.
func LimitBand(m *posterior.Model, x []float64) Interval { return band(m, m, x) }

func band(m, wary *posterior.Model, x []float64) Interval {
	p, estimate := wary.At(x), m.Output(m.Mean(x, nil))
	reach := intervalAt * p.Deviation()
	return Interval{estimate, min(wary.Output(p.Mean-reach), estimate), max(wary.Output(p.Mean+reach), estimate)}
}

// Recommend makes the best estimate one to act on. The search goes ahead of its readings,
// to learn, so this falls back toward them as far as a wary model advises. If the readings
// are all alike, it is theta.
func (s *Search) Recommend(theta []float64) {
	const steps = 5
	if s.close() {
		return
	}
	m, ahead, least := s.Model.Wary(), s.Best, math.Inf(1)
	way := floats.SubTo(make([]float64, len(ahead)), s.Read, ahead)
	for k := range steps + 1 {
		x := s.Settle(floats.AddScaledTo(make([]float64, len(way)), ahead, float64(k)/steps, way))
		if k == steps {
			x = s.Read
		}
		if value := s.Model.Mean(x, nil) + m.At(x).Deviation(); value < least && s.Allowed(x) {
			s.Best, least = x, value
		}
	}
	if s.Flat() && s.Allowed(theta) {
		s.Best = theta
	}
	s.best = s.Model.At(s.Best)
}

// Cost returns the cost at x.
func (s *Search) Cost(x []float64) Interval {
	if !s.close() {
		return Band(s.Model, x)
	}
	if y, read := s.readingAt(x); read {
		return Interval{y, y - intervalAt*s.Scatter(), y + intervalAt*s.Scatter()}
	}
	return Band(s.ModelAt(x), x)
}

// BestCost is Cost at the best estimate. The model rounds a sharp tip and hollows a flat floor,
// by as much as the scatter can hide, and only readings at the point itself rule that out.
func (s *Search) BestCost() Interval {
	cost, hidden := s.Cost(s.Best), s.Scatter()/math.Sqrt(float64(2+s.timesRead(s.Best)))
	cost.Low, cost.High = cost.Estimate-math.Hypot(cost.Estimate-cost.Low, hidden), cost.Estimate+math.Hypot(cost.High-cost.Estimate, hidden)
	return cost
}

// ModelAt returns the model that knows x best.
func (s *Search) ModelAt(x []float64) *posterior.Model {
	if s.close() && floats.Distance(x, s.Best, math.Inf(1)) <= s.Prior.Extent {
		return s.Model
	}
	return s.Whole().Model
}

// Fall returns how far the cost falls from one point to another.
func (s *Search) Fall(from, to []float64) Interval {
	if slices.Equal(from, to) {
		return Interval{}
	}
	a, b := s.Cost(from), s.Cost(to)
	fall := Interval{Estimate: a.Estimate - b.Estimate}
	// The model smooths what it cannot follow, so where it overrules the readings at an end
	// there is that much more to doubt.
	overruled := math.Hypot(s.overruled(from, a.Estimate), s.overruled(to, b.Estimate))
	correlation := 0.0
	if m := s.Model.Wary(); !s.close() {
		p, q := m.At(from), m.At(to)
		if product := p.Deviation() * q.Deviation(); product > 0 {
			correlation = min(max(m.Covariance(p, q)/product, 0), 1)
		}
	}
	reach := func(x, y float64) float64 {
		return math.Hypot(math.Sqrt((x-y)*(x-y)+2*(1-correlation)*x*y), overruled*math.Sqrt(1-correlation))
	}
	fall.Low = fall.Estimate - reach(a.Estimate-a.Low, b.High-b.Estimate)
	fall.High = fall.Estimate + reach(a.High-a.Estimate, b.Estimate-b.Low)
	return fall
}

// overruled returns how far the readings at exactly x lie from an estimate: their mean, and
// what their own spread leaves open of that mean.
func (s *Search) overruled(x []float64, estimate float64) float64 {
	var sum, squares, count float64
	for _, r := range s.Readings {
		if slices.Equal(r.X, x) {
			sum, squares, count = sum+r.Y-estimate, squares+(r.Y-estimate)*(r.Y-estimate), count+1
		}
	}
	if count < 2 {
		return math.Abs(sum)
	}
	return math.Hypot(sum/count, intervalAt*math.Sqrt(max(squares-sum*sum/count, 0)/(count*(count-1))))
}
