// Package surrogate picks the samples that a Gaussian process is fitted to, whose
// work grows with the cube of their number.
package surrogate

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/gp"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/kernel"
)

const (
	// MostSamples bounds the work for any number of inputs.
	MostSamples = 300
	// A local process takes the nearest localCount samples, and localCountPerInput
	// more for each input. Further ones show features that no longer matter.
	localCount, localCountPerInput = 6, 7
	// One with a given kernel takes relevantCount, and relevantCountPerInput more.
	relevantCount, relevantCountPerInput = 40, 10
	// MostRepeats at one point narrow its error; more are better spent nearby.
	MostRepeats = 3
)

// LikelyLengths are the length scales, in scaled units, expected before any reading.
func LikelyLengths(o *inforce.Output) []float64 {
	return floats.ScaleTo(make([]float64, len(o.Widths)), gp.PriorLength, o.Widths)
}

// Local fits the samples nearest to theta. Its points are offsets from theta. It
// is nil while the readings are alike.
func Local(o *inforce.Output, theta []float64, samples []record.Sample, now float64, warp bool) *gp.Process {
	if o = o.Usual(); record.Alike(samples, o.Delta) {
		return nil
	}
	costs := o.Scaled(samples, theta, now)
	for i := range costs {
		costs[i].Y *= o.Sign()
	}
	if most := LocalSamples(len(theta)); len(costs) > most {
		costs = nearest(costs, most)
	}
	return gp.Fit(costs, gp.Prior{Lengths: LikelyLengths(o), Trend: true, Warp: warp})
}

// LocalSamples is the most samples that [Local] takes.
func LocalSamples(inputs int) int { return min(localCount+localCountPerInput*inputs, MostSamples) }

// nearest returns the samples nearest to θ. Readings that repeat a point
// more than twice tell little, and would crowd out the rest.
func nearest(samples []kernel.Sample, most int) (taken []kernel.Sample) {
	slices.Reverse(samples) // the newest first, at equal distances
	stable.Sort(samples, func(a, b kernel.Sample) int {
		return cmp.Compare(floats.Dot(a.Theta, a.Theta), floats.Dot(b.Theta, b.Theta))
	})
	for _, sample := range samples {
		repeats := 0
		for _, other := range taken {
			if slices.Equal(other.Theta, sample.Theta) {
				repeats++
			}
		}
		if repeats < MostRepeats && len(taken) < most {
			taken = append(taken, sample)
		}
	}
	return taken
}

// Relevant returns the costs of a model that matter most at theta, with their
// points as offsets from it.
func Relevant(m *certify.Model, theta []float64) (costs []kernel.Sample) {
	for _, i := range relevantSamples(m, theta) {
		sample := m.Costs[i]
		sample.Theta = m.Output.Inputs.Offset(theta, sample.Theta)
		sample.Delta -= m.Output.ErrorOf(m.Samples[i].ID) - m.Output.UsualError()
		costs = append(costs, sample)
	}
	return costs
}

// relevantSamples bounds the surrogate's work. It picks the newest samples, so that
// no probe is repeated in vain, then those that shape the model, then those
// nearest to θ.
func relevantSamples(m *certify.Model, theta []float64) []int {
	count, limit := len(m.Samples), min(relevantCount+relevantCountPerInput*len(theta), MostSamples)
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	if count <= limit {
		return order
	}
	rank := make([]float64, count)
	for i, sample := range m.Samples {
		rank[i] = floats.Norm(m.Output.Inputs.Offset(theta, sample.Theta), 2)
	}
	for _, weight := range m.Weights() {
		if weight.Index < count {
			rank[weight.Index] = -1 / (1 + rank[weight.Index])
		}
	}
	for i := count - limit/2; i < count; i++ {
		rank[i] = math.Inf(-1)
	}
	stable.Sort(order, func(i, j int) int { return cmp.Compare(rank[i], rank[j]) })
	return order[:limit]
}
