// Package resolve turns the settings as given, and the samples, into the settings
// in force. Nothing below it knows of auto, or of a setting that is open.
package resolve

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/gp"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
)

const huge, tiny = space.MaxMagnitude, 1 / space.MaxMagnitude

// Lengths here are shares of the inputs' ranges.
const (
	// reach crosses the ranges in a few steps, and seldom leaves the well that it starts in.
	reach = 0.25
	// The dither is ditherFactor·∛(δ̄/spread), between leastDither, which rounding
	// cannot swamp, and greatestDither, which is still local.
	ditherFactor   = 0.3
	leastDither    = 0.01
	greatestDither = 0.15
)

// Given holds the settings as the caller gave them.
type Given struct {
	// Values means nothing where a setting is open: those that Open marks, and those
	// that each output marks as Estimated. It has no Widths.
	Values inforce.Settings
	// Auto is needed for any to be open.
	Auto bool
	Open Open
	// Roams says that the method keeps to no reach unless it is given one.
	Roams bool
}

// Open marks the settings that are to be estimated.
type Open struct{ Scale, Reach, Dither, Gain, MuMax, MuMin bool }

// Resolve returns the settings in force for these samples at this time. The gains
// depend on θ too; see [Given.FitLineSearch].
func (g *Given) Resolve(samples []record.Sample, now float64) *inforce.Settings {
	if !g.Auto {
		return g.With(nil)
	}
	samples = samples[g.Values.Surplus(samples):]
	e := &record.Estimates{Scale: g.scale()}
	s := g.With(e)
	if s.Fitted {
		e.OutputEstimates = describeFitted(s.Output, samples, false)
	} else {
		e.OutputEstimates = estimateOutput(s.Output, samples, now, nil)
	}
	for i, limit := range s.Limits {
		if own := record.Constrained(samples, i); limit.Fitted {
			e.Constraints = append(e.Constraints, describeFitted(limit.Output, own, len(limit.Slope) > 0))
		} else {
			e.Constraints = append(e.Constraints, estimateOutput(limit.Output, own, now, &limit.Value))
		}
	}
	s.Delta, s.Scatter = e.Delta, e.Scatter
	size := s.Size()
	e.Reach = choose(g.Open.Reach, g.Values.Reach, size*g.reachShare(s, samples))
	e.Dither = choose(g.Open.Dither, g.Values.Standard.Dither, size*ditherShare(samples, s.UsualError()))
	e.Gain = choose(g.Open.Gain, g.Values.Standard.Gain, size*size*firstStep/e.Gamma)
	g.setLineSearch(e, e.Gain)
	return g.With(e)
}

// With returns the settings in force under estimates made earlier. Without any
// they are those for no samples.
func (g *Given) With(e *record.Estimates) *inforce.Settings {
	s := g.Values
	s.Limits = slices.Clone(s.Limits)
	if g.Auto {
		if e == nil {
			return g.Resolve(nil, 0)
		}
		g.fill(&s, e)
	}
	s.Widths = g.widths(&s.Output)
	for i := range s.Limits {
		limit := &s.Limits[i].Output
		limit.Inputs = s.Inputs
		limit.Widths = g.widths(limit)
	}
	return &s
}

func (g *Given) fill(s *inforce.Settings, e *record.Estimates) {
	s.Estimates = e
	fill(g.Open.Scale, &s.Inputs.Scale, e.Scale)
	fill(g.Open.Reach, &s.Reach, e.Reach)
	fill(g.Open.Dither, &s.Standard.Dither, e.Dither)
	fill(g.Open.Gain, &s.Standard.Gain, e.Gain)
	fill(g.Open.MuMax, &s.LineSearch.MuMax, e.MuMax)
	fill(g.Open.MuMin, &s.LineSearch.MuMin, e.MuMin)
	s.Standard.FitGain = g.Open.Gain && s.Standard.Custom == nil
	fillOutput(&s.Output, e.OutputEstimates)
	for i := range s.Limits {
		var own record.OutputEstimates // a limit may be newer than the estimates
		if i < len(e.Constraints) {
			own = e.Constraints[i]
		}
		fillOutput(&s.Limits[i].Output, own)
	}
}

func fill[T any](open bool, setting *T, estimate T) {
	if open {
		*setting = estimate
	}
}

// choose returns the given value, or for an open setting the estimate.
func choose(open bool, given, estimate float64) float64 {
	if !open {
		return given
	}
	return min(max(estimate, tiny), huge)
}

// scale makes each range one unit wide, unless the scales are given.
func (g *Given) scale() []float64 {
	inputs := g.Values.Inputs
	if !g.Open.Scale {
		return inputs.Scale
	}
	scale := slices.Repeat([]float64{1}, len(g.Values.Start))
	for i := range scale {
		if width := inputs.Upper[i] - inputs.Lower[i]; width > 0 {
			scale[i] = min(max(width, tiny), huge)
		}
	}
	return scale
}

// widths returns the range of each input in scaled units. Without auto there may
// be none, and the length scales stand in.
func (g *Given) widths(o *inforce.Output) []float64 {
	widths := make([]float64, len(g.Values.Start))
	for i := range widths {
		switch {
		case !g.Auto:
			widths[i] = o.Sigma(i) / gp.PriorLength
		case o.Inputs.Upper[i] > o.Inputs.Lower[i]:
			widths[i] = max((o.Inputs.Upper[i]-o.Inputs.Lower[i])/o.Inputs.Unit(i), tiny)
		default:
			widths[i] = 1
		}
	}
	return widths
}

// reachShare spans the ranges while nothing has been found.
func (g *Given) reachShare(s *inforce.Settings, samples []record.Sample) float64 {
	if g.Roams || s.OnPlateau(samples) {
		return math.Sqrt(float64(len(s.Start)))
	}
	return reach
}

// ditherShare balances the errors of a central difference: δ̄/h through noise, and
// a multiple of h² through the cost's bends. So the best h goes with the cube root
// of δ̄ over the cost's spread.
func ditherShare(samples []record.Sample, delta float64) float64 {
	if delta == 0 {
		return leastDither
	}
	return min(max(ditherFactor*math.Cbrt(delta/record.Spread(samples)), leastDither), greatestDither)
}
