// Package compare runs the controllers, and gonum's Nelder–Mead, on the same
// scenarios, and scores each run against the true cost.
package compare

import (
	"cmp"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// NelderMead is the method that is not a kind of controller.
const NelderMead = "nelder-mead"

// Methods lists what can be compared.
var Methods = []string{string(esc.Standard), string(esc.Kernel), string(esc.Probing), NelderMead}

// A Result scores one method on one problem.
type Result struct {
	Problem, Method string
	// Reached says that the true output at the optimizer state came within the
	// tolerance of the best, and stayed there.
	Reached bool
	// Measurements and Time were needed for that, or else were spent in vain.
	// Incurred is the cost of those measurements: the sum of each hold's length
	// times the gap of its steady-state output to the best.
	Measurements   int
	Time, Incurred float64
	// FalseCertificates counts, over the whole run, the certified steps that made
	// the cost worse.
	FalseCertificates int
	// Gap is how far the output ends short of the best, NaN if there is none.
	Gap float64
	// Failure says why the run broke off or has no score, if so.
	Failure string
}

// Run scores one of Methods. A tolerance of 0 means the scenario's error bound,
// but at least a millionth of Γ, since no run meets the best exactly.
func Run(p Problem, method string, tolerance float64) (Result, error) {
	s := withEqualBudget(p.Scenario)
	var simplex *simplexStep
	if method == NelderMead {
		simplex = &simplexStep{}
		defer simplex.stop()
		s = s.WithKind(esc.Standard)
		s.Controller.CustomStep = simplex
	} else {
		s = s.WithKind(esc.Kind(method))
	}
	loop, err := sim.Start(s)
	if err != nil {
		return Result{}, err
	}
	for update := 1; ; update++ {
		if simplex != nil {
			simplex.prepare(loop.Moment(update))
		}
		if !loop.Step() {
			break
		}
	}
	r := score(loop, p.Best, cmp.Or(tolerance, max(s.Controller.Delta, 1e-6*s.Controller.Gamma)))
	r.Problem, r.Method = p.Name, method
	return r, nil
}

// withEqualBudget turns a number of updates, whose price depends on the method,
// into the measurements that central differences would make in them.
func withEqualBudget(s sim.Scenario) sim.Scenario {
	if s.Measurements == 0 {
		s.Measurements = min(2*len(s.Controller.Start)*s.Updates, sim.MaxMeasurements)
	}
	s.Updates = 0
	return s
}

func score(loop *sim.Loop, given *float64, tolerance float64) Result {
	trace, start := loop.Trace(), loop.Moment(1)
	goal := newGoal(start, given)
	var r, spent Result
	observe := func(gap float64) {
		within := gap <= tolerance
		if !r.Reached || !within {
			r.Measurements, r.Time, r.Incurred = spent.Measurements, spent.Time, spent.Incurred
		}
		r.Reached, r.Gap = within, gap
	}
	observe(goal.gap(start.Cost(start.Theta)))
	for _, u := range trace.Updates {
		now := loop.Moment(u.Update)
		if u.Update > 1 && mayHaveMoved(now, u, trace.Scenario.Events) {
			goal.follow(now)
		}
		for _, sample := range slices.Concat(u.Extra, u.Samples) {
			spent.Incurred += sample.Wait * goal.gap(sample.Y-valueOrNaN(sample.Error))
		}
		spent.Measurements, spent.Time = u.Measurements, u.Time
		observe(goal.gap(valueOrNaN(u.Audit.Cost)))
		if u.Audit.FalseCertificate {
			r.FalseCertificates++
		}
	}
	if trace.End.Reason == sim.Failed {
		observe(math.NaN())
		r.Failure = trace.End.Message
	} else if math.IsNaN(goal.cost) {
		r.Failure = "There is no best to compare with: the true cost is undefined or falls without end."
	}
	return r
}

// mayHaveMoved reports whether the best output may differ from the last update's.
func mayHaveMoved(now sim.Moment, u sim.Update, events []sim.Event) bool {
	return slices.ContainsFunc(now.Plant.Drift, func(v float64) bool { return v != 0 }) ||
		slices.ContainsFunc(u.Events, func(e sim.EventRecord) bool { return events[e.Index].Set != nil })
}

func valueOrNaN(v *float64) float64 {
	if v == nil {
		return math.NaN()
	}
	return *v
}
