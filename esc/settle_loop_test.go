package esc_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

func runWaiting(t *testing.T, format string, args ...any) []sim.Update {
	t.Helper()
	scenario, err := sim.Parse(fmt.Appendf(nil, format, args...))
	if err != nil {
		t.Fatal(err)
	}
	trace, err := sim.Run(scenario)
	if err != nil || trace.End.Reason == sim.Failed {
		t.Fatal(err, trace.End)
	}
	return trace.Updates
}

// timeToCost returns the plant time after which the cost stays at most this.
func timeToCost(updates []sim.Update, cost float64) float64 {
	time := math.Inf(1)
	for i := len(updates) - 1; i >= 0 && *updates[i].Audit.Cost <= cost; i-- {
		time = updates[i].Time
	}
	return time
}

// worstError returns the largest error of the samples held for less than wait.
func worstError(updates []sim.Update, wait float64) (worst float64) {
	for _, u := range updates {
		for _, s := range u.Samples {
			if s.Wait < wait {
				worst = max(worst, math.Abs(*s.Error))
			}
		}
	}
	return worst
}

func TestVariableWaitHalvesThePublishedExample(t *testing.T) {
	const scenario = `{"controller":{"kind":%q,"variableWait":%t}}`
	for _, kind := range []string{"standard", "kernel"} {
		fixed, variable := runWaiting(t, scenario, kind, false), runWaiting(t, scenario, kind, true)
		final := *fixed[24].Audit.Cost
		for _, cost := range []float64{-1 + 2.5e-3, -1 + 1.5e-4, final} {
			before, after := timeToCost(fixed, cost), timeToCost(variable, cost)
			t.Logf("%s, to within %.2g of the least cost: plant time %.0f fixed, %.0f variable", kind, cost+1, before, after)
			if !(after <= before/2) || math.IsInf(after, 1) {
				t.Error("that is not half")
			}
		}
		worst := worstError(variable, math.Inf(1))
		if t.Logf("%s: worst error %.2g", kind, worst); worst > 2.5e-3 {
			t.Error("that is above δ̄")
		}
	}
}

// From some starts even the fixed wait is too short. Then the detector must not
// be the one to end the hold, and given longer it must keep every error in bound.
func TestVariableWaitFromOtherStarts(t *testing.T) {
	const scenario = `{"plant":{"noise":%g},"controller":{"kind":%q,"start":[%g,%g],"variableWait":true,"minWait":0.5,"maxWait":%g}}`
	for _, kind := range []string{"standard", "kernel", "probing"} {
		for i := range 8 {
			sin, cos := math.Sincos(float64(i) * math.Pi / 4)
			for _, noise := range []float64{0, 2e-5} {
				updates := runWaiting(t, scenario, noise, kind, 3+6*cos, 1+6*sin, 10.0)
				if worst := worstError(updates, 10); worst > 2.5e-3 {
					t.Errorf("%s, start %d, noise %g: a hold ended early with error %.2g", kind, i, noise, worst)
				}
			}
			if worst := worstError(runWaiting(t, scenario, 0.0, kind, 3+6*cos, 1+6*sin, 40.0), math.Inf(1)); worst > 2.5e-3 {
				t.Errorf("%s, start %d, at most 40: error %.2g", kind, i, worst)
			}
		}
	}
}

func TestVariableWaitOnTheGallery(t *testing.T) {
	const scenario = `{"plant":{"kind":%q},"controller":{"variableWait":true}}`
	for _, info := range sim.Gallery() {
		if info.View == nil {
			continue
		}
		for _, u := range runWaiting(t, scenario, info.Kind) {
			if !u.Audit.ErrorsWithinBound {
				t.Fatalf("%s, update %d: an error is above δ̄", info.Kind, u.Update)
			}
		}
	}
}
