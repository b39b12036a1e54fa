package esc

import (
	"cmp"
	"slices"
)

// TellAt is [Controller.TellReading] for a reading taken near the point asked for, at
// theta: the setting that was achieved, or that a log has. It answers the request, but
// its sample is at theta. A step that measures several points takes each as asked.
func (c *Controller) TellAt(theta []float64, r Reading, wait float64) (*Update, error) {
	p := c.pending
	if p == nil || len(p.Points) != 1 || slices.Equal(theta, c.exit().Outward(p.Points[0])) {
		return c.TellReading(r, wait)
	}
	if err := cmp.Or(c.settings.checkPoint("theta", theta), c.settings.checkReading(r, wait)); err != nil {
		return nil, err
	}
	if err := c.settings.checkPositive("theta", theta); err != nil {
		return nil, err
	}
	achieved := *p.Plan
	achieved.Points = [][]float64{slices.Clone(c.settings.decades().Inward(theta))}
	p.Plan = &achieved
	return c.TellReading(r, wait)
}
