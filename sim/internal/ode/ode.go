// Package ode integrates small, stiff, autonomous systems x′ = f(x).
//
// The method is Radau IIA collocation, which is L-stable, with simplified Newton
// iterations, adaptive steps and dense output, after Hairer and Wanner.
package ode

import (
	"errors"
	"fmt"
	"math"
)

// MaxSteps is the most steps, rejected ones included, between a Start and the
// end of an integration.
const MaxSteps = 50_000

// The ways in which an integration fails.
var (
	ErrBlowUp    = errors.New("the state grows without bound")
	ErrUndefined = errors.New("a rate is not a finite number")
	ErrStalled   = errors.New("the integrator cannot continue, as a rate jumps or is singular")
	ErrSteps     = fmt.Errorf("the integrator needs more than %d steps, as the state oscillates or chatters too fast", MaxSteps)
)

const (
	// huge is the size at which a state has blown up.
	huge = 1e100
	// A component is controlled relative to its size, but never more finely than
	// one of size tiny, or of size dwarfed times the largest component.
	tiny, dwarfed = 1e-5, 1e-8
	// Limits on the ratio of one step to the one before, and the margin below
	// the step that the error estimate allows.
	maxGrowth, maxShrink, safety = 10, 0.1, 0.85
	// A step that moves the state by less than a tolerance may grow faster.
	restingGrowth = 100
)

// Rates writes f(x) into rate. It must not keep or change x.
type Rates func(rate, x []float64)

// stageValues has one component's value at each stage.
type stageValues [stages]float64

// A Solver integrates one system after another of a fixed size without
// allocating. Its results depend only on the arguments since the last Start.
type Solver struct {
	// Typical, if not nil, has for each component a size below which its error is
	// absolute, or 0 if that is not known. It suits a signal that swings through zero.
	Typical []float64
	// Stages, if not nil, does what f does for [stages] states, which lie one after another.
	// In WebAssembly the calls that it saves cost more than a small system's arithmetic.
	Stages Rates

	f         Rates
	tolerance float64
	steps     int

	t, h     float64   // the time, and the next step to try
	x, rate  []float64 // the state at t, and f there
	weight   []float64 // reciprocal of each component's tolerance
	jacobian []float64

	// The last accepted step: it began at (lastT, lastX) and took lastH.
	lastT, lastH float64
	lastX        []float64
	differences  []stageValues // its collocation polynomial, in Newton's form

	z, w, work   []stageValues // stage increments, the same in the eigenbasis, scratch
	point, slope []float64     // scratch
	// The state and the rate at each stage. They lie one after another in atStages and stageRates.
	points, slopes       [stages][]float64
	atStages, stageRates []float64
	realSystem           shifted
	pairSystems          [pairs]shifted
}

// New returns a Solver for systems of n > 0 states.
func New(n int) *Solver {
	vector := func() []float64 { return make([]float64, n) }
	staged := func() []stageValues { return make([]stageValues, n) }
	s := &Solver{
		x: vector(), rate: vector(), weight: vector(), lastX: vector(), point: vector(), slope: vector(),
		z: staged(), w: staged(), work: staged(), differences: staged(),
		jacobian: make([]float64, n*n), realSystem: newShifted(n),
	}
	s.atStages, s.stageRates = make([]float64, stages*n), make([]float64, stages*n)
	for k := range stages {
		s.points[k], s.slopes[k] = s.atStages[k*n:][:n:n], s.stageRates[k*n:][:n:n]
	}
	for i := range s.pairSystems {
		s.pairSystems[i] = newShifted(n)
	}
	return s
}

// Start begins an integration of f from x at time 0. The tolerance bounds each
// step's estimated relative error, which is about that of the dense output. The
// ends of the steps are of higher order, and more accurate.
func (s *Solver) Start(f Rates, x []float64, tolerance float64) {
	s.f, s.tolerance = f, tolerance
	s.t, s.h, s.lastT, s.lastH, s.steps = 0, 0, 0, 0, 0
	copy(s.x, x)
	copy(s.lastX, x)
}

// Time returns the time reached.
func (s *Solver) Time() float64 { return s.t }

// State returns the state at Time. The next Step overwrites it.
func (s *Solver) State() []float64 { return s.x }

// Steps returns the number of steps tried since Start.
func (s *Solver) Steps() int { return s.steps }

