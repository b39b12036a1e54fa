package score

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/sim"
)

const (
	// An excess over a limit times forbidden is worse than any cost, and leads
	// the search back within the limit.
	forbidden  = 1e150
	mostStarts = 20
	// Two best outputs that differ by less than this share are the same.
	same = 1e-6
)

// A Goal is the best that a local method can be asked for: the optimum of the
// true cost, within the limits on inputs and outputs, that lies downhill of the start,
// or of where the run was last shoved, or of a better point that it has found.
type Goal struct {
	Theta []float64
	// Best is the output there. It is NaN if there is none: the plant is not
	// simulated, or its cost is undefined or falls without end.
	Best float64

	sign   float64 // turns an output into a cost
	limits []esc.Constraint
	global bool    // it is the plant's known optimum
	found  float64 // Best, unless the caller has stated another
}

// Find returns the goal of a run from its first moment. It takes some hundreds
// of values of the true cost, and is the same for every kind of controller.
func Find(start sim.Moment) Goal { return findFrom(start, start.Theta) }

func findFrom(now sim.Moment, theta []float64) Goal {
	g := Goal{Theta: theta}.follow(now)
	g.global = now.Best != nil && g.sign*(g.Best-*now.Best) <= same*math.Abs(g.Best)
	return g
}

// shoved returns the goal of a run that has been put at theta. Level ground, where the
// search finds no way down, is no optimum.
func (g Goal) shoved(now sim.Moment, theta []float64) Goal {
	next := findFrom(now, theta)
	if math.IsNaN(next.Best) || g.Gap(next.Best) > 0 && next.Best == now.Cost(theta) {
		return g
	}
	return next
}

// outdone returns the goal of a run that has reached an output at theta. If that is better,
// the run has found another well, and is held to the bottom of that.
func (g Goal) outdone(now sim.Moment, theta []float64, output float64) Goal {
	if g.global || g.Best != g.found || !(g.sign*(g.Best-output) > same*math.Abs(g.Best)) || Excess(now, g.limits, theta) > 0 {
		return g
	}
	if next := findFrom(now, theta); !math.IsNaN(next.Best) {
		return next
	}
	return g
}

// Overall returns the best optimum that is known or that a scan of the ranges finds, which
// may be g itself.
func (g Goal) Overall(now sim.Moment) Goal {
	if g.global || math.IsNaN(g.Best) {
		return g
	}
	from := now.Optimum
	if from == nil {
		from = g.bestElsewhere(now)
	}
	if from != nil {
		if other := findFrom(now, from); other.Gap(g.Best) > 0 {
			return other
		}
	}
	return g
}

// bestElsewhere returns the best of a spread of points that are not near the goal, or nil without ranges.
func (g Goal) bestElsewhere(now sim.Moment) (best []float64) {
	const points, near = 200, 0.1
	s := &now.Controller
	log := decades.Inputs(s.Logarithmic)
	lower, upper, own := log.Inward(s.Lower), log.Inward(s.Upper), log.Inward(g.Theta)
	if len(lower) == 0 || len(upper) == 0 || max(-floats.Min(lower), floats.Max(upper)) >= esc.MaxMagnitude {
		return nil
	}
	random, least := rand.New(rand.NewPCG(1, 1)), math.Inf(1)
	for range points {
		x, far := make([]float64, len(own)), false
		for i := range x {
			x[i] = lower[i] + random.Float64()*(upper[i]-lower[i])
			far = far || math.Abs(x[i]-own[i]) > near*(upper[i]-lower[i])
		}
		theta := s.Clip(log.Outward(x))
		if cost := g.sign * now.Cost(theta); far && cost < least && Excess(now, g.limits, theta) == 0 {
			best, least = theta, cost
		}
	}
	return best
}

// Gap returns how far an output falls short of the goal; 0 if it is better, and
// NaN if there is no goal.
func (g Goal) Gap(output float64) float64 { return max(g.sign*(output-g.Best), 0) }

