package kernel_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/kbesc/kbesc/kernel"
)

// forAll checks a property on worlds of at most that many samples.
func forAll(t *testing.T, samples int, property func(*rapid.T, *world)) {
	rapid.Check(t, func(t *rapid.T) {
		r := recipes.Draw(t, "recipe")
		r.Samples = min(r.Samples, samples)
		property(t, r.build())
	})
}

// rounding is how far rounding may move a solved bound on g: a small share of
// the part of it that is allowance.
func (w *world) rounding(g functional, bound kernel.Bound) float64 {
	var size float64
	for _, m := range bound.Multipliers {
		size += math.Abs(m.Value)
	}
	return w.gamma * (2e-6*w.size(g) + 2e-8*size)
}

func TestBoundsHoldAndAreAttained(t *testing.T) {
	forAll(t, 16, func(t *rapid.T, w *world) {
		model := w.fit(t, w.samples)
		if model.Status() == kernel.Conflict || model.Norm() > w.gamma {
			t.Fatalf("status %v and norm %g, but Γ is %g", model.Status(), model.Norm(), w.gamma)
		}
		for range 3 {
			g := w.question()
			bound := model.Upper(g.Functional)
			w.checkTruth(t, g, bound.Value)
			if bound.Status == kernel.Solved {
				w.checkWorst(t, g, bound)
				w.checkCertificate(t, g, bound)
			}
		}
	})
}

func TestBandHoldsTruthAndModel(t *testing.T) {
	forAll(t, 250, func(t *rapid.T, w *world) {
		model := w.fit(t, w.samples)
		theta := w.samples[0].Theta
		for range 5 {
			lower, upper := model.Band(theta)
			g := value(theta)
			w.checkTruth(t, g, upper)
			w.checkTruth(t, functional{}.plus(-1, g), -lower)
			if at := model.At(theta); !(lower-missShare*w.gamma <= at && at <= upper+missShare*w.gamma) {
				t.Fatalf("the model is %g, outside [%g, %g]", at, lower, upper)
			}
			if bound := model.Upper(g.Functional); math.Abs(bound.Value-upper) > w.rounding(g, bound) {
				t.Fatalf("the band ends at %g, but the bound is %g", upper, bound.Value)
			}
			theta = w.near(theta, w.Spread/10)
		}
	})
}

func TestMoreDataNeverLoosenABound(t *testing.T) {
	forAll(t, 250, func(t *rapid.T, w *world) {
		fewer, all := w.fit(t, w.samples[:w.random.IntN(len(w.samples))]), w.fit(t, w.samples)
		for range 5 {
			g := w.question()
			loose, tight := fewer.Upper(g.Functional), all.Upper(g.Functional)
			if tight.Status == kernel.Solved && !(tight.Value <= loose.Value+w.rounding(g, loose)) {
				t.Fatalf("the bound rose from %g to %g", loose.Value, tight.Value)
			}
		}
	})
}

// The second model also starts cold each time, and the first warm.
func TestOrderOfSamplesDoesNotMatter(t *testing.T) {
	forAll(t, 250, func(t *rapid.T, w *world) {
		shuffled := slices.Clone(w.samples)
		w.random.Shuffle(len(shuffled), reflect.Swapper(shuffled))
		first, second := w.fit(t, w.samples), w.fit(t, shuffled)
		for range 5 {
			g := w.question()
			a, b := first.Upper(g.Functional), second.Clone().Upper(g.Functional)
			if a.Status == kernel.Solved && b.Status == kernel.Solved && !(math.Abs(a.Value-b.Value) <= max(w.rounding(g, a), w.rounding(g, b))) {
				t.Fatalf("the bound is %g in one order and %g in another", a.Value, b.Value)
			}
		}
	})
}

func TestBandAndClonesLeaveBoundsUnchanged(t *testing.T) {
	forAll(t, 250, func(t *rapid.T, w *world) {
		quiet, busy := w.fit(t, w.samples), w.fit(t, w.samples)
		for range 3 {
			g := w.question()
			busy.Band(w.near(w.samples[0].Theta, 1))
			busy.Clone().Upper(w.question().Functional)
			want := quiet.Upper(g.Functional)
			for _, got := range []kernel.Bound{busy.Clone().Upper(g.Functional), busy.Upper(g.Functional)} {
				if got.Value != want.Value || !slices.Equal(got.Multipliers, want.Multipliers) {
					t.Fatalf("the bound is %v, want %v", got.Value, want.Value)
				}
			}
		}
	})
}

