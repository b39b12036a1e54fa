package probing_test

import (
	"fmt"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/method/probing"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// spent is an algorithm with nothing left to do.
type spent struct{ method.Prober }

func (spent) Decide(e method.Evidence) *method.Plan { return e.Stop(e.Findings, "Spent.") }

var controller, near = probing.Method{Prober: spent{}}, []float64{2.5, 1}

func evidence(s *inforce.Settings) method.Evidence {
	return methodtest.Evidence(s, near, methodtest.Read(methodtest.Well, methodtest.Cross(near, 1)...))
}

func TestWhatComesBeforeAStop(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*method.Evidence)
		want   record.Purpose
	}{
		"no samples":           {func(e *method.Evidence) { *e = methodtest.Evidence(e.Settings, near, nil) }, record.First},
		"asked to watch":       {func(e *method.Evidence) { e.Unwatched = 1 }, record.Watch},
		"a drift rate":         {func(e *method.Evidence) { e.Settings.DriftRate = 1e-6 }, record.Watch},
		"a fresh conflict":     {func(e *method.Evidence) { e.Findings.Conflicting = 1 }, record.Watch},
		"estimates, read once": {func(e *method.Evidence) { e.Settings.Adaptive = true }, record.Confirm},
		"nothing":              {func(*method.Evidence) {}, ""},
	} {
		e := evidence(methodtest.Settings())
		c.change(&e)
		if plan := controller.Decide(e); methodtest.Purpose(plan) != c.want || plan.Stop != nil != (c.want == "") {
			t.Errorf("%s: %+v, want a probe for %q", name, plan, c.want)
		}
	}
}

func TestWatchProbesSurroundTheta(t *testing.T) {
	e, quadrants := evidence(methodtest.Settings()), map[[2]bool]bool{}
	e.Unwatched = 4
	for e.Measurements = range 4 {
		point := controller.Decide(e).Points[0]
		quadrants[[2]bool{point[0] > near[0], point[1] > near[1]}] = floats.Distance(point, near, 2) <= e.Settings.Reach
	}
	if len(quadrants) != 4 || strings.Contains(fmt.Sprint(quadrants), ":false") {
		t.Errorf("the quadrants watched, and whether within reach: %v", quadrants)
	}
}

func TestTheConclusionIsTrueAndKeepsTheAlgorithmsReason(t *testing.T) {
	c, output := controller.Decide(evidence(methodtest.Settings())).Stop, methodtest.Well(near)
	if !strings.HasPrefix(c.Message, "Spent.") || !(c.Output[0] <= output && output <= c.Output[1]) || !(*c.Remaining >= output+1 && *c.Remaining < 0.1) {
		t.Errorf("%q, but the output is %v and the least −1", c.Message, output)
	}
}

func TestWithoutAModelNothingIsEstablished(t *testing.T) {
	s := methodtest.Settings()
	s.Gamma = 0.5
	if c := controller.Decide(evidence(s)).Stop; c.Output != nil || c.Remaining != nil || !strings.Contains(c.Message, "no function within the norm bound") {
		t.Errorf("%+v", c)
	}
}
