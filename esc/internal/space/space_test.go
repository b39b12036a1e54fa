package space_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/space"
)

func TestClipGivesTheNearestPointThatCanBeSet(t *testing.T) {
	s := space.Space{Lower: []float64{-0.25, 1}, Upper: []float64{0.75, 2}, Resolution: []float64{0.1, 0}}
	for _, c := range [][2][]float64{{{0.28, 1.234}, {0.3, 1.234}}, {{-5, 0}, {-0.2, 1}}, {{0.76, 3}, {0.7, 2}}} {
		if got := s.Clip(slices.Clone(c[0])); !slices.Equal(got, c[1]) || !s.CanSet(got) || s.CanSet(c[0]) {
			t.Errorf("%v is clipped to %v, want %v", c[0], got, c[1])
		}
	}
	if got := s.Dithered([]float64{0.3, 1.5}, []float64{-0.001, 0}); !slices.Equal(got, []float64{0.2, 1.5}) {
		t.Errorf("a dither below the resolution goes to %v", got)
	}
	if edge := []float64{0.7, 1}; !s.Blocked(edge, 0, 1) || s.Blocked(edge, 0, -1) || !s.Blocked(edge, 1, -1) {
		t.Error("a limit blocks the wrong way")
	}
}

func TestOffsetsAreInScaledUnits(t *testing.T) {
	s, from, to := space.Space{Scale: []float64{2, 10}}, []float64{1, 1}, []float64{7, -39}
	if offset := s.Offset(from, to); !slices.Equal(offset, []float64{3, -4}) || s.Distance(from, to) != 5 || !slices.Equal(s.Displaced(from, offset), to) {
		t.Errorf("the offset is %v, and the distance %v", offset, s.Distance(from, to))
	}
}

func TestEachSearchOfARegionFindsTheLeastWithinIt(t *testing.T) {
	origin := []float64{0, 0}
	region := space.Space{Lower: []float64{-1, -9}}.Around(origin, 2, []float64{2, 2})
	for _, c := range [][2][]float64{{{0.5, -1}, {0.5, -1}}, {{3, 4}, {1.2, 1.6}}, {{-3, 0.5}, {-1, 0.5}}} {
		bowl := func(x []float64) float64 { return math.Pow(floats.Distance(x, c[0], 2), 2) }
		gradient := func(x []float64) []float64 { return []float64{2 * (x[0] - c[0][0]), 2 * (x[1] - c[0][1])} }
		climbed, _ := region.Climb(func(x []float64) float64 { return -bowl(x) }, origin)
		for name, got := range map[string][]float64{"Descend": region.Descend(bowl, gradient, origin), "Refine": region.Refine(bowl, origin, 1e-12), "Climb": climbed} {
			if floats.Distance(got, c[1], 2) > 0.07 || got[0] < -1 || floats.Norm(got, 2) > 2+1e-12 {
				t.Errorf("%s toward %v ends at %v, want %v", name, c[0], got, c[1])
			}
		}
	}
}

func TestMinimiseFollowsRosenbrocksValley(t *testing.T) {
	x, value := space.Minimise(func(x []float64) (float64, func() []float64) {
		across := x[1] - x[0]*x[0]
		return 100*across*across + (1-x[0])*(1-x[0]), func() []float64 { return []float64{-400*x[0]*across - 2*(1-x[0]), 200 * across} }
	}, []float64{-1.2, 1}, 1, 1e-14, 100)
	if value > 1e-10 || !floats.EqualApprox(x, []float64{1, 1}, 1e-4) {
		t.Errorf("%v at %v", value, x)
	}
}

func TestBestGainPrefersTheLongerStep(t *testing.T) {
	direction := []float64{0, 2}
	if gain := space.BestGain(direction, 10, func(x []float64) float64 { return math.Abs(x[1] - 1) }); math.Abs(gain-0.5) > 0.06 {
		t.Errorf("the gain is %v, want about 0.5", gain)
	}
	if gain := space.BestGain(direction, 10, func([]float64) float64 { return 0 }); gain != 5 {
		t.Errorf("on a flat cost the gain is %v, want 5", gain)
	}
}
