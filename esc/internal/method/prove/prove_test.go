package prove_test

import (
	"math"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/method/prove"
	"github.com/kbesc/kbesc/esc/internal/record"
)

func TestItMovesOnlyOnANegativeBound(t *testing.T) {
	s := methodtest.Settings()
	r := methodtest.Follow(t, prove.Method{}, s, methodtest.Well, 60)
	var unproved, beyondReach int
	for i, plan := range r.Plans {
		why := plan.Reasons
		if plan.To != nil {
			taken := func(c record.Candidate) bool { return slices.Equal(c.Theta, plan.To) && c.Bound == *why.DecreaseBound }
			if change := methodtest.Well(plan.To) - methodtest.Well(r.From[i]); plan.Move == nil || !(change <= *why.DecreaseBound && *why.DecreaseBound < 0) || !slices.ContainsFunc(why.Candidates, taken) {
				t.Fatalf("plan %d changes the cost by %v, with the candidates %v", i+1, change, why.Candidates)
			}
			if s.Inputs.Distance(plan.To, r.From[i]) > s.Reach {
				beyondReach++
			}
			continue
		}
		unproved += len(why.Candidates)
		if why.Rejection != record.NoGain || slices.ContainsFunc(why.Candidates, func(c record.Candidate) bool { return c.Bound < 0 }) {
			t.Errorf("plan %d stays for the reason %q, with the candidates %v", i+1, why.Rejection, why.Candidates)
		}
		if why.Probe != nil && s.Inputs.Distance(why.Probe.Theta, r.From[i]) > s.Reach {
			t.Errorf("plan %d measures out of reach, at %v", i+1, why.Probe.Theta)
		}
	}
	if unproved == 0 || beyondReach == 0 {
		t.Errorf("it turned down %d moves, and made %d beyond its reach", unproved, beyondReach)
	}
	if r.Stop == nil || methodtest.Well(r.Theta) > -1+2*s.Delta || len(r.Samples) > 25 {
		t.Errorf("at %v after %d readings, with the stop %v", r.Theta, len(r.Samples), r.Stop)
	}
}

func TestAProbeHasTheHighestScoreWithinReach(t *testing.T) {
	s := methodtest.Settings()
	e := methodtest.Evidence(s, s.Start, methodtest.Read(methodtest.Well, s.Start, []float64{-2, -4.01}))
	probe, score := prove.Method{}.Decide(e).Reasons.Probe, prove.Method{}.Score(e)
	if got := score(s.Inputs.Offset(e.Theta, probe.Theta)); math.Abs(got-probe.Score) > 1e-9*got {
		t.Errorf("the probe records the score %v, but has %v", probe.Score, got)
	}
	for angle := 0.0; angle < 2*math.Pi; angle += 0.3 {
		for _, radius := range []float64{0.5, 1, 2} {
			if other := score([]float64{radius * math.Cos(angle), radius * math.Sin(angle)}); other > 1.02*probe.Score {
				t.Errorf("at the angle %.1f and the radius %v the score is %v, above the probe's %v", angle, radius, other, probe.Score)
			}
		}
	}
}

func TestWithoutAModelItStops(t *testing.T) {
	s := methodtest.Settings()
	s.Gamma = 0.1
	if plan := (prove.Method{}).Decide(methodtest.Evidence(s, s.Start, methodtest.Read(methodtest.Well, s.Start))); plan.Stop == nil || plan.Reasons.Rejection != record.Conflict {
		t.Errorf("%+v", plan)
	}
}
