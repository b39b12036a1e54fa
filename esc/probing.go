package esc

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
	if c.watching || c.settings.DriftRate > 0 {
		return probe(Probe{Purpose: Watch, Theta: c.theta})
	}
	return &plan{stop: c.conclude(b, d.Rejection)}
}
