package prove

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

const (
	// A move must promise leastMoveGain to be worth an update, and leastMoveShare of
	// the whole gain in sight, which keeps a row of moves short.
	leastMoveGain  = 0.05
	leastMoveShare = 0.1
	// bestSamples of the lowest samples are tried as moves: they are the easiest to prove.
	bestSamples = 3
	// safestCorners bounds the cone programs spent on the safest direction.
	safestCorners = 6
	// Under a rough kernel, a move that promises at most nearGain may be the last
	// that can be proved. It waits for any probe whose score exceeds worthWaiting.
	nearGain     = 50
	worthWaiting = 0.3
)

// moveFractions are the parts of the way to a target that are tried as moves.
// They thin out toward θ, where little is left to gain.
var moveFractions = []float64{1, 0.85, 0.7, 0.5, 0.3, 0.15}

// A moveSearch looks for the certified move that the surrogate expects most of.
type moveSearch struct {
	*prover
	why    *record.Decision
	wanted float64 // the gain that a candidate must promise to be worth a bound
	best   *certify.Move
}

// bestMove returns a certified move, or nil, and adds its reasons to why.
func (p *prover) bestMove(why *record.Decision) *certify.Move {
	s, gain := p.well, p.gainInSight()
	m := moveSearch{prover: p, why: why, wanted: max(leastMoveGain*p.Settings.Finest(), leastMoveShare*gain)}
	if gain > m.wanted && !p.postponesMove() {
		m.tryToward(s.Target)
		for _, point := range s.Lowest(s.Points)[:min(len(s.Points), bestSamples)] {
			m.try(point)
		}
		if m.best == nil {
			m.trySafestDirection(floats.Norm(s.Target, 2))
		}
	}
	return m.best
}

// postponesMove puts off a move near the optimum while a probe would still locate
// that much better. Under a rough kernel a gain below 2δ̄ can seldom be proved, so
// a move that lands just outside δ̄ would be the last. A controller that limits or
// ages its samples may never know better, and does not wait.
func (p *prover) postponesMove() bool {
	s := p.Settings
	return s.Kernel.Kind.Rough() && s.Keep == 0 && s.DriftRate == 0 &&
		p.gainInSight() <= nearGain*s.Finest() &&
		p.improving().useful && p.improving().highest > worthWaiting*s.Finest()
}

// try bounds the move by this offset, if it promises more than the best so far.
func (m *moveSearch) try(offset []float64) {
	to := m.Settings.Inputs.Displaced(m.Theta, offset)
	gain := m.well.Gain(m.Settings.Inputs.Offset(m.Theta, to))
	if !(gain > m.wanted) || !space.InRange(to) || slices.Equal(to, m.Theta) {
		return
	}
	if move := certify.Accept(m.Model.Decrease(m.Theta, to), m.why); move != nil {
		m.best, m.wanted = move, gain
	}
}

func (m *moveSearch) tryToward(end []float64) {
	for _, part := range moveFractions {
		m.try(floats.ScaleTo(make([]float64, len(end)), part, end))
	}
}

// trySafestDirection seeks a direction in which every function that fits falls.
// Their gradients at θ form a convex set G. If p is the point of G nearest to 0,
// then g·p ≥ ‖p‖² for every g in G, so −p is such a direction if any is. Gilbert's
// algorithm approaches p: with q the gradient of the worst function along −p,
//
//	p ← p + t·(q − p),  t = −p·(q − p)/‖q − p‖², cut to [0, 1].
func (m *moveSearch) trySafestDirection(length float64) {
	gradient := m.well.Gradient(m.well.Here)
	for range safestCorners {
		end := m.Settings.Inputs.Displaced(m.Theta, floats.ScaleTo(make([]float64, len(gradient)), -length/floats.Norm(gradient, 2), gradient))
		if !space.InRange(end) {
			return
		}
		slope := m.Model.Upper(kernel.Slope(m.Theta, floats.SubTo(make([]float64, len(end)), end, m.Theta)))
		if slope.Value < 0 {
			m.tryToward(m.Settings.Inputs.Offset(m.Theta, end))
			return
		}
		toCorner := slope.Worst.Gradient(m.Theta)
		for i := range toCorner {
			toCorner[i] = toCorner[i]*m.Settings.Inputs.Unit(i) - gradient[i]
		}
		floats.AddScaled(gradient, min(max(-floats.Dot(gradient, toCorner)/floats.Dot(toCorner, toCorner), 0), 1), toCorner)
	}
}