// outlier returns a sample that no function which fits the model's can reach,
// by a margin that may be little more than rounding.
func (w *world) outlier(model *kernel.Model) kernel.Sample {
	distance := []float64{0, w.decades(-9, 0)}[w.random.IntN(2)]
	s := w.measure(w.near(w.samples[w.random.IntN(len(w.samples))].Theta, distance))
	g := value(s.Theta)
	bound := model.Upper(g.Functional)
	s.Y = bound.Value + s.Delta + w.rounding(g, bound) + w.decades(-6, 1)*w.gamma
	return s
}

func TestConflictingDataCertifyNothing(t *testing.T) {
	forAll(t, 250, func(t *rapid.T, w *world) {
		before := w.fit(t, w.samples)
		if before.Status() != kernel.Solved {
			t.Skip()
		}
		samples := slices.Insert(slices.Clone(w.samples), w.random.IntN(len(w.samples)+1), w.outlier(before))
		model := w.fit(t, samples)
		bound := model.Upper(w.question().Functional)
		lower, upper := model.Band(samples[0].Theta)
		if model.Status() != kernel.Conflict || bound.Status != kernel.Conflict || !math.IsInf(bound.Value, 1) || !math.IsInf(lower, -1) || !math.IsInf(upper, 1) {
			t.Fatalf("status %v, bound %v (%v), band [%g, %g]", model.Status(), bound.Value, bound.Status, lower, upper)
		}
		var named []kernel.Sample
		for _, weight := range model.Weights() {
			named = append(named, samples[weight.Index])
		}
		if status := w.fit(t, named).Status(); status != kernel.Conflict {
			t.Fatalf("the samples named by the proof are %v", status)
		}
	})
}

func TestFitNewestDropsTheFewest(t *testing.T) {
	forAll(t, 150, func(t *rapid.T, w *world) {
		before := w.fit(t, w.samples)
		if before.Status() != kernel.Solved {
			t.Skip()
		}
		samples := slices.Clone(w.samples)
		for range w.random.IntN(4) {
			samples = slices.Insert(samples, w.random.IntN(len(samples)+1), w.outlier(before))
		}
		model, dropped, err := kernel.FitNewest(w.kernel, samples, w.gamma)
		if err != nil || model.Status() == kernel.Conflict || model.Norm() != w.fit(t, samples[dropped:]).Norm() {
			t.Fatalf("dropped %d: %v, error %v", dropped, model, err)
		}
		if dropped > 0 && w.fit(t, samples[dropped-1:]).Status() != kernel.Conflict {
			t.Fatalf("dropped %d, but one fewer would do", dropped)
		}
	})
}

// wild draws numbers of every size that Fit accepts.
var wild = rapid.OneOf(
	rapid.Float64Range(-2, 2),
	rapid.Float64Range(-kernel.MaxMagnitude, kernel.MaxMagnitude),
	rapid.SampledFrom([]float64{0, 1, 5e-324, 1e-160, 1e-50, 1e50, -1e50}),
)

func TestWildNumbersGiveNoPanicAndNoNaN(t *testing.T) {
	positive := rapid.Map(wild, func(x float64) float64 { return max(math.Abs(x), 1/kernel.MaxMagnitude) })
	point := rapid.SliceOfN(wild, 2, 2)
	sample := rapid.Custom(func(t *rapid.T) kernel.Sample {
		return kernel.Sample{Theta: point.Draw(t, "theta"), Y: wild.Draw(t, "y"), Delta: math.Abs(wild.Draw(t, "delta"))}
	})
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			k := kernel.Kernel{
				Kind:  rapid.SampledFrom(kinds).Draw(t, "kind"),
				Sigma: rapid.SliceOfN(positive, 1, 2).Draw(t, "sigma"),
				Alpha: rapid.Float64Range(1e-6, 1e12).Draw(t, "alpha"),
			}
			model, err := kernel.Fit(k, rapid.SliceOfN(sample, 0, 6).Draw(t, "samples"), positive.Draw(t, "gamma"))
			if err != nil {
				t.Fatal(err)
			}
			a, b := point.Draw(t, "a"), point.Draw(t, "b")
			bound := model.Upper(kernel.Change(a, b).Plus(kernel.Slope(a, b).Times(wild.Draw(t, "weight"))))
			lower, upper := model.Band(a)
			results := slices.Concat(model.Gradient(a), bound.Worst.Gradient(b),
				[]float64{model.Norm(), model.At(a), bound.Value, bound.Worst.At(b), lower, upper})
			if slices.ContainsFunc(results, math.IsNaN) || lower > upper {
				t.Fatalf("results %v", results)
			}
		}
	})
}
