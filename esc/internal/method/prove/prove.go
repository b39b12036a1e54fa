// Package prove probes a cost whose kernel and norm bound are given. Since it can
// trust them, it measures where it learns most, and moves far beyond its samples.
package prove

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/acquisition"
	"github.com/kbesc/kbesc/esc/internal/gp"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
)

// Gains and scores are multiples of the least difference in cost that matters.
const (
	// A probe is made only if its score exceeds the threshold for its purpose.
	// Refuting is the last resort, so it must promise most.
	usefulToImprove = 0.01
	usefulToProve   = 0.05
	usefulToRefute  = 0.1
	// A move must promise leastProofGain to be worth measurements that only serve
	// to prove it.
	leastProofGain = 0.5
)

// Method makes a certified move or a useful probe, and otherwise stops.
type Method struct{}

// Decide implements [method.Method].
func (Method) Decide(e method.Evidence) *method.Plan {
	why := e.Findings
	if e.Model == nil {
		return e.Exhausted(why)
	}
	p := newProver(e)
	if move := p.bestMove(&why); move != nil {
		return e.Step(why, move)
	}
	why.Rejection = record.NoGain
	best, inputs := p.choose(), e.Settings.Inputs
	theta, target := inputs.Displaced(e.Theta, best.offset), inputs.Displaced(e.Theta, p.well.Target)
	if !best.useful || !space.InRange(theta) || !space.InRange(target) {
		return e.Exhausted(why)
	}
	return e.Probe(why, record.Probe{Purpose: best.purpose, Theta: theta, Score: best.highest, Target: target})
}

// Score implements [method.Prober].
func (Method) Score(e method.Evidence) func([]float64) float64 { return newProver(e).choose().score }

// A prover holds the work of one decision.
type prover struct {
	method.Evidence
	well    *gp.Well
	improve *choice // worked out when first needed
}

func newProver(e method.Evidence) *prover {
	s := e.Settings
	return &prover{Evidence: e, well: gp.NewWell(s.Kernel, surrogate.Relevant(e.Model, e.Theta), s.Gamma, s.UsualError(), s.Around(e.Theta, space.MaxMagnitude))}
}

// A choice is the best probe for one purpose.
type choice struct {
	purpose record.Purpose
	score   acquisition.Score
	offset  []float64
	highest float64
	useful  bool
}

// choose decides what to measure for. Proving the move to the target comes
// first once that move is worth more than knowing the optimum better.
func (p *prover) choose() *choice {
	best := p.improving()
	if p.gainInSight() > max(leastProofGain*p.Settings.Finest(), best.highest) && !p.postponesMove() {
		if proof := p.maximise(record.Prove, acquisition.ChangeRevealed(p.well), usefulToProve); proof.useful {
			best = proof
		}
	}
	if !best.useful {
		unused := 1 - math.Pow(p.Model.Norm()/p.Settings.Gamma, 2)
		best = p.maximise(record.Refute, acquisition.Reversal(p.well, max(unused, 0)), usefulToRefute)
	}
	return best
}

func (p *prover) gainInSight() float64 { return p.well.Gain(p.well.Target) }

func (p *prover) improving() *choice {
	if p.improve == nil {
		score := acquisition.RegretSaved(p.well, p.Settings.Around(p.Theta, space.MaxMagnitude))
		p.improve = p.maximise(record.Improve, score, usefulToImprove)
	}
	return p.improve
}

// maximise finds the probe within reach that has the highest score.
func (p *prover) maximise(purpose record.Purpose, score acquisition.Score, threshold float64) *choice {
	s := p.Settings
	offset, highest := s.Around(p.Theta, s.Reach*space.Inside).Climb(score, p.well.Target)
	return &choice{purpose, score, offset, highest, highest > threshold*s.Finest() && record.Finite(highest) != nil}
}
