package bayesian

import (
	"cmp"
	"fmt"

	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
)

const remedy = "Add a reading from a setting that you know to be further within it, or say how fast its output can change."

// A reading breaks a limit if it is beyond it by this many times its scatter.
const brokenAt = 3

func (f *Fit) veto(x []float64) *record.Veto {
	if output := f.Barring(x); output >= 0 {
		return &record.Veto{Constraint: output, Theta: f.point(x)}
	}
	return nil
}

// breach returns an alarm if the reading just taken broke a limit that others have kept.
func (f *Fit) breach() *record.Alarm {
	if !f.Feasible || f.e.Unmeasured > 0 {
		return nil
	}
	last := f.e.Samples[len(f.e.Samples)-1]
	for i, limit := range f.e.Settings.Limits[:min(len(last.Constrained), len(f.Outputs))] {
		m, _ := f.Limit(i)
		if excess := limit.Excess(last.Constrained[i]); excess > limit.Delta+brokenAt*m.Scatter(1) {
			return &record.Alarm{Kind: record.ReadingUnsafe, Constraint: i, Message: fmt.Sprintf("Reading %d is %.3g beyond limit %d.", last.ID, excess, i+1)}
		}
	}
	return nil
}

// retreat leads θ to the best point read if it may well be beyond a limit, or is not
// proved to keep one that can be proved. It is nil if θ may stay.
func (f *Fit) retreat(why record.Decision) *method.Plan {
	x := f.cube.In(f.e.Theta)
	for i, output := range f.Outputs {
		excess, deviation := f.Excess(i, x)
		if output.Proves != nil && !output.Proves(x) || output.Proves == nil && excess+deviation > 0 {
			why.Rejection = record.Unsafe
			return f.e.Retreat(why, f.point(f.Read))
		}
	}
	return nil
}

// recover plans for a search that has no point within the limits.
func (f *Fit) recover(why record.Decision) *method.Plan {
	probe, output, excess := f.Recover()
	if output < 0 { // every sample is out of reach, or among failures
		if len(record.At(f.e.Samples, f.e.Theta)) == 0 && !f.e.Screen.Fence.Bars(f.e.Theta) {
			return f.e.Probe(why, record.Probe{Purpose: record.Confirm, Theta: f.e.Theta})
		}
		return f.stop(why, probe.Why)
	}
	message := fmt.Sprintf("Stopped, as the start is too close to limit %d to be shown within it. %s", output+1, remedy)
	if why.Rejection = record.Unsafe; excess > 0 {
		why.Alarm = cmp.Or(why.Alarm, &record.Alarm{
			Kind: record.StartUnsafe, Constraint: output, Message: fmt.Sprintf("No reading so far keeps limit %d: the best is %.3g beyond it.", output+1, excess),
		})
		message = why.Alarm.Message + " No step is expected to lessen that, so it has stopped. Start elsewhere, or relax the limit."
	}
	if probe.X != nil {
		return f.e.Probe(why, record.Probe{Purpose: purposes[probe.Why], Theta: f.point(probe.X)})
	}
	why.Veto = &record.Veto{Constraint: output, Theta: f.e.Theta}
	plan := f.e.Stop(why, message)
	plan.Stop.Cause = "limit"
	return plan
}
