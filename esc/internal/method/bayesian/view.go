package bayesian

import (
	"math"

	"github.com/kbesc/kbesc/esc/internal/bayes"
	"github.com/kbesc/kbesc/esc/internal/inforce"
	"github.com/kbesc/kbesc/esc/internal/posterior"
	"github.com/kbesc/kbesc/esc/internal/surrogate"
)

// A View shows one output of a fit as a cone program's model would: its values are those
// of the output, and its bounds concern the cost. They are probable, and not proved.
type View struct {
	output      *inforce.Output
	cube        surrogate.Cube
	model, wary *posterior.Model
	band        func(*posterior.Model, []float64) bayes.Interval
	margin      func(x []float64) float64 // of a limited output
}

// Optimised returns the view of the output that is optimised.
func (f *Fit) Optimised() *View {
	m := f.Whole().Model
	return &View{output: &f.e.Settings.Output, cube: f.cube, model: m, wary: m.Wary(), band: bayes.Band}
}

// Limited returns the view of a limited output, or nil if it has not been read.
func (f *Fit) Limited(index int) *View {
	m, margin := f.Limit(index)
	if m == nil {
		return nil
	}
	return &View{output: &f.e.Settings.Limits[index].Output, cube: f.cube, model: m, wary: m, band: bayes.LimitBand, margin: margin}
}

// Score rates a probe by how far the cost there is expected to lie below the best estimate's.
func (f *Fit) Score(theta []float64) float64 { return bounded(f.Whole().Improvement(f.cube.In(theta))) }

// At returns the expected output.
func (v *View) At(theta []float64) float64 {
	return v.output.Sign() * v.model.Output(v.model.Mean(v.cube.In(theta), nil))
}

// Gradient returns that of the expected output.
func (v *View) Gradient(theta []float64) []float64 {
	gradient := make([]float64, len(theta))
	unit := v.model.Unit(v.model.Mean(v.cube.In(theta), gradient))
	for i := range gradient {
		gradient[i] *= v.output.Sign() * unit / v.cube.Width(i)
	}
	return gradient
}

// Band returns the 95% interval of the output.
func (v *View) Band(theta []float64) (lower, upper float64) {
	band := estimate(v.band(v.model, v.cube.In(theta)), v.output.Sign())
	return band.Low, band.High
}

// Rise returns a function that gives how far the cost very probably rises at most, from
// one point to another.
func (v *View) Rise(from []float64) func(to []float64) float64 {
	m := v.wary
	a := m.At(v.cube.In(from))
	return func(to []float64) float64 {
		mean, deviation := m.Change(a, m.At(v.cube.In(to)))
		return m.Output(a.Mean+mean+bayes.SureAt*deviation) - m.Output(a.Mean)
	}
}

// Worst returns the likeliest output that rises so far.
func (v *View) Worst(from, to []float64) func(theta []float64) float64 {
	m := v.wary
	a, b := m.At(v.cube.In(from)), m.At(v.cube.In(to))
	_, deviation := m.Change(a, b)
	return func(theta []float64) float64 {
		p := m.At(v.cube.In(theta))
		return v.output.Sign() * m.Output(p.Mean+bayes.SureAt*(m.Covariance(p, b)-m.Covariance(p, a))/deviation)
	}
}

// Excess returns the most that a limited output is taken to be beyond its limit. It is
// infinite far from every reading, and NaN for the cost.
func (v *View) Excess(theta []float64) float64 {
	if v.margin == nil {
		return math.NaN()
	}
	return v.margin(v.cube.In(theta))
}
