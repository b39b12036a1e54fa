package score

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/internal/stable"
)

// descend runs Nelder and Mead's search from the origin; cost notes the best
// point itself. gonum's optimize would bring all of mat into the page's engine.
func descend(inputs int, size float64, cost func(x []float64) float64) {
	const evaluationsPerInput, flat = 1000, 1e-13
	type vertex struct {
		x    []float64
		cost float64
	}
	budget := evaluationsPerInput * inputs
	at := func(x []float64) vertex {
		budget--
		return vertex{x, cost(x)}
	}
	// along returns the vertex at from + share·(to − from).
	along := func(from, to []float64, share float64) vertex {
		x := floats.SubTo(make([]float64, inputs), to, from)
		return at(floats.AddScaledTo(x, from, share, x))
	}
	simplex := make([]vertex, inputs+1)
	for i := range simplex {
		x := make([]float64, inputs)
		if i > 0 {
			x[i-1] = size
		}
		simplex[i] = at(x)
	}
	centre := make([]float64, inputs)
	for budget > 0 {
		stable.Sort(simplex, func(a, b vertex) int { return cmp.Compare(a.cost, b.cost) })
		best, worst := simplex[0], &simplex[inputs]
		// Equal costs alone may be vertices on either side of the optimum.
		if worst.cost-best.cost <= flat*math.Abs(best.cost) && floats.Distance(best.x, worst.x, 2) <= size/1e3 ||
			floats.Distance(best.x, worst.x, 2) <= size/1e9 {
			return
		}
		clear(centre)
		for _, v := range simplex[:inputs] {
			floats.AddScaled(centre, 1/float64(inputs), v.x)
		}
		switch next := along(centre, worst.x, -1); {
		case next.cost < best.cost:
			if further := along(centre, worst.x, -2); further.cost < next.cost {
				next = further
			}
			*worst = next
		case next.cost < simplex[inputs-1].cost:
			*worst = next
		default:
			if worst.cost <= next.cost {
				next = *worst
			}
			if nearer := along(centre, next.x, 0.5); nearer.cost < next.cost {
				*worst = nearer
				continue
			}
			for i := 1; i <= inputs; i++ {
				simplex[i] = along(best.x, simplex[i].x, 0.5)
			}
		}
	}
}

// A Frame gives a simplex coordinates in the controller's scaled units.
type Frame struct {
	settings                   *esc.Settings
	origin, unit, lower, upper []float64 // with logarithmic inputs in decades
}

// NewFrame returns a frame whose axes point away from a limit within reach,
// since the first simplex lies along them.
func NewFrame(settings *esc.Settings, origin []float64) Frame {
	log := decades.Inputs(settings.Logarithmic)
	f := Frame{settings, log.Inward(settings.Clip(origin)), make([]float64, len(origin)), log.Inward(settings.Lower), log.Inward(settings.Upper)}
	for i, v := range f.origin {
		if f.unit[i] = 1; len(settings.Scale) > 0 {
			f.unit[i] = settings.Scale[i]
		}
		if len(f.upper) > 0 && v+settings.Reach*f.unit[i] > f.upper[i] && (len(f.lower) == 0 || v-f.lower[i] > f.upper[i]-v) {
			f.unit[i] = -f.unit[i]
		}
	}
	return f
}

// Point returns the inputs at x, mirrored at the limits. Clipping them would make
// the cost flat outside, where a simplex collapses.
func (f Frame) Point(x []float64) []float64 {
	theta := make([]float64, len(x))
	for i, v := range x {
		theta[i] = f.origin[i] + v*f.unit[i]
		if len(f.lower) > 0 && theta[i] < f.lower[i] {
			theta[i] = 2*f.lower[i] - theta[i]
		} else if len(f.upper) > 0 && theta[i] > f.upper[i] {
			theta[i] = 2*f.upper[i] - theta[i]
		}
	}
	if s := f.settings; len(s.Lower)+len(s.Upper)+len(s.Resolution)+len(s.Logarithmic) == 0 {
		return theta
	}
	return f.settings.Clip(decades.Inputs(f.settings.Logarithmic).Outward(theta))
}
