// Package score judges a run against the true cost: how far it is from its goal
// after each update, and what it spent to stay within a tolerance. The command
// and the page share it, so that they give the same verdict.
package score

import (
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// A Point is where a run stood after an update, and what it had spent.
type Point struct {
	// Gap is how far the true output at θ falls short of the goal: 0 if it is
	// better, and NaN if there is no goal or no output.
	Gap float64
	// Unsafe says that a true output at θ is beyond its limit by more than its
	// error bound. Such a θ is within no tolerance, however good its cost.
	Unsafe       bool
	Measurements int
	Time         float64
	// Incurred sums each hold's length times the gap of its steady-state output. For the
	// sinusoid it integrates that gap at the inputs applied, wobble included.
	Incurred float64
}

// A Course is a run, finished or not, measured against a goal.
type Course struct {
	// Points has the start at index 0, and then each update at its number.
	Points []Point
	// Goal is the one that stood at the last update.
	Goal Goal
	// Failed says that the run broke off, so it stays within no tolerance.
	Failed bool
}

// Follow measures a run against the goal that it had at its start, and follows
// that through events and drift, and into any other well that the run is shoved to or finds.
func Follow(loop *sim.Loop, goal Goal) Course {
	trace, start := loop.Trace(), loop.Moment(1)
	at := Point{Gap: goal.gapAt(start, start.Theta), Unsafe: goal.forbids(start, start.Theta)}
	points := append(make([]Point, 0, len(trace.Updates)+1), at)
	now, changes := start, len(trace.Scenario.Events) > 0 || start.Plant.Moves() || start.Controller.Auto
	for i := range trace.Updates {
		u := &trace.Updates[i]
		if changes {
			now = loop.Moment(u.Update)
		}
		moved := u.Update > 1 && mayHaveMoved(now, u, trace.Scenario.Events)
		if moved {
			goal = goal.follow(now)
		}
		if u.Update > 1 && now.Cost != nil && wasShoved(u, trace.Scenario.Events) {
			goal = goal.shoved(now, u.From)
		}
		if u.Audit != nil && !now.Plant.Moves() {
			goal = goal.outdone(now, u.Theta, valueOrNaN(u.Audit.Cost))
		}
		if moved || len(u.Events) > 0 || !slices.Equal(u.Theta, u.From) {
			at.Unsafe = goal.forbids(now, u.Theta)
		}
		for _, samples := range [...][]sim.Sample{u.Extra, u.Samples} {
			for _, sample := range samples {
				if !sample.Failed {
					at.Incurred += sample.Wait * goal.Gap(sample.Y-valueOrNaN(sample.Error))
				}
			}
		}
		if u.Wobble != nil {
			at.Incurred += now.Controller.Wait * goal.Gap(valueOrNaN(u.Audit.MeanCost))
		}
		at.Measurements, at.Time, at.Gap = u.Measurements, u.Time, math.NaN()
		if u.Audit != nil {
			at.Gap = goal.Gap(valueOrNaN(u.Audit.Cost))
		}
		points = append(points, at)
	}
	return Course{points, goal, trace.End != nil && trace.End.Reason == sim.Failed}
}

// Needed returns the update from which the gap stays within the tolerance, 0
// being the start. If it does not stay there, Needed returns the last update.
func (c Course) Needed(tolerance float64) (update int, reached bool) {
	last := len(c.Points) - 1
	within := func(update int) bool { return c.Points[update].Gap <= tolerance && !c.Points[update].Unsafe }
	if c.Failed || !within(last) {
		return last, false
	}
	for update = last; update > 0 && within(update-1); {
		update--
	}
	return update, true
}

// Tolerance returns the gap that counts as reached unless the caller names one.
// If the scenario states none, it is the error bound, but at least a millionth of Γ, since no run meets the
// best exactly. Under auto it is four error bounds, but at least a thousandth of
// the gap at the start, as in the field problems. Under random errors it is at least the plant's noise.
func Tolerance(start sim.Moment, goal Goal) float64 {
	if start.Tolerance > 0 {
		return start.Tolerance
	}
	s := &start.Controller
	gap, scatter := goal.gapAt(start, start.Theta), 0.0
	if gap == 0 && goal.forbids(start, start.Theta) { // its output is better than any that is allowed
		gap = math.Abs(start.Cost(start.Theta) - goal.Best)
	}
	if s.Errors == esc.ErrorsRandom {
		scatter = max(start.Plant.Scatter, start.Plant.Noise)
	}
	if s.Auto && gap >= 0 {
		return max(4*s.Delta, scatter, 1e-3*gap, 1e-9*math.Abs(goal.Best))
	}
	return max(s.Delta, scatter, 1e-6*s.Gamma)
}

// Wobbles reports whether the sinusoidal controller makes some of a run, which must then be
// judged by plant time and cost incurred.
func Wobbles(loop *sim.Loop) bool {
	s := loop.Trace().Scenario
	return s.Controller.Kind == esc.Sinusoidal || slices.ContainsFunc(s.Events, func(e sim.Event) bool {
		return e.Set != nil && fmt.Sprint(e.Set.Controller["kind"]) == string(esc.Sinusoidal)
	})
}

// mayHaveMoved reports whether the best output may differ from the last update's.
func mayHaveMoved(now sim.Moment, u *sim.Update, events []sim.Event) bool {
	return now.Plant.Moves() ||
		slices.ContainsFunc(u.Events, func(e sim.EventRecord) bool { return events[e.Index].Set != nil })
}

func wasShoved(u *sim.Update, events []sim.Event) bool {
	return slices.ContainsFunc(u.Events, func(e sim.EventRecord) bool { return events[e.Index].Shove != nil })
}

func valueOrNaN(v *float64) float64 {
	if v == nil {
		return math.NaN()
	}
	return *v
}
