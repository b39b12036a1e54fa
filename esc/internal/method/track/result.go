package track

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/method/track/tracker"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/internal/stable"
)

const (
	// intervalAt deviations to each side hold 95% of the time. The normal 1.96 do not, since the best
	// setting is chosen for looking good.
	intervalAt  = 2.5
	slicePoints = 33
	// An output is near the best within its scatter, or this share of the gain over the start.
	nearOfGain = 0.05
)

// Result says where the optimum is now and what it gives, for a tracker that is Ready. Its points are
// in the caller's units.
func (m *Method) Result(start []float64, readings int) *record.Result {
	best, status := m.Best(), m.tracker.Status()
	x := m.Into(best)
	r := &record.Result{
		Theta: m.inputs.Outward(best), Output: interval(m.tracker.Cost(x), m.sign, 0), Gain: interval(m.tracker.Difference(m.Into(start), x), 1, 0),
		Readings: readings, Scatter: status.Scatter, Alike: status.Flat, Unsafe: !m.keepsLimits(best),
	}
	for i, l := range m.limits {
		r.Constrained = append(r.Constrained, interval(m.tracker.Excess(i, x), l.sign, l.value))
	}
	r.Near = max(r.Scatter, nearOfGain*r.Gain.Estimate)
	for i := range best {
		r.Inputs = append(r.Inputs, m.effect(best, i, r))
	}
	return r
}

func interval(e tracker.Estimate, sign, offset float64) record.Estimate {
	bounded := func(x float64) float64 { return min(max(x, -space.MaxMagnitude), space.MaxMagnitude) + 0 }
	mean, reach := offset+sign*e.Mean, intervalAt*e.Deviation
	return record.Estimate{Estimate: bounded(mean), Low: bounded(mean - reach), High: bounded(mean + reach)}
}

func (m *Method) keepsLimits(theta []float64) bool {
	for i := range m.limits {
		if m.tracker.Excess(i, m.Into(theta)).Mean > 0 {
			return false
		}
	}
	return true
}

// effect slices the output along one input through the best setting.
func (m *Method) effect(best []float64, input int, r *record.Result) record.InputEffect {
	least, greatest := m.inputs.Ends(input)
	at := func(value float64) []float64 {
		theta := slices.Clone(best)
		theta[input] = value
		return m.inputs.Clip(theta)
	}
	worse := func(theta []float64) tracker.Estimate { return m.tracker.Difference(m.Into(theta), m.Into(best)) }
	points := [][]float64{best}
	for _, value := range floats.Span(make([]float64, slicePoints), least, greatest) {
		points = append(points, at(value))
	}
	stable.Sort(points, slices.Compare)
	e := record.InputEffect{Idle: !r.Alike && greatest > least}
	for _, theta := range slices.CompactFunc(points, slices.Equal) {
		output, s := interval(m.tracker.Cost(m.Into(theta)), m.sign, 0), &e.Slice
		s.At, s.Estimate = append(s.At, m.inputs.Outward(theta)[input]), append(s.Estimate, output.Estimate)
		s.Low, s.High = append(s.Low, output.Low), append(s.High, output.High)
		if len(m.limits) > 0 {
			s.Barred = append(s.Barred, !m.keepsLimits(theta))
		}
		w := worse(theta)
		e.Idle = e.Idle && math.Abs(w.Mean) <= r.Near && w.Deviation <= 2*r.Near
	}
	e.Effect = floats.Max(e.Slice.Estimate) - floats.Min(e.Slice.Estimate)
	for side, end := range [...]float64{least, greatest} {
		// Steps that shrink towards the best setting resolve a narrow span too.
		inside := best
		for k := 1; k <= slicePoints && !r.Alike; k++ {
			share := float64(k*k) / (slicePoints * slicePoints)
			theta := at(best[input] + share*(end-best[input]))
			if worse(theta).Mean > r.Near || !m.keepsLimits(theta) {
				break
			}
			inside = theta
		}
		e.Span[side] = m.inputs.Outward(inside)[input]
	}
	return e
}
