package engine

import (
	"math"
	"time"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// A race is a run and its rivals, which meet the same perturbations with other controllers.
type race struct {
	run    *sim.Loop
	rivals []*sim.Loop
}

func startRace(s sim.Scenario, everyController bool) (*race, error) {
	run, err := sim.Start(s)
	if err != nil {
		return nil, err
	}
	r := &race{run: run}
	for _, kind := range []esc.Kind{esc.Standard, esc.Kernel, esc.Probing} {
		if kind == s.Controller.Kind || s.Plant.Kind == "manual" || (kind != esc.Standard && !everyController) {
			continue
		}
		// Settings that suit only the chosen controller leave the others out of the race.
		if rival, err := sim.Start(s.WithKind(kind)); err == nil {
			r.rivals = append(r.rivals, rival)
		}
	}
	return r, nil
}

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

type standing struct {
	Kind esc.Kind `json:"kind"`
	// Measurements are those made by the end of each update.
	Measurements []int `json:"measurements"`
	// Arrival is the update from which the cost stays as good as the standard controller's last; 0 if none.
	Arrival int `json:"arrival"`
}

// standings has the rivals first. Arrivals are known only when the race is over.
func (r *race) standings(over bool) (all []standing) {
	target := math.NaN()
	for _, loop := range append(r.rivals[:len(r.rivals):len(r.rivals)], r.run) {
		t := loop.Trace()
		s := standing{Kind: t.Scenario.Controller.Kind, Measurements: make([]int, len(t.Updates))}
		for i := range t.Updates {
			s.Measurements[i] = t.Updates[i].Measurements
		}
		if n := len(t.Updates); over && n > 0 {
			if s.Kind == esc.Standard {
				target = shortfall(t, n-1)
			}
			for i := n - 1; i >= 0 && s.Kind != esc.Standard && shortfall(t, i) <= target; i-- {
				s.Arrival = i + 1
			}
		}
		all = append(all, s)
	}
	return all
}

// shortfall is lower for a better cost after an update, and NaN if that is unknown.
func shortfall(t sim.Trace, i int) float64 {
	switch a := t.Updates[i].Audit; {
	case a == nil || a.Cost == nil:
		return math.NaN()
	case a.V != nil:
		return *a.V
	case t.Scenario.Controller.Maximize:
		return -*a.Cost
	default:
		return *a.Cost
	}
}
