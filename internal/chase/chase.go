// Package chase runs the tracker and the sinusoid side by side on one moving plant, a reading at a
// time, for as long as it is asked to. A reading costs the same however many came before it.
package chase

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// MostReadings is the most updates that any run may have.
const MostReadings = 100_000

// A Frame is what stood at one reading. The first is the start.
type Frame struct {
	// Cost is the true steady-state output, which is Best at Optimum.
	Cost              func(theta []float64) float64
	Optimum           []float64
	Best              float64
	Cloud             float64
	Happening         esc.Happening
	Tracker, Sinusoid Chaser
}

// A Chaser is one controller's part in a frame.
type Chaser struct {
	// Theta is where it takes the optimum to be.
	Theta []float64
	// Applied are the inputs that it applied since the frame before, at even times.
	Applied [][]float64
	// Gap is the mean by which the steady state there fell short of the best, and Lost sums that over plant time.
	Gap, Lost float64
}

// A Chase is the two runs, and a frame for each reading so far.
type Chase struct {
	Scenario          sim.Scenario
	Frames            []Frame
	tracker, sinusoid *sim.Loop
}

// Start takes a tracker's scenario. The sinusoid gets the same plant, ranges, start and wait.
func Start(s sim.Scenario) (*Chase, error) {
	if !s.Controller.Tracks() || s.Controller.VariableWait || len(s.Events) > 0 || len(s.Controller.Start) > 2 {
		return nil, errors.New("a chase needs controller.track, one or two inputs, a fixed wait, and no events")
	}
	s.Updates, s.Measurements = MostReadings, 0
	tracker, err := sim.Start(s)
	if err != nil {
		return nil, err
	}
	wobbling := s.WithKind(esc.Sinusoidal)
	wobbling.Controller.Track = false
	sinusoid, err := sim.Start(wobbling)
	if err != nil {
		return nil, err
	}
	now := tracker.Moment(1)
	if now.Best == nil {
		return nil, errors.New("a chase needs a plant whose optimum is known")
	}
	first := frameOf(now)
	first.Happening = esc.Learning
	first.Tracker = Chaser{Theta: now.Theta, Applied: [][]float64{now.Theta}}
	first.Sinusoid = first.Tracker
	return &Chase{s, []Frame{first}, tracker, sinusoid}, nil
}

func frameOf(now sim.Moment) Frame {
	return Frame{Cost: now.Cost, Optimum: now.Optimum, Best: *now.Best, Cloud: now.Plant.Cloud}
}

// Readings returns how many have been taken.
func (c *Chase) Readings() int { return len(c.Frames) - 1 }

// Step makes these changes to the plant, if there are any, and then gives each controller one wait.
// After an error the chase cannot go on.
func (c *Chase) Step(plant map[string]any) error {
	done := c.Readings()
	var updates []sim.Update
	for _, loop := range []*sim.Loop{c.tracker, c.sinusoid} {
		if len(plant) > 0 {
			if err := loop.Extend(MostReadings, sim.Event{AfterUpdate: done, Set: &sim.Changes{Plant: plant}}); err != nil {
				return err
			}
		}
		if !loop.Step() {
			return errors.New(loop.Trace().End.Message)
		}
		updates = append(updates, loop.Trace().Updates[done])
	}
	tracked, wobbled := updates[0], updates[1]
	if len(tracked.Samples) != 1 || tracked.Tracking == nil || wobbled.Audit.MeanCost == nil {
		return fmt.Errorf("the plant has no output at reading %d", done+1)
	}
	// No later change has been made yet, so the present is the plant that was read.
	frame, before, wait := frameOf(c.tracker.Moment(done+2)), c.Frames[done], c.Scenario.Controller.Wait
	chaser := func(before Chaser, theta []float64, applied [][]float64, output float64) Chaser {
		gap := math.Abs(output - frame.Best)
		return Chaser{theta, applied, gap, before.Lost + wait*gap}
	}
	probe := tracked.Samples[0].Theta
	frame.Happening = tracked.Tracking.Happening
	frame.Tracker = chaser(before.Tracker, tracked.Theta, [][]float64{probe}, frame.Cost(probe))
	frame.Sinusoid = chaser(before.Sinusoid, wobbled.Theta, c.dithered(wobbled.Wobble), *wobbled.Audit.MeanCost)
	c.Frames = append(c.Frames, frame)
	return nil
}

// dithered returns the inputs that the sinusoid applied, at the end of each part of its path.
func (c *Chase) dithered(w *sim.Wobble) (applied [][]float64) {
	settings := &c.Scenario.Controller
	for k, centre := range w.Path {
		theta, elapsed := slices.Clone(centre), settings.Wait*float64(k+1)/float64(len(w.Path))
		for i := range theta {
			theta[i] += w.Tuning.Amplitude[i] * math.Sin(w.Angle[i]+w.Tuning.Frequency[i]*elapsed)
		}
		applied = append(applied, settings.Clip(theta))
	}
	return applied
}
