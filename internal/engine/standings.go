package engine

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/sim"
)

// A verdict says how a controller's run ended against the tolerance.
type verdict string

const (
	pending     verdict = ""         // the race is not over
	reached     verdict = "reached"  // it stays within the tolerance
	missed      verdict = "missed"   // it ends short of that
	beyondLimit verdict = "unsafe"   // it ends beyond a limit on an output
	diverged    verdict = "diverged" // it blew up, or ends far worse than it ever had to be
	unscored    verdict = "unscored" // there is no truth, or the truth has no best
)

type standing struct {
	Kind esc.Kind `json:"kind"`
	// Measurements are those made by the end of each update.
	Measurements []int   `json:"measurements"`
	Verdict      verdict `json:"verdict"`
	// Times are the plant times at the end of each update, in a race with the sinusoid. Incurred is then
	// the gap to the best at the inputs applied, summed over that time; it is known once the race is over.
	Times    []float64 `json:"times,omitempty"`
	Incurred []float64 `json:"incurred,omitempty"`
	// Tolerance is the gap to the best output that counts as reached. It is the same for all.
	Tolerance float64 `json:"tolerance"`
	// Reached is the update from which it stays within the tolerance, and Needed the measurements until then.
	Reached int `json:"reached"`
	Needed  int `json:"needed"`
	// Gap is what remains at the end, if that is known.
	Gap *float64 `json:"gap,omitempty"`
	// Floor is the measured one of the paper's W, if that has levelled off.
	Floor *float64 `json:"floor,omitempty"`
	// Better is there if the best that it is held to is only a local one.
	Better *betterOptimum `json:"better,omitempty"`
	// EstimateGap is what remains at the best estimate of a run that has a result, if that keeps the limits.
	EstimateGap *float64 `json:"estimateGap,omitempty"`
	// Arrival is the update from which the cost stays as good as the standard controller's last. It is 0
	// if there is none, if either diverged, or if they end in different wells. That is the paper's comparison.
	Arrival int `json:"arrival"`
}

// A betterOptimum lies at Theta, and beats a local one By so much.
type betterOptimum struct {
	Theta []float64 `json:"theta"`
	By    float64   `json:"by"`
}

// standings has the rivals first. Verdicts are known only when the race is over.
func (r *race) standings(over bool) []standing {
	var all []standing
	timed := r.timed()
	for _, loop := range r.everyone() {
		t := loop.Trace()
		s := standing{Kind: t.Scenario.Controller.Kind, Measurements: make([]int, len(t.Updates))}
		for i := range t.Updates {
			s.Measurements[i] = t.Updates[i].Measurements
			if timed {
				s.Times = append(s.Times, t.Updates[i].Time)
			}
		}
		all = append(all, s)
	}
	if !over {
		return all
	}
	first := r.run.Moment(1)
	goal := score.Find(first)
	courses := make([]score.Course, len(all))
	for i, loop := range r.everyone() {
		courses[i] = score.Follow(loop, goal)
		all[i].judge(courses[i], score.Tolerance(first, goal), loop.Trace().Scenario)
		all[i].Floor = ifFinite(score.Floor(loop.Trace().Updates))
		all[i].place(courses[i].Goal, loop)
		if points := courses[i].Points; timed && ifFinite(points[len(points)-1].Incurred) != nil {
			for _, at := range points[1:] {
				all[i].Incurred = append(all[i].Incurred, at.Incurred)
			}
		}
	}
	standard := slices.IndexFunc(all, func(s standing) bool { return s.Kind == esc.Standard })
	for i := range all {
		s := &all[i]
		if standard < 0 || i == standard || all[standard].Gap == nil || all[standard].Verdict == diverged || s.Verdict == diverged ||
			math.Abs(s.betterBy()-all[standard].betterBy()) > s.Tolerance {
			continue
		}
		if update, asGood := courses[i].Needed(*all[standard].Gap); asGood {
			s.Arrival = update
		}
	}
	return all
}

// place says how the goal that a run ends with, and its best estimate, stand to the truth.
func (s *standing) place(goal score.Goal, loop *sim.Loop) {
	t := loop.Trace()
	last := loop.Moment(len(t.Updates))
	if s.Verdict == unscored || last.Cost == nil {
		return
	}
	if overall := goal.Overall(last); overall.Gap(goal.Best) > s.Tolerance {
		s.Better = &betterOptimum{overall.Theta, overall.Gap(goal.Best)}
	}
	if result := t.End.Result; result != nil && score.Excess(last, last.Controller.Constraints, result.Theta) == 0 {
		s.EstimateGap = ifFinite(goal.Gap(last.Cost(result.Theta)))
	}
}

func (s *standing) betterBy() float64 {
	if s.Better == nil {
		return 0
	}
	return s.Better.By
}

func (s *standing) judge(c score.Course, tolerance float64, scenario sim.Scenario) {
	start, end := c.Points[0].Gap, c.Points[len(c.Points)-1].Gap
	if s.Gap = ifFinite(end); !math.IsNaN(tolerance) {
		s.Tolerance = tolerance
	}
	// A perturbation may leave a run worse off than it began through no fault of its own.
	blameless := start
	if len(scenario.Events) > 0 || scenario.Plant.Moves() {
		blameless *= 100
	}
	// A start beyond a limit may have an output that no allowed setting matches.
	if c.Points[0].Unsafe && !math.IsNaN(end) {
		blameless = math.Inf(1)
	}
	switch update, within := c.Needed(tolerance); {
	case within:
		s.Verdict, s.Reached, s.Needed = reached, update, c.Points[update].Measurements
	case c.Failed:
		s.Verdict = diverged
	case c.Points[len(c.Points)-1].Unsafe:
		s.Verdict = beyondLimit
	case math.IsNaN(c.Goal.Best):
		s.Verdict = unscored
	case !(end <= 2*max(blameless, 10*tolerance)):
		s.Verdict = diverged
	default:
		s.Verdict = missed
	}
}

// ifFinite returns nil for what JSON cannot hold.
func ifFinite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return &v
}
