package retreat

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
	"github.com/kbesc/kbesc/esc/internal/screen"
)

const (
	// borderlineReadings at a start within δ̄ of a limit may still narrow it enough.
	borderlineReadings = 3
	// recoveryReach shortens the reach beyond a limit, where a probe may do more harm.
	recoveryReach = 0.4
)

// ToSafety plans the way to a θ at which every constraint is proved. It returns nil
// if θ is one. With no safe point to go to, it has seeker lower the output that is
// beyond its limit.
func ToSafety(e method.Evidence, seeker method.Method) *method.Plan {
	g := e.Screen.Unproved(e.Theta)
	if g == nil {
		return nil
	}
	why, readings, refuge := e.Findings, record.At(g.Samples, e.Theta), refuge(e)
	excess := 0.0
	for _, sample := range readings {
		excess += g.Excess(sample.Y) / float64(len(readings))
	}
	if why.Alarm == nil && excess > g.ErrorOf(e.LastID) {
		why.Alarm = g.StartAlarm(excess)
	}
	why.Rejection = record.Unsafe
	switch barred := e.Screen.Fence.Bars(e.Theta); {
	case len(readings) == 0 && (e.Updates == 0 || refuge == nil) && !barred:
		return e.Probe(why, record.Probe{Purpose: record.First, Theta: e.Theta}) // on the user's word
	case refuge != nil:
		return retreatWithin(e, why, g, refuge)
	case g.Model == nil:
		if why.Alarm == nil {
			why.Alarm = g.ReadingAlarm()
		}
		return e.Stop(why, "Stopped, as no point can be proved safe. "+why.Alarm.Message)
	case why.Alarm == nil && len(readings) < borderlineReadings && g.UsualError() > 0 && !barred:
		return e.Probe(why, record.Probe{Purpose: record.Repeat, Theta: e.Theta})
	case excess > 0:
		why.Alarm = cmp.Or(why.Alarm, g.StartAlarm(excess))
		return lessenViolation(e, why, g, seeker)
	}
	why.Veto = &record.Veto{Constraint: g.Index, Theta: e.Theta}
	return e.Stop(why, fmt.Sprintf("Stopped, as no point can be proved safe: the start is within the error bound of limit %d. Start further from that limit, or read its output more accurately.", g.Index+1))
}

// refuge returns the sample with the lowest cost of those proved safe. If a
// constraint has no model, it is the newest whose own readings show it safe.
func refuge(e method.Evidence) (best []float64) {
	modelled := !slices.ContainsFunc(e.Screen.Guards, func(g *screen.Guard) bool { return g.Model == nil })
	readsSafe := func(theta []float64) bool {
		return !slices.ContainsFunc(e.Screen.Guards, func(g *screen.Guard) bool { return !g.ReadsSafe(theta, e.Time) })
	}
	least := 0.0
	for _, sample := range slices.Backward(e.Samples) {
		cost := e.Settings.Cost(sample.Y)
		if best != nil && cost >= least || !e.Settings.Inputs.CanSet(sample.Theta) || e.Screen.Fence.Bars(sample.Theta) {
			continue
		}
		if modelled && e.Screen.Permits(sample.Theta) {
			best, least = sample.Theta, cost
		}
		if !modelled && readsSafe(sample.Theta) {
			if readsSafe(e.Theta) {
				return nil // θ is as good a place to stop
			}
			return sample.Theta
		}
	}
	return best
}

// retreatWithin goes back to a safe point, with a proof that the output which
// broke its limit is lower there, if there is one.
func retreatWithin(e method.Evidence, why record.Decision, g *screen.Guard, to []float64) *method.Plan {
	if g.Model != nil && why.Alarm != nil && why.Alarm.Constraint == g.Index {
		if attempt := g.Model.Decrease(e.Theta, to); attempt.Holds() {
			why.DecreaseBound, why.DecreaseCertificate = attempt.Proof()
		}
	}
	return e.Retreat(why, to)
}

// lessenViolation seeks with a constraint's output as the cost, at a shorter
// reach, and keeps those constraints that hold at θ.
func lessenViolation(e method.Evidence, why record.Decision, g *screen.Guard, seeker method.Method) *method.Plan {
	inner := e
	inner.Settings, inner.Samples, inner.Model, inner.Findings = e.Settings.OfLimit(g.Index), g.Samples, g.Model, why
	inner.Settings.Reach *= recoveryReach
	inner.Settings.Estimated.Gamma = false // a limit's Γ is cautious enough to move on
	inner.Findings.Alarm = &record.Alarm{Kind: why.Alarm.Kind, Constraint: g.Index, Message: why.Alarm.Message}
	inner.Screen.Guards = slices.DeleteFunc(slices.Clone(e.Screen.Guards), func(g *screen.Guard) bool { return g.Prove(e.Theta) == nil })
	plan := seeker.Decide(inner)
	if plan.Stop != nil {
		return e.Stop(why, why.Alarm.Message+" No step from here can be proved to lessen that, so it has stopped. Start elsewhere, or relax the limit.")
	}
	if plan.Reasons.Rejection = record.Unsafe; plan.To != nil {
		plan.Kind, plan.Move = record.RetreatUpdate, nil // what it proves is not about the cost
	}
	return plan
}
