// Package retreat leads θ away from where it may not stay: where readings fail, or
// where a limit on an output is not proved to hold.
package retreat

import (
	"fmt"

	"github.com/kbesc/kbesc/esc/internal/method"
	"github.com/kbesc/kbesc/esc/internal/record"
)

const (
	// After mostBlindFailures·(n + 1) failures without one reading, it gives up.
	mostBlindFailures = 8
	// Each such failure widens the next jump by jumpGrowth of the ranges.
	jumpGrowth = 0.25
)

// FromFailure plans a retreat if θ lies on the side where readings fail: to the
// nearest good sample or, while there is none, to a point far from all failures.
// It returns nil if θ may stay.
func FromFailure(e method.Evidence) *method.Plan {
	fence, s := e.Screen.Fence, e.Settings
	failures := len(fence.Failed)
	if failures == 0 || len(record.At(e.Samples, e.Theta)) > 0 {
		return nil
	}
	var to []float64
	for _, good := range fence.Good {
		nearer := to == nil || fence.Distance(good, e.Theta) < fence.Distance(to, e.Theta)
		if nearer && s.Inputs.CanSet(good) && !fence.Bars(good) {
			to = good
		}
	}
	switch {
	case to != nil && fence.Bars(e.Theta):
		return e.Retreat(e.Findings, to)
	case to != nil || !e.JustFailed && !fence.Bars(e.Theta):
		return nil
	}
	// Without a reading nothing can be proved safe, so constraints forbid a guess.
	if failures < mostBlindFailures*(len(e.Theta)+1) && len(s.Limits) == 0 {
		if to := e.Furthest(s.Size() * jumpGrowth * float64(1+failures)); to != nil {
			return e.Retreat(e.Findings, to)
		}
	}
	return e.Stop(e.Findings, fmt.Sprintf("Stopped with nothing established: %d readings failed, and none is left to go on from. Start from a setting that is known to work.", failures))
}
