package esc

import (
	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/method/track"
	"github.com/kbesc/kbesc/esc/internal/record"
)

type (
	// Tracking is what a tracker believes after its latest reading. All of it is estimated.
	Tracking = record.Tracking
	// A Happening is what a tracker believes is going on, in a word.
	Happening = record.Happening
)

const (
	// TrackUpdate measured one point, and then moved to the tracker's best estimate. Nothing is proved.
	TrackUpdate = record.TrackUpdate
	// MethodTrack follows an optimum that moves, and never stops. It serves under Settings.Track.
	MethodTrack = record.MethodTrack
	// Follow measures where the output, less the worth of what the reading would reveal, is best.
	Follow = record.Follow
)

// The happenings. The last four are verdicts, each given once, some readings after the surprise.
const (
	Learning     = record.Learning     // it has too few readings for a model
	Searching    = record.Searching    // all readings are alike, so it looks far afield
	Steady       = record.Steady       // no motion stands out from the scatter
	Moving       = record.Moving       // the optimum is gliding
	Drifting     = record.Drifting     // the level of the output is
	Surprised    = record.Surprised    // a reading was far off, and the cause is still open
	Spike        = record.Spike        // that reading was wild, and the plant is as it was
	LevelChanged = record.LevelChanged // the output rose or fell, and the optimum stayed
	Moved        = record.Moved        // the optimum jumped
	Reshaped     = record.Reshaped     // the output depends on the inputs in another way than it seemed
)

// trackedFailures are the most that a tracking controller keeps; it then drops the older half.
const trackedFailures = 256

// Tracks reports whether these are the settings of a probing controller with Track on. The other
// kinds ignore Track, so that they can race it on the same scenario.
func (s Settings) Tracks() bool { return s.Track && s.Kind == Probing }

func (s *Settings) checkTrack() error {
	switch {
	case !s.Tracks():
		return nil
	case !s.Auto:
		return fieldErrorf("controller.track", "needs controller.auto, with the range of each input, and controller.errors set to %q", ErrorsRandom)
	case s.Errors != ErrorsRandom:
		return fieldErrorf("controller.track", "needs controller.errors to be %q: a tracker weighs readings by their scatter, and has no use for a hard bound", ErrorsRandom)
	case len(s.Start) > track.MaxInputs:
		return fieldErrorf("controller.track", "is limited to %d inputs, not %d", track.MaxInputs, len(s.Start))
	}
	return nil
}

// tracker returns one that has had every reading. If it must start again, it has those that are kept.
func (c *Controller) tracker() *track.Method {
	if c.tracked == nil {
		c.tracked = track.New(c.inForce(), c.theta)
	}
	c.tracked.CatchUp(c.samples, c.failures)
	return c.tracked
}

// decideToTrack needs none of what the other methods share: a tracker judges spikes, failures and
// limits for itself, since what was true of an old reading need not be true now.
func (c *Controller) decideToTrack() *pending {
	tracker, surplus := c.tracker(), c.given.Values.Surplus(c.samples)
	if len(c.failures) > trackedFailures {
		c.failures = c.failures[len(c.failures)-trackedFailures/2:]
	}
	e := method.Evidence{Settings: c.inForce(), Theta: c.theta, Samples: c.samples[surplus:], Time: c.time, Progress: c.progress}
	e.Findings = Decision{Method: MethodTrack, Forgotten: record.IDs(c.samples[:surplus])}
	return &pending{Plan: tracker.Decide(e)}
}
