package esc

type scout struct{}

func (c *Controller) probingPlan(b *Belief, d Decision) *plan { return c.standardPlan(d) }

// ProbeScore is the probing controller's score for a measurement at theta.
func (b *Belief) ProbeScore(theta []float64) float64 { _ = b.scout; return 0 }
