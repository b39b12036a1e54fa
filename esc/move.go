package esc

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/kernel"
)

// A moveSearch looks for the certified move that the scout expects most of.
type moveSearch struct {
	*Belief
	decision *Decision
	wanted   float64 // the gain that a candidate must promise to be worth a bound
	to       []float64
	bound    kernel.Bound
}

// bestMove returns the end of a certified move, or nil, and records its
// reasons in d.
func (b *Belief) bestMove(d *Decision) []float64 {
	const (
		// Asking for a share of the whole gain keeps a row of moves short.
		leastShare  = 0.1
		bestSamples = 3
	)
	s := b.scouted()
	gain := s.gain(s.target)
	m := moveSearch{Belief: b, decision: d, wanted: max(leastMoveGain*b.settings.resolution(), leastShare*gain)}
	if gain > m.wanted && !b.hesitates() {
		m.tryToward(s.target)
		for _, point := range s.lowest(s.points)[:min(len(s.points), bestSamples)] {
			m.try(point)
		}
		if m.to == nil {
			m.trySafestDirection(floats.Norm(s.target, 2))
		}
	}
	if m.to == nil {
		d.Rejection = NoGain
		return nil
	}
	d.DecreaseBound, d.DecreaseCertificate = new(m.bound.Value), b.certificate(m.bound)
	return m.to
}

// hesitates puts off a move near the optimum while a probe would still locate
// that much better. Under the Matérn kernel a gain below 2δ̄ can seldom be proved,
// so a move that lands just outside δ̄ would be the last. A controller that
// limits or ages its samples may never know better, and does not wait.
func (b *Belief) hesitates() bool {
	s := b.settings
	return kernel.Kind(s.Kernel.Kind) == kernel.Matern52 && s.Keep == 0 && s.DriftRate == 0 &&
		b.scouted().gain(b.scout.target) <= nearGain*s.resolution() &&
		b.improving().useful && b.improving().highest > worthWaiting*s.resolution()
}

// try bounds the move by this offset, if it promises more than the best so far.
func (m *moveSearch) try(offset []float64) {
	to := m.settings.displaced(m.theta, offset)
	gain := m.scout.gain(m.settings.offset(m.theta, to))
	if !(gain > m.wanted) || !inRange(to) || slices.Equal(to, m.theta) {
		return
	}
	bound := m.model.Upper(kernel.Change(m.theta, to))
	if !solved(bound) {
		return
	}
	m.decision.Candidates = append(m.decision.Candidates, Candidate{Theta: to, Bound: bound.Value})
	if bound.Value < 0 {
		m.to, m.bound, m.wanted = to, bound, gain
	}
}

func (m *moveSearch) tryToward(end []float64) {
	for _, part := range []float64{1, 0.85, 0.7, 0.5, 0.3, 0.15} {
		m.try(floats.ScaleTo(make([]float64, len(end)), part, end))
	}
}

// trySafestDirection seeks a direction in which every function that fits falls.
// The gradients at θ of those functions form a convex set, and minus its point
// nearest to zero is such a direction if any is. Gilbert's algorithm approaches
// that point, each worst function supplying a new corner of the set.
func (m *moveSearch) trySafestDirection(length float64) {
	const corners = 6
	gradient := m.scout.gradient(m.scout.here)
	for range corners {
		end := m.settings.displaced(m.theta, floats.ScaleTo(make([]float64, len(gradient)), -length/floats.Norm(gradient, 2), gradient))
		if !inRange(end) {
			return
		}
		slope := m.model.Upper(kernel.Slope(m.theta, floats.SubTo(make([]float64, len(end)), end, m.theta)))
		if slope.Value < 0 {
			m.tryToward(m.settings.offset(m.theta, end))
			return
		}
		toCorner := slope.Worst.Gradient(m.theta)
		for i := range toCorner {
			toCorner[i] = toCorner[i]*m.settings.scale(i) - gradient[i]
		}
		floats.AddScaled(gradient, min(max(-floats.Dot(gradient, toCorner)/floats.Dot(toCorner, toCorner), 0), 1), toCorner)
	}
}
