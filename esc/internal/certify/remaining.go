package certify

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

// Remaining returns an upper bound on f(θ) − f(θ′) for every θ′ within a radius of
// theta and within the limits, and says how it was obtained. It may be infinite.
func (m *Model) Remaining(theta []float64, radius float64) (bound float64, how string) {
	bound, how = m.remainingByRadius(theta, radius), "The bound follows from those on the cost and its slopes at θ, and from what they leave of the norm bound."
	if len(theta) <= mostInputsToCover && bound > 0 {
		if covered, points := m.remainingByCover(theta, radius); covered < bound {
			bound = covered
			how = fmt.Sprintf("The bound comes from cone programs at the %d corners of boxes that cover the reach, and from the curvature that the norm bound allows within a box.", points)
		}
	}
	// The model may stand off the readings by the slack, at θ and at the other point.
	return bound + 2*m.Output.Slack, how
}

// curvature bounds the second derivative, along any line and per square length
// scale, of every function of norm Γ. It is Γ√κ⁗(0).
func (m *Model) curvature() float64 { return m.Output.Gamma * m.Output.UnscaledKernel().Curvature() }

// remainingByRadius bounds f(θ) − f(θ′) over the reach, with any number of
// inputs. At a distance of r length scales, κ(·, θ′) splits into orthogonal
// parts: κ(r) times κ(·, θ), |κ′(r)|/w times the representer of the slope
// toward θ′, whose squared norm is w = −κ″(0), and a rest. So
//
//	f(θ) − f(θ′) ≤ (1 − κ(r))·f(θ) + steepest·|κ′(r)|/w + ‖rest‖·√(Γ² − f(θ)²).
func (m *Model) remainingByRadius(theta []float64, radius float64) float64 {
	const (
		radii = 512
		// Beyond this many length scales the bound at infinity serves.
		farthest = 8
	)
	s, within := m.Output, m.Output.Around(theta, radius)
	least, greatest := m.Band(theta)
	smallest := max(least, -greatest, 0) // of |f(θ)|
	spare := math.Sqrt(max(s.Gamma*s.Gamma-smallest*smallest, 0))
	steepest := m.steepestFall(theta, within)

	profile := s.Kernel
	profile.Sigma = []float64{1}
	origin := []float64{0}
	w := math.Pow(profile.Norm(kernel.Slope(origin, []float64{1})), 2)
	reach := radius / floats.Min(within.Lengths)
	step, bound := min(reach, farthest)/radii, 0.0
	for i := 1; i <= radii; i++ {
		r := []float64{step * float64(i)}
		value, slope := profile.At(r, origin), math.Abs(profile.Gradient(r, origin)[0])
		rest := math.Sqrt(max(1-value*value-slope*slope/w, 0) + 1e-14)
		bound = max(bound, (1-value)*greatest+steepest*slope/w+rest*spare)
	}
	bound += m.curvature() * step * step / 8 // between two radii
	if reach > farthest {
		r := []float64{farthest}
		value, slope := profile.At(r, origin), math.Abs(profile.Gradient(r, origin)[0])
		bound = max(bound, max(greatest, (1-value)*greatest)+steepest*slope/w+spare)
	}
	// No function that fits is ever below −Γ.
	return min(bound, greatest+s.Gamma)
}

// steepestFall bounds how fast f falls from θ, per length scale, in any
// direction that the limits allow.
func (m *Model) steepestFall(theta []float64, within space.Region) float64 {
	falls := make([]float64, len(theta))
	for i, length := range m.Output.LengthScales() {
		for _, room := range []float64{within.Lower[i], within.Upper[i]} {
			if room != 0 {
				backward := make([]float64, len(falls))
				backward[i] = -math.Copysign(length, room)
				falls[i] = max(falls[i], m.Upper(kernel.Slope(theta, backward)).Value)
			}
		}
	}
	return floats.Norm(falls, 2)
}

// mostInputsToCover is where the corners of boxes become too many.
const mostInputsToCover = 3

// A box has its lower and upper corners as offsets from θ in scaled units.
type box struct {
	lower, upper [mostInputsToCover]float64
	bound        float64
}

// remainingByCover bounds f(θ) − f(θ′) over the reach by branch and bound. In a
// box with sides of hᵢ length scales, f is at most curvature·Σhᵢ²/8 below its
// multilinear interpolant, and that is nowhere below f's least corner.
func (m *Model) remainingByCover(theta []float64, radius float64) (bound float64, corners int) {
	const closeEnough = 0.25
	// The budget bounds the time of the search, which grows with the samples.
	budget := min(600, 20+200_000/len(m.Costs))
	s, inputs := m.Output, len(theta)
	within := s.Around(theta, radius)
	gains := map[[mostInputsToCover]float64]float64{}
	attained := 0.0 // within reach

	cover := func(x box) []box {
		nearest, sag := 0.0, 0.0
		for i := range inputs {
			nearest = math.Hypot(nearest, max(x.lower[i], -x.upper[i], 0))
			sag += m.curvature() * math.Pow((x.upper[i]-x.lower[i])/within.Lengths[i], 2) / 8
		}
		if nearest > radius {
			return nil
		}
		x.bound = math.Inf(-1)
		for bits := range 1 << inputs {
			corner := x.lower
			for i := range inputs {
				if bits>>i&1 == 1 {
					corner[i] = x.upper[i]
				}
			}
			gain, known := gains[corner]
			if !known {
				gain = m.Upper(kernel.Change(s.Inputs.Displaced(theta, corner[:]), theta)).Value
				gains[corner] = gain
				if floats.Norm(corner[:], 2) <= radius {
					attained = max(attained, gain)
				}
			}
			x.bound = max(x.bound, gain+sag)
		}
		return []box{x}
	}

	var whole box
	copy(whole.lower[:], within.Lower)
	copy(whole.upper[:], within.Upper)
	boxes := cover(whole)
	for splits := 0; ; splits++ {
		worst := 0
		for i, x := range boxes {
			if x.bound > boxes[worst].bound {
				worst = i
			}
		}
		x := boxes[worst]
		if len(gains) >= budget || splits >= 2*budget || x.bound-attained <= closeEnough*max(attained, s.Finest()) {
			return max(x.bound, 0), len(gains)
		}
		below, above := x.halves(within.Lengths)
		boxes = append(append(slices.Delete(boxes, worst, worst+1), cover(below)...), cover(above)...)
	}
}

// halves cuts the side that is longest in length scales.
func (x box) halves(lengths []float64) (below, above box) {
	longest := 0
	for i, length := range lengths {
		if (x.upper[i]-x.lower[i])/length > (x.upper[longest]-x.lower[longest])/lengths[longest] {
			longest = i
		}
	}
	below, above = x, x
	middle := (x.lower[longest] + x.upper[longest]) / 2
	below.upper[longest], above.lower[longest] = middle, middle
	return below, above
}
