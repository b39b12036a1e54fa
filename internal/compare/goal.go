package compare

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// A goal is the best that a local method can be asked for: the optimum of the
// true cost, within the limits, that lies downhill of the start.
type goal struct {
	theta  []float64
	sign   float64 // turns an output into a cost
	cost   float64
	global bool // it is the plant's known optimum
}

func newGoal(start sim.Moment, given *float64) *goal {
	g := &goal{theta: start.Theta}
	g.follow(start)
	g.global = start.Best != nil && g.cost-g.sign**start.Best <= 1e-6*math.Abs(g.cost)
	if given != nil {
		g.cost = g.sign * *given
	}
	return g
}

// follow finds the goal again after the plant or the limits have changed.
func (g *goal) follow(now sim.Moment) {
	settings := &now.Controller
	if g.sign = 1; settings.Maximize {
		g.sign = -1
	}
	origin := g.theta
	if g.global && now.Optimum != nil {
		origin = now.Optimum
	}
	g.cost = math.Inf(1)
	// A simplex may collapse early, so it starts twice.
	for range 2 {
		f := newFrame(settings, origin)
		cost := func(x []float64) float64 {
			theta := f.point(x)
			cost := g.sign * now.Cost(theta)
			if math.IsNaN(cost) {
				return math.MaxFloat64
			}
			if cost < g.cost {
				g.theta, g.cost = theta, cost
			}
			return cost
		}
		// The best point is noted above, however the search ends.
		_, _ = optimize.Minimize(optimize.Problem{Func: cost}, make([]float64, len(origin)),
			&optimize.Settings{
				FuncEvaluations: 1000 * len(origin),
				Converger:       &optimize.FunctionConverge{Relative: 1e-13, Absolute: 1e-13, Iterations: 20 * len(origin)},
			},
			&optimize.NelderMead{SimplexSize: settings.Reach / 100})
		origin = g.theta
	}
	// An optimum beyond the range of a run means that the cost falls without end.
	if !(max(math.Abs(g.cost), floats.Norm(g.theta, math.Inf(1))) <= esc.MaxMagnitude) {
		g.theta, g.cost = now.Theta, math.NaN()
	}
}

// gap returns how far an output falls short of the goal; 0 if it is better, and
// NaN if there is no goal.
func (g *goal) gap(y float64) float64 { return max(g.sign*y-g.cost, 0) }

// A frame gives a simplex coordinates in the controller's scaled units.
type frame struct {
	settings     *esc.Settings
	origin, unit []float64
}

// newFrame returns a frame whose axes point away from a limit within reach,
// since gonum lays its first simplex along them.
func newFrame(settings *esc.Settings, origin []float64) frame {
	f := frame{settings, settings.Clip(origin), make([]float64, len(origin))}
	for i, v := range f.origin {
		f.unit[i] = scale(settings, i)
		if len(settings.Upper) > 0 && v+settings.Reach*f.unit[i] > settings.Upper[i] &&
			(len(settings.Lower) == 0 || v-settings.Lower[i] > settings.Upper[i]-v) {
			f.unit[i] = -f.unit[i]
		}
	}
	return f
}

// point returns the inputs at x, mirrored at the limits. Clipping them would make
// the cost flat outside, where a simplex collapses.
func (f frame) point(x []float64) []float64 {
	theta := make([]float64, len(x))
	for i, v := range x {
		theta[i] = f.origin[i] + v*f.unit[i]
		if lower := f.settings.Lower; len(lower) > 0 && theta[i] < lower[i] {
			theta[i] = 2*lower[i] - theta[i]
		} else if upper := f.settings.Upper; len(upper) > 0 && theta[i] > upper[i] {
			theta[i] = 2*upper[i] - theta[i]
		}
	}
	return f.settings.Clip(theta)
}

func scale(settings *esc.Settings, input int) float64 {
	if len(settings.Scale) == 0 {
		return 1
	}
	return settings.Scale[input]
}
