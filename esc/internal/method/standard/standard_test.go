package standard_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/method/standard"
	"github.com/kbesc/kbesc/esc/internal/record"
)

func plane(theta []float64) float64 { return 2*theta[0] - theta[1] }

// step makes the update with this number from the origin.
func step(t *testing.T, s *inforce.Settings, update int, cost func([]float64) float64, failed ...[]float64) (points [][]float64, to []float64, why record.Decision) {
	t.Helper()
	e := methodtest.Evidence(s, []float64{0, 0}, methodtest.Read(cost, []float64{0, 0}), failed...)
	e.Updates, e.Findings.Estimates = update-1, s.Estimates
	plan := standard.Method{}.Decide(e)
	to, why, err := plan.Then(methodtest.Read(cost, plan.Points...))
	if err != nil {
		t.Fatal(err)
	}
	return plan.Points, to, why
}

func TestCentralDifferencesFollowTheGradient(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*inforce.Settings)
		want   []float64
	}{
		"downhill":             {func(*inforce.Settings) {}, []float64{-1, 0.5}},
		"uphill to maximise":   {func(s *inforce.Settings) { s.Maximize = true }, []float64{1, -0.5}},
		"in scaled units":      {func(s *inforce.Settings) { s.Inputs.Scale = []float64{2, 3} }, []float64{-4, 4.5}},
		"one-sided at a limit": {func(s *inforce.Settings) { s.Inputs.Upper = []float64{0, 0} }, []float64{-1, 0}},
	} {
		s := methodtest.Settings()
		s.Standard.Gain = 0.5
		c.change(s)
		if points, to, _ := step(t, s, 1, plane); len(points) != 4 || !floats.EqualApprox(to, c.want, 1e-12) {
			t.Errorf("%s: from the points %v to %v, want %v", name, points, to, c.want)
		}
	}
}

func TestSimultaneousPerturbationGoesDownhillAndIsUnbiased(t *testing.T) {
	const updates = 400
	s := methodtest.Settings()
	s.Standard.Gain, s.Standard.Simultaneous = 0.5, true
	mean := make([]float64, 2)
	for update := range updates {
		points, to, _ := step(t, s, update+1, plane)
		if len(points) != 2 || !(plane(to) < 0) {
			t.Fatalf("update %d goes from the points %v to %v", update+1, points, to)
		}
		floats.AddScaled(mean, 1.0/updates, to)
	}
	if floats.Distance(mean, []float64{-1, 0.5}, 2) > 0.15 {
		t.Errorf("the mean step is %v, want about (−1, 0.5)", mean)
	}
}

func TestAFittedGainDoesNotOvershootAndIsRecorded(t *testing.T) {
	bowl := func(theta []float64) float64 { return 50 * (math.Pow(theta[0]-1, 2) + theta[1]*theta[1]) }
	s := methodtest.Settings()
	s.Standard.Dither, s.Standard.FitGain, s.Estimates = 0.5, true, &record.Estimates{Gain: 5}
	_, to, why := step(t, s, 1, bowl)
	if !(bowl(to) < 40) || math.Abs(to[0]-100*why.Estimates.Gain) > 1e-9 || s.Estimates.Gain != 5 {
		t.Errorf("it goes to %v with the gain %v, and the settings now have %v", to, why.Estimates.Gain, s.Estimates.Gain)
	}
}

func TestItKeepsAwayFromAFailure(t *testing.T) {
	s := methodtest.Settings()
	s.Standard.Dither, s.Standard.Gain = 1, 2
	points, to, _ := step(t, s, 1, plane, []float64{-1, 0})
	if points[0][0] < -0.5 || points[1][0] != 1 || to[0] <= -4 || !(plane(to) < 0) {
		t.Errorf("from the points %v to %v", points, to)
	}
}

func TestADivergingStepIsAnError(t *testing.T) {
	s := methodtest.Settings()
	s.Inputs.Lower, s.Standard.Gain = nil, 1e30
	plan := standard.Method{}.Decide(methodtest.Evidence(s, []float64{0, 0}, nil))
	if to, _, err := plan.Then(methodtest.Read(plane, plan.Points...)); err == nil {
		t.Errorf("it goes to %v", to)
	}
}
