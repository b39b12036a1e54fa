package esc_test

import (
	"math"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc"
)

func TestStepsCountFromTheLowerEnd(t *testing.T) {
	for _, c := range []struct {
		lower, upper, step float64
		want               []float64
	}{
		{1, 7, 2, []float64{1, 3, 5, 7}},
		{1, 8.9, 2, []float64{1, 3, 5, 7}},
		{-0.3, 0.2, 0.1, []float64{-0.3, -0.2, -0.1, 0, 0.1, 0.2}},
		{1000.05, 1000.35, 0.1, []float64{1000.05, 1000.15, 1000.25, 1000.35}},
		{3, 3, 2, []float64{3}},
	} {
		s := esc.Auto([]float64{c.lower}, []float64{c.upper})
		s.Resolution, s.StepsFromLower = []float64{c.step}, true
		var got []float64
		for x := c.lower - c.step; x < c.upper+c.step; x += c.step / 7 {
			got = append(got, s.Clip([]float64{x})[0])
		}
		if got = slices.Compact(got); !slices.Equal(got, c.want) || s.Validate() != nil || slices.ContainsFunc(got, func(x float64) bool { return x == 0 && math.Signbit(x) }) {
			t.Errorf("%+v gives %v, %v", c, got, s.Validate())
		}
	}
}

func TestAReadingNearTheProbeAnswersItFromItsOwnPoint(t *testing.T) {
	c, _ := esc.New(esc.Auto([]float64{0}, []float64{100}), nil)
	if _, err := c.TellAt([]float64{50.2}, esc.Reading{Y: 1}, 1); err != esc.ErrNotAsked {
		t.Errorf("unasked: %v", err)
	}
	c.Ask()
	if _, err := c.TellAt([]float64{math.NaN()}, esc.Reading{Y: 1}, 1); err == nil || c.Ask().Measure[0] != 50 {
		t.Errorf("a point that is no number gives %v", err)
	}
	u, err := c.TellAt([]float64{50.2}, esc.Reading{Y: 1}, 1)
	if err != nil || u.Probe.Theta[0] != 50 || u.Samples[0].Theta[0] != 50.2 || c.Samples()[0].Theta[0] != 50.2 {
		t.Errorf("%+v, %v", u, err)
	}
}
