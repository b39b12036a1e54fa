package certify_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method/methodtest"
	"github.com/kbesc/kbesc/esc/internal/record"
)

var start, better = []float64{-2, -4}, []float64{-1, -3}

func fit(t *testing.T, s *inforce.Settings, samples []record.Sample, now float64) *certify.Model {
	t.Helper()
	m, why := certify.Fit(&s.Output, start, samples, now, false)
	if m == nil {
		t.Fatalf("no model: %s", why.Rejection)
	}
	return m
}

func around() []record.Sample { return methodtest.Read(methodtest.Well, methodtest.Cross(start, 1)...) }

func anywhere([]float64) bool { return true }

func TestOnlyAProvedAttemptBecomesAMove(t *testing.T) {
	m, random := fit(t, methodtest.Settings(), around(), 0), rand.New(rand.NewPCG(1, 1))
	var moves, goodButUnproved int
	for range 200 {
		to, why := []float64{20*random.Float64() - 10, 20*random.Float64() - 10}, record.Decision{Rejection: record.NoGain}
		move, change := certify.Accept(m.Decrease(start, to), &why), methodtest.Well(to)-methodtest.Well(start)
		bound := why.Candidates[0].Bound
		if proved := bound < 0; bound < change || move != nil != proved || why.DecreaseCertificate != nil != proved || why.Rejection == "" != proved {
			t.Fatalf("to %v the cost changes by %v; the move is %v for the reasons %+v", to, change, move, why)
		}
		if move != nil {
			moves++
		} else if change < 0 {
			goodButUnproved++
		}
	}
	if moves == 0 || goodButUnproved == 0 {
		t.Errorf("%d moves, and %d good ones refused", moves, goodButUnproved)
	}
	if certify.Accept(m.Decrease(start, []float64{math.NaN(), 0}), new(record.Decision)) != nil || certify.Accept(m.Along(start, []float64{0, 0}, 0.5).Armijo(1), new(record.Decision)) != nil {
		t.Error("a move to nowhere, or one that stays, is accepted")
	}
}

func TestTheArmijoBoundHoldsForTheTrueCostAndGrowsWithC(t *testing.T) {
	s := methodtest.Settings()
	s.Delta = 1e-6
	m, less := fit(t, s, around(), 0), math.Inf(-1)
	for _, c := range []float64{0, 0.5, 0.99} {
		const mu = 0.2
		bound, to := m.ArmijoBound(start, []float64{1, 1}, mu, c)
		slope := methodtest.Well(start) * 10 / 25
		if truth := methodtest.Well(to) - methodtest.Well(start) - c*mu*slope; bound.Value < truth || bound.Value > truth+0.002 || bound.Value <= less {
			t.Errorf("c = %v: the bound is %v, and the truth %v", c, bound.Value, truth)
		}
		less = bound.Value
	}
}

func TestDriftUndoesAProof(t *testing.T) {
	s, samples := methodtest.Settings(), methodtest.Read(methodtest.Well, start, better)
	s.DriftRate = 1e-3
	// Each of the two readings may have drifted by half of what the error bounds leave of the gain.
	lasts := (samples[0].Y - samples[1].Y - 2*s.Delta) / 2 / s.DriftRate
	for _, now := range []float64{0.99 * lasts, 1.01 * lasts} {
		onModel, onReadings := fit(t, s, samples, now).Decrease(start, better), certify.LowestSample(&s.Output, start, samples, now, anywhere)
		if onModel.Holds() != (now < lasts) || onReadings.Holds() != (now < lasts) {
			t.Errorf("at the time %v of %v the model proves the move: %v, and the readings: %v", now, lasts, onModel.Holds(), onReadings.Holds())
		}
	}
}

func TestLowestSampleTakesTheBestAllowedAndNeedsNoNorm(t *testing.T) {
	s, samples := methodtest.Settings(), methodtest.Read(methodtest.Well, better, []float64{3, 1}, start, []float64{-1.5, -4})
	s.Slack = 1 // belongs to the model
	var why record.Decision
	move := certify.Accept(certify.LowestSample(&s.Output, start, samples, 0, func(to []float64) bool { return to[0] < 0 }), &why)
	want := samples[0].Y - samples[2].Y + 2*s.Delta
	if !slices.Equal(move.To(), better) || *why.DecreaseBound < want || *why.DecreaseBound > want+1e-14 || move.Margin(nil).Greatest != nil ||
		!slices.Equal(why.DecreaseCertificate.Multipliers, []record.Term{{Sample: 1, Weight: 1}, {Sample: 3, Weight: -1}}) {
		t.Errorf("to %v with the bound %v, want %v, and the certificate %v", move.To(), *why.DecreaseBound, want, why.DecreaseCertificate)
	}
}

func TestAMoveIsProvedUpToItsMarginAndLittleFurther(t *testing.T) {
	s := methodtest.Settings()
	m := fit(t, s, around(), 0)
	margin := certify.Accept(m.Decrease(start, better), new(record.Decision)).Margin(m)
	for _, factor := range []float64{1, 1.05} {
		wider := *s
		wider.Gamma = factor * *margin.Greatest
		if holds := fit(t, &wider, around(), 0).Decrease(start, better).Holds(); holds != (factor == 1) || margin.Least != m.Norm() {
			t.Errorf("at %v times the margin of %v the move is proved: %v", factor, *margin.Greatest, holds)
		}
	}
}

func TestRemainingBoundsTheGainWithinReach(t *testing.T) {
	m := fit(t, methodtest.Settings(), around(), 0)
	for _, radius := range []float64{0.5, 2, 10} {
		along := min(radius/math.Sqrt2, 5)
		gain := methodtest.Well(start) - methodtest.Well([]float64{start[0] + along, start[1] + along})
		if bound, _ := m.Remaining(start, radius); bound < gain || bound > 2.5*gain {
			t.Errorf("within %v the bound is %v, and the gain %v", radius, bound, gain)
		}
	}
}

func TestFitDropsTheOldestOnlyIfAllowed(t *testing.T) {
	s, samples := methodtest.Settings(), around()
	samples[1].Y += 1
	if m, why := certify.Fit(&s.Output, start, samples, 0, false); m != nil || why.Rejection != record.Conflict || len(why.Forgotten) > 0 {
		t.Errorf("%+v", why)
	}
	if m, why := certify.Fit(&s.Output, start, samples, 0, true); len(m.Samples) != 3 || !slices.Equal(why.Forgotten, []int{1, 2}) || why.ModelWeights[0].Sample < 3 {
		t.Errorf("%+v", why)
	}
}
