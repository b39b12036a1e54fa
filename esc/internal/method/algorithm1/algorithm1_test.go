package algorithm1_test

import (
	"math"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/algorithm1"
	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/record"
)

var start = []float64{-2, -4}

func decide(s *inforce.Settings, spread float64, failed ...[]float64) *method.Plan {
	samples := methodtest.Read(methodtest.Well, methodtest.Cross(start, spread)...)
	return algorithm1.Method{}.Decide(methodtest.Evidence(s, start, samples, failed...))
}

// slope is the true derivative of the cost at the start, along a direction.
func slope(direction []float64) float64 {
	return -methodtest.Well(start) / 25 * ((start[0]-3)*direction[0] + (start[1]-1)*direction[1])
}

func TestAStepMeetsArmijosConditionOnTheTrueCost(t *testing.T) {
	longer := math.Inf(1)
	for _, c := range []float64{1e-4, 0.5, 0.8} {
		s := methodtest.Settings()
		s.LineSearch.C, s.LineSearch.MuMax, s.Delta = c, 500, 1e-5
		plan := decide(s, 1)
		if plan.Move == nil || len(plan.Points) > 0 {
			t.Fatalf("c = %v: no step, for the reason %q", c, plan.Reasons.Rejection)
		}
		why := plan.Reasons
		if change, promised := methodtest.Well(plan.To)-methodtest.Well(start), c*why.Mu*slope(why.Direction); !(change <= promised && promised < 0) {
			t.Errorf("c = %v: the cost changes by %v, but %v was promised", c, change, promised)
		}
		if !(*why.DescentBound > 0 && *why.DescentBound <= -slope(why.Direction)) {
			t.Errorf("c = %v: the descent bound is %v, and the descent %v", c, *why.DescentBound, -slope(why.Direction))
		}
		if why.Mu >= longer {
			t.Errorf("c = %v asks for more, yet the gain %v is no less than %v", c, why.Mu, longer)
		}
		longer = why.Mu
	}
}

func TestItTakesTheFirstGainThatPasses(t *testing.T) {
	s := methodtest.Settings()
	s.LineSearch.MuMax, s.LineSearch.Rho = 800, 0.5
	why := decide(s, 1).Reasons
	if len(why.Trials) < 2 || why.Mu != why.Trials[len(why.Trials)-1].Mu {
		t.Fatalf("the gain %v after the trials %v", why.Mu, why.Trials)
	}
	for i, trial := range why.Trials {
		if trial.Mu != 800/math.Pow(2, float64(i)) || trial.ArmijoBound <= 0 != (i == len(why.Trials)-1) {
			t.Errorf("trial %d is %+v", i, trial)
		}
	}
}

func TestItMeasuresAndSaysWhyWhenItCannotProveAStep(t *testing.T) {
	for _, c := range []struct {
		want   record.Rejection
		spread float64
		change func(*inforce.Settings)
	}{
		{record.NoDescent, 0.01, func(*inforce.Settings) {}},
		{record.NoGain, 1, func(s *inforce.Settings) { s.LineSearch.MuMin, s.LineSearch.MuMax = 1000, 2000 }},
		{record.ZeroGradient, 1, func(s *inforce.Settings) { s.Delta = 1 }},
		{record.AtLimit, 1, func(s *inforce.Settings) { s.Inputs.Upper = start }},
		{record.Conflict, 1, func(s *inforce.Settings) { s.Gamma = 0.1 }},
		{record.Unsafe, 1, func(s *inforce.Settings) { *s = *methodtest.Limited(0.3) }},
	} {
		s := methodtest.Settings()
		c.change(s)
		plan := decide(s, c.spread)
		if why := plan.Reasons; plan.Kind != record.StandardUpdate || len(plan.Points) != 4 || why.Rejection != c.want || why.Veto != nil != (c.want == record.Unsafe) {
			t.Errorf("a %s update for the reason %q with the veto %v, want %q", plan.Kind, why.Rejection, why.Veto, c.want)
		}
	}
}

func TestAStepKeepsClearOfAFailedReading(t *testing.T) {
	free := decide(methodtest.Settings(), 1)
	if plan := decide(methodtest.Settings(), 1, free.To); plan.Move == nil || plan.Reasons.Mu >= free.Reasons.Mu {
		t.Errorf("the gain is %v, and without the failure %v", plan.Reasons.Mu, free.Reasons.Mu)
	}
}

func TestItReachesTheOptimum(t *testing.T) {
	if r := methodtest.Follow(t, algorithm1.Method{}, methodtest.Settings(), methodtest.Well, 25); methodtest.Well(r.Theta) > -0.9999 || len(r.Samples) > 90 {
		t.Errorf("at %v after %d readings", r.Theta, len(r.Samples))
	}
}
