package search_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/method/search"
	"github.com/kbesc/kbesc/esc/internal/record"
)

func estimated() *inforce.Settings {
	s := methodtest.Settings()
	s.Adaptive, s.Estimated.Gamma, s.Gamma, s.Reach, s.Delta = true, true, 3, 5, 1e-4
	return s
}

func decide(s *inforce.Settings, theta []float64, points ...[]float64) *method.Plan {
	return search.Method{}.Decide(methodtest.Evidence(s, theta, methodtest.Read(methodtest.Well, points...)))
}

func TestItFindsTheOptimumAndStops(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		s := estimated()
		s.Maximize = sign < 0
		r := methodtest.Follow(t, search.Method{}, s, func(theta []float64) float64 { return sign * methodtest.Well(theta) }, 80)
		if r.Stop == nil || methodtest.Well(r.Theta) > -0.999 || len(r.Samples) > 25 {
			t.Errorf("sign %v: at %v after %d readings, with the stop %v", sign, r.Theta, len(r.Samples), r.Stop)
		}
		for i, plan := range r.Plans {
			if probe := plan.Reasons.Probe; probe != nil && s.Inputs.Distance(probe.Theta, r.From[i]) > s.Reach {
				t.Errorf("sign %v: plan %d measures out of reach, at %v", sign, i+1, probe.Theta)
			}
		}
	}
}

func TestItReadsThetaAndThenVariesEachInput(t *testing.T) {
	s := estimated()
	if plan := decide(s, s.Start, []float64{0, 0}); methodtest.Purpose(plan) != record.Confirm || !slices.Equal(plan.Points[0], s.Start) {
		t.Errorf("with no reading at θ: %+v", plan)
	}
	// The second input has more room above.
	if plan := decide(s, s.Start, s.Start, []float64{-5, -4}); methodtest.Purpose(plan) != record.Explore || !floats.EqualApprox(plan.Points[0], []float64{-2, 1}, 1e-6) {
		t.Errorf("with one input varied: %+v", plan)
	}
}

func TestTwoReadingsProveAMoveWithoutAModel(t *testing.T) {
	s, lower := estimated(), []float64{-1, -4}
	s.Gamma = 0.01
	gain := methodtest.Well(s.Start) - methodtest.Well(lower)
	for _, share := range []float64{0.49, 0.51} {
		s.Delta = share * gain
		if plan := decide(s, s.Start, s.Start, lower); slices.Equal(plan.To, lower) != (share < 0.5) {
			t.Errorf("with δ̄ at %v of the gain: %+v", share, plan)
		}
	}
}

func TestItLooksFarBeforeItCallsTheOutputConstant(t *testing.T) {
	r := methodtest.Follow(t, search.Method{}, estimated(), func([]float64) float64 { return 0.5 }, 40)
	if r.Stop == nil || !strings.Contains(r.Stop.Message, "all 12 readings are alike") {
		t.Errorf("after %d readings: %+v", len(r.Samples), r.Stop)
	}
}

func TestItKeepsToTheGrid(t *testing.T) {
	s := estimated()
	s.Inputs.Resolution = []float64{1, 0.5}
	r := methodtest.Follow(t, search.Method{}, s, methodtest.Well, 80)
	if !slices.Equal(r.Theta, []float64{3, 1}) || slices.ContainsFunc(r.Samples, func(x record.Sample) bool { return !s.Inputs.CanSet(x.Theta) }) {
		t.Errorf("at %v after %v", r.Theta, record.Points(r.Samples))
	}
}

func TestItGoesUpToALimitAndNoFurther(t *testing.T) {
	const limit = 0.6
	r := methodtest.Follow(t, search.Method{}, methodtest.Limited(limit), methodtest.Well, 16)
	for _, sample := range r.Samples {
		if sample.Constrained[0] > limit {
			t.Errorf("it measured beyond the limit: %+v", sample)
		}
	}
	vetoed := slices.ContainsFunc(r.Plans, func(plan *method.Plan) bool { return plan.Reasons.Veto != nil })
	if output := -methodtest.Well(r.Theta); output > limit || output < limit-0.02 || !vetoed {
		t.Errorf("it ends at an output of %v; a veto was recorded: %v", output, vetoed)
	}
}

func TestASeekingProbeRecordsItsScore(t *testing.T) {
	s := estimated()
	s.Gamma = 100 // which proves no move
	e := methodtest.Evidence(s, s.Start, methodtest.Read(methodtest.Well, s.Start, []float64{-4, -4}, []float64{-2, -6}))
	plan := search.Method{}.Decide(e)
	if methodtest.Purpose(plan) != record.Seek {
		t.Fatalf("%+v", plan)
	}
	probe := plan.Reasons.Probe
	if score := (search.Method{}).Score(e)(s.Inputs.Offset(e.Theta, probe.Theta)); math.Abs(score-probe.Score) > 1e-9*score || !(methodtest.Well(probe.Theta) < methodtest.Well(s.Start)) {
		t.Errorf("%+v has the score %v", probe, score)
	}
}
