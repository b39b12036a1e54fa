package esc

import (
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/bayesian"
	"github.com/kbesc/kbesc/esc/internal/screen"
)

// Result returns the best setting that the samples suggest, with what it gives and what
// each input does. It may be asked for at any moment, of any controller, and changes
// nothing. It is nil without a sample. For a tracker it says how things stand now.
func (c *Controller) Result() *Result {
	samples := c.samples[c.given.Values.Surplus(c.samples):]
	if len(samples) == 0 {
		return nil
	}
	if c.settings.Tracks() && c.tracker().Ready() {
		return c.tracked.Result(c.given.Values.Start, c.progress.LastID)
	}
	drift := c.Drift()
	if drift != nil {
		samples = c.upToDate(drift, samples)
	}
	// Whatever the controller proves from, the result rests on the fitted model.
	given := c.settings.given()
	given.Values.Fitted = true
	for i := range given.Values.Limits {
		limit := &given.Values.Limits[i]
		limit.Fitted = limit.Fitted || limit.Estimated.Gamma
	}
	e := method.Evidence{Settings: given.Resolve(samples, c.time), Theta: c.theta, Samples: samples, Time: c.time, Progress: c.progress}
	e.Screen = screen.Screen{Fence: fence(e, c.failures), Guards: screen.Guards(e.Settings, c.theta, samples, c.time)}
	return allowingFor(drift, bayesian.NewFit(e).Result())
}
