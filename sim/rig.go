package sim

import (
	"encoding/binary"
	"math/rand/v2"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim/internal/plant"
)

// A rig is a simulated plant with its sensor. Slices are replaced, never
// modified, because the history shares them.
type rig struct {
	*setup
	now      *plant.Plant // built, displaced by shift
	shift    []float64    // by the drift and the motion so far
	course   course
	state    []float64
	readings uint64
	settler  *esc.Settler // nil until a variable wait needs it
	delta    float64      // the settler's
}

// A hold has all that is needed to simulate it again.
type hold struct {
	plant           *plant.Plant
	state, theta    []float64
	start, duration float64
	output, reading float64 // at its end, without and with noise
}

func newRig(s *setup) *rig {
	return &rig{setup: s, now: s.built, shift: make([]float64, s.built.Inputs()), state: s.built.Initial(), course: newCourse(s)}
}

// change adopts new settings. An optimum that was placed lies exactly there,
// whatever the drift so far.
func (r *rig) change(next *setup, placed bool) {
	rebuilt := next.built != r.built
	if r.setup, r.settler = next, nil; next.plant.Motion != r.course.motion {
		r.course = newCourse(next)
	}
	if rebuilt {
		if placed {
			r.shift = make([]float64, len(r.shift))
		}
		r.place()
		if initial := next.built.Initial(); len(initial) != len(r.state) {
			r.state = initial
		}
	}
}

// measure holds theta and reads the outputs. A variable wait ends once the output
// has settled to within delta. With an error the reading is a failed one, and the
// plant is back in the state that it had.
func (r *rig) measure(theta []float64, delta float64) (reading esc.Reading, h hold, err error) {
	outcome, h, err := r.hold(theta, delta)
	if h.plant = r.now; err == nil {
		reading, err = r.read(outcome, theta)
	}
	r.readings++
	if err != nil {
		return esc.Reading{Failed: true}, h, err
	}
	r.state, h.output, h.reading = outcome.State, outcome.Y, reading.Y
	return reading, h, nil
}

func (r *rig) read(outcome plant.Outcome, theta []float64) (esc.Reading, error) {
	reading := esc.Reading{Y: outcome.Y, Constrained: r.now.Constrained(outcome.State, theta)}
	// A source is dear to make, and noise of 0 can change only the sign of a zero.
	if r.plant.Noise > 0 || r.plant.Scatter > 0 || reading.Y == 0 {
		reading.Y += noise(r.plant.Noise, r.plant.Scatter, r.noiseSource(sampleNoise, 0))
	}
	for i, c := range r.plant.Constrained {
		reading.Constrained[i] += noise(c.Noise, c.Scatter, r.noiseSource(sampleNoise, i+1))
		if err := checkNumber(element("plant.constrained", i), reading.Constrained[i]); err != nil {
			return reading, err
		}
	}
	return reading, checkNumber("", reading.Y)
}

func (r *rig) hold(theta []float64, delta float64) (outcome plant.Outcome, h hold, err error) {
	h = hold{state: r.state, theta: theta, duration: r.controller.Wait}
	if r.controller.VariableWait {
		if outcome, err = r.holdUntilSettled(theta, delta); err != nil {
			return outcome, h, err
		}
		h.duration = outcome.Duration
	}
	// A drifting cost moves once a hold, to where it will be at the reading. A
	// variable hold has to be simulated again for that.
	r.driftFor(h.duration)
	if r.plant.Moves() || !r.controller.VariableWait {
		outcome, err = r.now.Hold(r.state, theta, h.duration, nil)
	}
	return outcome, h, err
}

func (r *rig) holdUntilSettled(theta []float64, delta float64) (plant.Outcome, error) {
	least, greatest := r.controller.WaitRange()
	if r.settler == nil || delta != r.delta {
		r.settler, r.delta = esc.NewSettler(least, greatest, delta), delta
	}
	r.settler.Begin()
	source := r.noiseSource(watchNoise, 0)
	return r.now.Hold(r.state, theta, greatest, &plant.Watch{
		Every: r.settler.Interval(),
		See:   func(t, y float64) bool { return r.settler.Settled(t, y+noise(r.plant.Noise, r.plant.Scatter, source)) },
	})
}

// Each hold has its own streams of noise for each output, so that the nth sample
// of a run gets the same noise whatever else was read.
const (
	sampleNoise = iota
	watchNoise
)

func (r *rig) noiseSource(stream uint64, output int) *rand.Rand {
	var key [32]byte
	putKey(&key, uint64(r.plant.Seed), 2*r.readings+stream, uint64(output))
	return rand.New(rand.NewChaCha8(key))
}

func putKey(key *[32]byte, words ...uint64) {
	for i, word := range words {
		binary.LittleEndian.PutUint64(key[8*i:], word)
	}
}

func noise(halfWidth, scatter float64, source *rand.Rand) float64 {
	uniform := halfWidth * (2*source.Float64() - 1)
	if scatter == 0 {
		return uniform
	}
	return uniform + scatter*source.NormFloat64()
}
