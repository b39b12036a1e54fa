package verify

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// checkEnd verifies what follows the last update. A run that is still going has no
// end, and one that failed may have broken off anywhere.
func (r *replay) checkEnd(e *end) error {
	if e == nil || e.Reason == "failed" {
		return nil
	}
	// It is checked as the beginning of one more update.
	done := r.report.Updates
	u := cmp.Or(e.Decision, new(update))
	u.Update, u.Events, u.Extra, u.Samples, u.From, u.Theta = done+1, e.Events, e.Extra, e.Samples, r.theta, r.theta
	switch s := r.scenario; {
	case (e.Reason == "waiting") != (e.Decision != nil), e.Reason == "stopped" && e.Established == nil:
		return errors.New("its reason is not borne out by a decision or a conclusion")
	case e.Reason == "updates" && s.Updates > 0 && done != s.Updates:
		return fmt.Errorf("it has %d updates, not %d", done, s.Updates)
	case e.Reason == "measurements" && r.lastID-len(s.Data) < s.Measurements:
		return fmt.Errorf("it has %d measurements, not %d", r.lastID-len(s.Data), s.Measurements)
	}
	if err := inTurn(u, r.checkLengths, r.applyEvents); err != nil {
		return err
	}
	u.From, u.Theta = r.theta, r.theta
	if e.Decision != nil {
		if err := r.checkRequest(u, e.Next); err != nil {
			return err
		}
	}
	if err := r.receiveRest(u); err != nil || e.Established == nil {
		return err
	}
	return r.checkConclusion(e.Established)
}

// checkRequest verifies the decision for which a run waits on a reading.
func (r *replay) checkRequest(u *update, next []float64) error {
	if u.Kind = "standard"; u.Probe.Purpose != "" {
		u.Kind = "probe"
	}
	check := r.checkReasons
	if r.given.tracks() {
		check = r.adoptEstimates
	}
	if err := check(u); err != nil {
		return err
	}
	if !r.canSet(next) || u.Kind == "probe" && !slices.Equal(next, u.Probe.Theta) {
		return errors.New("the point that it waits for cannot be set, or is not that of its probe")
	}
	return nil
}

// checkConclusion holds a conclusion against the readings. It has no certificates,
// so a bound can only be seen to be too strong.
func (r *replay) checkConclusion(c *conclusion) error {
	if err := cmp.Or(r.adoptEstimates(&update{Estimates: c.Estimates}), r.checkNamedLimits(c.Veto, c.Alarm)); err != nil {
		return err
	}
	if !slices.Equal(c.Theta, r.theta) || c.Reach != r.Reach {
		return errors.New("its conclusion is not about the θ and the reach in force")
	}
	// Only next to a failure can it stop on forgetting samples, which it does not list.
	var held []sample
	if len(r.failures) == 0 {
		held = r.held[max(len(r.held)-cmp.Or(r.Keep, mostHeld), 0):]
	}
	lower, upper := math.Inf(-1), math.Inf(1) // of the output at θ, by the readings there
	for _, s := range held {
		if slices.Equal(s.Theta, r.theta) {
			lower, upper = max(lower, s.Y-r.errorBound(s)), min(upper, s.Y+r.errorBound(s))
		}
	}
	allowed := 2*r.slack + agreement*r.Gamma
	if c.Output != nil && !r.outputFollows(c.Output, lower, upper, allowed) {
		return errors.New("its output does not follow from the readings there")
	}
	if c.Remaining == nil {
		return nil
	}
	gain := 0.0 // that the readings alone show within reach
	for _, s := range held {
		if r.canSet(s.Theta) && r.distance(s.Theta, r.theta) <= r.Reach {
			gain = max(gain, min(r.cost(lower), r.cost(upper))-r.cost(s.Y)-r.errorBound(s)-allowed)
		}
	}
	if *c.Remaining < gain {
		return errors.New("its readings show more to gain than it says remains")
	}
	return nil
}

// outputFollows reports whether an interval for the output at θ agrees with that of
// the readings there. Under auto it is that one, if they agree.
func (r *replay) outputFollows(output []float64, lower, upper, allowed float64) bool {
	near := func(got, want float64) bool { return math.Abs(got-want) <= 4*unit*(math.Abs(lower)+math.Abs(upper)) }
	switch {
	case len(output) != 2 || output[0] > output[1]:
		return false
	case r.Auto && !r.random() && lower <= upper && !math.IsInf(lower, 0):
		return near(output[0], lower) && near(output[1], upper)
	}
	return output[0] <= upper+allowed && output[1] >= lower-allowed
}

// distance is in scaled units.
func (r *replay) distance(a, b []float64) (distance float64) {
	for i := range a {
		distance = math.Hypot(distance, (a[i]-b[i])/r.scale(i))
	}
	return distance
}
