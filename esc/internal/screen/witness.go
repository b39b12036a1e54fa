package screen

import (
	"slices"

	"github.com/kbesc/kbesc/esc/internal/certify"
	"github.com/kbesc/kbesc/kernel"
)

// mostWitnesses keeps the work of trying them all well below that of one cone program.
const mostWitnesses = 128

// witnesses are the worst functions of the bounds solved so far. Each fits the samples, so
// where one breaks the limit, no cone program could prove a point safe.
type witnesses struct {
	kernel kernel.Kernel
	known  []*witness // the last useful first
	// centres are the samples that any of them rests on, and places says where each stands
	// among those. They share most, so the kernel is evaluated once for all.
	centres [][]float64
	places  map[int]int
	column  []float64
}

// A witness is scale·κ(·, peak) + Σ αᵢκ(·, centres[i]).
type witness struct {
	peak  []float64
	scale float64
	alpha []kernel.Multiplier
}

// add keeps the worst function of a bound on the model's value at theta.
func (w *witnesses) add(m *certify.Model, theta []float64, worst kernel.Function) {
	if w.places == nil {
		w.kernel, w.places = m.Output.UnscaledKernel(), map[int]int{}
	}
	scale, alpha := worst.Coefficients()
	for k, a := range alpha {
		place, known := w.places[a.Index]
		if !known {
			place, w.centres, w.column = len(w.centres), append(w.centres, m.Costs[a.Index].Theta), append(w.column, 0)
			w.places[a.Index] = place
		}
		alpha[k].Index = place
	}
	w.known = slices.Insert(w.known[:min(len(w.known), mostWitnesses-1)], 0, &witness{slices.Clone(theta), scale, alpha})
}

// exceed reports whether one of them is above a level at theta.
func (w *witnesses) exceed(theta []float64, level float64) bool {
	if len(w.known) == 0 {
		return false
	}
	w.kernel.Column(w.column, theta, w.centres)
	for i, f := range w.known {
		value := f.scale * w.kernel.At(theta, f.peak)
		for _, a := range f.alpha {
			value += a.Value * w.column[a.Index]
		}
		if value > level {
			copy(w.known[1:], w.known[:i])
			w.known[0] = f
			return true
		}
	}
	return false
}
