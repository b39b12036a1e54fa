package plot

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/scene"
)

const (
	drawnGrid  = 121 // points along each side, after cubic interpolation
	colorBands = 16
	// lopsided is the part of its range, from the deep end, within which half of a surface must lie
	// for even steps to show nothing of its shape.
	lopsided = 0.12
)

// A Contour is a surface cut into bands, ready to be painted in any theme.
type Contour struct {
	levels    []float32
	bands     int
	low, high string
	deepLow   bool
	uneven    bool
}

// NewContour takes a square grid of values, row by row from the top. With deepLow, low values take
// the deep end of the colour map. It returns nil if no value is finite.
// The scale takes in any further values too.
func NewContour(values []float64, deepLow bool, further ...float64) *Contour {
	sorted := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return !Finite(v) })
	if len(sorted) == 0 {
		return nil
	}
	slices.Sort(sorted)
	extent := Span{sorted[0], sorted[len(sorted)-1]}.With(further...).Padded(0)
	step := RoundStep(extent.Size() / colorBands)
	lo := step * math.Floor(extent.Lo/step+1e-3)
	c := &Contour{bands: max(2, int(math.Ceil((extent.Hi-lo)/step-1e-3))), deepLow: deepLow}
	c.low, c.high = ToStep(lo, step), ToStep(lo+step*float64(c.bands), step)
	level := func(v float64) float64 { return (v - lo) / step }

	fromDeep := func(part float64) float64 {
		if deepLow {
			return part
		}
		return 1 - part
	}
	if median := fromDeep(extent.Part(sorted[len(sorted)/2])); median < lopsided {
		// log(1 + kx)/log(1 + k) is ½ at the median for this k.
		k := (1 - 2*median) / math.Pow(max(median, 1e-6), 2)
		c.uneven, c.bands, c.low, c.high = true, colorBands-2, extent.Digits(extent.Lo, 2), extent.Digits(extent.Hi, 2)
		level = func(v float64) float64 {
			return float64(c.bands) * fromDeep(math.Log1p(k*max(fromDeep(extent.Part(v)), 0))/math.Log1p(k))
		}
	}

	levels := make([]float64, len(values))
	for i, v := range values {
		if levels[i] = math.NaN(); Finite(v) {
			levels[i] = level(v)
		}
	}
	side := int(math.Round(math.Sqrt(float64(len(values)))))
	c.levels = make([]float32, drawnGrid*drawnGrid)
	for i, v := range refineAndTurn(refineAndTurn(levels, side), side) {
		c.levels[i] = float32(min(max(v, 0), float64(c.bands)-1e-3))
	}
	return c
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
			if j > 0 && !math.IsNaN(row[j-1]) {
				a = row[j-1]
			}
			if j+2 < length && !math.IsNaN(row[j+2]) {
				d = row[j+2]
			}
			turned[i*rows+r] = b + t/2*(c-a+t*(2*a-5*b+4*c-d+t*(3*(b-c)+d-a)))
		}
	}
	return turned
}

// ColorBar is the last key of a legend: it keeps room for the bar of [Plot.Paint], or for a [Plot.Remark].
var ColorBar = Key{Text: "true cost −0.00 000000000 −0.00"}

// Remark writes a text in the colour bar's place.
func (p *Plot) Remark(text string) {
	if room := p.spare; room.W > 0 {
		p.Write(p.Label(p.Muted, text, 1).Fitted(room.W), Pt(room.X+room.W, room.Y+room.H/2))
	}
}

// Paint fills the plot area with a contour, and puts its colour bar in the legend.
func (p *Plot) Paint(c *Contour, ramp Ramp, title string) {
	p.Field = scene.Field{Columns: drawnGrid, Rows: drawnGrid, Levels: c.levels, Line: Faded(p.Ink, 0.13)}
	for k := range c.bands {
		depth := float64(k) / float64(c.bands-1)
		if c.deepLow {
			depth = 1 - depth
		}
		p.Field.Colors = append(p.Field.Colors, p.OnRamp(ramp, depth))
	}
	if p.spare.W == 0 {
		return
	}
	if c.uneven {
		title += " (log)"
	}
	low, high, bands := TextWidth(c.low, p.Em), TextWidth(c.high, p.Em), float64(c.bands)
	x, y := p.spare.X+p.spare.W, p.spare.Y+p.spare.H/2
	width := Span{3 * p.Em, 8 * p.Em}.Clamp(p.spare.W - low - high - TextWidth(title, p.Em) - 24)
	band := scene.Rect{Y: math.Round(y - 0.35*p.Em), W: max(math.Floor(width/bands), 1), H: math.Round(0.7 * p.Em)}
	left := math.Round(x - high - 5 - band.W*bands)
	if left-5-low < p.spare.X {
		return
	}
	p.Write(p.Label(p.Muted, c.high, 1), Pt(x, y))
	for k, color := range p.Field.Colors {
		band.X = left + float64(k)*band.W
		p.Free(Fill(color), Corners(band)...)
	}
	p.Outline(p.Hairline(p.Rule), scene.Rect{X: left, Y: band.Y, W: band.W * bands, H: band.H})
	p.Write(p.Label(p.Muted, c.low, 1), Pt(left-5, y))
	if x = left - 12 - low; x-p.spare.X > 3*p.Em {
		p.Write(p.Label(p.Ink, title, 1).Fitted(x-p.spare.X), Pt(x, y))
	}
}
