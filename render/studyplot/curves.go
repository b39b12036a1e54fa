package studyplot

import (
	"image/color"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/study"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// A curve is one controller's spread at each value of the axis.
type curve struct {
	controller int
	pen        plot.Pen
	spreads    []study.Spread
}

// penOf tells the controllers apart by dash as well as by colour.
func (f figure) penOf(name string) plot.Pen {
	kind := esc.Kind(name)
	c, dash := playback.ColorOf(f.Theme, kind), map[esc.Kind]float64{esc.Standard: 5, esc.Probing: 2}[kind]
	if others := []color.NRGBA{f.Safe, f.Model, f.Ink}; dash == 0 && kind != esc.Kernel {
		rank := slices.Index(slices.DeleteFunc(slices.Clone(f.table.Controllers), func(other string) bool {
			return slices.Contains([]esc.Kind{esc.Standard, esc.Kernel, esc.Probing}, esc.Kind(other))
		}), name)
		if dash = []float64{9, 0.1, 14}[rank%3]; c == f.Accepted {
			c = others[rank%3]
		}
	}
	return f.Stroke(c, 1.9).Dashed(dash)
}

// curves draws each controller's median in a band from its best seed to its worst. A miss has no
// height, so it stands in the controller's lane above the axis.
func (f figure) curves(box scene.Rect) ([]*plot.Plot, Layout) {
	t := f.table
	var (
		all         []curve
		keys        []key
		controllers []int
		values      []float64
	)
	for controller, name := range t.Controllers {
		c := curve{controller, f.penOf(name), make([]study.Spread, len(t.Axes[0].Values))}
		for i := range c.spreads {
			s := t.Spread(t.RowsOf(controller, i), f.measure)
			s.Median, s.Best, s.Worst = f.inUnits(s.Median), f.inUnits(s.Best), f.inUnits(s.Worst)
			c.spreads[i], values = s, append(values, s.Median, s.Best, s.Worst)
		}
		if slices.ContainsFunc(c.spreads, func(s study.Spread) bool { return s.Known == 0 || !math.IsNaN(s.Median) }) {
			all, controllers = append(all, c), append(controllers, controller)
			keys = append(keys, key{name, func(p *plot.Plot, in scene.Rect) {
				p.Free(c.pen, plot.Pt(in.X+1, middle(in).Y), plot.Pt(in.X+in.W-1, middle(in).Y))
			}, true})
		}
	}
	if t.Seeds > 1 {
		keys = append(keys, key{text: "range of " + plot.Number(float64(t.Seeds)) + " seeds", swatch: func(p *plot.Plot, in scene.Rect) {
			p.Free(plot.Fill(f.Tint(f.Muted, 0.2)), plot.Corners(in)...)
		}})
	}
	heading := plot.Blank(f.Theme, box)
	left := plot.New(f.Theme, box).Plot.X
	heading.Write(heading.Label(f.Ink, f.title(), 0).Fitted(box.X+box.W-left), plot.Pt(left, box.Y+0.8*f.Em))
	lastRow := f.writeKeys(heading, append(keys, f.faultKeys(controllers)...), left, plot.Pt(left, box.Y+1.5*f.Em))
	p := plot.New(f.Theme, cutOff(heading, lastRow+legendRow*f.Em))

	lane := min(1.05*f.Em, p.Plot.H/4/float64(max(len(all), 1)))
	lanes := scene.Rect{X: p.Plot.X, Y: p.Plot.Y, W: p.Plot.W, H: lane*float64(len(all)) + 4}
	p.Headroom = lanes.H + 0.7*f.Em
	p.Free(plot.Fill(f.Wash), plot.Corners(lanes)...)
	p.Write(p.Label(p.Muted, f.missed(), 1), plot.Pt(lanes.X-5, middle(lanes).Y))
	x := newRuler(t.Axes[0])
	x.trim()
	p.Axes(x.Axis, f.heightAxis(values))
	layout := Layout{Plot: p.Plot, Across: x.pixels(p.Plot.X, p.Plot.X+p.Plot.W), Curves: make([][][2]float64, len(t.Controllers))}
	for controller := range layout.Curves {
		layout.Curves[controller] = make([][2]float64, len(x.places))
	}
	for _, c := range all {
		f.drawBand(p, x, c)
	}
	for k, c := range slices.Backward(all) {
		f.drawCurve(p, x, c, lanes.Y+2+lane*(float64(k)+0.5), layout.Curves[c.controller])
	}
	return []*plot.Plot{heading, p}, layout
}

func (f figure) heightAxis(values []float64) plot.Axis {
	span := plot.Spanning(values...)
	y := plot.Axis{Title: map[study.Measure]string{study.Measurements: "measurements", study.Saving: "saved (%)", study.PlantTime: "plant time", study.FinalGap: "gap", study.Floor: "W"}[f.measure]}
	positive := plot.Spanning(slices.DeleteFunc(values, func(v float64) bool { return v <= 0 })...)
	switch {
	case f.measure == study.Saving:
		y.Span = plot.Between(max(min(span.Lo, 0), -200)-5, 100)
	case !positive.Empty() && (f.measure == study.FinalGap || f.measure == study.Floor || f.measure == study.PlantTime && positive.Hi > 100*positive.Lo):
		high := min(positive.Hi, 1e300)
		y.Span, y.Log = plot.Between(min(max(positive.Lo, 1e-10*high), high/10)/1.5, 1.5*high), true
	default:
		y.Span, y.Whole = plot.Between(0, 1.04*max(span.Hi, 0)).Padded(0), f.measure == study.Measurements
		if span.Hi <= 0 {
			y.Span = plot.Between(0, 1)
		}
	}
	return y
}

// stretches calls draw with each run of neighbouring values, in order, whose median can be drawn.
// One that has not been run yet breaks no stretch.
func (c curve) stretches(x ruler, draw func(indices []int)) {
	var run []int
	for _, i := range x.order {
		if s := c.spreads[i]; plot.Finite(s.Median) {
			run = append(run, i)
		} else if s.Known > 0 && len(run) > 0 {
			draw(run)
			run = nil
		}
	}
	if len(run) > 0 {
		draw(run)
	}
}

func (f figure) drawBand(p *plot.Plot, x ruler, c curve) {
	c.stretches(x, func(indices []int) {
		var strip []scene.Point
		for _, i := range indices {
			strip = append(strip, p.At(x.places[i], p.Y.Clamp(c.spreads[i].Best)), p.At(x.places[i], p.Y.Clamp(c.spreads[i].Worst)))
		}
		if len(indices) == 1 {
			p.Draw(f.Stroke(plot.Faded(c.pen.Color, 0.15), 5), strip...)
		} else if f.table.Seeds > 1 {
			p.Draw(plot.Fill(plot.Faded(c.pen.Color, 0.15)), strip...)
		}
	})
}

// drawCurve notes each value's point.
func (f figure) drawCurve(p *plot.Plot, x ruler, c curve, lane float64, points [][2]float64) {
	place := func(i int) scene.Point {
		at := p.At(x.places[i], p.Y.Clamp(c.spreads[i].Median))
		if math.IsInf(c.spreads[i].Median, 0) {
			at.Y = lane
		}
		return at
	}
	c.stretches(x, func(indices []int) {
		var line []scene.Point
		for _, i := range indices {
			line = append(line, place(i))
		}
		p.Draw(c.pen, line...)
		if len(line) == 1 || p.Plot.W > 30*float64(len(x.places)) {
			p.Draw(f.Dot(c.pen.Color, 2.6), line...)
		}
	})
	radius := plot.Between(1.5, 3.2*f.Weight).Clamp(0.3 * p.Plot.W / float64(len(x.places)))
	for i, s := range c.spreads {
		if math.IsNaN(s.Median) {
			continue
		}
		at := place(i)
		if points[i] = [2]float64{at.X, at.Y}; math.IsInf(s.Median, 0) {
			slash(p, f.Stroke(c.pen.Color, 1.5), plot.Grown(scene.Rect{X: at.X, Y: at.Y}, 1.5*radius))
		}
		f.markFaults(p, s, f.Rejected, at, radius)
	}
}
