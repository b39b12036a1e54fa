package esc_test

import (
	"math"
	"testing"

	"github.com/kbesc/kbesc/esc"
)

func TestTheChoiceOfMethodIsRecorded(t *testing.T) {
	for name, c := range map[string]struct {
		change func(*esc.Settings)
		data   []esc.Sample
		want   esc.Method
	}{
		"given":       {func(*esc.Settings) {}, nil, esc.MethodProve},
		"auto":        {func(s *esc.Settings) { *s = esc.Auto([]float64{0, 0}, []float64{1, 1}) }, nil, esc.MethodSearch},
		"a fine grid": {func(s *esc.Settings) { s.Resolution = []float64{0, 1e-9} }, nil, esc.MethodSearch},
		"a failure":   {func(*esc.Settings) {}, []esc.Sample{{Theta: []float64{9, 9}, Failed: true}}, esc.MethodSearch},
		"the paper's": {func(s *esc.Settings) { s.Kind = esc.Kernel }, nil, ""},
	} {
		settings := esc.Defaults()
		settings.Kind = esc.Probing
		c.change(&settings)
		if got := newController(t, settings, c.data...).Ask().Decision.Method; got != c.want {
			t.Errorf("%s: %q, want %q", name, got, c.want)
		}
	}
}

func TestABeliefScoresAsTheChosenMethodDoesAfterAFailure(t *testing.T) {
	settings := esc.Defaults()
	settings.Kind = esc.Probing
	c, checked := newController(t, settings, esc.Sample{Theta: []float64{-9, -9}, Failed: true}), 0
	for range 20 {
		request := c.Ask()
		if request.Measure == nil {
			continue
		}
		if probe := request.Decision.Probe; probe.Purpose == esc.Seek {
			belief, err := c.Belief()
			if err != nil {
				t.Fatal(err)
			}
			if checked++; math.Abs(belief.ProbeScore(probe.Theta)-probe.Score) > 1e-6*probe.Score {
				t.Errorf("the belief scores %v, but the probe is %+v", belief.ProbeScore(probe.Theta), probe)
			}
		}
		if _, err := c.Tell(publishedCost(request.Measure)); err != nil {
			t.Fatal(err)
		}
	}
	if checked == 0 {
		t.Error("no probe sought")
	}
}
