package bayesian_test

import (
	"testing"

	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/bayesian"
	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// evidence has a grid of readings of the well, with θ in a corner of it.
func evidence(adjust func(*method.Evidence)) method.Evidence {
	var points [][]float64
	for i := range 16 {
		points = append(points, []float64{float64(3*(i%4) - 2), float64(3*(i/4) - 4)})
	}
	s := methodtest.Settings()
	s.Estimates = &record.Estimates{}
	s.Inputs.Lower, s.Inputs.Upper = []float64{-2, -4}, []float64{7, 5}
	e := methodtest.Evidence(s, points[0], methodtest.Read(methodtest.Well, points...))
	adjust(&e)
	return e
}

func TestAMoveIsProvedFromPromisesAndOtherwiseOnlyProbable(t *testing.T) {
	for _, fitted := range []bool{false, true} {
		e := evidence(func(e *method.Evidence) { e.Settings.Fitted = fitted })
		plan := bayesian.Method{}.Decide(e)
		if plan.To == nil || methodtest.Well(plan.To) > -0.95 || (plan.Move == nil) != fitted || (plan.Reasons.Probable != nil) != fitted {
			t.Errorf("fitted, %v: %+v", fitted, plan)
		}
	}
}

func TestAGivenReachHoldsEveryMove(t *testing.T) {
	e := evidence(func(e *method.Evidence) { e.Settings.Fitted, e.Settings.ReachGiven, e.Settings.Reach = true, true, 3.5 })
	if plan := (bayesian.Method{}).Decide(e); plan.To == nil || e.Settings.Inputs.Distance(e.Theta, plan.To) > 3.5 {
		t.Errorf("%+v", plan)
	}
}

func TestTheResultIsInTheOutputsOwnSign(t *testing.T) {
	r := bayesian.NewFit(evidence(func(e *method.Evidence) {
		e.Settings.Fitted, e.Settings.Maximize = true, true
		for i := range e.Samples {
			e.Samples[i].Y *= -1
		}
	})).Result()
	if truth := -methodtest.Well(r.Theta); truth < 0.99 || r.Output.Low > truth || r.Output.High < truth || r.Gain.Low < 0.3 {
		t.Errorf("%v gives %v, but it says %+v and gains %+v", r.Theta, truth, r.Output, r.Gain)
	}
}
