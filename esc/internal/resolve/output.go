package resolve

import (
	"github.com/kbesc/kbesc/esc/internal/estimate"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
)

// estimateOutput serves the cost, and an output with a limit if there is one.
func estimateOutput(o inforce.Output, samples []record.Sample, now float64, limit *float64) record.OutputEstimates {
	if o.Estimated.Delta {
		o.Delta, _ = estimate.ErrorBound(o.Readings(samples, o.Inputs.Lower))
	}
	if o.Estimated.Scatter {
		o.Scatter = surrogate.Scatter(&o, samples)
	}
	p := estimate.Problem{Samples: o.Scaled(samples, o.Inputs.Lower, now), Widths: o.Widths, Kernel: o.Kernel}
	for i := range o.Widths {
		least, greatest := o.Inputs.Ends(i)
		step := o.Inputs.Spacing(i)
		if len(samples) > 0 {
			step = o.Inputs.SpacingAt(i, samples[0].Theta[i])
		}
		p.Fixed, p.Steps = append(p.Fixed, least == greatest), append(p.Steps, step/o.Inputs.Unit(i))
	}
	if !o.Estimated.Offset {
		p.Offset = &o.Offset
	}
	if !o.Estimated.Gamma {
		p.Gamma = &o.Gamma
	}
	a := p.Solve()
	if limit != nil {
		a = p.Cautious(a, *limit)
	}
	return record.OutputEstimates{Offset: a.Offset, Sigma: a.Sigma, Gamma: a.Gamma, Delta: o.Delta, Scatter: o.Scatter, Slack: a.Slack}
}

// describeFitted gives the size of an output that a method fits for itself. Its scatter
// is estimated here only if a proof needs it.
func describeFitted(o inforce.Output, samples []record.Sample, proves bool) record.OutputEstimates {
	e := record.OutputEstimates{Fitted: true, Sigma: surrogate.LikelyLengths(&o), Gamma: choose(true, 0, record.Spread(samples)), Delta: o.Delta, Scatter: o.Scatter}
	if len(samples) > 0 {
		e.Offset = samples[0].Y
	}
	fill(!o.Estimated.Offset, &e.Offset, o.Offset)
	fill(!o.Estimated.Sigma, &e.Sigma, o.Kernel.Sigma)
	fill(!o.Estimated.Gamma, &e.Gamma, o.Gamma)
	if o.Estimated.Scatter && proves {
		e.Scatter = surrogate.Scatter(&o, samples)
	}
	return e
}

func fillOutput(o *inforce.Output, e record.OutputEstimates) {
	o.Adaptive, o.Slack = true, e.Slack
	fill(o.Estimated.Offset, &o.Offset, e.Offset)
	fill(o.Estimated.Sigma, &o.Kernel.Sigma, []float64(e.Sigma))
	fill(o.Estimated.Gamma, &o.Gamma, e.Gamma)
	fill(o.Estimated.Delta, &o.Delta, e.Delta)
	fill(o.Estimated.Scatter, &o.Scatter, e.Scatter)
}

// LacksRepeats reports whether an open error bound or scatter still needs repeated readings:
// that of the cost, or with limits set that of a limited output too.
func (g *Given) LacksRepeats(samples []record.Sample, limits bool) bool {
	s := &g.Values
	lacks := func(o *inforce.Output, samples []record.Sample) bool {
		if !o.Estimated.Delta && !o.Estimated.Scatter || s.Fitted || o.Fitted {
			return false
		}
		_, enough := estimate.ErrorBound(o.Readings(samples, o.Inputs.Lower))
		return !enough && (s.Keep == 0 || len(samples) < s.Keep)
	}
	for i := range s.Limits {
		if limits && lacks(&s.Limits[i].Output, record.Constrained(samples, i)) {
			return true
		}
	}
	return lacks(&s.Output, samples)
}
