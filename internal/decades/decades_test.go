package decades

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAValueSurvivesTheWayThereAndBack(t *testing.T) {
	random, l := rand.New(rand.NewPCG(1, 2)), Inputs{true}
	for range 20_000 {
		u := 60*random.Float64() - 30
		x := l.Out(0, u)
		if back := l.Out(0, l.In(0, x)); back != x || math.Abs(l.In(0, x)-u) > 3e-12 {
			t.Fatalf("10^%v is %v, and comes back as %v", u, x, back)
		}
	}
}

func TestTheMiddleOfALogarithmicRangeIsGeometric(t *testing.T) {
	if got := (Inputs{true, false}).Middle([]float64{1e-6, 1}, []float64{1, 1000}); !slices.Equal(got, []float64{0.001, 500.5}) {
		t.Errorf("it is %v", got)
	}
}

func TestThreeDecadesSuit(t *testing.T) {
	for ends, want := range map[[2]float64]bool{{1e-6, 1e-3}: true, {0.07, 70}: true, {1, 999}: false, {0, 1e6}: false, {-1e6, -1}: false} {
		if Suit(ends[0], ends[1]) != want {
			t.Errorf("%v: not %v", ends, want)
		}
	}
}
