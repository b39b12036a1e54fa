package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/sim/internal/plant"
)

// auditPoints is about how many steady states the mean of a sinusoidal update rests on.
const auditPoints = 48

// auditWobble judges an update of the sinusoid, which promises nothing. It applied these inputs
// at these times since it began on the plant before.
func (a *auditor) auditWobble(u *wobbled, before *plant.Plant, from, to []float64, applied [][]float64, times []float64) *Audit {
	cost := a.rig.now.Steady(to)
	audit := &Audit{CostBefore: finite(before.Steady(from)), Cost: finite(cost), ErrorsWithinBound: true, CostUnmoved: true}
	if _, best, known := a.rig.now.Optimum(); known {
		audit.V = finite(math.Abs(cost - best))
	}
	audit.Slope = trueSlope(a.rig.now, to, u.Amplitude)
	limits, sum := a.rig.controller.Constraints, 0.0
	worst := make([]Violation, len(limits))
	for k, theta := range applied {
		then := u.plant
		if u.Drift != nil {
			then = then.Shifted(floats.ScaleTo(make([]float64, len(u.Drift)), times[k], u.Drift))
		}
		sum += then.Steady(theta)
		if len(limits) == 0 {
			continue
		}
		for _, v := range violations(limits, then.SteadyConstrained(theta), theta, 0) {
			if v.Excess > worst[v.Constraint].Excess {
				worst[v.Constraint] = v
			}
		}
	}
	audit.MeanCost = finite(sum / float64(len(applied)))
	audit.Violations = append(a.violations, slices.DeleteFunc(worst, func(v Violation) bool { return v.Excess == 0 })...)
	a.violations = nil
	return audit
}

// trueSlope takes central differences over a tenth of each amplitude. It is nil if one has no value.
func trueSlope(p *plant.Plant, theta, amplitude []float64) []float64 {
	slope := make([]float64, len(theta))
	for i, a := range amplitude {
		below, above := slices.Clone(theta), slices.Clone(theta)
		if below[i], above[i] = theta[i]-a/10, theta[i]+a/10; below[i] == above[i] {
			continue
		}
		if slope[i] = (p.Steady(above) - p.Steady(below)) / (above[i] - below[i]); finite(slope[i]) == nil {
			return nil
		}
	}
	return slope
}
