package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// ofConstraint returns the replay with a constraint's output as its cost.
func (r *replay) ofConstraint(index int) (*replay, error) {
	if index < 0 || index >= len(r.Constraints) {
		return nil, fmt.Errorf("there is no constraint %d", index)
	}
	own := *r
	s, err := r.settings.ofConstraint(index, &r.plant)
	if err == nil {
		err = own.enforce(s, 1+index)
	}
	if err != nil {
		return nil, fmt.Errorf("constraints[%d]: %w", index, err)
	}
	own.held = nil
	for _, s := range r.held {
		if index < len(s.Constrained) {
			s.Y = s.Constrained[index]
			own.held = append(own.held, s)
		}
	}
	return &own, nil
}

// checkSafety verifies each proof that a point keeps a constraint, and that none
// is missing.
func (r *replay) checkSafety(u *update) error {
	point := u.Theta
	if u.Kind == "probe" {
		point = u.Probe.Theta
	}
	for i, proof := range u.Safety {
		own, err := r.ofConstraint(proof.Constraint)
		switch {
		case err != nil:
			return err
		case u.Kind == "standard" || len(point) != len(r.theta) || !slices.Equal(proof.Theta, point) || i > 0 && proof.Constraint <= u.Safety[i-1].Constraint:
			return errors.New("a proof of safety is out of order, or not for the point that it measures or moves to")
		case proof.Bound > 0:
			return fmt.Errorf("the safety bound of constraint %d is positive", proof.Constraint)
		}
		c := r.Constraints[proof.Constraint]
		excess := functional{value: point, limit: *cmp.Or(c.AtMost, c.AtLeast)}
		switch name := fmt.Sprint("the safety bound of constraint ", proof.Constraint); {
		case proof.BySlope:
			err = own.checkSlope(name, c, point, proof)
		case own.fitted:
			err = fmt.Errorf("%s rests on a norm bound that is not in use", name)
		default:
			err = own.checkBound(name, excess, proof.Bound, proof.Certificate)
		}
		if err != nil {
			return err
		}
		r.report.SafetyProofs++
		r.report.SafetyEstimated = r.report.SafetyEstimated || c.Gamma == nil && !proof.BySlope
	}
	provable := 0
	for i, c := range r.Constraints {
		if r.estimates == nil || !r.estimates.Constraints[i].Fitted || c.Slope != nil {
			provable++
		} else if _, err := r.ofConstraint(i); err != nil {
			return err
		}
	}
	if provable < len(r.Constraints) {
		r.report.Fitted++
	}
	if len(u.Safety) == provable {
		return nil
	}
	if !r.excused(u) {
		return fmt.Errorf("it goes to %v without proving every constraint there", point)
	}
	r.report.Unproved++
	return nil
}

// excused reports whether an update is one that makes no promise of safety.
func (r *replay) excused(u *update) bool {
	switch {
	case u.Kind == "kernel":
		return false
	case u.Kind == "standard":
		return true
	case u.Kind == "probe" && slices.Equal(u.Probe.Theta, u.From) && (u.Probe.Purpose == "first" || u.Probe.Purpose == "repeat"):
		return true // it measures where it was put
	case u.Kind == "probe" && u.Rejection == "unsafe" && r.bayesian():
		return true // no point is known to be safe yet
	case u.Kind == "retreat" && slices.ContainsFunc(r.held, func(s sample) bool { return slices.Equal(s.Theta, u.Theta) }):
		return true // it goes back to where it has been
	}
	// It is heading back from where a reading shows a limit broken.
	return u.Alarm != nil && slices.ContainsFunc(r.held, func(s sample) bool {
		return slices.Equal(s.Theta, u.From) && r.breaksALimit(s)
	})
}

func (r *replay) breaksALimit(s sample) bool {
	for i, c := range r.Constraints[:min(len(r.Constraints), len(s.Constrained))] {
		if y := s.Constrained[i]; y > *cmp.Or(c.AtMost, new(math.Inf(1))) || y < *cmp.Or(c.AtLeast, new(math.Inf(-1))) {
			return true
		}
	}
	return false
}

// checkRetreat verifies a move that claims no gain, and any claim that it lessens
// the output on which the alarm was raised.
func (r *replay) checkRetreat(u *update) error {
	switch {
	case len(r.failures) == 0 && len(r.Constraints) == 0:
		return errors.New("it retreats, though no reading has failed and there is no constraint")
	case u.DecreaseBound == nil && u.DecreaseCertificate == nil:
		return nil
	case u.Alarm == nil:
		return errors.New("it has a decrease bound, but no alarm to say of which output")
	}
	own, err := r.ofConstraint(u.Alarm.Constraint)
	if err != nil {
		return err
	}
	return own.checkDecrease(u)
}
