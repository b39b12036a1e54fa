package kernel_test

import (
	"flag"
	"math"
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/kbesc/kbesc/internal/verify/precise"
	"github.com/kbesc/kbesc/kernel"
)

var soakBounds = flag.Int("soak", 2000, "number of bounds that TestSoak computes")

const (
	boundsPerWorld = 20
	// One certificate in so many is also rechecked in math/big, which is slow.
	preciseEvery = 499
	// The worst function of a solved bound must agree with the samples to within
	// missShare of Γ, and have a norm within normShare of Γ.
	missShare, normShare = 1e-7, 1e-6
	// A bound is counted as slack if its worst function falls short of it by this
	// share of Γ‖g‖. It fails only if rounding cannot explain the gap.
	slackShare = 1e-6
)

// tally counts bounds, and keeps the largest miss of a worst function.
type tally struct {
	bounds, undecided, slack int
	miss                     float64
}

// TestSoak checks that no bound is false, and that this is not achieved by
// giving up or by bounds that are needlessly high.
func TestSoak(t *testing.T) {
	var decidable, finer tally
	var rechecked int
	for seed, done := 0, 0; done < *soakBounds && !t.Failed(); seed++ {
		r := recipes.Example(seed)
		r.Seed = uint64(seed) // rapid favours small numbers, which would repeat
		w := r.build()
		model := w.fit(t, w.samples)
		if model.Status() == kernel.Conflict {
			t.Errorf("%v: samples of one function conflict", w)
		}
		count := &finer
		if w.decidable() {
			count = &decidable
		}
		for range boundsPerWorld {
			g := w.question()
			bound := model.Upper(g.Functional)
			w.checkTruth(t, g, bound.Value)
			done++
			count.bounds++
			if bound.Status != kernel.Solved {
				count.undecided++
				continue
			}
			gap, miss := w.checkWorst(t, g, bound)
			count.miss = max(count.miss, miss)
			if gap > slackShare {
				count.slack++
			}
			if done%preciseEvery == 0 {
				w.checkCertificate(t, g, bound)
				rechecked++
			}
		}
	}

	const report = "%s: %d bounds, %d undecided, %d slack; largest miss %.1e of Γ"
	t.Logf(report, "δ ≥ 1e-6·Γ", decidable.bounds, decidable.undecided, decidable.slack, decidable.miss)
	t.Logf(report, "δ < 1e-6·Γ", finer.bounds, finer.undecided, finer.slack, finer.miss)
	t.Logf("%d certificates rechecked in math/big", rechecked)
	if 1000*decidable.undecided >= decidable.bounds {
		t.Error("0.1% or more of the bounds with δ ≥ 1e-6·Γ are undecided")
	}
}

// checkWorst returns how far the worst function is from attaining the bound, as
// a share of Γ‖g‖, and from agreeing with the samples, as a share of Γ.
func (w *world) checkWorst(t rapid.TB, g functional, bound kernel.Bound) (gap, miss float64) {
	for _, s := range w.samples {
		miss = max(miss, (math.Abs(bound.Worst.At(s.Theta)-s.Y)-s.Delta)/w.gamma)
	}
	var allowed float64
	if norm := w.kernel.Norm(g.Functional); norm > 0 {
		scale, alpha := bound.Worst.Coefficients()
		attained := scale * norm * norm
		for _, a := range alpha {
			attained += a.Value * w.kernel.Inner(g.Functional, kernel.Value(w.samples[a.Index].Theta))
		}
		gap = (bound.Value - attained) / (w.gamma * norm)
		allowed = w.rounding(g, bound) / (w.gamma * norm)
	}
	if !(gap <= allowed && miss <= missShare) {
		t.Errorf("%v: the worst function is %.1e short of the bound and misses a sample by %.1e", w, gap, miss)
	}
	return gap, miss
}

// checkCertificate confirms in math/big that the multipliers certify the bound
// and that the worst function keeps within Γ.
func (w *world) checkCertificate(t rapid.TB, g functional, bound kernel.Bound) {
	var support []precise.Weighted
	for _, m := range bound.Multipliers {
		s := w.samples[m.Index]
		support = append(support, precise.Weighted{Theta: s.Theta, Y: s.Y, Delta: s.Delta, Nu: m.Value})
	}
	dual, residual := w.precise().Dual(g.terms, w.gamma, support)
	if dual.Cmp(big.NewFloat(bound.Value)) > 0 {
		t.Errorf("%v: the multipliers certify %.20g, not %.20g", w, dual, bound.Value)
	}
	scale, _ := bound.Worst.Coefficients()
	if norm := scale * precise.Float(residual); !(norm <= w.gamma*(1+normShare)) {
		t.Errorf("%v: the worst function has norm %g, but Γ is %g", w, norm, w.gamma)
	}
}

// checkTruth confirms that the true function obeys the bound, in math/big if
// the margin is too thin for float64.
func (w *world) checkTruth(t rapid.TB, g functional, bound float64) {
	if w.actual(g) < bound-1e-12*w.gamma {
		return
	}
	if actual := w.precise().Inner(g.terms, w.truth.terms); math.IsNaN(bound) || actual.Cmp(big.NewFloat(bound)) > 0 {
		t.Errorf("%v: the true value is %.20g, above the bound %.20g", w, actual, bound)
	}
}
