package resolve

import (
	"github.com/kbesc/kbesc/esc/internal/estimate"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// estimateOutput serves the cost, and an output with a limit if there is one.
func estimateOutput(o inforce.Output, samples []record.Sample, now float64, limit *float64) record.OutputEstimates {
	if o.Estimated.Delta {
		o.Delta, _ = estimate.ErrorBound(o.Readings(samples, o.Inputs.Lower))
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
	return record.OutputEstimates{Offset: a.Offset, Sigma: a.Sigma, Gamma: a.Gamma, Delta: o.Delta, Slack: a.Slack}
}

func fillOutput(o *inforce.Output, e record.OutputEstimates) {
	o.Adaptive, o.Slack = true, e.Slack
	fill(o.Estimated.Offset, &o.Offset, e.Offset)
	fill(o.Estimated.Sigma, &o.Kernel.Sigma, []float64(e.Sigma))
	fill(o.Estimated.Gamma, &o.Gamma, e.Gamma)
	fill(o.Estimated.Delta, &o.Delta, e.Delta)
}

// LacksRepeats reports whether an open error bound still needs repeated readings:
// that of the cost, or with limits set that of a limited output too.
func (g *Given) LacksRepeats(samples []record.Sample, limits bool) bool {
	s := &g.Values
	lacks := func(o *inforce.Output, samples []record.Sample) bool {
		if !o.Estimated.Delta {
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
