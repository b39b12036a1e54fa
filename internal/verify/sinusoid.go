package verify

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// checkWobble verifies an update of the sinusoidal controller, whose events have been applied. It
// has no certificate, and following its path would take the plant. What remains is that it claims
// nothing, lasts one wait and ends within the ranges.
func (r *replay) checkWobble(u *update) error {
	bare := update{Update: u.Update, Kind: "sinusoidal", From: u.From, Theta: u.Theta, Measurements: u.Measurements, Time: u.Time, Events: u.Events}
	if len(u.Extra) == 0 {
		u.Extra = nil
	}
	if r.scenario.Plant.Kind == "manual" || !reflect.DeepEqual(*u, bare) {
		return errors.New("the sinusoidal controller needs a simulated plant, and its updates have its own kind and neither samples nor a decision")
	}
	if !slices.Equal(r.clip(u.Theta), u.Theta) {
		return fmt.Errorf("it ends at %v, which is beyond the ranges or off the grid", u.Theta)
	}
	r.time += r.Wait
	r.report.Wobbles++
	return nil
}
