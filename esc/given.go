package esc

import (
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/resolve"
	"github.com/kbesc/kbesc/internal/pooling"
	"github.com/kbesc/kbesc/kernel"
)

// given is the one translation of valid Settings for the packages below. It shares
// their slices.
func (s *Settings) given() *resolve.Given {
	g := &resolve.Given{
		Values: inforce.Settings{
			Output: s.output(0), Start: s.decades().Inward(s.Start), Reach: s.Reach, Forget: s.Forget, Keep: s.Keep,
			MinReadings: s.MinReadings, ReachGiven: s.Reach != Open,
			Standard:   inforce.Standard{Dither: s.Dither, Gain: s.Gain, Simultaneous: s.Step == StepSimultaneous, Custom: s.CustomStep},
			LineSearch: inforce.LineSearch{MuMax: s.MuMax, MuMin: s.MuMin, Rho: s.Rho, C: s.C},
		},
		Auto: s.Auto, Roams: s.isBayesian(),
		Open: resolve.Open{
			Scale: len(s.Scale) == 0, Reach: s.Reach == Open, Dither: s.Dither == Open, Gain: s.Gain == Open,
			MuMax: s.MuMax == Open, MuMin: s.MuMin == Open,
		},
	}
	for i, c := range s.Constraints {
		g.Values.Limits = append(g.Values.Limits, inforce.Limit{Output: s.ofConstraint(i).output(i + 1), Value: c.limit(), Slope: c.slopes(len(s.Start))})
		g.Values.Limits[i].Fitted = g.Values.Limits[i].Fitted && g.Roams
	}
	return g
}

// output describes the cost, which has the index 0, or for settings from ofConstraint a limited output.
func (s *Settings) output(index int) inforce.Output {
	o := inforce.Output{
		Inputs: s.space(), Maximize: s.Maximize, Offset: s.Offset, Gamma: s.Gamma, Delta: s.Delta, DriftRate: s.DriftRate, Terse: bool(s.terseMark),
		Kernel:    kernel.Kernel{Kind: kernel.Kind(s.Kernel.Kind), Sigma: s.Kernel.Sigma, Alpha: s.Kernel.Alpha},
		Estimated: inforce.Estimated{Offset: s.Offset == Open, Sigma: len(s.Kernel.Sigma) == 0, Gamma: s.Gamma == Open, Delta: s.Delta == Open},
	}
	if s.Errors != ErrorsRandom {
		return o
	}
	if o.Risk = pooling.Share(s.Risk, index); o.Estimated.Delta { // there is no bias unless one is given
		o.Delta, o.Estimated.Delta = 0, false
	}
	if o.Estimated.Scatter = s.Scatter == Open; !o.Estimated.Scatter {
		o.Scatter = s.Scatter
	}
	o.Fitted = s.isBayesian() && (o.Estimated.Gamma || o.Estimated.Scatter || s.Track)
	return o
}
