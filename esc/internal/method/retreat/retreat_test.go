package retreat_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/method/retreat"
	"github.com/kbesc/kbesc/esc/internal/method/search"
	"github.com/kbesc/kbesc/esc/internal/record"
)

func evidence(s *inforce.Settings, theta []float64, points [][]float64, failed ...[]float64) method.Evidence {
	e := methodtest.Evidence(s, theta, methodtest.Read(methodtest.Well, points...), failed...)
	e.Updates = len(points)
	return e
}

func TestItLeavesAFailureForTheNearestGoodSample(t *testing.T) {
	s, failed, good := methodtest.Settings(), []float64{0, 0}, [][]float64{{-6, 0}, {-3, 0}, {-5, 2}}
	if plan := retreat.FromFailure(evidence(s, failed, good, failed)); plan.Kind != record.RetreatUpdate || plan.Move != nil || !slices.Equal(plan.To, good[1]) {
		t.Errorf("%+v", plan)
	}
	if plan := retreat.FromFailure(evidence(s, good[0], good, failed)); plan != nil {
		t.Errorf("from a good sample: %+v", plan)
	}
}

func TestWithoutAReadingItJumpsUnlessThereIsALimit(t *testing.T) {
	failed := []float64{0, 0}
	if plan := retreat.FromFailure(evidence(methodtest.Settings(), failed, nil, failed)); plan.To == nil || floats.Norm(plan.To, 2) < 5 {
		t.Errorf("%+v", plan)
	}
	if plan := retreat.FromFailure(evidence(methodtest.Limited(0.6), failed, nil, failed)); plan.Stop == nil {
		t.Errorf("under a limit: %+v", plan)
	}
	if plan := retreat.FromFailure(evidence(methodtest.Settings(), failed, nil, slices.Repeat([][]float64{failed}, 24)...)); plan.Stop == nil {
		t.Errorf("after 24 failures: %+v", plan)
	}
}

func TestItGoesBackToTheBestSafeSample(t *testing.T) {
	s, points := methodtest.Limited(0.6), [][]float64{{-5, 1}, {-3, 1}, {-6, 1}, {0, 1}}
	plan := retreat.ToSafety(evidence(s, points[3], points), search.Method{})
	if why := plan.Reasons; plan.Kind != record.RetreatUpdate || !slices.Equal(plan.To, points[1]) || why.Alarm == nil || len(why.Safety) != 1 || !(*why.DecreaseBound < 0) {
		t.Errorf("%+v", plan)
	}
	if plan := retreat.ToSafety(evidence(s, points[0], points), search.Method{}); plan != nil {
		t.Errorf("from a safe point: %+v", plan)
	}
}

func TestWithNoSafeSampleItLowersTheLimitedOutput(t *testing.T) {
	s, points := methodtest.Limited(0.6), [][]float64{{1, 1}, {0, 1}}
	plan := retreat.ToSafety(evidence(s, points[0], points), search.Method{})
	if plan.Kind != record.RetreatUpdate || plan.Move != nil || !slices.Equal(plan.To, points[1]) || plan.Reasons.Rejection != record.Unsafe || s.Reach != 2 {
		t.Errorf("%+v, and the reach is now %v", plan, s.Reach)
	}
}

func TestAStartOnTheLimitIsReadThriceAndThenGivenUp(t *testing.T) {
	start := []float64{-2, 1}
	s := methodtest.Limited(-methodtest.Well(start) + 1e-3)
	for readings, want := range []record.Purpose{record.First, record.Repeat, record.Repeat, ""} {
		plan := retreat.ToSafety(evidence(s, start, slices.Repeat([][]float64{start}, readings)), search.Method{})
		if methodtest.Purpose(plan) != want || want == "" && plan.Stop.Veto == nil {
			t.Errorf("after %d readings: %+v", readings, plan)
		}
	}
}
