package estimate

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/gp"
)

const (
	// Γ is safeFactor times the least norm, for length scales of at
	// most safeLength ranges, and safeSlope times what the steepest slope would need.
	safeFactor = 4.0
	safeLength = 0.5
	safeSlope  = 3.0
	// Γ is at least safeHeadroom times the limit's distance from the offset. Below 1,
	// every point would be proved safe.
	safeHeadroom = 3.0
	// A length scale is at most safeExtent times what the samples span along its input.
	safeExtent = 3.0
	// Before that can be known, the output may change over one range by
	// safeFirstMargin times its distance from the limit, or safeFirstSize times its size.
	safeFirstMargin = 30.0
	safeFirstSize   = 2.0
	// On a grid, one step may use up safeFirstRoom of that distance.
	safeFirstRoom = 0.8
)

// Cautious widens the assumptions for an output that must not cross a limit. A
// wrong guess about the cost wastes a measurement; one about this output may do harm.
//
// No length scale is much longer than the samples' extent along its input, so that
// steps grow by degrees. Γ is a greater multiple of the least norm, and is kept above
// what the steepest slope that the samples allow would give over a length scale.
// It also lets the output pass the limit: nobody states one that cannot be reached.
func (p Problem) Cautious(a Assumptions, limit float64) Assumptions {
	if len(p.Samples) == 0 {
		return a
	}
	extents, rise := p.extents()
	if len(p.Kernel.Sigma) == 0 {
		a.Sigma = slices.Clone(a.Sigma)
		for i, width := range p.Widths {
			if a.Sigma[i] = min(a.Sigma[i], safeLength*width); extents[i] > 0 {
				a.Sigma[i] = clamp(min(a.Sigma[i], safeExtent*extents[i]))
			}
		}
		a = p.Bound(a)
	}
	if p.Gamma != nil {
		return a
	}
	narrowest, widest := 1.0, 0.0 // of the extents, in length scales
	for i, extent := range extents {
		if extent = min(extent/a.Sigma[min(i, len(a.Sigma)-1)], 1); !p.Fixed[i] {
			narrowest, widest = min(narrowest, extent), max(widest, extent)
		}
	}
	least := p.firstGuess(a, limit, extents)
	if narrowest > 0 && widest > 0 {
		least = safeSlope * (rise/widest + 2*p.Samples[0].Delta/narrowest)
	}
	a.Gamma = clamp(max(safeFactor*a.Least, least, safeHeadroom*math.Abs(limit-a.Offset)))
	return a
}

// firstGuess is Γ before every input has been varied. No slope is ruled out then,
// and the output's size and its distance from the limit are all there is to go by.
// The guess from that distance leaves room for one step of a grid, without which nothing
// could be learnt. The guess from its size does not yield: a step that it bars is not safe.
func (p Problem) firstGuess(a Assumptions, limit float64, extents []float64) float64 {
	first, room := p.Samples[0].Y, math.Inf(1)
	gamma := gp.PriorLength * (safeFirstMargin * math.Abs(limit-first))
	for _, sample := range p.Samples {
		room = min(room, math.Abs(limit-sample.Y)-sample.Delta)
	}
	for i, step := range p.Steps {
		if step > 0 && room > 0 && extents[i] == 0 && !p.Fixed[i] {
			gamma = min(gamma, safeFirstRoom*room*a.Sigma[min(i, len(a.Sigma)-1)]/step)
		}
	}
	return max(gamma, gp.PriorLength*(safeFirstSize*math.Abs(first)))
}

// extents returns the span of the samples along each input, and of their outputs.
func (p Problem) extents() (inputs []float64, output float64) {
	span := func(of func(i int) float64) float64 {
		least, greatest := of(0), of(0)
		for i := range p.Samples {
			least, greatest = min(least, of(i)), max(greatest, of(i))
		}
		return greatest - least
	}
	for k := range p.Widths {
		inputs = append(inputs, span(func(i int) float64 { return p.Samples[i].Theta[k] }))
	}
	return inputs, span(func(i int) float64 { return p.Samples[i].Y })
}
