package verify

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
)

func (s *settings) tracks() bool { return s.Track && s.Kind == "probing" }

// checkTracking verifies an update of the tracker, whose events have been applied. It has no
// certificate. What remains is that it claims none, and keeps to the ranges and the grid.
func (r *replay) checkTracking(u *update) error {
	bare := update{
		Update: u.Update, Kind: "track", Method: "track", From: u.From, Theta: u.Theta, Measurements: u.Measurements, Time: u.Time, Events: u.Events,
		Extra: u.Extra, Samples: u.Samples, Forgotten: u.Forgotten, Estimates: u.Estimates, Probe: u.Probe, Alarm: u.Alarm,
	}
	if !reflect.DeepEqual(*u, bare) || len(u.Samples) != 1 {
		return errors.New("an update of the tracker has its own kind, one sample and no certificate")
	}
	if err := inTurn(u, r.adoptEstimates, r.receiveEarly); err != nil {
		return err
	}
	if !r.answersProbe(u.Samples[0].Theta, u.Probe.Theta) {
		return fmt.Errorf("sample %d is not where it asked for one", u.Samples[0].ID)
	}
	for _, theta := range [][]float64{u.Probe.Theta, u.Theta} {
		if !slices.Equal(r.clip(theta), theta) {
			return fmt.Errorf("%v is beyond the ranges or off the grid", theta)
		}
	}
	for _, id := range u.Forgotten {
		if len(r.held) == 0 || r.held[0].ID != id {
			return fmt.Errorf("it forgets sample %d, which is not the oldest kept", id)
		}
		r.held = r.held[1:]
	}
	r.report.Tracked++
	return nil
}
