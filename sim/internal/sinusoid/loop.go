// Package sinusoid is classical extremum seeking: modulate, high-pass, demodulate,
// low-pass and integrate, in continuous time with the plant.
//
//	θᵢ  = θ̂ᵢ + aᵢ sin ωᵢt
//	η′  = ωₕ(y − η)
//	ξᵢ′ = ωₗ((2/aᵢ)(y − η) sin(ωᵢt − φᵢ) − ξᵢ)
//	θ̂ᵢ′ = ∓kᵢξᵢ
//
// It sees the plant's output and never its steady state.
package sinusoid

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim/internal/ode"
)

// Limits on a loop.
const (
	// MaxInputs keeps the integrator's dense Jacobian small. So many frequencies
	// already lie too close for the low-pass filter to part them.
	MaxInputs = 32
	// MaxCycles is the most periods of the fastest dither in one update.
	MaxCycles = 1000
)

const (
	// Draws is how often in one update the sensor's noise is drawn afresh.
	Draws = 16

	tolerance = 1e-5
	// perCycle points resolve the fastest dither, and no step is longer than
	// longestStep of them, lest it pass over a whole period unseen.
	perCycle, longestStep = 16, 6
	// unwinding is how much faster than the dither θ̂ is pulled back from beyond a limit.
	unwinding = 10
	// lostDigits is the share of the output below which a ripple is mostly rounding.
	lostDigits = 1e-7
)

// A Plant writes its rates in a state under the inputs θ, and returns its output.
type Plant interface {
	Respond(rate, state, theta []float64) float64
}

// A State is what one update hands to the next. Its slices are never modified.
type State struct {
	Plant  []float64
	Centre []float64 // θ̂
	// Angle is each dither's ωt. It stays continuous when ω changes. It and Slope,
	// which is ξ, are nil until the loop has begun.
	Angle, Slope []float64
	Level        float64 // η
	// Ripple is the root mean square of y − η over the last update.
	Ripple float64
}

// A Point has every signal of the loop at one time.
type Point struct {
	Time float64 // since the update began
	// Centre is θ̂, and Theta the inputs applied.
	Centre, Theta []float64
	// Output is as the sensor reads it, and Ripple what the high-pass filter leaves.
	Output, Ripple float64
	// Product is the demodulated ripple, and Slope what the low-pass filter leaves.
	Product, Slope []float64
	Plant          []float64
}

// An Update is the loop for one wait, in which no setting changes.
type Update struct {
	Plant Plant
	From  State
	// Settings give the wait, the goal, the ranges and the grid.
	Settings *esc.Settings
	Tuning
	// Drift is the velocity of the plant's cost, or nil.
	Drift []float64
	Noise [Draws]float64
}

// Cycles returns how many periods of the fastest dither fit in a duration.
func Cycles(frequency []float64, duration float64) float64 {
	return floats.Max(frequency) * duration / (2 * math.Pi)
}

// Intervals returns into how many equal parts Run divides the update: a multiple of Draws.
func (u *Update) Intervals() int {
	return Draws * max(2, int(math.Ceil(Cycles(u.Frequency, u.Settings.Wait)*perCycle/Draws)))
}

// Run integrates the update. It calls see at the start and at the end of each
// interval, with a point whose slices it then reuses.
func (u *Update) Run(see func(interval int, p *Point)) (State, error) {
	c := newCircuit(u)
	x, err := c.begin()
	if err != nil {
		return State{}, err
	}
	solver := ode.New(len(x))
	solver.Typical = c.typical()
	solver.Start(c.rates, x, tolerance)

	intervals, squares := u.Intervals(), 0.0
	timeOf := func(interval int) float64 { return u.Settings.Wait * (float64(interval) / float64(intervals)) }
	// The rates jump only where a piece ends: with new noise, or a new point of the grid.
	piece := intervals
	if c.held != nil {
		piece = 1
	} else if u.Noise != [Draws]float64{} {
		piece = intervals / Draws
	}
	see(0, c.point(x))
	for seen := 0; seen < intervals; {
		c.noise = u.Noise[seen*Draws/intervals]
		c.hold(solver.State(), timeOf(1))
		for end := seen + piece; seen < end; {
			if err := solver.Step(timeOf(min(end, seen+longestStep))); err != nil {
				return State{}, c.explain(err)
			}
			for ; seen < end && timeOf(seen+1) <= solver.Time(); seen++ {
				solver.At(x, timeOf(seen+1))
				p := c.point(x)
				squares += p.Ripple * p.Ripple
				see(seen+1, p)
			}
		}
	}
	to := c.end(solver.State())
	to.Ripple = math.Sqrt(squares / float64(intervals))
	if math.IsNaN(to.Ripple) || !(floats.Norm(to.Centre, math.Inf(1)) <= esc.MaxMagnitude) {
		return State{}, c.explain(ode.ErrBlowUp)
	}
	return to, nil
}

// A circuit is an update's equations. Their state is the plant's, then the time,
// η and each ξ and θ̂. η and θ̂ count from where they began, so that the tolerance
// applies to how they change.
type circuit struct {
	*Update
	states, inputs int
	noise          float64
	held           []float64 // the inputs applied, if they lie on a grid
	now            Point
	shifted        []float64
	scratch        []float64
}

func newCircuit(u *Update) *circuit {
	states, inputs := len(u.From.Plant), len(u.From.Centre)
	vector := func() []float64 { return make([]float64, inputs) }
	own := *u
	c := &circuit{
		Update: &own, states: states, inputs: inputs, noise: u.Noise[0],
		now:     Point{Centre: vector(), Theta: vector(), Product: vector()},
		shifted: vector(), scratch: make([]float64, states+2+2*inputs),
	}
	if slices.ContainsFunc(u.Settings.Resolution, func(step float64) bool { return step > 0 }) {
		c.held = vector()
	}
	return c
}

