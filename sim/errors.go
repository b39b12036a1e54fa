package sim

import (
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/internal/pooling"
)

// errorBound is what the settings promise of the mean error of so many readings, the first
// of which has this ID.
func errorBound(c *esc.Settings, id, count int) float64 {
	if c.Errors != esc.ErrorsRandom {
		return c.Delta
	}
	return c.Delta + c.Scatter*pooling.Deviations(pooling.Share(c.Risk, 0), id, count)
}

// errorsWithinBound reports whether the samples keep that promise, alone and in their pools.
func (a *auditor) errorsWithinBound(samples []esc.Sample, c *esc.Settings) bool {
	within := func(members ...int) bool {
		var sum, size float64
		for _, i := range members {
			steady := a.truths[samples[i].ID-1].steady
			sum, size = sum+(samples[i].Y-steady), max(size, math.Abs(steady))
		}
		return math.Abs(sum/float64(len(members))) <= errorBound(c, samples[members[0]].ID, len(members))+rounding*size
	}
	for i := range samples {
		if !samples[i].Failed && !within(i) {
			return false
		}
	}
	if c.Errors != esc.ErrorsRandom || !c.Kind.Certifies() {
		return true
	}
	points, lengths := make([][]float64, len(samples)), c.LengthScales()
	for i, sample := range samples {
		points[i] = decades.Inputs(c.Logarithmic).Inward(sample.Theta)
	}
	if c.Auto {
		lengths = nil
	}
	for _, members := range pooling.Pools(points, lengths) {
		if !within(members...) {
			return false
		}
	}
	return true
}
