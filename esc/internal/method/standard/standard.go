// Package standard is the sampled-data controller of the paper's Section 2.
package standard

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
)

const (
	// longestStep is the share of the ranges within which a gain is fitted.
	longestStep = 0.25
	// gainCaution deviations are added to the surrogate's cost of a step. With
	// fewer, θ wanders about a noisy optimum.
	gainCaution = 2.0
)

// Method measures around θ at every update, and follows the estimated gradient.
type Method struct{}

// Decide implements [method.Method].
func (Method) Decide(e method.Evidence) *method.Plan { return Plan(e, e.Findings) }

// Plan holds θ + vⱼ for each dither vⱼ (10) and reads the output (11), and then
// moves to F(θ, Ỹ) (12).
func Plan(e method.Evidence, why record.Decision) *method.Plan {
	s := e.Settings
	plan := &method.Plan{Kind: record.StandardUpdate, Reasons: why}
	for _, offset := range stepOf(s.Standard, s.Standard.Gain).Dither(len(e.Theta), e.Updates+1) {
		plan.Points = append(plan.Points, dithered(s.Inputs, e.Screen.Fence, e.Theta, offset))
	}
	plan.Then = func(told []record.Sample) ([]float64, record.Decision, error) { return move(e, why, told) }
	return plan
}

func move(e method.Evidence, why record.Decision, told []record.Sample) ([]float64, record.Decision, error) {
	s, gain := e.Settings, e.Settings.Standard.Gain
	offsets, costs := make([][]float64, len(told)), make([]float64, len(told))
	for i, sample := range told {
		offsets[i], costs[i] = s.Inputs.Offset(e.Theta, sample.Theta), s.Cost(sample.Y)
	}
	if s.Standard.FitGain {
		gain = fitGain(e, told, stepOf(s.Standard, 1).Move(offsets, costs))
		why.Estimates = new(*why.Estimates)
		why.Estimates.Gain = gain
	}
	fence := e.Screen.Fence
	if len(fence.Failed) > 0 {
		fence = screen.NewFence(s.Inputs, e.Theta, slices.Concat(fence.Good, record.Points(told)), fence.Failed)
	}
	to := stepped(s.Inputs, fence, e.Theta, stepOf(s.Standard, gain).Move(offsets, costs))
	if !space.InRange(to) {
		return nil, why, fmt.Errorf("the standard step diverged to θ = %.3g; try a lower gain", to)
	}
	return to, why, nil
}

// fitGain returns the gain along a direction that a surrogate is most sure will pay.
func fitGain(e method.Evidence, told []record.Sample, direction []float64) float64 {
	s, samples := e.Settings, slices.Concat(e.Samples, told)
	cost := func(offset []float64) float64 { return math.Abs(floats.Norm(offset, 2) - s.Standard.Dither) }
	// Only the newest samples count, so that a bad one, or a cost that has moved, is soon forgotten.
	recent := samples[max(len(samples)-surrogate.LocalSamples(len(e.Theta)), 0):]
	if process := surrogate.Local(&s.Output, e.Theta, recent, e.Time, true); process != nil {
		change := process.Change(make([]float64, len(e.Theta)))
		cost = func(offset []float64) float64 {
			rise, deviation := change(s.Inputs.Offset(e.Theta, s.Inputs.Displaced(e.Theta, offset)))
			return rise + gainCaution*deviation
		}
	}
	return space.BestGain(direction, s.Size()*longestStep, cost)
}
