//go:build !js

package compare

import (
	"math"
	"testing"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// The field's exact problems, with a cost whose level changes by a share of the gap at each reading.
func TestAnUndeclaredDriftIsReported(t *testing.T) {
	if testing.Short() {
		t.Skip("a whole set is not quick")
	}
	for _, want := range []struct {
		errors            string
		rate              float64
		warned, mostFalse int
	}{{"bounded", 0, 0, 0}, {"bounded", .002, 24, 10}, {"bounded", -.002, 24, 60}, {"random", -.002, 23, 4}} {
		warned, moves, falseMoves, afterWarning := 0, 0, 0, 0
		for _, p := range mustRead(t, string(Set("field")), nil) {
			if p.Scenario.Plant.Noise != 0 {
				continue
			}
			if want.errors == esc.ErrorsRandom {
				p.Scenario.Controller.Errors, p.Scenario.Controller.Delta = want.errors, esc.Open
			}
			loop, _ := sim.Start(p.Scenario)
			start, sign := loop.Moment(1), 1.0
			if start.Controller.Maximize {
				sign = -1
			}
			rate, seen := sign*want.rate*math.Abs(start.Cost(start.Theta)-*p.Best), 0
			c, err := esc.New(p.Scenario.Controller, nil)
			for err == nil && c.Measurements() < p.Scenario.Measurements {
				request := c.Ask()
				if request.Stop != nil {
					break
				} else if u := request.Update; u == nil {
					_, err = c.Tell(start.Cost(request.Measure) + rate*float64(c.Measurements()))
				} else if moves++; sign*(start.Cost(u.Theta)-start.Cost(u.From)) > 0 {
					falseMoves, afterWarning = falseMoves+1, afterWarning+seen
				}
				if c.Drift() != nil {
					seen = 1
				}
			}
			if warned += seen; err != nil {
				t.Fatal(err)
			}
		}
		t.Logf("%s errors: at %v of the gap a reading, %d runs are warned, and %d of %d moves are false, %d of them after a warning", want.errors, want.rate, warned, falseMoves, moves, afterWarning)
		if warned < want.warned || want.rate == 0 && warned > 0 || falseMoves > want.mostFalse {
			t.Fail()
		}
	}
}
