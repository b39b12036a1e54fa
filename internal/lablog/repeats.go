package lablog

import (
	"cmp"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/sim"
)

// BreaksBound returns the setting whose readings differ most, and by how much, if an error bound does not allow that.
func BreaksBound(rows []sim.Reading, delta float64) (theta []float64, spread float64) {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r sim.Reading) bool { return r.Failed })
	stable.Sort(rows, func(a, b sim.Reading) int { return cmp.Or(slices.Compare(a.Theta, b.Theta), cmp.Compare(a.Y, b.Y)) })
	var lowest sim.Reading
	for _, r := range rows {
		if !slices.Equal(r.Theta, lowest.Theta) {
			lowest = r
		} else if r.Y-lowest.Y > max(spread, 2*delta*(1+1e-9)) {
			theta, spread = r.Theta, r.Y-lowest.Y
		}
	}
	return theta, spread
}

// CannotRepeat reports whether an experiment asks for a repeat that its last two rows have
// already tried to be. Rows that give the setting achieved never are one.
func CannotRepeat(s sim.Scenario) bool {
	const tries, near = 2, 0.01 // of a range
	controller, err := sim.NewController(s)
	if err != nil || len(s.Data) < tries {
		return false
	}
	request := controller.Ask()
	for request.Update != nil {
		request = controller.Ask()
	}
	if request.Measure == nil || request.Decision.Probe == nil ||
		!slices.Contains([]esc.Purpose{esc.Confirm, esc.Recheck, esc.Repeat}, request.Decision.Probe.Purpose) {
		return false
	}
	missed := false
	for _, row := range s.Data[len(s.Data)-tries:] {
		for i, x := range request.Measure {
			if math.Abs(row.Theta[i]-x) > near*(s.Controller.Upper[i]-s.Controller.Lower[i]) {
				return false
			}
			missed = missed || row.Theta[i] != x
		}
	}
	return missed
}
