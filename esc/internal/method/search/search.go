// Package search probes a cost whose kernel and norm are only estimates, or on a
// bench that rules out some points. It measures where it expects the lowest cost,
// and tests each move by measuring there.
package search

import (
	"cmp"
	"fmt"

	"github.com/kbesc/kbesc/esc/internal/acquisition"
	"github.com/kbesc/kbesc/esc/internal/gp"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
)

// Method makes a certified move or a useful probe, and otherwise stops.
type Method struct{}

// Decide implements [method.Method].
func (Method) Decide(e method.Evidence) *method.Plan {
	s := newSearcher(e)
	if plan := s.decide(); plan != nil {
		return plan
	}
	if record.Alike(e.Samples, e.Settings.UsualError()) {
		return e.Stop(s.why, fmt.Sprintf("Stopped at θ = %.5g: all %d readings are alike, so the inputs seem to have no effect that can be told from the error.", e.Written(e.Theta), len(e.Samples)))
	}
	return e.Exhausted(s.why)
}

// Score implements [method.Prober], for a probe that seeks.
func (Method) Score(e method.Evidence) func([]float64) float64 {
	s := newSearcher(e)
	if !s.fit() {
		return func([]float64) float64 { return 0 }
	}
	return acquisition.Improvement(s.process, s.inputs.Offset(s.Theta, s.best), seekExploration)
}

// A searcher holds the work of one decision.
type searcher struct {
	method.Evidence
	why       record.Decision
	inputs    space.Space
	here      []float64   // θ as an offset from itself
	process   *gp.Process // the surrogate; nil while the readings are alike
	best      []float64   // the point that could be θ and that the surrogate likes best
	promising []float64   // the permitted point with the greatest expected improvement, if that is worthwhile
}

func newSearcher(e method.Evidence) *searcher {
	return &searcher{Evidence: e, why: e.Findings, inputs: e.Settings.Inputs, here: make([]float64, len(e.Theta))}
}

// decide returns a certified move or a useful probe, or else nil.
func (s *searcher) decide() *method.Plan {
	s.why.Rejection = cmp.Or(s.why.Rejection, record.NoGain)
	if len(record.At(s.Samples, s.Theta)) == 0 && (s.Settings.Adaptive || s.Model == nil) {
		return s.Probe(s.why, record.Probe{Purpose: record.Confirm, Theta: s.Theta})
	}
	if p := s.moveToSample(); p != nil {
		return p
	}
	if theta := s.explore(); theta != nil {
		return s.Probe(s.why, record.Probe{Purpose: record.Explore, Theta: theta})
	}
	if !s.fit() {
		return nil
	}
	if !s.Settings.Adaptive {
		if p := s.moveFar(); p != nil {
			return p
		}
	}
	probe := s.choose()
	if s.promising != nil && s.Settings.Adaptive {
		if p := s.moveOnModel(s.promising); p != nil {
			return p
		}
	}
	if p := s.moveOnModel(s.best); p != nil || probe == nil {
		return p
	}
	return s.Probe(s.why, *probe)
}

func (s *searcher) point(offset []float64) []float64 { return s.inputs.Displaced(s.Theta, offset) }

// region is where a probe may lie. On a coarse grid that takes in the neighbours.
func (s *searcher) region() space.Region {
	return s.inputs.Around(s.Theta, max(s.Settings.Reach*space.Inside, s.inputs.Cell()*0.51), surrogate.LikelyLengths(&s.Settings.Output))
}

func (s *searcher) fitProcess(warp bool) *gp.Process {
	return surrogate.Local(&s.Settings.Output, s.Theta, s.Samples, s.Time, warp)
}

// fit fits the surrogate around θ, and reports whether there is one.
func (s *searcher) fit() bool {
	if s.process = s.fitProcess(true); s.process == nil {
		return false
	}
	s.best = s.Theta
	least := s.process.Mean(s.here)
	for _, sample := range s.Samples[max(len(s.Samples)-surrogate.MostSamples, 0):] {
		offset := s.inputs.Offset(s.Theta, sample.Theta)
		if mean := s.process.Mean(offset); mean < least && s.process.Knows(offset) && s.mayMoveTo(sample.Theta) {
			s.best, least = sample.Theta, mean
		}
	}
	return true
}

// permitsOrVetoes reports whether theta may be measured. The first point that a
// constraint rules out is kept among the reasons.
func (s *searcher) permitsOrVetoes(theta []float64) bool {
	s.why.Veto = cmp.Or(s.why.Veto, s.Screen.Veto(theta))
	return s.Screen.Permits(theta)
}
