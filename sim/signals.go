package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/sim/internal/plant"
	"github.com/kbesc/kbesc/sim/internal/sinusoid"
)

// A Signal has every signal of the sinusoidal loop at one plant time: θ̂ as Centre, the
// inputs applied as Theta, the Output and its Ripple, each input's Product and Slope
// estimate, and the state of the Plant.
type Signal = sinusoid.Point

// Signals simulates again an update of the sinusoidal controller, and returns its signals
// from start to end, at least 16 times in each period. There are none for any other update.
func (l *Loop) Signals(update int) (signals []Signal) {
	if update < 1 || update > len(l.updates) || l.history[update-1].wobbled == nil {
		return nil
	}
	u := l.history[update-1].wobbled
	// It succeeded in the run, and nothing that it depends on has changed.
	_, _ = u.Run(func(_ int, p *sinusoid.Point) {
		s := *p
		s.Time += u.start
		for _, vector := range []*[]float64{&s.Centre, &s.Theta, &s.Product, &s.Slope, &s.Plant} {
			*vector = slices.Clone(*vector)
		}
		signals = append(signals, s)
	})
	return signals
}

// ResponseTime returns how long the plant, as an update of the sinusoidal controller found it,
// takes to cover 63% of a step of one amplitude from θ̂: its time constant, if it is of first
// order. It is 0 for a static plant, and NaN if no step shows it.
func (l *Loop) ResponseTime(update int) float64 {
	s := l.history[min(max(update, 1), len(l.history))-1]
	if s.plant == nil || !s.setup.wobbles() {
		return math.NaN()
	}
	if len(s.plant.Initial()) == 0 {
		return 0
	}
	c, level := &s.setup.controller, s.plant.Steady(s.theta)
	var to []float64
	rise := 0.0
	for i, a := range s.setup.tuning().Amplitude {
		for _, side := range []float64{-a, a} {
			theta := slices.Clone(s.theta)
			theta[i] += side
			theta = c.Clip(theta)
			if change := s.plant.Steady(theta) - level; math.Abs(change) > math.Abs(rise) {
				to, rise = theta, change
			}
		}
	}
	const settling, points = 100, 200 // waits; readings of the step
	rest, err := s.plant.Hold(s.plant.Initial(), s.theta, settling*c.Wait, nil)
	if to == nil || err != nil {
		return math.NaN()
	}
	// The answer is the last time that the output is still far off, so an overshoot counts.
	for _, duration := range floats.LogSpan(make([]float64, 7), c.Wait/1e4, settling*c.Wait) {
		late, gap := 0.0, 0.0
		_, err := s.plant.Hold(rest.State, to, duration, &plant.Watch{Every: duration / points, See: func(t, y float64) bool {
			if gap = math.Abs((y - level - rise) / rise); gap > 1/math.E {
				late = t + duration/points/2
			}
			return false
		}})
		if err != nil {
			break
		}
		if late < duration/2 && gap < 0.1 && (late > 0 || duration >= c.Wait) {
			return late
		}
	}
	return math.NaN()
}
