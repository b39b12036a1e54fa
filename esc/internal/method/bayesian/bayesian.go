// Package bayesian is the probing controller for readings that scatter. Package bayes
// chooses its probes and its best estimate. Its moves rest on the fitted model, and so
// are only probable, unless Γ and the scatter are given to prove them from.
package bayesian

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc/internal/bayes"
	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
)

// Method moves if it is sure enough, measures if that is worth it, and otherwise stops.
type Method struct{}

var purposes = map[bayes.Reason]record.Purpose{bayes.Explore: record.Explore, bayes.Seek: record.Seek, bayes.Repeat: record.Repeat, bayes.Refute: record.Refute}

// Decide implements [method.Method].
func (m Method) Decide(e method.Evidence) *method.Plan {
	why := e.Findings
	if lacksReadings(e) {
		why.Rejection = record.NoData
		return e.Probe(why, record.Probe{Purpose: record.First, Theta: e.Theta}) // on the user's word
	}
	reach := math.Inf(1)
	if e.Settings.ReachGiven {
		reach = e.Settings.Reach
	}
	f := newFit(e, reach)
	why.Estimates, why.Rejection = f.Estimates(), cmp.Or(why.Rejection, record.NoGain)
	why.Alarm = cmp.Or(why.Alarm, f.breach())
	if !f.Feasible {
		return f.recover(why)
	}
	if e.Settings.Fitted && e.Settings.Forget != inforce.ForgetNever {
		if stale, recheck := f.Moved(); stale > 0 {
			return m.Decide(forgetting(e, stale))
		} else if recheck != nil {
			why.Rejection = record.Conflict
			return e.Probe(why, record.Probe{Purpose: record.Recheck, Theta: f.point(recheck)})
		}
	}
	if plan := f.retreat(why); plan != nil {
		return plan
	}
	if plan := f.move(&why); plan != nil {
		return plan
	}
	probe := f.Probe()
	if probe.Rival != nil {
		why.Veto = f.veto(probe.Rival)
	}
	if probe.X != nil {
		return e.Probe(why, record.Probe{Purpose: purposes[probe.Why], Theta: f.point(probe.X), Score: bounded(probe.Gain), Target: f.point(f.Best)})
	}
	if x := f.Watch(); e.Unwatched > 0 && x != nil {
		return e.Probe(why, record.Probe{Purpose: record.Watch, Theta: f.point(x)})
	}
	return f.stop(why, probe.Why)
}

// lacksReadings reports whether the cost or a limited output has not been read yet.
func lacksReadings(e method.Evidence) bool {
	return !slices.ContainsFunc(e.Samples, func(s record.Sample) bool { return len(s.Constrained) >= len(e.Settings.Limits) })
}

// forgetting returns the evidence without its oldest samples.
func forgetting(e method.Evidence, stale int) method.Evidence {
	e.Findings.Forgotten = slices.Concat(e.Findings.Forgotten, record.IDs(e.Samples[:stale]))
	e.Findings.Conflicting += stale
	e.Samples = e.Samples[stale:]
	e.Screen.Guards = screen.Guards(e.Settings, e.Theta, e.Samples, e.Time)
	return e
}

// moveFractions are the parts of the way to the best estimate for which a proof is sought.
var moveFractions = []float64{1, 0.7, 0.4}

// move plans one toward the best estimate, or is nil.
func (f *Fit) move(why *record.Decision) *method.Plan {
	e, from := f.e, f.cube.In(f.e.Theta)
	if !e.Settings.Fitted {
		return f.provedMove(why)
	}
	x := f.Move(from)
	if x == nil || slices.Equal(f.point(x), e.Theta) || f.driftExplains(from, x) {
		return nil
	}
	fall := f.Fall(from, x)
	why.Rejection, why.Probable = "", &record.Probable{Gain: bounded(fall.Estimate), Deviation: bounded(f.Deviation(from, x))}
	why.Safety = e.Screen.Proofs(f.point(x))
	return &method.Plan{Kind: record.KernelUpdate, Reasons: *why, To: f.point(x)}
}

// driftExplains reports whether the readings drift, and no longer show a fall once that is taken out.
func (f *Fit) driftExplains(from, to []float64) bool {
	e := f.e
	if e.Drift == nil || e.Drift() == nil {
		return false
	}
	e.Samples = slices.Clone(e.Samples)
	for i, sample := range e.Samples {
		e.Samples[i].Y += e.Drift().Rate * float64(e.LastID-sample.ID)
	}
	return !(NewFit(e).Fall(from, to).Low > 0)
}

func (f *Fit) provedMove(why *record.Decision) *method.Plan {
	e, from := f.e, f.cube.In(f.e.Theta)
	if e.Model == nil {
		return nil
	}
	way := floats.SubTo(make([]float64, len(from)), f.Best, from)
	var ends [][]float64
	for _, part := range moveFractions {
		ends = append(ends, f.Settle(floats.AddScaledTo(make([]float64, len(from)), from, part, way)))
	}
	for _, x := range slices.Insert(ends, 1, f.Read) {
		if to := f.point(x); !slices.Equal(to, e.Theta) && f.Chance(x) == 1 && f.Allowed(x) {
			if move := certify.Accept(e.Model.Decrease(e.Theta, to), why); move != nil {
				return e.Step(*why, move)
			}
		}
	}
	return nil
}

func (f *Fit) stop(why record.Decision, reason bayes.Reason) *method.Plan {
	cause, message := "settled", fmt.Sprintf("Stopped after %d readings, as another is not expected to gain enough to be worth taking.", f.e.LastID)
	switch {
	case reason == bayes.Alike:
		cause, message = "alike", fmt.Sprintf("Stopped, as all %d readings are alike: the inputs show no effect beyond the scatter. A narrow peak could still lie between them.", len(f.e.Samples))
	case reason == bayes.Hemmed && why.Veto != nil:
		cause, message = "limit", fmt.Sprintf("Stopped, as no step from %.5g is shown to keep limit %d. %s", f.e.Written(f.point(f.Read)), why.Veto.Constraint+1, remedy)
	case why.Veto != nil:
		message += fmt.Sprintf(" A better setting may lie toward %.5g, but is not shown to keep limit %d.", f.e.Written(why.Veto.Theta), why.Veto.Constraint+1)
	case reason == bayes.Hemmed:
		message = "Stopped, as no other setting can be tried."
	}
	plan := f.e.Stop(why, message)
	plan.Stop.Cause = cause
	return plan
}
