package recheck_test

import (
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/recheck"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// settle trusts the old samples, adds a new one, and measures the cost again as often as it is asked.
func settle(t *testing.T, old []record.Sample, newest record.Sample, cost func([]float64) float64) (f recheck.Finding, rechecks int) {
	t.Helper()
	s := methodtest.Settings()
	s.Forget = inforce.ForgetRecheck
	state := recheck.State{}.Check(s, old, 0).Next(methodtest.Evidence(s, s.Start, old))
	newest.ID = len(old) + 1
	for samples := append(old, newest); rechecks < 10; rechecks++ {
		f = state.Check(s, samples, 0)
		e := methodtest.Evidence(s, s.Start, record.Without(samples, f.Drop))
		plan := f.Plan(e)
		if plan == nil {
			return f, rechecks
		}
		again := record.Sample{ID: len(samples) + 1, Theta: plan.Points[0], Y: cost(plan.Points[0])}
		samples, state = append(samples, again), f.Next(e).Told(&record.Update{Samples: []record.Sample{again}, Decision: plan.Reasons})
	}
	t.Fatal("it rechecks for ever")
	return f, rechecks
}

func TestItTellsASpikeFromAMovedCostFromAWrongSetting(t *testing.T) {
	moved := func(theta []float64) float64 { return methodtest.Well([]float64{theta[0] + 4, theta[1] + 4}) }
	x := []float64{-1.6, -3.7}
	spiked := func(theta []float64) float64 {
		if slices.Equal(theta, x) {
			return 0.5
		}
		return methodtest.Well(theta)
	}
	for name, c := range map[string]struct {
		newest     float64
		then       func([]float64) float64
		rechecks   int
		drop       []int
		dropOldest bool
	}{
		"no conflict":          {methodtest.Well(x), methodtest.Well, 0, nil, false},
		"a spike":              {0.5, methodtest.Well, 1, []int{6}, false},
		"a moved cost":         {moved(x), moved, 3, []int{1, 2, 3, 4, 5}, false},
		"a cost that is rough": {0.5, spiked, 3, nil, true},
	} {
		old := methodtest.Read(methodtest.Well, methodtest.Cross([]float64{-2, -4}, 1)...)
		f, rechecks := settle(t, old, record.Sample{Theta: x, Y: c.newest}, c.then)
		if rechecks > c.rechecks || !slices.Equal(f.Drop, c.drop) || f.DropOldest != c.dropOldest {
			t.Errorf("%s: after %d rechecks it drops %v, and the oldest: %v", name, rechecks, f.Drop, f.DropOldest)
		}
	}
}

func TestReadingsMayDifferByTheirErrorsAndDrift(t *testing.T) {
	s := methodtest.Settings()
	s.Adaptive, s.Delta, s.DriftRate = true, 0.1, 0.01
	for difference, drop := range map[float64][]int{0.29: nil, 0.31: {1}} {
		samples := []record.Sample{{ID: 1, Theta: s.Start}, {ID: 2, Theta: s.Start, Y: difference, Time: 10}}
		if f := (recheck.State{}).Check(s, samples, 10); !slices.Equal(f.Drop, drop) {
			t.Errorf("a difference of %v drops %v", difference, f.Drop)
		}
	}
}
