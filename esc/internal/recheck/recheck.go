// Package recheck finds out why samples conflict: a spike, or a cost that has moved.
//
// It measures again at the sample most likely to be wrong. If that reading is
// contradicted it measures at a neighbour of the same age: a moved cost shows there
// too, and a bad reading does not. A sample is old if it is from before the conflict.
package recheck

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/estimate"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// State is what is carried from one update to the next.
type State struct {
	// Baseline holds the estimates in force when the samples last agreed, if any.
	Baseline *record.Estimates
	lastOld  int             // the ID of the newest old sample
	rechecks []record.Sample // made for the present conflict
	// futile says that measuring again has confirmed a conflict, so that a setting
	// must be wrong. scatter is by how much readings at one point then differed.
	futile  bool
	scatter float64
}

// Recalled returns the state that follows from the samples alone, if their repeats were
// rechecks. Those that still disagree show how far readings scatter.
func Recalled(s *inforce.Settings, samples []record.Sample, now float64) (q State) {
	d := diagnosis{settings: s, samples: samples, time: now}
	for _, group := range estimate.Repeats(s.Readings(samples, s.Start)) {
		there := record.At(samples, samples[group[0]].Theta)
		if spread := record.Spread(there); len(there) >= mostRechecks && spread > d.tolerance(there[0], there[0]) {
			q.scatter, q.futile = max(q.scatter, scatterAllowance*spread), !s.Adaptive
		}
	}
	return q
}

// A Finding says what to do about the samples before a decision.
type Finding struct {
	Drop       []int
	DropOldest bool            // too, until the rest agree
	suspects   []record.Sample // where to measure again, the best first
	next       State
}

// Check judges the samples by the settings under the Baseline.
func (q State) Check(s *inforce.Settings, samples []record.Sample, now float64) (f Finding) {
	f.next, f.DropOldest = q, s.Forget == inforce.ForgetOnConflict
	if s.Forget == inforce.ForgetNever || f.DropOldest && !s.Adaptive || len(samples) == 0 {
		return f
	}
	d := diagnosis{State: q, settings: s, samples: samples, time: now}
	if f.DropOldest { // only a contradiction is sure to be no fault of the estimates
		if older, _, found := d.contradiction(); found {
			f.Drop = record.IDs(samples[:older+1])
		}
		return f
	}
	if len(q.rechecks) > 0 {
		if f.Drop, f.suspects = d.verdict(); f.suspects != nil {
			return f
		}
		d.samples, d.rechecks = record.Without(samples, f.Drop), nil
		if len(f.Drop) > 1 {
			d.Baseline = nil // it rested on stale samples
		}
	}
	if len(q.rechecks) == 0 || len(f.Drop) > 0 {
		f.suspects = d.suspects()
	}
	f.next, f.DropOldest = d.State, d.futile
	return f
}

// Plan measures at the first suspect that may be measured, or is nil.
func (f Finding) Plan(e method.Evidence) *method.Plan {
	for _, suspect := range f.suspects {
		if e.Settings.Inputs.CanSet(suspect.Theta) && e.Screen.Permits(suspect.Theta) {
			why := e.Findings
			if e.Model != nil { // the estimates have stretched to fit
				why.ModelNorm, why.ModelWeights, why.ModelGradient = nil, nil, nil
			}
			why.Rejection = record.Conflict
			return e.Probe(why, record.Probe{Purpose: record.Recheck, Theta: suspect.Theta})
		}
	}
	return nil
}

// Next returns the state after a decision on this evidence. All its samples are
// then old, unless they are under suspicion.
func (f Finding) Next(e method.Evidence) State {
	if f.suspects == nil && len(e.Samples) > 0 {
		f.next.lastOld, f.next.Baseline = e.Samples[len(e.Samples)-1].ID, e.Settings.Estimates
	}
	return f.next
}

// Told notes the reading of an update that was a recheck.
func (q State) Told(u *record.Update) State {
	if u.Probe != nil && u.Probe.Purpose == record.Recheck && !u.Samples[0].Failed {
		q.rechecks = append(slices.Clip(q.rechecks), u.Samples[0])
	}
	return q
}

// Reopened forgets that measuring again was futile, as the caller has changed something.
func (q State) Reopened() State {
	q.futile, q.scatter = false, 0
	return q
}
