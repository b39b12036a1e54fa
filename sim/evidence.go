package sim

import (
	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/kernel"
)

// minimised returns the cost that the controller makes of an output.
func minimised(c *esc.Settings, y float64) float64 {
	if c.Maximize {
		return c.Offset - y
	}
	return y - c.Offset
}

// costSamples gives each sample its cost, and its error bound at the time now.
func costSamples(c *esc.Settings, samples []esc.Sample, now float64) []kernel.Sample {
	costs := make([]kernel.Sample, len(samples))
	for i, s := range samples {
		costs[i] = kernel.Sample{Theta: decades.Inputs(c.Logarithmic).Inward(s.Theta), Y: minimised(c, s.Y), Delta: errorBound(c, s.ID, 1) + c.DriftRate*(now-s.Time)}
	}
	return costs
}

// simplestFit returns the function of least norm that fits, or nil if none was
// found within Γ.
func simplestFit(c *esc.Settings, samples []kernel.Sample) (model *kernel.Model, conflict bool) {
	k := kernel.Kernel{Kind: kernel.Kind(c.Kernel.Kind), Sigma: c.LengthScales(), Alpha: c.Kernel.Alpha}
	model, err := kernel.Fit(k, samples, c.Gamma)
	if err != nil || model.Status() != kernel.Solved {
		return nil, err == nil && model.Status() == kernel.Conflict
	}
	return model, false
}

func conflict(c *esc.Settings, samples []kernel.Sample) bool {
	_, conflict := simplestFit(c, samples)
	return conflict
}

// riseFits reports whether some function within Γ fits the samples and rises along
// a step much as the true output did. No sound certificate allows such a step,
// whatever the cost's own norm.
func riseFits(c *esc.Settings, samples []esc.Sample, now float64, u *esc.Update, before, after float64) bool {
	before, after = minimised(c, before), minimised(c, after)
	from, to := decades.Inputs(c.Logarithmic).Inward(u.From), decades.Inputs(c.Logarithmic).Inward(u.Theta)
	leeway := (after - before) / 4
	model, _ := simplestFit(c, append(costSamples(c, samples, now),
		kernel.Sample{Theta: from, Y: before, Delta: leeway}, kernel.Sample{Theta: to, Y: after, Delta: leeway}))
	return model != nil && model.At(to)-model.At(from) > leeway
}
