package search

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/acquisition"
	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
)

const (
	// moveConfidence is how many deviations the surrogate's gain must be for a move
	// on an estimated Γ.
	moveConfidence = 2.0
	// farMove reaches are searched for a move when Γ is given; few longer are proved.
	farMove = 2.0
	// Such a move must promise leastFarGain of the least difference that matters.
	leastFarGain = 0.5
	// A drift may be driftAllowance times its estimate.
	driftAllowance = 1.25
)

// moveFractions are the parts of the way to a far point that are tried as moves.
var moveFractions = []float64{1, 0.85, 0.7, 0.5, 0.3, 0.15}

// moveToSample moves to the lowest sample, if its reading and one at θ prove a
// decrease by themselves.
func (s *searcher) moveToSample() *method.Plan {
	here := record.At(s.Samples, s.Theta)
	return s.accept(certify.LowestSample(&s.Settings.Output, s.Theta, s.Samples, s.Time, func(to []float64) bool {
		// Readings that contradict each other could otherwise lead in a circle.
		there := record.At(s.Samples, to)
		return s.meanCost(there) < s.meanCost(here) && s.mayMoveTo(to) && !s.driftExplains(here, there)
	}))
}

func (s *searcher) drifts() bool { return s.Drift != nil && s.Drift() != nil }

// driftExplains reports whether the readings at one point may be lower than at θ only for when they were taken.
func (s *searcher) driftExplains(here, there []record.Sample) bool {
	if !s.drifts() {
		return false
	}
	lag := 0.0
	for _, sample := range there {
		lag += float64(sample.ID) / float64(len(there))
	}
	for _, sample := range here {
		lag -= float64(sample.ID) / float64(len(here))
	}
	return s.meanCost(there)-s.meanCost(here) >= driftAllowance*s.Settings.Sign()*s.Drift().Rate*lag
}

// accept plans the move if it is proved.
func (s *searcher) accept(attempt *certify.Attempt) *method.Plan {
	if move := certify.Accept(attempt, &s.why); move != nil {
		return s.Step(s.why, move)
	}
	return nil
}

func (s *searcher) meanCost(samples []record.Sample) (mean float64) {
	for _, sample := range samples {
		mean += s.Settings.Cost(sample.Y) / float64(len(samples))
	}
	return mean
}

func (s *searcher) mayMoveTo(theta []float64) bool {
	return s.Screen.Fence.Chance(theta) == 1 && !slices.Equal(theta, s.Theta) && s.inputs.CanSet(theta) && s.Screen.Permits(theta)
}

// moveFar moves toward the permitted point that the surrogate likes best, as far
// as can be proved. With Γ given that may be well beyond the reach.
func (s *searcher) moveFar() *method.Plan {
	unit, here := s.process.Unit(), s.process.Mean(s.here)
	gain := func(x []float64) float64 { return unit * (here - s.process.Mean(x)) }
	region := s.inputs.Around(s.Theta, farMove*s.region().Radius, surrogate.LikelyLengths(&s.Settings.Output))
	best := acquisition.NewSearch(gain, region, s.here).BestAllowed(s.provedSafe(func(x []float64) bool { return s.Screen.Permits(s.point(x)) }), s.here)
	for _, part := range moveFractions {
		if part*best.Score > leastFarGain*s.Settings.Finest() {
			if p := s.moveOnModel(s.point(floats.ScaleTo(make([]float64, len(s.here)), part, best.Offset))); p != nil {
				return p
			}
		}
	}
	return nil
}

// moveOnModel moves to a point if the model proves a decrease. An estimated Γ is
// trusted only where the surrogate is sure of one too.
func (s *searcher) moveOnModel(to []float64) *method.Plan {
	// With slack the model may contradict two readings, and moves could go round.
	if s.Model == nil || s.Settings.Adaptive && s.Unmeasured > 1 {
		return nil
	}
	rise, deviation := s.process.Change(s.here)(s.inputs.Offset(s.Theta, to))
	if s.Settings.Estimated.Gamma {
		rise += moveConfidence * deviation
	}
	// The model takes a drift for a slope.
	if !(rise < 0) || !s.mayMoveTo(to) || s.drifts() {
		return nil
	}
	return s.accept(s.Model.Decrease(s.Theta, to))
}
