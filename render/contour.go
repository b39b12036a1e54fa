package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// Points along each side of a contour. A typed-in plant with states is simulated at each point, and a
// band costs two cone programs, so those are sampled coarsely. Every grid is refined by cubic interpolation before it is drawn.
const (
	functionGrid = 41
	settledGrid  = 25
	bandGrid     = 21
	drawnGrid    = 121
	manySamples  = 300
	colorBands   = 16
)

// A surface is what the map shows.
type surface struct {
	title    string
	value    func(theta []float64) float64 // nil if there is nothing to show yet
	points   int
	identity string // equal for equal functions
	deepLow  bool   // low values take the deep end of the colour map
}

// layer returns the layer that can be shown: one that needs a hidden or unknown truth gives way to the model.
func (s *subject) layer() string {
	if s.view.Layer == "band" || s.view.Layer == "model" {
		return s.view.Layer
	}
	if s.truth(s.world) == nil {
		return "model"
	}
	return cmp.Or(s.view.Layer, "truth")
}

func (s *subject) surface() surface {
	m, layer := s.world, s.layer()
	// Drift is not among the plant's settings, but the time that it has lasted tells it.
	drifted := 0.0
	if slices.ContainsFunc(s.trace.Scenario.Events, func(e sim.Event) bool { return e.Set != nil && e.Set.Plant["drift"] != nil }) || m.Plant.Drift != nil {
		drifted = m.Time
	}
	truth := fmt.Sprint(m.Plant.Kind, m.Plant.Output, m.Plant.States, m.Plant.Cloud, m.Optimum, drifted)
	if drifted != 0 {
		truth += fmt.Sprintf("%p", s.run)
	}
	f := surface{title: "true " + s.plant.Output.Name, value: m.Cost, points: functionGrid, identity: truth, deepLow: !m.Controller.Maximize}
	if len(m.Plant.States) > 0 {
		f.points = settledGrid
	}
	if layer == "truth" {
		return f
	}
	belief := s.belief(m)
	f.identity = fmt.Sprintf("%s %p %d", layer, s.run, m.Update)
	switch layer {
	case "model":
		f.title, f.value = "model", belief.At
	case "difference":
		f.title, f.deepLow = "|model − truth|", false
		f.value = func(theta []float64) float64 { return math.Abs(belief.At(theta) - m.Cost(theta)) }
	case "band":
		f.title, f.points, f.deepLow = "band width", bandGrid, false
		if len(m.Samples) > manySamples {
			f.points = bandGrid / 2
		}
		f.value = func(theta []float64) float64 { return band(belief, theta).size() }
	}
	if belief == nil {
		f.value = nil
	}
	return f
}

type contourCache struct {
	key    string
	run    *sim.Loop // kept alive, so that its address in a key stays its own
	values []float64
}

// contourValues returns the surface on the drawn grid, row by row from the top.
func (s *subject) contourValues(f surface, c camera, axes []int, slice []float64) []float64 {
	theta := slices.Clone(slice)
	theta[axes[0]], theta[axes[1]] = 0, 0
	key := fmt.Sprint(f.identity, c, axes, theta)
	if s.contour.key == key {
		return s.contour.values
	}
	n := f.points
	values := make([]float64, n*n)
	for row := range n {
		for step := range n {
			column := step
			if row%2 == 1 { // to and fro, so that each solve starts warm from its neighbour
				column = n - 1 - step
			}
			theta[axes[0]], theta[axes[1]] = c[0].at(float64(column)/float64(n-1)), c[1].at(1-float64(row)/float64(n-1))
			if values[row*n+column] = f.value(theta); !finite(values[row*n+column]) {
				values[row*n+column] = math.NaN()
			}
		}
	}
	*s.contour = contourCache{key, s.run, refineAndTurn(refineAndTurn(values, n), n)}
	return s.contour.values
}

// refineAndTurn stretches rows of some length to drawnGrid points by Catmull–Rom splines, and returns the transpose.
func refineAndTurn(values []float64, length int) []float64 {
	rows := len(values) / length
	turned := make([]float64, rows*drawnGrid)
	for r := range rows {
		row := values[r*length:][:length]
		for i := range drawnGrid {
			position := float64(i*(length-1)) / (drawnGrid - 1)
			j := min(int(position), length-2)
			t, b, c := position-float64(j), row[j], row[j+1]
			a, d := 2*b-c, 2*c-b
			if j > 0 && finite(row[j-1]) {
				a = row[j-1]
			}
			if j+2 < length && finite(row[j+2]) {
				d = row[j+2]
			}
			turned[i*rows+r] = b + t/2*(c-a+t*(2*a-5*b+4*c-d+t*(3*(b-c)+d-a)))
		}
	}
	return turned
}

// drawContour fills the plot with the surface, and puts its colour bar at the top of the box.
func (s *subject) drawContour(p *plot, f surface, values []float64) {
	extent := emptySpan().with(values...)
	if !(extent.lo <= extent.hi) {
		p.note("No finite steady state here")
		return
	}
	if f.value(s.world.Theta) >= 0 && extent.lo < 0 && -extent.lo < 0.02*extent.hi {
		extent.lo = 0 // interpolation may undershoot what is never negative
	}
	extent = extent.padded(0)
	step := roundStep(extent.size() / colorBands)
	lo := step * math.Floor(extent.lo/step+1e-3)
	bands := max(2, int(math.Ceil((extent.hi-lo)/step-1e-3)))
	p.Field = scene.Field{Columns: drawnGrid, Rows: drawnGrid, Levels: make([]float32, len(values)), Line: faded(s.ink, 0.13)}
	for i, v := range values {
		p.Field.Levels[i] = float32(min(max((v-lo)/step, 0), float64(bands)-1e-3))
	}
	for k := range bands {
		depth := float64(k) / float64(bands-1)
		if f.deepLow {
			depth = 1 - depth
		}
		p.Field.Colors = append(p.Field.Colors, s.ramp(depth))
	}

	low, high := toStep(lo, step), toStep(lo+step*float64(bands), step)
	y, x := p.Plot.Y-0.95*s.text, p.Plot.X+p.Plot.W
	p.free(s.label(s.muted, high, 1), scene.Point{X: x, Y: y})
	bar := scene.Rect{Y: y - 0.35*s.text, W: math.Round(min(9*s.text, p.Plot.W/4) / float64(bands)), H: 0.7 * s.text}
	x = math.Round(x - textWidth(high, s.text) - 5 - bar.W*float64(bands))
	for k, c := range p.Field.Colors {
		bar.X = x + float64(k)*bar.W
		p.free(fill(c), corners(bar)...)
	}
	p.outline(s.stroke(s.rule, 1/s.weight), scene.Rect{X: x, Y: bar.Y, W: bar.W * float64(bands), H: bar.H})
	p.free(s.label(s.muted, low, 1), scene.Point{X: x - 5, Y: y})
	if x -= 14 + textWidth(low, s.text); x-textWidth(f.title, s.text) > p.Box.X+6*s.text {
		p.free(s.label(s.ink, f.title, 1), scene.Point{X: x, Y: y})
	}
}
