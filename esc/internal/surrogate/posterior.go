package surrogate

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/estimate"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/posterior"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/kernel"
)

// A Cube maps points to those of package posterior, in which each range is 1 wide.
type Cube struct{ origin, widths []float64 }

// NewCube returns the cube of an output's inputs. The origin serves where there are no ranges.
func NewCube(o *inforce.Output, origin []float64) Cube {
	c := Cube{slices.Clone(origin), make([]float64, len(origin))}
	for i, width := range o.Widths {
		c.widths[i] = width * o.Inputs.Unit(i)
		if least, _ := o.Inputs.Ends(i); math.Abs(least-origin[i]) <= c.widths[i] {
			c.origin[i] = least
		}
	}
	return c
}

// In returns a point's place in the cube.
func (c Cube) In(theta []float64) []float64 {
	x := make([]float64, len(theta))
	for i := range x {
		x[i] = (theta[i] - c.origin[i]) / c.widths[i]
	}
	return x
}

// Out is the inverse of In, but for rounding.
func (c Cube) Out(x []float64) []float64 {
	theta := make([]float64, len(x))
	for i := range x {
		theta[i] = c.origin[i] + x[i]*c.widths[i]
	}
	return theta
}

// Width returns that of an input, in its own units.
func (c Cube) Width(input int) float64 { return c.widths[input] }

// Readings returns the samples as the cost ±y in the cube, and what is known of their
// scatter beforehand. That is only its least: a model that had to put all it cannot follow
// down to the shape would follow nothing well.
func (c Cube) Readings(o *inforce.Output, samples []record.Sample) ([]posterior.Reading, posterior.Prior) {
	readings, read := make([]posterior.Reading, len(samples)), make([]kernel.Sample, len(samples))
	for i, sample := range samples {
		readings[i], read[i].Y = posterior.Reading{X: c.In(sample.Theta), Y: o.Sign() * sample.Y}, sample.Y
	}
	var prior posterior.Prior
	if len(samples) > 0 {
		prior.Size = math.Abs(samples[0].Y)
	}
	if !o.Estimated.Scatter {
		prior.Scatter = o.Scatter
	}
	if !o.Estimated.Delta {
		prior.Scatter = math.Hypot(prior.Scatter, o.Delta/math.Sqrt(3))
	}
	if o.Estimated.Scatter || o.Estimated.Delta {
		prior.Scatter = max(prior.Scatter, estimate.Rounding(read)/math.Sqrt(3))
	}
	return readings, prior
}

// Scatter estimates the deviation of a reading, on the high side once there are a few.
func Scatter(o *inforce.Output, samples []record.Sample) float64 {
	const few = 3
	if len(samples) == 0 {
		return 0
	}
	m := posterior.Fit(NewCube(o, samples[0].Theta).Readings(o, samples))
	if len(samples) >= few {
		m = m.Wary()
	}
	return m.Scatter(0)
}
