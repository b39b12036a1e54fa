package sim

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// rounding is the relative error allowed in a steady-state output.
const rounding = 1e-13

// An auditor holds the truth that the controller never sees.
type auditor struct {
	rig    *rig
	truths []truth // by sample ID − 1
	// The paper's memory state ψ, and the last input applied.
	psi, lastInput []float64

	normSetup *setup // the settings for which normOK was found
	normOK    *bool
}

// A truth is the steady-state output at a sample when it was read.
type truth struct {
	plant  *plant.Plant
	steady float64
}

func newAuditor(r *rig, data []Reading) *auditor {
	a := &auditor{rig: r}
	for _, reading := range data {
		a.noteSample(reading.Theta)
	}
	a.lastInput = nil
	return a
}

// noteSample records and returns the truth about the next sample.
func (a *auditor) noteSample(theta []float64) float64 {
	steady := a.rig.now.Steady(theta)
	a.truths, a.lastInput = append(a.truths, truth{a.rig.now, steady}), theta
	return steady
}

// audit judges an update that began on the plant before.
func (a *auditor) audit(u *esc.Update, before *plant.Plant, controller *esc.Controller) *Audit {
	settings := &a.rig.controller
	costBefore, cost := before.Steady(u.From), a.rig.now.Steady(u.Theta)
	audit := &Audit{CostBefore: finite(costBefore), Cost: finite(cost), NormWithinBound: a.normWithinBound()}
	if len(u.Samples) > 0 {
		a.psi = u.From
	}
	audit.V, audit.W = a.lyapunov(cost)

	relied := u.Samples
	if settings.Kind != esc.Standard {
		relied = controller.Samples()
	}
	audit.ErrorsWithinBound = a.errorsWithinBound(relied)
	audit.CostUnmoved = a.costUnmoved(relied, controller.Time())

	rise := cost - costBefore
	if settings.Maximize {
		rise = -rise
	}
	audit.FalseCertificate = u.Kind == esc.KernelUpdate && rise > rounding*math.Abs(costBefore)

	if !audit.ErrorsWithinBound {
		audit.Broken = append(audit.Broken, ErrorTooLarge)
	}
	// If nothing else explains a false certificate, an unknown norm must.
	normKnown := audit.NormWithinBound != nil
	if normKnown && !*audit.NormWithinBound || !normKnown && audit.FalseCertificate && audit.ErrorsWithinBound && audit.CostUnmoved {
		audit.Broken = append(audit.Broken, NormTooLarge)
	}
	if !audit.CostUnmoved {
		audit.Broken = append(audit.Broken, CostMoved)
	}
	return audit
}

// lyapunov returns V = f(θ) − f(θ*) and W = ‖x‖_A + ‖ψ − θ*‖ + 2V, where ‖x‖_A is
// the distance of the state from the attractor of the last input.
func (a *auditor) lyapunov(cost float64) (v, w *float64) {
	optimum, best, known := a.rig.now.Optimum()
	if !known {
		return nil, nil
	}
	gap := math.Abs(cost - best)
	if a.psi == nil {
		return finite(gap), nil
	}
	distance, known := a.rig.now.Distance(a.rig.state, a.lastInput)
	if !known {
		return finite(gap), nil
	}
	return finite(gap), finite(distance + floats.Distance(a.psi, optimum, 2) + 2*gap)
}

func (a *auditor) errorsWithinBound(samples []esc.Sample) bool {
	for _, sample := range samples {
		steady := a.truths[sample.ID-1].steady
		if !(math.Abs(sample.Y-steady) <= a.rig.controller.Delta+rounding*math.Abs(steady)) {
			return false
		}
	}
	return true
}

func (a *auditor) costUnmoved(samples []esc.Sample, now float64) bool {
	for _, sample := range samples {
		then := &a.truths[sample.ID-1]
		if then.plant == a.rig.now {
			continue
		}
		steady := a.rig.now.Steady(sample.Theta)
		if steady == then.steady {
			then.plant = a.rig.now // spares the next audit this evaluation
		}
		if math.Abs(steady-then.steady) > a.rig.controller.DriftRate*(now-sample.Time)+rounding*math.Abs(steady) {
			return false
		}
	}
	return true
}

func (a *auditor) normWithinBound() *bool {
	if a.normSetup != a.rig.setup {
		a.normSetup, a.normOK = a.rig.setup, nil
		settings := &a.rig.controller
		if norm, known := a.rig.built.Norm(settings.Kernel.Kind, settings.LengthScales(), settings.Offset); known {
			a.normOK = new(norm <= settings.Gamma*(1+rounding))
		}
	}
	return a.normOK
}
