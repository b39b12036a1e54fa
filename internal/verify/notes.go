package verify

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/verify/precise"
)

// checkNotes verifies, as far as it can, the claims of an update that no step rests on.
func (r *replay) checkNotes(u *update) error {
	if err := r.checkNamedLimits(u.Veto, u.Alarm); err != nil {
		return err
	}
	if u.Probe.Target != nil && !r.canSet(u.Probe.Target) || slices.ContainsFunc(u.Candidates, func(c candidate) bool { return !r.canSet(c.Theta) }) {
		return errors.New("its target or a candidate is beyond a limit or off the grid")
	}
	return inTurn(u, r.checkMethod, r.checkRejection, r.checkUnprovedBounds)
}

func (r *replay) canSet(theta []float64) bool {
	return len(theta) == len(r.theta) && slices.Equal(r.clip(theta), theta)
}

func (r *replay) checkNamedLimits(v *veto, a *alarm) error {
	unknown := func(index int) bool { return index < 0 || index >= len(r.Constraints) }
	switch {
	case v != nil && unknown(v.Constraint):
		return fmt.Errorf("there is no constraint %d for its veto", v.Constraint)
	case v != nil && !r.canSet(v.Theta):
		return errors.New("its veto is of a point that the inputs cannot be set to")
	case a != nil && unknown(a.Constraint):
		return fmt.Errorf("there is no constraint %d for its alarm", a.Constraint)
	}
	return nil
}

// checkMethod allows none, as the first releases did not record it.
func (r *replay) checkMethod(u *update) error {
	if u.Method != "" && u.Method != r.method() {
		return fmt.Errorf("the settings do not call for the method %q", u.Method)
	}
	return nil
}

func (r *replay) method() string {
	switch {
	case r.Kind != "probing":
		return ""
	case r.bayesian():
		return "bayes"
	case r.Auto || len(r.Constraints) > 0 || len(r.failures) > 0 || !isZero(r.Resolution):
		return "search"
	}
	return "prove"
}

func isZero(vector []float64) bool {
	return !slices.ContainsFunc(vector, func(x float64) bool { return x != 0 })
}

func (r *replay) checkRejection(u *update) error {
	modelled, holds := u.ModelGradient != nil, true
	switch u.Rejection {
	case "noData":
		holds = !slices.ContainsFunc(r.held, func(s sample) bool { return len(s.Constrained) >= len(r.Constraints) })
	case "conflict":
		holds = !modelled
	case "zeroGradient":
		holds = modelled && isZero(u.ModelGradient)
	case "atLimit":
		blocked := *u
		blocked.Direction = make([]float64, len(u.From))
		holds = modelled && r.followsGradient(&blocked)
	case "noDescent":
		holds = u.DescentBound != nil
	case "unsafe":
		holds = len(r.Constraints) > 0
	}
	if !holds {
		return fmt.Errorf("its reason for rejection, %s, is untrue", u.Rejection)
	}
	return nil
}

// checkUnprovedBounds brackets the bounds that have no certificate.
func (r *replay) checkUnprovedBounds(u *update) error {
	// On the way back from beyond a limit the candidates concern that limit's output.
	if u.ModelGradient == nil || u.Rejection == "unsafe" && len(u.Candidates) > 0 {
		return nil
	}
	support, err := r.support(u.ModelWeights, -1)
	if err != nil {
		return err
	}
	for _, t := range u.Trials {
		armijo := functional{from: u.From, to: t.Theta, direction: u.Direction, slope: -r.C * t.Mu}
		if err := r.checkBracketed(armijo, t.ArmijoBound, support); err != nil {
			return fmt.Errorf("the bound for the gain %v %w", t.Mu, err)
		}
	}
	if u.DecreaseCertificate.needsNoNorm() { // its one candidate was checked exactly, and owes nothing to the model
		return nil
	}
	for _, c := range u.Candidates {
		if err := r.checkBracketed(functional{from: u.From, to: c.Theta}, c.Bound, support); err != nil {
			return fmt.Errorf("the bound for the candidate %v %w", c.Theta, err)
		}
		if c.Bound < 0 && u.Kind != "kernel" {
			return fmt.Errorf("it proves a decrease at %v, but does not move", c.Theta)
		}
	}
	return nil
}

// checkBracketed verifies that an upper bound on g(f) is at least g(m), since the
// model m is a function that fits, and at most Γ‖g‖, which needs no samples.
func (r *replay) checkBracketed(g functional, bound float64, model []precise.Weighted) error {
	terms := g.terms()
	var least, square float64
	for _, s := range model {
		least -= s.Nu * r.valueAt(terms, s.Theta)
	}
	if len(terms) > 0 {
		square = precise.Float(r.kernel.Inner(terms, terms))
	}
	weights, _ := sizes(model)
	size := 1 + g.size(r.kernel.Sigma)
	switch allowed := size * (100*agreement*r.Gamma + 1e-13*weights); {
	case bound < least-allowed:
		return errors.New("is less than the model itself gives")
	case bound > r.Gamma*math.Sqrt(max(square, 0))+allowed:
		return errors.New("is more than Γ alone allows")
	}
	return nil
}
