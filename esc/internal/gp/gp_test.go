package gp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

var squaredExponential = kernel.Kernel{Kind: kernel.SquaredExponential, Sigma: []float64{1}}

// scattered returns samples in the square of ±1.
func scattered(count int, delta float64, f func([]float64) float64) (samples []kernel.Sample) {
	random := rand.New(rand.NewPCG(1, 1))
	for range count {
		x := []float64{2*random.Float64() - 1, 2*random.Float64() - 1}
		samples = append(samples, kernel.Sample{Theta: x, Y: f(x), Delta: delta})
	}
	return samples
}

func wave(x []float64) float64 { return math.Sin(3*x[0]) + 0.2*x[1] }

func TestAGramAgreesWithGonum(t *testing.T) {
	const n, noise = 7, 0.01
	samples, gram := scattered(n, 0, wave), Gram{Kernel: squaredExponential}
	dense, column, x := mat.NewSymDense(n, nil), mat.NewVecDense(n, nil), []float64{0.3, 2}
	for i, a := range samples {
		for j, b := range samples[:i+1] {
			dense.SetSym(i, j, squaredExponential.At(a.Theta, b.Theta))
		}
		dense.SetSym(i, i, dense.At(i, i)+noise)
		gram.Add(a.Theta, noise)
		column.SetVec(i, squaredExponential.At(a.Theta, x))
	}
	var inverse mat.Dense
	if err := inverse.Inverse(dense); err != nil {
		t.Fatal(err)
	}
	check := func(what string, got, want float64) {
		if math.Abs(got-want) > 1e-9*(1+math.Abs(want)) {
			t.Errorf("%s is %v, want %v", what, got, want)
		}
	}
	check("the posterior variance", Unexplained(gram.Whitened(x)), 1-mat.Inner(column, &inverse, column))
}

func TestTheLikelihoodsGradientIsItsSlope(t *testing.T) {
	l := newLikelihood(Fit(scattered(12, 0.05, wave), Prior{Lengths: []float64{1, 1}, Trend: true, Warp: true}))
	h := []float64{-0.3, 0.4, 0.2, -0.5, 0.7}
	_, gradient := l.misfit(h)
	for i, got := range slices.Clone(gradient()) {
		const nudge = 1e-5
		at := func(change float64) float64 {
			nudged := slices.Clone(h)
			nudged[i] += change
			misfit, _ := l.misfit(nudged)
			return misfit
		}
		if want := (at(nudge) - at(-nudge)) / (2 * nudge); math.Abs(got-want) > 1e-4*(1+math.Abs(want)) {
			t.Errorf("the slope along hyperparameter %d is %v, want %v", i, got, want)
		}
	}
}

func TestAProcessPredictsAndKnowsHowWell(t *testing.T) {
	p := Fit(scattered(25, 1e-4, wave), Prior{Lengths: []float64{1, 1}})
	if lengths := p.LengthScales(); lengths[1] < 2*lengths[0] {
		t.Errorf("the length scales are %v, though the second input matters little", lengths)
	}
	from := []float64{0, 0}
	change := p.Change(from)
	for _, x := range [][]float64{{0.4, -0.3}, {-0.6, 0.5}, {0.1, 0.1}} {
		mean, deviation := change(x)
		if miss := math.Abs(p.Unit()*mean - (wave(x) - wave(from))); miss > 0.01 || miss > 4*p.Unit()*deviation || p.Unit()*deviation > 0.02 {
			t.Errorf("at %v it misses by %v, with the deviation %v", x, miss, p.Unit()*deviation)
		}
	}
	_, none := change(from)
	if _, far := change([]float64{5, 0}); none > 1e-5 || far < 0.1 {
		t.Errorf("the deviation is %v of no change, and %v far away", none, far)
	}
	if Fit(scattered(5, 0, func([]float64) float64 { return 1 }), Prior{Lengths: []float64{1, 1}}) != nil {
		t.Error("there is a process for a constant")
	}
}

func TestTheTrendCarriesAQuadraticBeyondItsSamples(t *testing.T) {
	bowl := func(x []float64) float64 { return math.Pow(x[0]-3, 2) + 2*x[1]*x[1] + x[0]*x[1] }
	p := Fit(scattered(12, 0, bowl), Prior{Lengths: []float64{1, 1}, Trend: true})
	from, to := []float64{0, 0}, []float64{6, -1}
	if got, want := p.Unit()*(p.Mean(to)-p.Mean(from)), bowl(to)-bowl(from); math.Abs(got-want) > 0.2 {
		t.Errorf("it expects a change of %v, want %v", got, want)
	}
}

func TestAWellExpectsTheOptimumBeyondItsSamples(t *testing.T) {
	k, centre := kernel.Kernel{Kind: kernel.SquaredExponential, Sigma: []float64{3}}, []float64{3, 1}
	samples := scattered(8, 1e-4, func(x []float64) float64 { return -k.At(x, centre) })
	w := NewWell(k, samples, 1.05, 1e-4, space.Space{}.Around([]float64{0, 0}, 100, []float64{3, 3}))
	if floats.Distance(w.Target, centre, 2) > 0.3 || floats.Norm(w.Gradient(w.Target), 2) > 1e-3 || !(w.Gain(w.Target) > 0.35) {
		t.Errorf("the target is %v, with the gain %v", w.Target, w.Gain(w.Target))
	}
}