func (c *circuit) split(x []float64) (plant []float64, time, level *float64, slope, moved []float64) {
	own := x[c.states:]
	return x[:c.states], &own[0], &own[1], own[2 : 2+c.inputs], own[2+c.inputs:]
}

// begin returns the first state. A loop that has not begun starts with η = y and ξ = 0.
func (c *circuit) begin() ([]float64, error) {
	x := make([]float64, len(c.scratch))
	plant, _, _, slope, _ := c.split(x)
	copy(plant, c.From.Plant)
	copy(slope, c.From.Slope)
	fresh := c.From.Angle == nil
	if fresh {
		c.From.Angle = make([]float64, c.inputs)
	}
	c.hold(x, 0)
	y := c.point(x).Output
	if math.IsNaN(y) || math.IsInf(y, 0) {
		return nil, c.explain(ode.ErrUndefined)
	}
	if fresh {
		c.From.Level = y
	}
	return x, nil
}

func (c *circuit) end(x []float64) State {
	p := c.point(x)
	_, _, level, _, _ := c.split(x)
	to := State{Plant: slices.Clone(p.Plant), Centre: slices.Clone(p.Centre), Slope: slices.Clone(p.Slope), Level: c.From.Level + *level}
	for i, angle := range c.From.Angle {
		to.Angle = append(to.Angle, math.Mod(angle+c.Frequency[i]*c.Settings.Wait, 2*math.Pi))
	}
	return to
}

// typical returns the size of each of the loop's own states.
func (c *circuit) typical() []float64 {
	sizes := make([]float64, len(c.scratch))
	_, time, level, slope, moved := c.split(sizes)
	*time = c.Settings.Wait
	*level = max(c.From.Ripple, math.Abs(c.now.Output-c.From.Level), lostDigits*math.Abs(c.From.Level))
	for i, a := range c.Amplitude {
		if moved[i] = a; a > 0 {
			slope[i] = *level / a
		}
	}
	return sizes
}

// hold sets inputs that lie on a grid for the next interval, as a digital actuator would.
func (c *circuit) hold(x []float64, interval float64) {
	if c.held == nil {
		return
	}
	_, time, _, _, moved := c.split(x)
	for i := range c.held {
		c.held[i] = c.From.Centre[i] + moved[i] + c.Amplitude[i]*math.Sin(c.From.Angle[i]+c.Frequency[i]*(*time+interval/2))
	}
	c.held = c.Settings.Clip(c.held)
}

// Within returns the value nearest to v in the range of input i.
func (u *Update) Within(i int, v float64) float64 {
	if s := u.Settings; len(s.Lower) > 0 && v < s.Lower[i] {
		return s.Lower[i]
	} else if len(s.Upper) > 0 && v > s.Upper[i] {
		return s.Upper[i]
	}
	return v
}

// rates is the loop. It leaves the signals in c.now.
func (c *circuit) rates(rate, x []float64) {
	plant, time, level, slope, moved := c.split(x)
	plantRate, timeRate, levelRate, slopeRate, centreRate := c.split(rate)
	p := &c.now
	for i := range c.inputs {
		angle := c.From.Angle[i] + c.Frequency[i]**time
		wave := math.Sin(angle)
		p.Centre[i] = c.Within(i, c.From.Centre[i]+moved[i])
		if p.Theta[i] = c.Within(i, p.Centre[i]+c.Amplitude[i]*wave); c.held != nil {
			p.Theta[i] = c.held[i]
		}
		if c.shifted[i] = p.Theta[i]; c.Drift != nil {
			c.shifted[i] -= c.Drift[i] * *time
		}
		if c.Phase[i] != 0 {
			wave = math.Sin(angle - c.Phase[i])
		}
		p.Product[i] = wave
	}
	p.Output = c.Plant.Respond(plantRate, plant, c.shifted) + c.noise
	p.Ripple = p.Output - c.From.Level - *level
	*timeRate, *levelRate = 1, c.HighPass*p.Ripple

	for i, a := range c.Amplitude {
		if a > 0 {
			p.Product[i] *= 2 / a * p.Ripple
		} else {
			p.Product[i] = 0
		}
		slopeRate[i] = c.LowPass * (p.Product[i] - slope[i])
		speed := c.Gain[i] * slope[i]
		if !c.Settings.Maximize {
			speed = -speed
		}
		if c.TopSpeed != nil && speed != 0 {
			speed /= math.Sqrt(1 + square(speed/c.TopSpeed[i]))
		}
		// Stopping dead at a limit would make the rate jump, and the integrator chatter.
		centreRate[i] = speed - unwinding*c.Frequency[i]*(c.From.Centre[i]+moved[i]-p.Centre[i])
	}
}

func (c *circuit) point(x []float64) *Point {
	c.rates(c.scratch, x)
	plant, time, _, slope, _ := c.split(x)
	c.now.Time, c.now.Plant, c.now.Slope = *time, plant, slope
	return &c.now
}

func (c *circuit) explain(err error) error {
	if errors.Is(err, ode.ErrUndefined) {
		err = errors.New("the output or a rate is not a finite number")
	}
	if theta := c.now.Theta; floats.Norm(theta, math.Inf(1)) <= esc.MaxMagnitude && !floats.HasNaN(theta) {
		return fmt.Errorf("the loop broke down near θ = %.4g: %w", theta, err)
	}
	return fmt.Errorf("the loop broke down: %w", err)
}

func square(x float64) float64 { return x * x }
