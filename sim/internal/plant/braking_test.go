package plant

import (
	"math"
	"testing"
)

// Burckhardt's curve peaks at λ = ln(c₁c₂/c₃)/c₂.
func TestWheelGripsBestAtBurckhardtsPeak(t *testing.T) {
	for _, want := range []struct{ wet, slip, grip float64 }{{0, 17.0008, 1.17002}, {1, 13.0839, 0.80134}} {
		slip, grip, _ := mustNew(t, Spec{Kind: "braking", Wet: want.wet}).Optimum()
		if math.Abs(slip[0]-want.slip) > 1e-3 || math.Abs(grip-want.grip) > 1e-4 {
			t.Errorf("wet %g: grip %g at %g%%, want %g at %g%%", want.wet, grip, slip[0], want.grip, want.slip)
		}
	}
}