// Step advances by one accepted step that does not pass end > Time.
func (s *Solver) Step(end float64) error {
	if err := s.linearise(); err != nil {
		return err
	}
	if s.h == 0 {
		s.h = s.firstStep(end)
	}
	for rejected := false; ; rejected = true {
		if s.steps++; s.steps > MaxSteps {
			return ErrSteps
		}
		h, last := s.h, s.t+1.05*s.h >= end
		if last {
			h = end - s.t
		} else if h < 1e-15*s.t || h < 1e-200 {
			return s.whyStuck()
		}
		if !s.collocate(h) {
			s.h = h * 0.3
			continue
		}
		estimate, moved := s.estimateError(h, rejected || s.lastH == 0)
		// A long step damps even a growing mode, and the estimate misses one that is
		// still below the tolerance. The state would stick to an unstable rest.
		if moved*s.tolerance > 1e-12 && s.realSystem.negative() {
			estimate = math.Inf(1)
		}
		growth := safety / stepRoot(estimate)
		if !(estimate <= 1) {
			s.h = h * maxShrink
			if growth > maxShrink {
				s.h = h * growth
			}
			continue
		}
		switch {
		case rejected:
			s.h = h * min(growth, 1)
		case moved < 1 && growth > maxGrowth:
			s.h = h * restingGrowth
		default:
			s.h = h * min(growth, maxGrowth)
		}
		s.accept(h)
		if last {
			s.t = end
		}
		return nil
	}
}

// Undo returns to the start of the last step, so that it can be taken again to
// an earlier end.
func (s *Solver) Undo() {
	s.t, s.h, s.lastH = s.lastT, s.lastH, 0
	copy(s.x, s.lastX)
}

// At writes into x the state at a time t within the last step.
func (s *Solver) At(x []float64, t float64) {
	u := (t - s.lastT) / s.lastH
	for i := range x {
		x[i] = s.lastX[i] + interpolate(&s.differences[i], u)
	}
}

func (s *Solver) accept(h float64) {
	s.lastT, s.lastH = s.t, h
	s.t += h
	for i := range s.x {
		s.lastX[i] = s.x[i]
		s.x[i] += s.z[i][stages-1]
		divide(&s.differences[i], &s.z[i])
	}
}

// linearise sets the rate, the error weights and the Jacobian at the state.
func (s *Solver) linearise() error {
	n, largest := len(s.x), 0.0
	for j, v := range s.x {
		if v = math.Abs(v); !(v < huge) {
			return ErrBlowUp
		} else if v > largest && !s.hasTypical(j) {
			largest = v
		}
	}
	s.f(s.rate, s.x)
	if !finite(s.rate) {
		return ErrUndefined
	}
	copy(s.point, s.x)
	for j, v := range s.x {
		size := math.Abs(v) + tiny + dwarfed*largest
		if s.hasTypical(j) {
			size = math.Abs(v) + s.Typical[j]
		}
		s.weight[j] = 1 / (s.tolerance * size)
		// At the edge of a rate's domain only one side has a difference. With
		// neither, the column is zero: Newton's method needs no exact matrix.
		s.point[j] = v + 3e-8*size
		if s.f(s.slope, s.point); !finite(s.slope) {
			s.point[j] = v - 3e-8*size
			if s.f(s.slope, s.point); !finite(s.slope) {
				copy(s.slope, s.rate)
			}
		}
		perUnit := 1 / (s.point[j] - v)
		for i, r := range s.slope {
			s.jacobian[i*n+j] = (r - s.rate[i]) * perUnit
		}
		s.point[j] = v
	}
	return nil
}

func (s *Solver) hasTypical(j int) bool { return s.Typical != nil && s.Typical[j] > 0 }

// firstStep guesses a step from the fastest relaxation and relative change.
func (s *Solver) firstStep(end float64) float64 {
	n, fastest := len(s.x), 1/end
	for i, r := range s.rate {
		fastest = max(fastest, math.Abs(s.jacobian[i*n+i]), math.Abs(r)/(math.Abs(s.x[i])+1))
	}
	return max(0.5/fastest, 1e-150)
}

// whyStuck explains a step too small to advance the time.
func (s *Solver) whyStuck() error {
	for i, r := range s.rate {
		// Growth e-fold within a trillionth of the time so far is an escape in
		// finite time.
		if r*s.x[i] > 0 && math.Abs(s.x[i]) > 1 && math.Abs(r)*s.t > 1e12*math.Abs(s.x[i]) {
			return ErrBlowUp
		}
	}
	for i := range s.work {
		if !finite(s.work[i][:]) {
			return ErrUndefined
		}
	}
	return ErrStalled
}

func finite(v []float64) bool {
	sum := 0.0
	for _, x := range v {
		sum += x * 0
	}
	return sum == 0
}

// stepRoot returns the (stages+1)th root of x ≥ 0 to a few per cent, by dividing
// the bits of its exponent. It is the same on every platform, and math.Pow
// would take a tenth of a step's time in WebAssembly.
func stepRoot(x float64) float64 {
	const one = 1023 << 52
	return math.Float64frombits(uint64((int64(math.Float64bits(math.Abs(x)))-one)/(stages+1) + one))
}
