// Package playback holds what all figures know of the update on show: what stood when it began, what
// it tried, how it is timed and how its marks are worded.
package playback

import (
	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// A Moment is what stood when an update began, less what the view hides.
type Moment struct {
	sim.Moment
	Units
	// Estimates are those that the update recorded, under auto.
	Estimates *esc.Estimates
	// Belief fits the model, once. It returns nil if there is none.
	Belief func() *esc.Belief
}

// Certifier is the belief of a controller that proves its steps with one, and otherwise nil.
func (m Moment) Certifier() *esc.Belief {
	if !m.Controller.Kind.Certifies() {
		return nil
	}
	return m.Belief()
}

func (m Moment) WhyNoModel() string {
	if len(m.Samples) == 0 {
		return "No model yet: it needs samples"
	}
	return "No model: no function fits the samples"
}