func (g Goal) gapAt(now sim.Moment, theta []float64) float64 {
	if now.Cost == nil {
		return math.NaN()
	}
	return g.Gap(now.Cost(theta))
}

// forbids reports whether theta breaks a limit by more than a reading could hide.
func (g Goal) forbids(now sim.Moment, theta []float64) bool {
	if len(g.limits) == 0 || now.Constrained == nil {
		return false
	}
	outputs := now.Constrained(theta)
	for i, limit := range g.limits[:min(len(g.limits), len(outputs))] {
		if limit.Excess(outputs[i]) > *cmp.Or(limit.Delta, new(0.0))+1e-12*math.Abs(outputs[i]) {
			return true
		}
	}
	return false
}

// follow finds the goal again after the plant or the limits have changed.
func (g Goal) follow(now sim.Moment) Goal {
	settings := &now.Controller
	if g.sign = 1; settings.Maximize {
		g.sign = -1
	}
	if g.limits = settings.Constraints; now.Cost == nil {
		g.Best = math.NaN()
		return g
	}
	if g.global && now.Optimum != nil {
		if g.Theta = settings.Clip(now.Optimum); slices.Equal(g.Theta, now.Optimum) && Excess(now, settings.Constraints, g.Theta) == 0 {
			g.Best, g.found = *now.Best, *now.Best
			return g
		}
	}
	least := math.Inf(1)
	try := func(theta []float64) float64 {
		cost := g.sign * now.Cost(theta)
		if excess := Excess(now, settings.Constraints, theta); excess > 0 {
			cost = forbidden * excess
		}
		if math.IsNaN(cost) {
			return math.MaxFloat64
		}
		if cost < least {
			g.Theta, least = theta, cost
		}
		return cost
	}
	// On a grid the cost is flat between steps, so the search ignores it at first.
	continuous := *settings
	continuous.Resolution = nil
	// A simplex may collapse early, so it starts twice. Along a constraint it
	// does so more readily, and starts again for as long as it gains.
	for start, starts := 0, 2; start < starts; start++ {
		frame, before := NewFrame(&continuous, g.Theta), least
		descend(len(g.Theta), settings.Reach/100, func(x []float64) float64 { return try(frame.Point(x)) })
		if len(settings.Constraints) > 0 && before-least > 1e-9*math.Abs(least) {
			starts = min(start+2, mostStarts)
		}
	}
	if len(settings.Resolution) > 0 {
		least = math.Inf(1)
		try(settings.Clip(g.Theta))
		for before, rounds := math.NaN(), 0; before != least && rounds < mostStarts; rounds++ {
			before = least
			for _, theta := range neighbours(g.Theta, settings.Resolution) {
				try(settings.Clip(theta))
			}
		}
	}
	// An optimum beyond the range of a run means that the cost falls without end.
	if g.Best = g.sign * least; !(max(math.Abs(least), floats.Norm(g.Theta, math.Inf(1))) <= esc.MaxMagnitude) {
		g.Theta, g.Best = now.Theta, math.NaN()
	}
	g.found = g.Best
	return g
}

// Excess returns the most by which a true output at theta is beyond one of the
// limits, or 0 if it keeps them all.
func Excess(now sim.Moment, limits []esc.Constraint, theta []float64) (excess float64) {
	if len(limits) == 0 {
		return 0
	}
	outputs := now.Constrained(theta)
	for i, limit := range limits[:min(len(limits), len(outputs))] {
		if beyond := limit.Excess(outputs[i]); beyond > excess {
			excess = beyond
		}
	}
	return excess
}

// neighbours returns the points that are one step from theta along one or two inputs.
func neighbours(theta, steps []float64) (points [][]float64) {
	for i := range 2 * len(theta) {
		for j := range i + 1 {
			point := slices.Clone(theta)
			for _, k := range [...]int{i, j} {
				point[k/2] = theta[k/2] + float64(2*(k%2)-1)*steps[k/2]
			}
			points = append(points, point)
		}
	}
	return points
}
