package esc_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kbesc/kbesc/esc"
)

// tuneFading tunes an oven whose yield is scaled by fade, and returns the stop, if any, and the moves.
func tuneFading(t *testing.T, errors string, scatter float64, fade func(k float64) float64) (c *esc.Controller, stop *esc.Conclusion, moves []*esc.Update) {
	s := trackingOven()
	if s.Track, s.Errors = false, errors; errors == esc.ErrorsBounded && scatter > 0 {
		s.Delta = 3 * scatter
	}
	c, random := mustNew(t, s, nil), rand.New(rand.NewPCG(1, 1))
	for stop == nil && c.Measurements() < 50 {
		switch request := c.Ask(); {
		case request.Update != nil:
			moves = append(moves, request.Update)
		case request.Stop != nil:
			stop = request.Stop
		default:
			if _, err := c.Tell(fadingOven(0, request.Measure)*fade(float64(c.Measurements())) + scatter*random.NormFloat64()); err != nil {
				t.Fatal(err)
			}
		}
	}
	return c, stop, moves
}

func TestAFadingDeviceIsCalledSo(t *testing.T) {
	fade := func(k float64) float64 { return math.Exp(-k / 100) }
	for _, errors := range []string{esc.ErrorsBounded, esc.ErrorsRandom} {
		c, stop, _ := tuneFading(t, errors, .2, fade)
		r := c.Result()
		now := fadingOven(0, r.Theta) * fade(float64(c.Measurements()-1))
		if r.Drift == nil || r.Drift.Rate > -.3 || now < r.Output.Low || now > r.Output.High {
			t.Errorf("%s: the output is now %.3g, and the result %v with the drift %v", errors, now, r.Output, r.Drift)
		}
		if stop != nil && (stop.Drift == nil || stop.Output != nil || stop.Remaining != nil || strings.Contains(stop.Message, "error bound")) {
			t.Errorf("%s: %+v", errors, stop)
		}
	}
}

func TestALateDriftLeavesTheGainOverTheStart(t *testing.T) {
	s := randomOven()
	s.MinReadings = 70
	count, read := 0.0, scattering(oven, 0.05, 1)
	r := drive(t, newController(t, s), 70, func(theta []float64) esc.Reading {
		count++
		return esc.Reading{Y: read(theta).Y - 0.02*max(count-45, 0)}
	}).Result()
	if gain := oven(r.Theta) - oven(s.Start); r.Drift == nil || r.Alike || gain < r.Gain.Low || gain > r.Gain.High || r.Gain.Low < gain/2 {
		t.Errorf("it gains %.3g, and says %+v with the drift %+v", gain, r.Gain, r.Drift)
	}
}

func TestDriftIsNotTakenForProgress(t *testing.T) {
	const rate = .002 * 12.9 / 70 // of the starting gap
	c, _, moves := tuneFading(t, esc.ErrorsBounded, 0, func(k float64) float64 { return 1 + rate*k })
	for _, u := range moves {
		if fadingOven(0, u.Theta) < fadingOven(0, u.From) && u.Drift == nil && u.Measurements > 14 {
			t.Errorf("the move after reading %d is false, and has no warning", u.Measurements)
		}
	}
	if d := c.Drift(); d == nil || math.Abs(d.Rate/(70*rate)-1) > .2 {
		t.Errorf("after %d readings the drift is %v, want %v", c.Measurements(), d, 70*rate)
	}
}

func TestAStillDeviceIsNotSaidToDrift(t *testing.T) {
	for _, errors := range []string{esc.ErrorsBounded, esc.ErrorsRandom} {
		if c, stop, _ := tuneFading(t, errors, .5, func(float64) float64 { return 1 }); c.Drift() != nil || stop != nil && stop.Drift != nil {
			t.Errorf("%s: %v", errors, c.Drift())
		}
	}
}

func TestALongLogShowsDriftOnlyWithTimes(t *testing.T) {
	s := trackingOven()
	s.Track = false
	for _, interval := range []float64{0, 60} {
		var rising []esc.Sample
		added := mustNew(t, s, nil)
		for k := range 60 {
			rising = append(rising, esc.Sample{Theta: s.Start, Y: 50 + 1.01*float64(k), Time: interval * float64(k)})
			if err := added.Add(s.Start, rising[k].Y, interval); err != nil {
				t.Fatal(err)
			}
		}
		for _, c := range []*esc.Controller{mustNew(t, s, rising), added} {
			if drifts := c.Drift() != nil; drifts != (interval > 0) {
				t.Errorf("with %v between the rows, drift is %+v", interval, c.Drift())
			}
		}
	}
}
