package engine

import (
	"slices"
	"time"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/game"
	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

// A race is a run and its rivals, which meet the same perturbations with other controllers.
type race struct {
	run    *sim.Loop
	rivals []*sim.Loop
	game   *game.Game // the last played on this plant
}

func startRace(s sim.Scenario, everyController bool) (*race, error) {
	run, err := sim.Start(s)
	if err != nil {
		return nil, err
	}
	r := &race{run: run}
	start := sim.Start
	if s.Controller.Kind == esc.Sinusoidal {
		start, s = sim.StartBeside, withTimeToFinish(s)
	}
	for _, kind := range esc.Kinds() {
		if kind == s.Controller.Kind || s.Plant.Kind == "manual" || (kind != esc.Standard && !everyController) {
			continue
		}
		// Settings that suit only the chosen controller leave the others out of the race.
		if rival, err := start(s.WithKind(kind)); err == nil {
			r.rivals = append(r.rivals, rival)
		}
	}
	return r, nil
}

// withTimeToFinish gives the sinusoid's rivals the measurements that the standard controller
// makes in as many updates. They then outlast it, and meet all its events.
func withTimeToFinish(s sim.Scenario) sim.Scenario {
	if s.Measurements == 0 {
		s.Measurements = min(2*len(s.Controller.Start)*s.Updates, sim.MaxMeasurements)
	} else if s.Updates > 0 {
		s.Measurements = min(s.Measurements, 2*len(s.Controller.Start)*s.Updates)
	}
	s.Updates = 0
	return s
}

// timed reports whether the race is in plant time. It is if a sinusoid takes part, as that has
// no count of measurements.
func (r *race) timed() bool { return slices.ContainsFunc(r.everyone(), score.Wobbles) }

// step makes one update in every run that has not ended, and reports whether there was one.
func (r *race) step() bool {
	going := r.run.Step()
	for _, rival := range r.rivals {
		going = rival.Step() || going
	}
	return going
}

// stepFor steps until the time is up or the race is over, and reports whether it is over.
func (r *race) stepFor(budget time.Duration) bool {
	for deadline := time.Now().Add(budget); r.step(); {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// everyone returns the rivals, and then the run.
func (r *race) everyone() []*sim.Loop { return append(slices.Clip(r.rivals), r.run) }
