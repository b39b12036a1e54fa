package posterior

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/triangle"
)

// waryAt is the log-probability that a wary model gives up for each parameter that it
// raises: a one-sided 95% bound.
const waryAt = 1.5

// Wary returns the model with the most scatter and the tallest bumps that the readings
// allow. The most probable parameters may be far too sure of themselves when readings
// are few, so whatever is claimed is claimed under these.
func (m *Model) Wary() *Model {
	if m.wary == nil {
		l := m.fitter.clone()
		shape, least := slices.Clone(m.shape), l.misfit(m.shape)
		for _, k := range [...]int{logScatter, logGrowth, logBumps} {
			shape[k] += l.leeway(k, m.shape, least)
		}
		m.wary = m.under(l, shape)
		m.wary.wary = m.wary
	}
	return m.wary
}

// FallWithoutOne returns by how many deviations z falls from one point to another, at the
// least, when any one pool is left out.
func (m *Model) FallWithoutOne(from, to *Point) float64 {
	mean, deviation := m.Change(from, to)
	inverse, shares := triangle.New(len(m.pools)), floats.SubTo(make([]float64, len(m.pools)), to.whitened, from.whitened)
	m.factor.Invert(inverse, len(m.pools))
	m.factor.Backward(shares)
	least := math.Inf(1)
	for i, share := range shares {
		precision := inverse.Row(i)[i]
		least = min(least, (share*m.weights[i]/precision-mean)/math.Sqrt(deviation*deviation+share*share/precision))
	}
	return least
}

// Rougher returns the model with every length scale cut to a share of the shortest. It
// takes no input to be idle, and no slope to hold far from where it was read.
func (m *Model) Rougher(share float64) *Model {
	shape := slices.Clone(m.shape)
	for i := named; i < len(shape); i++ {
		shape[i] = slices.Min(m.shape[named:]) + math.Log(share)
	}
	return m.under(m.fitter.clone(), shape)
}

// under conditions a clone with other parameters. It returns m if they cannot be used.
func (m *Model) under(clone *likelihood, shape parameters) *Model {
	if math.IsNaN(clone.misfit(shape)) {
		return m
	}
	clone.fitter = clone
	return clone.Model
}

// leeway returns about how far one parameter can rise before the misfit has by waryAt.
func (l *likelihood) leeway(k int, shape parameters, least float64) float64 {
	const tries, closeEnough, boldest = 8, 0.1, 2.5
	moved, rise := slices.Clone(shape), 0.5
	within, beyond := 0.0, math.Inf(1)
	for range tries {
		moved[k] = shape[k] + rise
		excess := l.misfit(moved) - least
		if excess <= waryAt {
			within = rise
		} else {
			beyond = rise
		}
		// The misfit is taken to be a parabola.
		next := rise * min(math.Sqrt(waryAt/max(excess, 1e-9)), boldest)
		if math.Abs(next/rise-1) < closeEnough {
			return next
		}
		if rise = next; !(rise > within && rise < beyond) {
			rise = (within + beyond) / 2
		}
	}
	return within
}
