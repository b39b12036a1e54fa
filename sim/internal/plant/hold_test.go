package plant

import (
	"encoding/json"
	"math"
	"os"
	"testing"
)

var typedPaper = Spec{Kind: "formula", Inputs: 2, Output: "-exp(-0.1*x2^3)", States: []State{
	{Rate: "-4*x1^3 + 0.5*(theta1 - 3)^6"},
	{Rate: "2*x1 - 5*x2^3 + (theta2 - 1)^2"},
}}

func mustNew(t testing.TB, spec Spec) *Plant {
	t.Helper()
	p, err := New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func mustHold(t testing.TB, p *Plant, state, theta []float64, duration float64, watch *Watch) Held {
	t.Helper()
	held, err := p.Hold(state, theta, duration, watch)
	if err != nil {
		t.Fatalf("holding %v from %v for %g: %v", theta, state, duration, err)
	}
	return held
}

func checkHeld(t *testing.T, got Held, state []float64, y float64) {
	t.Helper()
	if !(math.Abs(got.Y-y) <= 1e-8) {
		t.Errorf("y = %.12g, want %.12g", got.Y, y)
	}
	for i, want := range state {
		if !(math.Abs(got.State[i]-want) <= 1e-7*math.Abs(want)) {
			t.Errorf("x%d = %.12g, want %.12g", i+1, got.State[i], want)
		}
	}
}

func TestReferenceHolds(t *testing.T) {
	data, err := os.ReadFile("testdata/holds.json")
	if err != nil {
		t.Fatal(err)
	}
	var holds []struct {
		State, Theta, EndState []float64
		Wait, Y                float64
	}
	if err := json.Unmarshal(data, &holds); err != nil || len(holds) == 0 {
		t.Fatal("no reference holds: ", err)
	}
	for _, spec := range []Spec{{}, typedPaper} {
		p := mustNew(t, spec)
		for _, h := range holds {
			checkHeld(t, mustHold(t, p, h.State, h.Theta, h.Wait, nil), h.EndState, h.Y)
		}
	}
}

// standardRun makes the 100 holds of the published standard controller.
func standardRun(t testing.TB, p *Plant) []float64 {
	state, theta := p.Initial(), []float64{-2, -4}
	for range 25 {
		var y [4]float64
		for j, v := range [4][2]float64{{-0.01, 0}, {0.01, 0}, {0, -0.01}, {0, 0.01}} {
			held := mustHold(t, p, state, []float64{theta[0] + v[0], theta[1] + v[1]}, 10, nil)
			state, y[j] = held.State, held.Y
		}
		theta[0] -= 250 * (y[1] - y[0])
		theta[1] -= 250 * (y[3] - y[2])
	}
	return theta
}

func BenchmarkPublishedHolds(b *testing.B) {
	for _, spec := range []Spec{{Kind: "paper"}, typedPaper} {
		b.Run(spec.Kind, func(b *testing.B) {
			p := mustNew(b, spec)
			for b.Loop() {
				standardRun(b, p)
			}
		})
	}
}

func BenchmarkContour(b *testing.B) {
	for _, spec := range []Spec{{Kind: "paper"}, typedPaper} {
		b.Run(spec.Kind, func(b *testing.B) {
			p := mustNew(b, spec)
			for b.Loop() {
				for i := range 48 * 48 {
					p.Steady([]float64{-5 + 14*float64(i/48)/47, -7 + 12*float64(i%48)/47})
				}
			}
		})
	}
}
