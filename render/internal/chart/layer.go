package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
)

// Points along each side of a contour. A typed-in plant with states is simulated at each point, so it
// is sampled coarsely.
const (
	functionGrid = 41
	settledGrid  = 25
)

func truthGrid(m playback.Moment) int {
	if len(m.Plant.States) > 0 {
		return settledGrid
	}
	return functionGrid
}

// A Layer is the surface under the map.
type Layer struct {
	title   string
	ramp    plot.Ramp
	deepLow bool // low values take the deep end of the ramp
	side    int
	// values is nil if there is nothing to show, and title then says why.
	values func(esc.Plane) []float64
	source layerSource
	// scale holds values that the colours must reach, though the layer does not.
	scale []float64
	// model is the belief that the layer rests on, if any.
	model *esc.Belief
}

// A layerSource is equal for layers with equal values.
type layerSource struct {
	name, plantID, logarithmic string
	model                      *esc.Belief
}

// NewLayer returns the layer asked for. One that needs a hidden or unknown truth gives way to the
// model, unless the controller has none.
func NewLayer(name string, m playback.Moment, output string, game bool) Layer {
	name = cmp.Or(name, "truth")
	if m.Cost == nil && (name == "truth" || name == "difference") {
		if name = "model"; !m.Controller.Kind.Certifies() {
			return Layer{title: "Only the readings are known"}
		}
	}
	l := Layer{deepLow: !m.Controller.Maximize, side: functionGrid, source: layerSource{name: name, logarithmic: fmt.Sprint(m.Decades())}}
	if name == "truth" || name == "difference" {
		l.source.plantID, l.side = m.PlantID, truthGrid(m)
	}
	if name == "truth" {
		l.title, l.values = "true "+output, everywhere(m.Decades(), m.Cost)
		return l
	}
	if l.model = m.Belief(); l.model == nil {
		return Layer{title: m.WhyNoModel()}
	}
	switch l.source.model = l.model; name {
	case "model":
		l.title, l.values = "model", everywhere(m.Decades(), l.model.At)
		if game { // or the first reading would look like the bottom
			l.scale = []float64{m.Controller.Offset - m.Controller.Gamma}
		}
	case "difference":
		l.title, l.ramp, l.deepLow = "model’s error", plot.ErrorRamp, false
		l.values = everywhere(m.Decades(), func(theta []float64) float64 { return math.Abs(l.model.At(theta) - m.Cost(theta)) })
	case "band":
		l.title, l.ramp, l.deepLow, l.values = "band width", plot.DoubtRamp, false, l.model.BandWidths
	}
	return l
}

// everywhere evaluates a function on a plane, to and fro, so that a simulation starts warm from its neighbour.
func everywhere(log decades.Inputs, f func(theta []float64) float64) func(esc.Plane) []float64 {
	return func(p esc.Plane) []float64 {
		values := make([]float64, p.Columns*p.Rows)
		for i := range values {
			row, column := i/p.Columns, i%p.Columns
			if row%2 == 1 {
				column = p.Columns - 1 - column
			}
			values[row*p.Columns+column] = f(log.Outward(p.At(float64(column), float64(row))))
		}
		return values
	}
}

// planeThrough returns a grid over the ranges of one or two inputs, from the top left, with the
// other inputs as they are at a point.
func (c *chart) planeThrough(point []float64, ranges []plot.Span, columns, rows int) esc.Plane {
	axes := c.Inputs
	p := esc.Plane{Corner: slices.Clone(c.Present.Decades().Inward(point)), Across: make([]float64, len(point)), Columns: columns, Rows: 1}
	p.Corner[axes[0]], p.Across[axes[0]] = ranges[0].Lo, ranges[0].Size()
	if len(axes) == 2 {
		p.Down, p.Rows = make([]float64, len(point)), rows
		p.Corner[axes[1]], p.Down[axes[1]] = ranges[1].Hi, -ranges[1].Size()
	}
	return p
}

// paintOn fills a plot with the layer on a plane.
func (l Layer) paintOn(p *plot.Plot, plane esc.Plane, m *playback.Memo) {
	if l.values == nil {
		p.Draw(plot.Fill(p.Wash), plot.Corners(p.Plot)...)
		p.Remark(l.title)
		return
	}
	type key struct {
		layerSource
		plane   string
		deepLow bool
	}
	contour := playback.Remember(m, key{l.source, fmt.Sprint(plane, l.scale), l.deepLow}, func() *plot.Contour { return plot.NewContour(l.values(plane), l.deepLow, l.scale...) })
	if contour == nil {
		p.Note("No finite steady state here")
		return
	}
	p.Paint(contour, l.ramp, l.title)
}
