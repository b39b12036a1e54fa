// Package profile draws the truth, the model, its band and its worst functions along a line.
package profile

import (
	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// Points is how many values are taken along a cut.
const Points = 81

// A Cut is a stretch of a line through the inputs.
type Cut struct {
	Extent plot.Span
	Point  func(x float64) []float64
}

// WholeInput is the cut along a plant's only input.
func WholeInput(units playback.Units, extent plot.Span) Cut {
	return Cut{extent, func(x float64) []float64 { return []float64{units.Decades().Out(0, x)} }}
}

func (c Cut) x(i int) float64 { return c.Extent.At(float64(i) / (Points - 1)) }

func (c Cut) Sample(f func([]float64) float64) []float64 {
	values := make([]float64, Points)
	for i := range values {
		values[i] = f(c.Point(c.x(i)))
	}
	return values
}

func (c Cut) Curve(p *plot.Plot, values []float64) (points []scene.Point) {
	for i, v := range values {
		points = append(points, p.At(c.x(i), v))
	}
	return points
}

// A Profile is the truth, the model and the band along a cut. What is not known is left empty.
type Profile struct {
	Cut
	truth, model, lower, upper []float64
}

func New(along Cut, truth func([]float64) float64, belief *esc.Belief) Profile {
	c := Profile{Cut: along}
	if truth != nil {
		c.truth = c.Sample(truth)
	}
	if belief != nil {
		c.model = c.Sample(belief.At)
		c.lower = c.Sample(func(theta []float64) float64 {
			lower, upper := belief.Band(theta)
			c.upper = append(c.upper, upper)
			return lower
		})
	}
	return c
}

// Heights returns the range of the truth and the model. The band may be far wider, and is cut off.
func (c Profile) Heights() plot.Span { return plot.Spanning(c.truth...).With(c.model...) }

func (c Profile) Legend(t *plot.Theme, words playback.Words) (keys []plot.Key) {
	if c.truth != nil {
		keys = append(keys, t.TruthLine().Means("truth"))
	}
	if c.model != nil {
		keys = append(keys, t.ModelLine().Means("model"), t.BandFill().Means(words.Band))
	}
	return keys
}

func (c Profile) DrawCurves(p *plot.Plot) {
	lower, upper := c.Curve(p, c.lower), c.Curve(p, c.upper)
	var strip []scene.Point
	for i := range lower {
		if plot.Finite(lower[i].Y) && plot.Finite(upper[i].Y) {
			strip = append(strip, lower[i], upper[i])
		}
	}
	p.Draw(p.BandFill(), strip...)
	for _, edge := range [][]scene.Point{lower, upper} {
		p.Draw(p.Stroke(p.Tint(p.Model, 0.28), 1), edge...)
	}
	p.Draw(p.TruthLine(), c.Curve(p, c.truth)...)
	p.Draw(p.ModelLine(), c.Curve(p, c.model)...)
}
