package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/internal/terse"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// rounding is the relative error allowed in a steady-state output.
const rounding = 1e-13

// An auditor has the truth that the controller never sees.
type auditor struct {
	rig    *rig
	truths []truth // by sample ID − 1
	// The paper's memory state ψ, and the last input applied.
	psi, lastInput []float64

	violations []Violation // since the last update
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

// noteMeasurement is noteSample for one that the run has caused.
func (a *auditor) noteMeasurement(sample Sample) float64 {
	a.checkLimits(sample.Theta, sample.ID)
	return a.noteSample(sample.Theta)
}

func (a *auditor) checkLimits(theta []float64, sample int) {
	if limits := a.rig.controller.Constraints; len(limits) > 0 {
		a.violations = append(a.violations, violations(limits, a.rig.now.SteadyConstrained(theta), theta, sample)...)
	}
}

// audit judges an update that began on the plant before, by the settings in force.
func (a *auditor) audit(u *esc.Update, before *plant.Plant, controller *esc.Controller) *Audit {
	costBefore, cost := before.Steady(u.From), a.rig.now.Steady(u.Theta)
	audit := &Audit{CostBefore: finite(costBefore), Cost: finite(cost)}
	if len(u.Samples) > 0 {
		a.psi = u.From
	}
	audit.V, audit.W = a.lyapunov(cost)

	if !slices.Equal(u.Theta, u.From) {
		a.checkLimits(u.Theta, 0)
	}
	audit.Violations, a.violations = a.violations, nil

	rise := cost - costBefore
	if a.rig.controller.Maximize {
		rise = -rise
	}
	audit.FalseCertificate = u.Kind == esc.KernelUpdate && rise > rounding*math.Abs(costBefore)
	if !terse.Is(&a.rig.controller) {
		a.auditAssumptions(audit, u, controller, costBefore, cost)
	}
	return audit
}

// auditAssumptions says which of them were broken.
func (a *auditor) auditAssumptions(audit *Audit, u *esc.Update, controller *esc.Controller, costBefore, cost float64) {
	settings := new(a.rig.handed().With(u.Estimates))
	promises := u.Estimates == nil || !u.Estimates.Fitted // a fitted model makes none of errors or a norm
	if promises {
		audit.NormWithinBound = a.normWithinBound(settings)
	}
	relied := u.Samples
	if settings.Tracks() { // which expects the cost to move
		relied = nil
	} else if settings.Kind.Certifies() {
		relied = controller.Samples()
	}
	audit.ErrorsWithinBound = !promises || a.errorsWithinBound(relied, settings)
	audit.CostUnmoved = a.costUnmoved(relied, controller.Time())

	if !audit.ErrorsWithinBound {
		audit.Broken = append(audit.Broken, ErrorTooLarge)
	}
	normTooLarge := audit.NormWithinBound != nil && !*audit.NormWithinBound
	if promises && audit.NormWithinBound == nil && audit.FalseCertificate && audit.ErrorsWithinBound && audit.CostUnmoved {
		// An unknown norm is to blame only if no function within Γ does what the cost did.
		normTooLarge = !riseFits(settings, relied, controller.Time(), u, costBefore, cost)
	}
	if normTooLarge {
		audit.Broken = append(audit.Broken, NormTooLarge)
	}
	if !audit.CostUnmoved {
		audit.Broken = append(audit.Broken, CostMoved)
	}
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

func (a *auditor) normWithinBound(settings *esc.Settings) *bool {
	norm, known := a.rig.built.Norm(settings.Kernel.Kind, settings.LengthScales(), settings.Offset)
	if !known || decades.Inputs(settings.Logarithmic).Any() { // the norm is known over the plant's own inputs
		return nil
	}
	return new(norm <= settings.Gamma*(1+rounding))
}
