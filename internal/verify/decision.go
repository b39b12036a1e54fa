package verify

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// checkDecision verifies the model and the bounds of an update, and for a
// certified step that they allow exactly that step.
func (r *replay) checkDecision(u *update) error {
	certified := u.Kind == "kernel"
	searched := u.Direction != nil || u.DescentBound != nil || u.DescentCertificate != nil ||
		u.Trials != nil || u.ArmijoCertificate != nil || u.Mu != 0
	moved := u.DecreaseBound != nil || u.DecreaseCertificate != nil
	switch {
	case searched && (r.Kind != "kernel" || u.Kind == "retreat"), moved && r.Kind != "probing", (certified || u.ModelNorm != nil) && r.Kind == "standard":
		return fmt.Errorf("a %s controller does not decide in this way", r.Kind)
	case r.Kind == "standard" && u.Kind != "retreat":
		return nil
	case r.Kind != "standard" && certified != (u.Rejection == ""), !certified && (u.Mu != 0 || moved && u.Kind != "retreat"):
		return errors.New("it is neither plainly accepted nor plainly rejected")
	case r.fitted:
		if err := r.checkFitted(u); err != nil || u.Kind != "retreat" {
			return err
		}
		return r.checkRetreat(u)
	case u.Probable != nil:
		return errors.New("its move is only probable, though it has promises to prove one from")
	}

	var err error
	if u.ModelGradient != nil {
		err = r.checkModel(u)
	} else if r.Kind != "standard" {
		err = r.checkNoModel(u, searched)
	}
	if err != nil {
		return err
	}
	if certified {
		r.report.CertifiedSteps++
	}
	switch {
	case r.Kind == "kernel" && (certified || searched):
		return r.checkLineSearch(u)
	case u.Kind == "retreat":
		return r.checkRetreat(u)
	case !certified:
		return nil
	}
	if err := r.checkDecrease(u); err != nil {
		return err
	}
	if !slices.ContainsFunc(u.Candidates, func(c candidate) bool { return c.Bound == *u.DecreaseBound && slices.Equal(c.Theta, u.Theta) }) {
		return errors.New("its move is not among its candidates")
	}
	return nil
}

// checkNoModel verifies that an update without a model needed none, and any proof
// of a conflict. A recheck needs no proof: it only measures again.
func (r *replay) checkNoModel(u *update, searched bool) error {
	explained := slices.Contains([]string{"noData", "conflict", "undecided"}, u.Rejection) || u.Rejection == "unsafe" && len(r.Constraints) > 0
	if searched || !explained && !u.DecreaseCertificate.needsNoNorm() {
		return errors.New("it has no model")
	}
	if u.ModelWeights != nil || u.Rejection == "conflict" && len(r.held) > 0 && u.Probe.Purpose != "recheck" {
		return r.checkConflict(u.ModelWeights, u.ModelNorm)
	}
	if u.ModelNorm != nil {
		return errors.New("it has a norm, but no weights that it could follow from")
	}
	return nil
}

// checkLineSearch verifies Algorithm 1: ∇f·d < 0, and f(θ⁺) − f(θ) ≤ c·μ·∇f·d.
func (r *replay) checkLineSearch(u *update) error {
	if !r.followsGradient(u) {
		return errors.New("its direction does not follow from the model's gradient")
	}
	if u.DescentBound == nil {
		if u.Rejection != "undecided" || u.Trials != nil {
			return errors.New("it has no descent bound")
		}
		return nil
	}
	if err := r.checkBound("the descent bound", functional{from: u.From, direction: u.Direction, slope: 1}, -*u.DescentBound, u.DescentCertificate); err != nil {
		return err
	}
	if descends := *u.DescentBound > 0; descends == (u.Rejection == "noDescent") || !descends && u.Trials != nil {
		return fmt.Errorf("its verdict does not follow from the descent bound %v", *u.DescentBound)
	}
	if len(u.Trials) == 0 {
		if u.Kind == "kernel" {
			return errors.New("it accepts a step without a trial")
		}
		return nil
	}
	if err := r.checkTrials(u); err != nil {
		return err
	}
	last := u.Trials[len(u.Trials)-1]
	armijo := functional{from: u.From, to: last.Theta, direction: u.Direction, slope: -r.C * last.Mu}
	return r.checkBound("the Armijo bound", armijo, last.ArmijoBound, u.ArmijoCertificate)
}

func (r *replay) followsGradient(u *update) bool {
	for i, got := range u.Direction {
		want := -r.sign() * u.ModelGradient[i] * r.scale(i) * r.scale(i)
		if r.limit(i, math.Copysign(math.MaxFloat64, want)) == u.From[i] {
			want = 0 // a limit blocks the way
		}
		if !(math.Abs(got-want) <= 4*unit*math.Abs(got)) {
			return false
		}
	}
	return u.Direction != nil
}

func (r *replay) checkTrials(u *update) error {
	above := math.Inf(1)
	for i, t := range u.Trials {
		// A gain may be missing from the list, if its bound was undecided.
		power := math.Round(math.Log(t.Mu/r.MuMax) / math.Log(r.Rho))
		scheduled := r.MuMax * math.Pow(r.Rho, power)
		if !(t.Mu < above && t.Mu >= r.MuMin && power >= 0 && math.Abs(t.Mu-scheduled) <= 4*(power+1)*unit*t.Mu) {
			return fmt.Errorf("the gain %v is not one that the line search would try", t.Mu)
		}
		if !r.reaches(u.From, t.Theta, func(i int) float64 { return t.Mu * u.Direction[i] }) {
			return fmt.Errorf("the trial with gain %v does not end at %v", t.Mu, t.Theta)
		}
		passes := t.ArmijoBound <= 0 && !slices.Equal(t.Theta, u.From)
		accepted := u.Kind == "kernel" && i == len(u.Trials)-1
		if passes != accepted {
			return fmt.Errorf("the verdict on the gain %v does not follow from its bound %v", t.Mu, t.ArmijoBound)
		}
		if accepted && (u.Mu != t.Mu || !slices.Equal(u.Theta, t.Theta)) {
			return fmt.Errorf("its step is not the certified one, with gain %v to %v", t.Mu, t.Theta)
		}
		above = t.Mu
	}
	return nil
}

// checkDecrease verifies a probing controller's move: f(θ⁺) − f(θ) < 0.
func (r *replay) checkDecrease(u *update) error {
	if u.DecreaseBound == nil || *u.DecreaseBound >= 0 {
		return errors.New("it moves without a negative decrease bound")
	}
	if u.DecreaseCertificate.needsNoNorm() {
		return r.checkReadings(u)
	}
	return r.checkBound("the decrease bound", functional{from: u.From, to: u.Theta}, *u.DecreaseBound, u.DecreaseCertificate)
}
