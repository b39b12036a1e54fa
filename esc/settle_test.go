package esc

import (
	"math"
	"math/rand/v2"
	"testing"
)

// settleTime returns when a hold with this response ends, between 0.5 and 10.
func settleTime(s *Settler, response func(t float64) float64) float64 {
	s.Begin()
	for i := 0; ; i++ {
		if t := float64(i) * s.Interval(); s.Settled(t, response(t)) {
			return t
		}
	}
}

func TestSettlerOnResponses(t *testing.T) {
	const delta = 0.0025
	s := NewSettler(0.5, 10, delta)
	for _, c := range []struct {
		name     string
		response func(t float64) float64
		from, to float64
	}{
		{"not a number", func(float64) float64 { return math.NaN() }, 10, 10},
		{"constant", func(float64) float64 { return 1e9 }, 0.5, 0.5},
		{"fast", func(t float64) float64 { return math.Exp(-10 * t) }, 1, 2.5},
		{"fast, on an offset", func(t float64) float64 { return 1e6 + math.Exp(-10*t) }, 1, 2.5},
		{"slow", func(t float64) float64 { return math.Exp(-t / 2) }, 10, 10},
		{"ringing", func(t float64) float64 { return math.Exp(-3*t) * math.Cos(7*t) }, 3, 8},
		{"overshoot with a slow return", func(t float64) float64 { return 0.01*math.Exp(-t/5) - 0.004*math.Exp(-t) }, 10, 10},
		{"slow foot", func(t float64) float64 { return 1e-5 * t * t * t }, 10, 10},
		{"undamped", func(t float64) float64 { return 0.01 * math.Sin(5*t) }, 10, 10},
		// It moves by δ̄/60 in a unit of time, and has 1.1·δ̄ to go.
		{"old algebraic tail", func(t float64) float64 { return 1.1 * delta * math.Sqrt(32/(32+t)) }, 10, 10},
		{"tail behind a fast response", func(t float64) float64 { return math.Exp(-20*t) + 0.04/math.Sqrt(8*(t+5)) }, 10, 10},
		{"slow response to a dither", func(t float64) float64 { return 1e-6 * t }, 6, 7.5},
	} {
		got := settleTime(s, c.response)
		if got < c.from-1e-9 || got > c.to+1e-9 {
			t.Errorf("%s: ended at %g, want %g to %g", c.name, got, c.from, c.to)
		}
		if missed := math.Abs(c.response(got) - c.response(10)); missed > delta/8 {
			t.Errorf("%s: ended at %g, missing %g", c.name, got, missed)
		}
	}
}

func TestSettlerIsNotFooledByNoise(t *testing.T) {
	const delta = 0.0025
	r, s := rand.New(rand.NewPCG(1, 2)), NewSettler(0.5, 10, delta)
	logUniform := func(low, high float64) float64 { return low * math.Pow(high/low, r.Float64()) }
	early, cancelled := 0, 0
	for range 3000 {
		noise := logUniform(1e-7, delta)
		fast, rate := r.NormFloat64()*logUniform(1e-4, 1), logUniform(0.3, 30)
		tail, age := r.NormFloat64()*logUniform(1e-6, 1e-2), logUniform(0.1, 30)
		response := func(t float64) float64 { return fast*math.Exp(-rate*t) + tail*math.Sqrt(age/(age+t)) }
		end := settleTime(s, func(t float64) float64 { return response(t) + noise*(2*r.Float64()-1) })
		if end >= 10 {
			continue
		}
		early++
		missed := math.Abs(response(end) - response(10))
		switch {
		case missed <= delta/4 && math.Abs(response(end))+noise <= delta:
		case fast*tail < 0:
			cancelled++ // two modes whose slopes cancel for a while look like rest
		default:
			t.Errorf("noise %.2g, %.2g·exp(−%.2g·t), tail %.2g of age %.2g: ended at %.3g with %.2g to go", noise, fast, rate, tail, age, end, response(end))
		}
	}
	t.Logf("%d of 3000 holds ended early, %d of them too early between opposite modes", early, cancelled)
	if early < 1000 || cancelled > early/200 {
		t.Error("too few ended early, or too many too early")
	}
}
