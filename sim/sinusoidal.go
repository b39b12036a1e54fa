package sim

import (
	"encoding/json"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim/internal/plant"
	"github.com/kbesc/kbesc/sim/internal/sinusoid"
)

// wobbler is what the sinusoidal controller carries from one update to the next, beside
// θ̂ and the clock, which the sampling controller keeps for it.
type wobbler struct {
	state    sinusoid.State
	centre   []float64 // the θ that state.Centre was reported as, on the grid
	governor sinusoid.Governor
}

// A wobbled update has all that is needed to simulate it again.
type wobbled struct {
	sinusoid.Update
	plant *plant.Plant // when it began
	start float64
}

func (s *setup) wobbles() bool { return s.controller.Kind == esc.Sinusoidal }

// sampling returns the settings for the controller that keeps θ, the samples and the clock. It
// stands by while the sinusoid runs, and takes over if an event changes the kind.
func (s *setup) sampling() esc.Settings {
	c := s.handed()
	if s.wobbles() && s.built != nil {
		c.Kind = esc.Standard
	}
	return c
}

// wobblingSettings are those of a moment of the sinusoid, in which none may be open.
func (s *setup) wobblingSettings() esc.Settings {
	c := s.sampling()
	if c.Auto {
		within := c
		within.Start = c.Clip(c.Start)
		if fresh, err := esc.New(within, nil); err == nil {
			c = c.Closed(fresh.InForce())
			c.Auto = true
		}
	}
	c.Kind, c.Sinusoid = esc.Sinusoidal, s.tuning().Sinusoid
	return c
}

// tuning fills in what the scenario leaves out: from the gallery, and under auto or for a
// plant of the user's from the ranges and the wait.
func (s *setup) tuning() sinusoid.Tuning {
	var fair esc.Sinusoid
	if info, _ := plant.Describe(s.plant.Kind, 1); info.Sinusoid != nil && !s.controller.Auto {
		_ = json.Unmarshal(info.Sinusoid, &fair) // the gallery's tests read each
	}
	return sinusoid.Tune(&s.controller, fair)
}

// checkSinusoid refuses what the loop cannot do. The settings are otherwise valid.
func (s *setup) checkSinusoid() error {
	if !s.wobbles() {
		return nil
	}
	if s.built == nil {
		_, err := esc.New(s.controller, nil) // which says that it needs a simulated plant
		return within("", err)
	}
	if inputs := len(s.controller.Start); inputs > sinusoid.MaxInputs {
		return errorf("controller.kind", "the sinusoidal controller needs a frequency for each input, and is limited to %d inputs, not %d", sinusoid.MaxInputs, inputs)
	}
	if slices.Contains(s.controller.Logarithmic, true) {
		return errorf("controller.logarithmic", "the sinusoidal controller wobbles each input evenly; leave this out, or make the exponent the input")
	}
	if cycles := sinusoid.Cycles(s.tuning().Frequency, s.controller.Wait); cycles > sinusoid.MaxCycles {
		return errorf("controller.sinusoid.frequency", "one wait would hold %.4g periods of the dither, and the limit is %d; lower the frequency or shorten controller.wait", cycles, sinusoid.MaxCycles)
	}
	return nil
}

// wobble makes one update of the sinusoidal controller.
func (l *Loop) wobble() error {
	w, r, from := &l.wobbler, l.rig, l.controller.Theta()
	if !slices.Equal(from, w.centre) { // at the start, or after a shove
		w.state.Centre = from
	}
	w.state.Plant = r.state
	u := &wobbled{start: l.controller.Time(), Update: sinusoid.Update{
		From: w.state, Settings: &l.setup.controller, Tuning: w.governor.Govern(l.setup.tuning()),
	}}
	before := r.now
	u.plant, u.Drift = r.glideFor(u.Settings.Wait)
	u.Plant = u.plant
	source := r.noiseSource(watchNoise, 0)
	for i := range u.Noise {
		u.Noise[i] = noise(r.plant.Noise, r.plant.Scatter, source)
	}
	record, applied := newWobble(&u.Update), [][]float64{}
	intervals, times := u.Intervals(), []float64{}
	to, err := u.Run(func(interval int, p *sinusoid.Point) {
		record.note(interval, intervals, p)
		// An odd stride does not keep step with the dither.
		if stride := intervals/auditPoints | 1; interval > 0 && interval%stride == 0 {
			applied, times = append(applied, slices.Clone(p.Theta)), append(times, p.Time)
		}
	})
	if err != nil {
		return err
	}
	record.shorten(&u.Update)
	l.history[len(l.history)-1].wobbled = u
	w.governor, w.state = w.governor.After(&u.Update, to), to

	r.state, r.readings = to.Plant, r.readings+1
	if err := l.controller.Elapse(u.Settings.Wait); err != nil {
		return err
	}
	if err := l.controller.Shove(to.Centre); err != nil {
		return err
	}
	w.centre = l.controller.Theta()
	l.updates = append(l.updates, Update{
		Update: len(l.updates) + 1, Kind: esc.SinusoidalUpdate, From: from, Theta: w.centre, Measurements: l.controller.Measurements(),
		Time: l.controller.Time(), Activity: l.activity, Wobble: record, Audit: l.auditor.auditWobble(u, before, from, w.centre, applied, times),
	})
	l.activity, l.unmeasured = Activity{}, 0
	l.wobbles++
	return nil
}

// glideFor moves the plant on, and returns how it gets there in a straight line: from where, and
// at what velocity. Any change but that of place, such as a cloud's, comes at the beginning.
func (r *rig) glideFor(duration float64) (from *plant.Plant, velocity []float64) {
	before := r.shift
	if r.driftFor(duration); slices.Equal(before, r.shift) {
		return r.now, nil
	}
	back := floats.SubTo(make([]float64, len(before)), before, r.shift)
	return r.now.Shifted(back), floats.ScaleTo(make([]float64, len(back)), -1/duration, back)
}
