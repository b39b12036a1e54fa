package decay

import (
	"math"
	"testing"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

func TestDecayIsWithinTwoUlps(t *testing.T) {
	reference := precise.Kernel{Kind: "squaredExponential", Sigma: []float64{1}}
	origin := []precise.Term{{Weight: 1, At: []float64{0}}}
	// Each r has few bits, so r²/2 is exact. Together they reach every table entry.
	for r := 0.0; r*r/2 <= 700; r += 0x1p-7 + 0x1p-18 {
		want := precise.Float(reference.Inner(origin, []precise.Term{{Weight: 1, At: []float64{r}}}))
		if got := Of(r * r / 2); math.Abs(got-want) > 1.5*(math.Nextafter(want, 2)-want) { // want is itself rounded
			t.Errorf("Of(%v) = %v, want %v", r*r/2, got, want)
		}
	}
	if Of(0) != 1 || Of(math.Inf(1)) != 0 {
		t.Errorf("the ends are %v and %v", Of(0), Of(math.Inf(1)))
	}
}

func BenchmarkDecay(b *testing.B) {
	for name, f := range map[string]func(float64) float64{"math": func(x float64) float64 { return math.Exp(-x) }, "hand": Of} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for x := 0.0; x < 10; x += 0.1 {
					f(x)
				}
			}
		})
	}
}
