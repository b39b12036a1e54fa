package sim

import (
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// A snapshot is what stood when an update began. It shares all its slices.
type snapshot struct {
	setup                       *setup
	plant                       *plant.Plant
	theta                       []float64
	time                        float64
	measurements                int
	samples, failures, readings []esc.Sample
	holds                       []hold // made by the events before the update, and by the update
	wobbled                     *wobbled
}

func (l *Loop) takeSnapshot() {
	s := &l.history[len(l.history)-1]
	s.setup, s.theta, s.samples = l.setup, l.controller.Theta(), l.controller.Samples()
	s.time, s.measurements = l.controller.Time(), l.controller.Measurements()
	s.failures, s.readings = l.controller.Failures(), l.Readings()
	if l.rig != nil {
		s.plant = l.rig.now
	}
}

// A Moment is what stood when an update began, its events applied. It is to be
// read only.
type Moment struct {
	Update int
	Plant  PlantSettings
	// Controller has the settings in force, so none is open.
	Controller   esc.Settings
	Theta        []float64
	Time         float64
	Measurements int
	// Samples are those kept, with any corruption, before the update forgot some.
	Samples []esc.Sample
	// Failures are the readings that failed, and Readings those of [Loop.Readings].
	Failures, Readings []esc.Sample

	// Cost is the true steady-state output, NaN where there is none. It is nil
	// for a manual plant.
	Cost func(theta []float64) float64
	// Constrained is likewise the true steady state of each constrained output.
	Constrained func(theta []float64) []float64
	// PlantID is the same for two moments, of any runs, only if those two are.
	PlantID string
	// Optimum and Best are the best inputs and their output, nil if unknown.
	Optimum []float64
	Best    *float64
	// Tolerance is the scenario's.
	Tolerance float64

	forgotten []int // by the update
}

// Moment returns what stood when an update began. The update
// after the last one made is the present; other numbers out of range give the
// nearest moment.
func (l *Loop) Moment(update int) Moment {
	update = min(max(update, 1), len(l.history))
	s := l.history[update-1]
	m := Moment{
		Update: update, Plant: s.setup.plant, Controller: s.setup.handed(),
		Theta: s.theta, Time: s.time, Measurements: s.measurements, Samples: s.samples,
		Failures: s.failures, Readings: s.readings, Tolerance: l.scenario.Tolerance,
	}
	if s.setup.wobbles() {
		m.Controller = s.setup.wobblingSettings()
	} else if decision := l.decision(update); decision != nil {
		m.Controller, m.forgotten = m.Controller.With(decision.Estimates), decision.Forgotten
	} else if m.Controller.Auto {
		m.Controller = l.controller.InForce()
	}
	if s.plant != nil {
		m.Cost, m.Constrained, m.PlantID = s.plant.Steady, s.plant.SteadyConstrained, s.plant.ID()
		m.Plant.Cloud = s.plant.Spec().Cloud // with any that is passing
		if optimum, best, known := s.plant.Optimum(); known {
			m.Optimum, m.Best = optimum, &best
		}
	}
	return m
}

// decision returns that of an update, or nil if it has not decided yet.
func (l *Loop) decision(update int) *esc.Decision {
	if update <= len(l.updates) {
		return &l.updates[update-1].Decision
	}
	if l.end == nil {
		return nil
	}
	return l.end.Decision
}

// Belief fits the model that the update decided on, after its forgetting, or
// that it would have decided on if it is a standard controller's. It is nil if
// there is none. Each call fits anew, and using the result never changes the run.
func (m Moment) Belief() *esc.Belief {
	samples := m.Samples
	// By the other rules a fit forgets the same samples again.
	if m.Controller.Forget == esc.ForgetRecheck && len(m.forgotten) > 0 {
		samples = slices.DeleteFunc(slices.Clone(samples), func(s esc.Sample) bool { return slices.Contains(m.forgotten, s.ID) })
	}
	belief, err := esc.NewBelief(m.Controller, m.Theta, slices.Concat(samples, m.Failures), m.Time)
	if err != nil {
		return nil
	}
	return belief
}

// A Wave is the plant's output during one hold, without noise.
type Wave struct {
	Start    float64   `json:"start"`
	Duration float64   `json:"duration"`
	Theta    []float64 `json:"theta"`
	// Steady is the output that the hold tends to, nil if there is none.
	Steady *float64 `json:"steady,omitempty"`
	// Points are pairs of plant time and output.
	Points [][2]float64 `json:"points"`
	// States are the plant's at each of Points.
	States [][]float64 `json:"-"`
}

// Waves simulates again the holds of an update, those of the events before it
// first. There are none for a certified step or a manual plant.
func (l *Loop) Waves(update int) []Wave {
	const intervals = 64
	if update < 1 || update > len(l.history) {
		return nil
	}
	var waves []Wave
	for _, h := range l.history[update-1].holds {
		wave := Wave{Start: h.start, Duration: h.duration, Theta: h.theta, Steady: finite(h.plant.Steady(h.theta))}
		watch := &plant.Watch{Every: h.duration / intervals}
		watch.See = func(t, y float64) bool {
			if finite(y) != nil {
				wave.Points = append(wave.Points, [2]float64{h.start + t, y})
				wave.States = append(wave.States, slices.Clone(watch.State))
			}
			return false
		}
		// The hold succeeded in the run. Should it fail now, the points so far are still true.
		_, _ = h.plant.Hold(h.state, h.theta, h.duration, watch)
		waves = append(waves, wave)
	}
	return waves
}
