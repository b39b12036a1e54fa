package bayesian

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/bayes"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
)

// A Fit is a search over some evidence, with the way between their points. There must be a sample.
type Fit struct {
	*bayes.Search
	e    method.Evidence
	cube surrogate.Cube
}

// NewFit fits the evidence. Its points need not be within the reach.
func NewFit(e method.Evidence) *Fit { return newFit(e, math.Inf(1)) }

func newFit(e method.Evidence, reach float64) *Fit {
	s := e.Settings
	f := &Fit{e: e, cube: surrogate.NewCube(&s.Output, s.Start)}
	p := bayes.Problem{Box: f.box(), Persist: e.LastID < s.MinReadings}
	p.Readings, p.Prior = f.cube.Readings(&s.Output, e.Samples)
	for i, x := range e.Theta {
		p.Spacing = append(p.Spacing, s.Inputs.SpacingAt(i, x)/f.cube.Width(i))
	}
	p.Settle = func(x []float64) []float64 { return p.Clip(slices.Clone(x)) }
	if !space.IsZero(p.Spacing) {
		p.Settle = func(x []float64) []float64 { return f.cube.In(s.Inputs.Clip(f.cube.Out(x))) }
	}
	p.Chance = func(x []float64) float64 {
		if len(e.Screen.Fence.Failed) == 0 && math.IsInf(reach, 1) {
			return 1
		}
		theta := f.point(x)
		if e.Screen.Fence.Bars(theta) || s.Inputs.Distance(e.Theta, theta) > reach {
			return 0
		}
		return e.Screen.Fence.Chance(theta)
	}
	for i := range s.Limits {
		limit := &s.Limits[i]
		output := bayes.Output{Most: limit.Sign() * limit.Value}
		output.Readings, output.Prior = f.cube.Readings(&limit.Output, record.Constrained(e.Samples, i))
		for _, g := range e.Screen.Guards {
			if g.Index == i {
				output.Proves = func(x []float64) bool { return g.Prove(f.point(x)) != nil }
			}
		}
		p.Outputs = append(p.Outputs, output)
	}
	f.Search = bayes.New(p)
	return f
}

// box holds the ranges. An input without them is taken to end a little beyond its samples.
func (f *Fit) box() bayes.Box {
	const beyond = 0.1
	lower, upper := make([]float64, len(f.e.Theta)), make([]float64, len(f.e.Theta))
	for i, theta := range f.e.Theta {
		least, greatest, margin := theta, theta, beyond*f.cube.Width(i)
		lower[i], upper[i] = f.e.Settings.Inputs.Ends(i)
		if f.e.Settings.Estimates != nil {
			continue
		}
		for _, sample := range f.e.Samples {
			least, greatest = min(least, sample.Theta[i]), max(greatest, sample.Theta[i])
		}
		lower[i], upper[i] = max(lower[i], least-margin), min(upper[i], greatest+margin)
	}
	return bayes.Box{Lower: f.cube.In(lower), Upper: f.cube.In(upper)}
}

// point returns the setting at a place in the cube. That of θ or of a sample comes back
// exactly, so that a repeat is one.
func (f *Fit) point(x []float64) []float64 {
	if x == nil {
		return nil
	}
	theta := f.cube.Out(x)
	alike := func(known []float64) bool {
		for i := range known {
			if math.Abs(known[i]-theta[i]) > 0x1p-48*(math.Abs(theta[i])+f.cube.Width(i)) {
				return false
			}
		}
		return true
	}
	if alike(f.e.Theta) {
		copy(theta, f.e.Theta)
	} else if i := slices.IndexFunc(f.e.Samples, func(s record.Sample) bool { return alike(s.Theta) }); i >= 0 {
		copy(theta, f.e.Samples[i].Theta)
	}
	return f.e.Settings.Inputs.Clip(theta)
}

// Estimates returns those in force, with the scatters that the fit has found.
func (f *Fit) Estimates() *record.Estimates {
	s, e := f.e.Settings, *f.e.Settings.Estimates
	if s.Fitted && s.Estimated.Scatter {
		e.Scatter = bounded(f.Scatter())
	}
	e.Constraints = slices.Clone(e.Constraints)
	for i, limit := range s.Limits {
		if m, _ := f.Limit(i); m != nil && limit.Fitted && limit.Estimated.Scatter && len(limit.Slope) == 0 {
			e.Constraints[i].Scatter = bounded(m.Scatter(m.Mean(f.Best, nil)))
		}
	}
	return &e
}

// bounded keeps a number within what a record may hold.
func bounded(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return min(max(x, -space.MaxMagnitude), space.MaxMagnitude)
}
