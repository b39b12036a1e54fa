// Package compare runs the controllers, and gonum's Nelder–Mead, on the same
// scenarios, and scores each run against the true cost.
package compare

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/internal/terse"
	"github.com/kbesc/kbesc/sim"
)

// The methods that are not kinds of controller.
const (
	NelderMead = "nelder-mead"
	// Unconstrained is the probing controller, not told of the limits on outputs.
	Unconstrained = "unconstrained"
)

// Methods lists what is compared unless the user chooses.
var Methods = func() (methods []string) {
	for _, kind := range esc.Kinds() {
		methods = append(methods, string(kind))
	}
	return append(methods, Unconstrained, NelderMead)
}()

// Choices adds the sinusoid, which has no count of measurements to compare.
var Choices = append(slices.Clip(Methods), string(esc.Sinusoidal))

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
	// CertifiedSteps are counted over the whole run. FalseCertificates are those
	// of them that made the cost worse.
	CertifiedSteps, FalseCertificates int
	// StartGap and Gap are how far the output starts and ends short of the best,
	// NaN if there is none.
	StartGap, Gap float64
	// Floor is [score.Floor].
	Floor float64
	// Violations counts, if the problem is Limited by constraints, the points
	// measured or moved to at which a true output was beyond its limit.
	Limited          bool
	Violations       int
	WorstExcess      float64
	CobylaViolations *int // the problem's
	// Budget is the number of measurements allowed, and Peers the problem's.
	Budget int
	Peers  map[string]*int
	// Failure says why the run broke off or has no score, if so.
	Failure string
}

// Counted reports whether the method has a count of measurements.
func (r Result) Counted() bool { return r.Method != string(esc.Sinusoidal) }

// countCell writes the measurements after a mark, or else what stands for none.
func (r Result) countCell(mark, none string) string {
	if !r.Counted() {
		return none
	}
	return mark + strconv.Itoa(r.Measurements)
}

// Run scores one of Choices. A tolerance of 0 means the problem's own, or else
// [score.Tolerance].
func Run(p Problem, method string, tolerance float64) (Result, error) {
	terse.Set(&p.Scenario.Controller)
	loop, start, err := play(withEqualBudget(p.Scenario), method)
	if err != nil {
		return Result{}, err
	}
	r := judge(loop, p, start, tolerance)
	r.countViolations(loop, start, method == Unconstrained)
	r.Problem, r.Method = p.Name, method
	return r, nil
}

// play runs a method to its end. The moment is the first of the scenario as it was given.
func play(s sim.Scenario, method string) (*sim.Loop, sim.Moment, error) {
	loop, err := sim.Start(s)
	if err != nil {
		return nil, sim.Moment{}, err
	}
	start, asGiven := loop.Moment(1), method == string(s.Controller.Kind) && len(s.Events) == 0
	var simplex *simplexStep
	switch method {
	case NelderMead:
		simplex = &simplexStep{}
		defer simplex.stop()
		s = s.WithKind(esc.Standard)
		// Its units must not change under it, so nothing is left open.
		s.Controller = s.Controller.Closed(start.Controller)
		s.Controller.Auto, s.Controller.CustomStep = start.Controller.Auto, simplex
	case Unconstrained:
		s = s.WithKind(esc.Probing)
		s.Controller.Constraints = nil
		for _, event := range s.Events {
			if event.Set != nil { // WithKind has copied it
				delete(event.Set.Controller, "constraints")
			}
		}
	default:
		s = s.WithKind(esc.Kind(method))
	}
	if !asGiven {
		if loop, err = sim.Start(s); err != nil {
			return nil, start, err
		}
	}
	for update := 1; ; update++ {
		if simplex != nil {
			simplex.prepare(loop.Moment(update))
		}
		if !loop.Step() {
			return loop, start, nil
		}
	}
}

// WithBudget returns the problem with that many times its measurements.
func (p Problem) WithBudget(factor float64) Problem {
	p.Scenario = withEqualBudget(p.Scenario)
	p.Scenario.Measurements = int(min(math.Ceil(factor*float64(p.Scenario.Measurements)), sim.MaxMeasurements))
	return p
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

// countViolations holds each point measured or moved to against the limits in
// force, or for a method that was not told of them against those at the start.
func (r *Result) countViolations(loop *sim.Loop, start sim.Moment, untold bool) {
	if len(start.Controller.Constraints) == 0 && len(loop.Trace().Scenario.Events) == 0 {
		return
	}
	for _, u := range loop.Trace().Updates {
		now := loop.Moment(u.Update)
		limits := now.Controller.Constraints
		if untold {
			limits = start.Controller.Constraints
		}
		r.Limited = r.Limited || len(limits) > 0
		check := func(theta []float64) {
			if excess := score.Excess(now, limits, theta); excess > 0 {
				r.Violations, r.WorstExcess = r.Violations+1, max(r.WorstExcess, excess)
			}
		}
		for _, sample := range u.Samples {
			check(sample.Theta)
		}
		if u.Wobble != nil { // the audit has followed the inputs applied
			for _, v := range u.Audit.Violations {
				r.Violations, r.WorstExcess = r.Violations+1, max(r.WorstExcess, v.Excess)
			}
		} else if !slices.Equal(u.Theta, u.From) {
			check(u.Theta)
		}
	}
}

// judge scores a finished run. Its start is that of the problem as it was given.
func judge(loop *sim.Loop, p Problem, start sim.Moment, tolerance float64) Result {
	trace := loop.Trace()
	if p.FindGoal == nil {
		p.FindGoal = score.Find
	}
	goal := p.FindGoal(start)
	if p.Best != nil {
		goal.Best = *p.Best
	}
	course := score.Follow(loop, goal)
	update, reached := course.Needed(cmp.Or(tolerance, p.Tolerance, score.Tolerance(start, goal)))
	spent := course.Points[update]
	r := Result{
		Reached: reached, Measurements: spent.Measurements, Time: spent.Time, Incurred: spent.Incurred,
		StartGap: course.Points[0].Gap, Gap: course.Points[len(trace.Updates)].Gap,
		Floor: score.Floor(trace.Updates), Budget: trace.Scenario.Measurements, Peers: p.Peers, CobylaViolations: p.CobylaViolations,
	}
	for _, u := range trace.Updates {
		if u.Kind == esc.KernelUpdate {
			r.CertifiedSteps++
		}
		if u.Audit.FalseCertificate {
			r.FalseCertificates++
		}
	}
	if course.Failed {
		r.Gap, r.Failure = math.NaN(), trace.End.Message
	} else if math.IsNaN(course.Goal.Best) {
		r.Failure = "There is no best to compare with: the true cost is undefined or falls without end."
	}
	return r
}
