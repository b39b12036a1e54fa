package method

import (
	"fmt"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/esc/internal/record"
)

// A Plan is what an update is to do, and why. It has one of Points, To and Stop.
type Plan struct {
	Kind record.UpdateKind
	// Reasons are recorded with the update. The samples that they list as Forgotten
	// are then dropped, so a method that needs no history adds those it has seen.
	Reasons record.Decision

	// Points are measured in turn. Then, unless it is nil or a reading failed, says
	// where θ goes and completes the reasons.
	Points [][]float64
	Then   func(told []record.Sample) (to []float64, why record.Decision, err error)

	// To is where θ goes without measuring, and Move the proof of a decrease, if any.
	To   []float64
	Move *certify.Move

	Stop *record.Conclusion

	// Memory, if not nil, is the method's Evidence.Memory once the plan is carried out.
	Memory any
}

// Step plans a certified move.
func (e Evidence) Step(why record.Decision, move *certify.Move) *Plan {
	why.Safety = e.Screen.Proofs(move.To())
	return &Plan{Kind: record.KernelUpdate, Reasons: why, To: move.To(), Move: move}
}

// Retreat plans a move that is not proved to lower the cost.
func (e Evidence) Retreat(why record.Decision, to []float64) *Plan {
	return &Plan{Kind: record.RetreatUpdate, Reasons: e.uncertified(why, to), To: to}
}

// Probe plans a single measurement.
func (e Evidence) Probe(why record.Decision, probe record.Probe) *Plan {
	why.Probe = &probe
	return &Plan{Kind: record.ProbeUpdate, Reasons: e.uncertified(why, probe.Theta), Points: [][]float64{probe.Theta}}
}

// uncertified completes the reasons for going to theta without a certified move.
func (e Evidence) uncertified(why record.Decision, theta []float64) record.Decision {
	if (e.Model != nil || e.Settings.Fitted) && why.Rejection == "" {
		why.Rejection = record.NoGain
	}
	why.Safety = e.Screen.Proofs(theta)
	return why
}

// Stop ends the run, with a message that says why.
func (e Evidence) Stop(why record.Decision, message string) *Plan {
	return &Plan{Reasons: why, Stop: &record.Conclusion{
		Message: message, Theta: e.Theta, Reach: e.Settings.Reach, Estimates: why.Estimates, Veto: why.Veto, Alarm: why.Alarm,
	}}
}

// Exhausted stops for want of a move or a probe that is worth making.
func (e Evidence) Exhausted(why record.Decision) *Plan {
	return e.Stop(why, fmt.Sprintf("Stopped at θ = %.5g: no worthwhile move can be proved, and no probe within reach promises to change that.", e.Written(e.Theta)))
}

// Written returns a point as a message must give it: in the caller's units.
func (e Evidence) Written(theta []float64) []float64 { return e.Settings.Inputs.Outward(theta) }
