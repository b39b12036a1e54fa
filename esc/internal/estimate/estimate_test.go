package estimate_test

import (
	"math"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/estimate"
	"github.com/kbesc/kbesc/kernel"
)

// problem has one input with a range of 1, sampled evenly up to extent.
func problem(count int, extent float64, f func(float64) float64) estimate.Problem {
	p := estimate.Problem{Kernel: kernel.Kernel{Kind: kernel.SquaredExponential}, Widths: []float64{1}, Fixed: []bool{false}, Steps: []float64{0}}
	for i := range count {
		x := extent * float64(i) / float64(max(count-1, 1))
		p.Samples = append(p.Samples, kernel.Sample{Theta: []float64{x}, Y: f(x), Delta: 1e-4})
	}
	return p
}

func model(t *testing.T, p estimate.Problem, a estimate.Assumptions) *kernel.Model {
	t.Helper()
	costs := slices.Clone(p.Samples)
	for i := range costs {
		costs[i].Y, costs[i].Delta = costs[i].Y-a.Offset, costs[i].Delta+a.Slack
	}
	m, err := kernel.Fit(kernel.Kernel{Kind: p.Kernel.Kind, Sigma: a.Sigma}, costs, a.Gamma)
	if err != nil || m.Status() != kernel.Solved {
		t.Fatalf("no function fits under %+v: %v", a, err)
	}
	return m
}

func TestSolveRecoversABump(t *testing.T) {
	bump := func(x float64) float64 { return 40 - 3*math.Exp(-math.Pow((x-0.4)/0.15, 2)/2) }
	p := problem(12, 1, bump)
	a := p.Solve()
	m := model(t, p, a)
	if math.Abs(a.Sigma[0]-0.15) > 0.06 || math.Abs(a.Offset-40) > 1 || a.Slack > 1e-5 || math.Abs(a.Gamma/m.Norm()-3) > 1e-6 {
		t.Errorf("%+v, with the least norm %v", a, m.Norm())
	}
	for x := 0.0; x < 1; x += 0.037 {
		if lower, upper := m.Band([]float64{x}); bump(x)-a.Offset < lower || bump(x)-a.Offset > upper {
			t.Errorf("at %v the output is outside the band", x)
		}
	}
}

func TestReadingsThatDisagreeGetSlackAndGivenValuesStand(t *testing.T) {
	p := problem(6, 1, math.Sin)
	p.Samples = append(p.Samples, kernel.Sample{Theta: []float64{0}, Y: 0.2})
	p.Kernel.Sigma, p.Offset, p.Gamma = []float64{0.7}, new(0.1), new(5.0)
	a := p.Solve()
	if model(t, p, a); a.Slack < 0.09 || a.Slack > 0.4 || a.Sigma[0] != 0.7 || a.Offset != 0.1 || a.Gamma != 5 {
		t.Errorf("%+v", a)
	}
}

func TestCautiousAssumptionsProveNothingFarFromTheSamples(t *testing.T) {
	const limit = 5
	for _, count := range []int{1, 4} {
		p := problem(count, 0.03, func(x float64) float64 { return 1 + x })
		a := p.Cautious(p.Solve(), limit)
		m := model(t, p, a)
		_, near := m.Band([]float64{0.005})
		if _, far := m.Band([]float64{0.5}); near+a.Offset > limit || far+a.Offset < limit {
			t.Errorf("from %d samples the output is at most %v nearby and %v far away, under %+v", count, near+a.Offset, far+a.Offset, a)
		}
	}
}

func TestErrorBound(t *testing.T) {
	for name, c := range map[string]struct {
		points, readings []float64
		delta            float64
		enough           bool
	}{
		"no repeat":          {[]float64{0, 1}, []float64{math.Pi, math.E}, 0, false},
		"an exact repeat":    {[]float64{0, 1, 0}, []float64{math.Pi, math.E, math.Pi}, 0, true},
		"a pair":             {[]float64{0, 0}, []float64{math.Pi, math.Pi + 1}, 1.5, false},
		"five":               {[]float64{0, 0, 0, 0, 0}, []float64{math.Pi, 3.5, 3.6, 4, math.Pi + 1}, 1.125, true},
		"rounded to a tenth": {[]float64{0, 1, 2}, []float64{61.3, 70, 64.9}, 0.049, false},
	} {
		var samples []kernel.Sample
		for i, x := range c.points {
			samples = append(samples, kernel.Sample{Theta: []float64{x}, Y: c.readings[i]})
		}
		if delta, enough := estimate.ErrorBound(samples); math.Abs(delta-c.delta) > 1e-12 || enough != c.enough {
			t.Errorf("%s: %v, %v; want %v, %v", name, delta, enough, c.delta, c.enough)
		}
	}
}
