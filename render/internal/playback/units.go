package playback

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/decades"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// Units measure inputs as a controller does.
type Units struct{ Settings *esc.Settings }

// Scale returns the controller's unit for an input.
func (u Units) Scale(input int) float64 {
	if len(u.Settings.Scale) == 0 {
		return 1
	}
	return u.Settings.Scale[input]
}

// Sigma returns the kernel's length scale along an input, in the controller's unit.
func (u Units) Sigma(input int) float64 { return u.Settings.LengthScales()[input] / u.Scale(input) }

// Decades tells the logarithmic inputs. Spans, planes, scales and directions have those in decades.
func (u Units) Decades() decades.Inputs { return u.Settings.Logarithmic }

// Axis returns that of an input, over a span in which a logarithmic one is in decades.
func (u Units) Axis(plant sim.PlantInfo, input int, span plot.Span) plot.Axis {
	return plot.Axis{Span: span, Title: Titled(plant.Inputs[input]), Decades: u.Decades().Has(input)}
}

// Between returns the direction from one point to another, and as far.
func (u Units) Between(from, to []float64) []float64 {
	return floats.SubTo(make([]float64, len(to)), u.Decades().Inward(to), u.Decades().Inward(from))
}

func (u Units) Distance(a, b []float64) (d float64) {
	for i, step := range u.Between(b, a) {
		d = math.Hypot(d, step/u.Scale(i))
	}
	return d
}

// Along returns theta + distance·direction.
func (u Units) Along(theta, direction []float64, distance float64) []float64 {
	moved := slices.Clone(u.Decades().Inward(theta))
	floats.AddScaled(moved, distance, direction)
	return u.Decades().Outward(moved)
}

// PartWay returns the point at a part of the way from one to another.
func (u Units) PartWay(from, to []float64, part float64) []float64 {
	return u.Along(from, u.Between(from, to), part)
}
