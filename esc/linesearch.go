package esc

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/kernel"
)

// lineSearch is the test of Algorithm 1. It returns the end of a certified
// step, or nil, and records its reasons in d.
func (b *Belief) lineSearch(d *Decision) []float64 {
	direction := b.Direction(b.theta)
	switch {
	case isZero(d.ModelGradient):
		d.Rejection = ZeroGradient
		return nil
	case isZero(direction):
		d.Rejection = AtLimit
		return nil
	case !inRange(direction):
		d.Rejection = Undecided
		return nil
	}
	d.Direction = direction

	slope := b.model.Upper(kernel.Slope(b.theta, direction))
	if !solved(slope) {
		d.Rejection = Undecided
		return nil
	}
	d.DescentBound, d.DescentCertificate = new(-slope.Value), b.certificate(slope)
	if slope.Value >= 0 {
		d.Rejection = NoDescent
		return nil
	}
	return b.backtrack(d)
}

func (b *Belief) backtrack(d *Decision) []float64 {
	var last kernel.Bound
	d.Rejection = NoGain
	for mu := b.settings.MuMax; mu >= b.settings.MuMin; mu *= b.settings.Rho {
		bound, to := b.armijo(b.theta, d.Direction, mu)
		if !solved(bound) || !inRange(to) {
			d.Rejection = Undecided
			continue
		}
		last = bound
		d.Trials = append(d.Trials, Trial{Mu: mu, ArmijoBound: bound.Value, Theta: to})
		if bound.Value <= 0 && !slices.Equal(to, b.theta) {
			d.Mu, d.Rejection, d.ArmijoCertificate = mu, "", b.certificate(bound)
			return to
		}
	}
	if len(d.Trials) > 0 {
		d.ArmijoCertificate = b.certificate(last)
	}
	return nil
}

// armijo bounds the Armijo condition for the step as it would be taken. Its
// slope term is positive once descent is proved, so a bound that is not
// positive proves a decrease even if a limit bends the step.
func (b *Belief) armijo(theta, direction []float64, mu float64) (kernel.Bound, []float64) {
	to := b.settings.clip(floats.AddScaledTo(make([]float64, len(theta)), theta, mu, direction))
	promised := kernel.Slope(theta, direction).Times(-b.settings.C * mu)
	return b.model.Upper(kernel.Change(theta, to).Plus(promised)), to
}

func isZero(vector []float64) bool {
	return !slices.ContainsFunc(vector, func(x float64) bool { return x != 0 })
}
