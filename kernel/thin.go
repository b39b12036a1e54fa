package kernel

import (
	"cmp"
	"math"

	"github.com/kbesc/kbesc/internal/stable"
)

// mostDrawn is how many samples a region is drawn from, if the fit rests on more. A region
// takes hundreds of cone programs, and each grows faster than the square of that number.
const mostDrawn = 200

// thinned returns the model, or one with only the samples that bear most on a functional at
// the plane's centre. More functions fit those, so its bounds are true too.
func (m *Model) thinned(p Plane, functional func(x []float64) Functional) *Model {
	if len(m.fit.Weights) <= mostDrawn {
		return m
	}
	bearing, centre := make([]float64, m.samples), p.At(float64(p.Columns-1)/2, float64(p.Rows-1)/2)
	for _, nu := range m.Clone().Upper(functional(centre)).Multipliers {
		bearing[nu.Index] = math.Abs(nu.Value)
	}
	order := make([]int, m.samples)
	for i := range order {
		order[i] = i
	}
	stable.Sort(order, func(a, b int) int { return cmp.Compare(bearing[b], bearing[a]) })
	inputs, kept := len(p.Corner), make([]Sample, mostDrawn)
	for k, i := range order[:mostDrawn] {
		kept[k] = Sample{m.function.centres.points[i*inputs:][:inputs], m.y[i], m.delta[i]}
	}
	if thin, err := Fit(m.kernel, kept, m.gamma); err == nil && thin.Status() == Solved {
		return thin
	}
	return m
}
