package esc

import "math"

// probingPlan moves if it can prove a worthwhile move, measures if it can learn
// something, and otherwise stops. The belief is nil if there is no model.
func (c *Controller) probingPlan(b *Belief, d Decision) *plan {
	probe := func(p Probe) *plan {
		d.Probe = &p
		return &plan{kind: ProbeUpdate, decision: d, points: [][]float64{p.Theta}}
	}
	if d.Rejection == NoData {
		return probe(Probe{Purpose: First, Theta: c.theta})
	}
	if b != nil {
		if to := b.bestMove(&d); to != nil {
			return &plan{kind: KernelUpdate, decision: d, to: to}
		}
		survey := b.surveyed()
		theta, target := c.settings.displaced(c.theta, survey.best), c.settings.displaced(c.theta, b.scout.target)
		if survey.useful && inRange(theta) && inRange(target) {
			return probe(Probe{Purpose: survey.purpose, Theta: theta, Score: survey.highest, Target: target})
		}
	}
	// A fresh conflict counts only if samples remain, or a reading beyond Γ
	// would be repeated for ever.
	if c.unchecked > 0 || c.settings.DriftRate > 0 || d.Conflicting > 0 && b != nil {
		return probe(Probe{Purpose: Watch, Theta: c.watchPoint()})
	}
	return &plan{stop: c.conclude(b, d.Rejection)}
}

// watchPoint goes round diagonals that span all inputs. Near an optimum a shift
// of the cost hardly shows at θ, but it does on the slopes around it.
func (c *Controller) watchPoint() []float64 {
	const lengthScales = 0.25
	inputs := len(c.theta)
	turn := c.measurements % (2 * inputs)
	offset := make([]float64, inputs)
	for i := range offset {
		offset[i] = min(lengthScales*c.settings.sigma(i), c.settings.safeReach()) / math.Sqrt(float64(inputs))
		if i < turn && turn <= i+inputs {
			offset[i] = -offset[i]
		}
	}
	if point := c.settings.displaced(c.theta, offset); inRange(point) {
		return point
	}
	return c.theta
}

// safeReach keeps a probe within reach after rounding.
func (s *Settings) safeReach() float64 { return s.Reach * (1 - 1e-9) }
