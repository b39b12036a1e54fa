// Package algorithm1 is Algorithm 1 of the paper, whose lines and equations are
// cited here. The caller's loop is lines 7 and 23; the controller fits the model m
// (26) of line 8, and keeps the samples of lines 4 and 21.
package algorithm1

import (
	"cmp"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/standard"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
	"github.com/kbesc/kbesc/esc/internal/space"
	"github.com/kbesc/kbesc/kernel"
)

// Method steps without measuring if it can prove the step good, and otherwise
// takes a standard step.
type Method struct{}

// Decide implements [method.Method].
func (Method) Decide(e method.Evidence) *method.Plan {
	why := e.Findings
	if e.Model != nil && provesDescent(e, &why) { // lines 2 and 9
		if move := backtrack(e, &why); move != nil { // line 14
			return e.Step(why, move) // line 15: θ⁺ = θ − μ∇m(θ) (19), without measuring
		}
	}
	return standard.Plan(e, why) // lines 3 and 20
}

// provesDescent is line 9: is the lower bound (36) on ∇f(θ)·∇m(θ) positive?
func provesDescent(e method.Evidence, why *record.Decision) bool {
	direction := e.Model.Direction(e.Theta) // −∇m(θ) (29)
	if why.Rejection = whyNoDirection(why.ModelGradient, direction); why.Rejection != "" {
		return false
	}
	why.Direction = direction
	slope := e.Model.Upper(kernel.Slope(e.Theta, direction))
	if !certify.Solved(slope) {
		why.Rejection = record.Undecided
		return false
	}
	why.DescentBound, why.DescentCertificate = new(-slope.Value), e.Model.Certificate(slope)
	if slope.Value >= 0 {
		why.Rejection = record.NoDescent
	}
	return slope.Value < 0
}

// backtrack is lines 10 to 13. It returns the first step whose upper bound (37) on
// the Armijo condition (20) is not positive, or nil.
func backtrack(e method.Evidence, why *record.Decision) *certify.Move {
	s := e.Settings.LineSearch
	why.Rejection = record.NoGain
	line := e.Model.Along(e.Theta, why.Direction, s.C)
	for mu := s.MuMax; mu >= s.MuMin; mu *= s.Rho {
		trial := line.Armijo(mu)
		if trial == nil {
			why.Rejection = record.Undecided
			continue
		}
		if trial.Holds() && !mayGo(e.Screen, trial.To(), why) {
			continue
		}
		if move := certify.Accept(trial, why); move != nil {
			return move
		}
	}
	if why.Veto != nil {
		why.Rejection = record.Unsafe
	}
	return nil
}

// mayGo is not the paper's: it keeps a step clear of failed readings and within the
// constraints. The first point that a constraint rules out joins the reasons.
func mayGo(s screen.Screen, to []float64, why *record.Decision) bool {
	if s.Fence.Chance(to) < 1 {
		return false
	}
	why.Veto = cmp.Or(why.Veto, s.Veto(to))
	return s.Permits(to)
}

// whyNoDirection covers the cases that the paper leaves open.
func whyNoDirection(gradient, direction []float64) record.Rejection {
	switch {
	case space.IsZero(gradient):
		return record.ZeroGradient
	case space.IsZero(direction):
		return record.AtLimit
	case !space.InRange(direction):
		return record.Undecided
	}
	return ""
}
