package sim_test

import (
	_ "embed"
	"math"
	"testing"

	"github.com/kbesc/kbesc/sim"
)

// Each of its readings is at the point that the page asked for.
//
//go:embed testdata/webassembly-experiment.json
var fromThePage []byte

func TestAnExperimentGoesOnWithOtherRounding(t *testing.T) {
	trace := run(t, string(fromThePage))
	readings, answers := trace.Scenario.Plant.Readings, 0
	for _, u := range trace.Updates {
		for _, s := range u.Samples {
			answers++
			if read := readings[s.ID-1].Theta; math.Hypot(s.Theta[0]-read[0], s.Theta[1]-read[1]) > 1e-12 {
				t.Errorf("the reading at %v was taken for one at %v", read, s.Theta)
			}
		}
	}
	if answers != len(readings) {
		t.Errorf("%d of %d readings were taken as answers", answers, len(readings))
	}

	s := trace.Scenario
	s.Updates = 3
	if c, err := sim.Resume(s); err != nil || c.Measurements() != len(readings) {
		t.Errorf("resuming gives %v", err)
	}
}
