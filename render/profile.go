package render

import (
	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/scene"
)

const profilePoints = 81

// A profile is the truth, the model and the band along a line through the inputs. What is not
// known is left empty.
type profile struct {
	extent                     span
	point                      func(x float64) []float64
	truth, model, lower, upper []float64
}

func newProfile(extent span, point func(float64) []float64, truth func([]float64) float64, belief *esc.Belief) profile {
	c := profile{extent: extent, point: point}
	if truth != nil {
		c.truth = c.sample(truth)
	}
	if belief != nil {
		c.model = c.sample(belief.At)
		c.lower = c.sample(func(theta []float64) float64 {
			b := band(belief, theta)
			c.upper = append(c.upper, b.hi)
			return b.lo
		})
	}
	return c
}

func band(belief *esc.Belief, theta []float64) span {
	lo, hi := belief.Band(theta)
	return span{lo, hi}
}

func (c *profile) x(i int) float64 { return c.extent.at(float64(i) / (profilePoints - 1)) }

func (c *profile) sample(f func([]float64) float64) []float64 {
	values := make([]float64, profilePoints)
	for i := range values {
		values[i] = f(c.point(c.x(i)))
	}
	return values
}

// heights returns the range of the truth and the model. The band may be far wider, and is cut off.
func (c *profile) heights() span { return emptySpan().with(c.truth...).with(c.model...) }

func (c *profile) curve(p *plot, values []float64) (points []scene.Point) {
	for i, v := range values {
		points = append(points, p.at(c.x(i), v))
	}
	return points
}

func (t *theme) truthLine() pen { return t.stroke(t.ink, 1.4) }
func (t *theme) modelLine() pen { return t.stroke(t.model, 1.8).dashed(0.1) }
func (t *theme) bandFill() pen  { return fill(t.tint(t.model, 0.13)) }

func (c *profile) legend(t *theme) (keys []key) {
	if c.truth != nil {
		keys = append(keys, key{t.truthLine(), "truth"})
	}
	if c.model != nil {
		keys = append(keys, key{t.modelLine(), "model"}, key{t.bandFill(), "all that fits"})
	}
	return keys
}

func (c *profile) draw(p *plot) {
	lower, upper := c.curve(p, c.lower), c.curve(p, c.upper)
	var strip []scene.Point
	for i := range lower {
		if finite(lower[i].Y) && finite(upper[i].Y) {
			strip = append(strip, lower[i], upper[i])
		}
	}
	p.draw(p.bandFill(), strip...)
	for _, edge := range [][]scene.Point{lower, upper} {
		p.draw(p.stroke(p.tint(p.model, 0.28), 1), edge...)
	}
	p.draw(p.truthLine(), c.curve(p, c.truth)...)
	p.draw(p.modelLine(), c.curve(p, c.model)...)
}
