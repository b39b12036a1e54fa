package bayesian

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/bayes"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// Result returns what the fit says of the best setting. Its points are in the caller's units.
// The fit serves for nothing else afterwards.
func (f *Fit) Result() *record.Result {
	s := f.e.Settings
	alike := f.Whole().Flat()
	f.Recommend(f.cube.In(f.e.Theta))
	written := func(x []float64) []float64 { return f.e.Written(f.point(x)) }
	gain := f.Fall(f.cube.In(s.Inputs.Clip(slices.Clone(s.Start))), f.Best)
	if gain != (bayes.Interval{}) {
		gain = f.biased(gain)
	}
	r := &record.Result{
		Theta: written(f.Best), Output: estimate(f.biased(f.BestCost()), s.Sign()), Gain: estimate(gain, 1),
		Readings: len(f.e.Samples), Scatter: bounded(f.UsualScatter()), Alike: alike, Unsafe: f.Barring(f.Best) >= 0,
	}
	for i, limit := range s.Limits {
		if m, _ := f.Limit(i); m != nil && len(r.Constrained) == i {
			r.Constrained = append(r.Constrained, estimate(bayes.LimitBand(m, f.Best), limit.Sign()))
		}
	}
	effects, near := f.Effects(f.Box, gain.Estimate)
	r.Near = bounded(near)
	for i, effect := range effects {
		input := record.InputEffect{Effect: bounded(effect.Size), Idle: effect.Idle, Span: [2]float64{written(effect.Span[0])[i], written(effect.Span[1])[i]}}
		for k, x := range effect.Points {
			output, slice := estimate(effect.Costs[k], s.Sign()), &input.Slice
			slice.At, slice.Estimate = append(slice.At, written(x)[i]), append(slice.Estimate, output.Estimate)
			slice.Low, slice.High = append(slice.Low, output.Low), append(slice.High, output.High)
			if len(s.Limits) > 0 {
				slice.Barred = append(slice.Barred, f.MayBreak(x))
			}
		}
		r.Inputs = append(r.Inputs, input)
	}
	return r
}

// biased widens an interval to an error bound that was given. Such an error may be the same
// in every reading, as what is left of a transient is, and then it does not average out.
func (f *Fit) biased(i bayes.Interval) bayes.Interval {
	if s := f.e.Settings; !s.Estimated.Delta {
		i.Low, i.High = min(i.Low, i.Estimate-s.Delta), max(i.High, i.Estimate+s.Delta)
	}
	return i
}

// estimate turns an interval of a cost into one of its output.
func estimate(cost bayes.Interval, sign float64) record.Estimate {
	low, high := bounded(sign*cost.Low), bounded(sign*cost.High)
	return record.Estimate{Estimate: bounded(sign*cost.Estimate) + 0, Low: min(low, high), High: max(low, high)}
}
