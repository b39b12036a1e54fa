package acquisition

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/gp"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

var origin = []float64{0, 0}

func within(radius float64) space.Region {
	return space.Space{}.Around(origin, radius, []float64{1, 1})
}

func samplesOf(f func([]float64) float64, points ...[]float64) (samples []kernel.Sample) {
	for _, x := range points {
		samples = append(samples, kernel.Sample{Theta: x, Y: f(x), Delta: 1e-4})
	}
	return samples
}

func TestExpectedExcessIsItsIntegral(t *testing.T) {
	for _, c := range [][2]float64{{0, 1}, {1, 0.5}, {-2, 1}, {0.3, 0}, {-0.3, 0}} {
		const step = 1e-3
		want := 0.0
		for z := -8.0; z < 8; z += step {
			want += max(c[0]+c[1]*z, 0) * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) * step
		}
		if got := expectedExcess(c[0], c[1]); math.Abs(got-want) > 1e-6 {
			t.Errorf("for the mean %v and the deviation %v: %v, want %v", c[0], c[1], got, want)
		}
	}
}

func TestImprovementLiesDownhillAndExpansionInTheUnknown(t *testing.T) {
	points := [][]float64{origin, {-0.5, 0}, {-1, 0}, {-0.5, 0.5}, {0, -0.5}}
	p := gp.Fit(samplesOf(func(x []float64) float64 { return -10 * x[0] }, points...), gp.Prior{Lengths: []float64{1, 1}, Trend: true})
	score := Improvement(p, origin, 1)
	if down, up, here := score([]float64{0.2, 0}), score([]float64{-0.2, 0}), score(origin); down < 1 || down > 2.2 || up > 0.01 || here > 0.001 {
		t.Errorf("the scores are %v downhill, where the gain is 2, %v uphill and %v at the best", down, up, here)
	}
	if aside := []float64{0, 2}; !(Improvement(p, origin, 3)(aside) > score(aside)) {
		t.Error("more exploration does not raise the score of an unknown point")
	}
	known := &gp.Gram{Kernel: kernel.Kernel{Kind: kernel.SquaredExponential, Sigma: []float64{0.1}}}
	known.Add(points[1], 1e-12)
	if expand := Expansion(p, origin, []*gp.Gram{known}, 7); math.Abs(expand(points[1])+5) > 0.01 || math.Abs(expand(points[2])+10-7) > 0.01 {
		t.Errorf("expansion scores %v where the limit is known, want −5, and %v where it is not, want −3", expand(points[1]), expand(points[2]))
	}
}

func TestAReadingIsWorthLittleWhereOneWasMade(t *testing.T) {
	k := kernel.Kernel{Kind: kernel.SquaredExponential, Sigma: []float64{1}}
	samples := samplesOf(func(x []float64) float64 { return -k.At(x, []float64{0.3, 0}) }, origin, origin, origin, []float64{-0.5, 0})
	w := gp.NewWell(k, samples, 1.5, 1e-4, within(100))
	for name, score := range map[string]Score{"RegretSaved": RegretSaved(w, within(100)), "ChangeRevealed": ChangeRevealed(w), "Reversal": Reversal(w, 1)} {
		if known, fresh, far := score(origin), score([]float64{0.5, 0.2}), score([]float64{30, 0}); !(known >= 0 && fresh > 20*known && fresh > 2*far) {
			t.Errorf("%s scores %v at a sample, %v near the target and %v far away", name, known, fresh, far)
		}
	}
}

func TestASearchFindsTheBestPointThatIsAllowed(t *testing.T) {
	peak := func(x []float64) float64 { return math.Exp(-math.Pow(floats.Distance(x, []float64{0.8, 0.3}, 2), 2)) }
	unmoved := func(x []float64) []float64 { return x }
	for name, c := range map[string]struct {
		settle  func([]float64) []float64
		allowed func([]float64) bool
		want    []float64
	}{
		"anywhere":        {unmoved, func([]float64) bool { return true }, []float64{0.8, 0.3}},
		"along an edge":   {unmoved, func(x []float64) bool { return x[0] <= 0.2 }, []float64{0.2, 0.3}},
		"near the anchor": {unmoved, func(x []float64) bool { return floats.Norm(x, 2) < 0.001 }, origin},
		"on a grid":       {space.Space{Resolution: []float64{0.5, 0.5}}.Clip, func([]float64) bool { return true }, []float64{1, 0.5}},
		"nowhere":         {unmoved, func([]float64) bool { return false }, nil},
	} {
		got := NewSearch(peak, within(2), []float64{-0.5, 0}).BestAllowed(Rules{c.settle, func(x []float64) bool { return x[0] < -1 }, c.allowed}, origin).Offset
		if !floats.EqualApprox(got, c.want, 0.05) || got != nil && !c.allowed(got) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}
