package chaseplot

import (
	"math"

	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// Points along each side of the contour, and along the curve of a single input.
const contourSide, curvePoints = 24, 120

// arena shows the true output as it is now, and on it the optimum and the two controllers.
func (f figure) arena(box scene.Rect) *plot.Plot {
	keys := []plot.Key{f.Dot(f.Probing, 5).Means("tracker"), f.Dot(plot.Faded(f.Probing, 0.5), 2.5).Means("its readings"),
		f.Stroke(f.Sinusoid, 2).Means("sinusoid"), f.Ring(f.Ink, 5).Means("optimum")}
	ground := f.contour
	if len(f.lower) == 1 {
		ground = f.curve
	}
	p, place := ground(box, keys)
	recent := f.frames[max(len(f.frames)-trail, 0):]
	before := &f.frames[max(len(f.frames)-2, 0)]

	// On a curve all of the wobble lies along one line, so only its latest swings are shown.
	wobbles := recent[max(len(recent)-5*len(f.lower), 0):]
	last := place(before.Sinusoid.Applied[len(before.Sinusoid.Applied)-1])
	swing := []scene.Point{last}
	var path []scene.Point
	for i, at := range wobbles {
		path = path[max(len(path)-1, 0):len(path):len(path)]
		for _, theta := range at.Sinusoid.Applied {
			path = append(path, place(theta))
		}
		pen := f.Stroke(plot.Faded(f.Sinusoid, float64(i+1)/float64(len(wobbles))), 2)
		if i == len(wobbles)-1 {
			pen, swing = pen.Cued(scene.Cue{Motion: scene.Grow, End: 1}), path
		}
		if len(path) > 1 {
			p.Draw(pen, path...)
		}
	}
	for i, at := range recent {
		p.Draw(f.Dot(plot.Faded(f.Probing, 0.6*float64(i+1)/float64(len(recent))), 2.5), place(at.Tracker.Applied[0]))
	}
	p.Draw(f.Ring(f.Ink, 11), place(f.now.Optimum))
	glide := func(pen plot.Pen, through ...scene.Point) {
		pen.Frames, pen.Clip = len(through), true
		p.Free(pen.Cued(scene.Cue{Motion: scene.Morph, End: 1}), through...)
	}
	glide(f.Dot(f.Ground, 8.5), place(before.Tracker.Theta), place(f.now.Tracker.Theta))
	glide(f.Dot(f.Probing, 7), place(before.Tracker.Theta), place(f.now.Tracker.Theta))
	glide(f.Dot(f.Ground, 5), swing...)
	glide(f.Dot(f.Sinusoid, 4), swing...)
	return p
}

func (f figure) axis(input int) plot.Axis {
	return plot.Axis{Span: plot.Between(f.lower[input], f.upper[input]), Title: playback.Titled(f.plant.Inputs[input])}
}

func (f figure) contour(box scene.Rect, keys []plot.Key) (*plot.Plot, func([]float64) scene.Point) {
	p := plot.New(f.Theme, box, append(keys, plot.ColorBar)...)
	p.Axes(f.axis(0), f.axis(1))
	values := make([]float64, contourSide*contourSide)
	for i := range values {
		values[i] = f.now.Cost([]float64{p.X.At(float64(i%contourSide) / (contourSide - 1)), p.Y.At(1 - float64(i/contourSide)/(contourSide-1))})
	}
	// With these the scale stays as it is while the optimum moves.
	worst := f.frames[0].Cost(f.lower)
	if contour := plot.NewContour(values, !f.maximize, f.now.Best, worst); contour != nil {
		p.Paint(contour, plot.CostRamp, "true "+f.plant.Output.Name)
	}
	return p, func(theta []float64) scene.Point { return p.At(theta[0], theta[1]) }
}

func (f figure) curve(box scene.Rect, keys []plot.Key) (*plot.Plot, func([]float64) scene.Point) {
	atFirst := f.Stroke(f.Rule, 1.5)
	p, first := plot.New(f.Theme, box, append(keys, atFirst.Means("at the start"))...), &f.frames[0]
	p.Axes(f.axis(0), plot.Axis{Span: plot.Spanning(0, 1.12*first.Best, first.Cost(f.lower), first.Cost(f.upper)), Title: playback.Titled(f.plant.Output)})
	line := func(cost func([]float64) float64) (points []scene.Point) {
		for i := range curvePoints + 1 {
			x := p.X.At(float64(i) / curvePoints)
			points = append(points, p.At(x, cost([]float64{x})))
		}
		return points
	}
	p.Draw(atFirst, line(first.Cost)...)
	p.Draw(f.TruthLine(), line(f.now.Cost)...)
	if f.plant.Kind == "solar" {
		f.sky(p)
	}
	return p, func(theta []float64) scene.Point { return p.At(theta[0], f.now.Cost(theta)) }
}

// sky draws the sun, and a cloud that covers more of it as more of the light is taken.
func (f figure) sky(p *plot.Plot) {
	size := min(p.Plot.W, p.Plot.H) / 14
	sun := plot.Pt(p.Plot.X+3*size, p.Plot.Y+2.2*size)
	at := func(x, y float64) scene.Point { return plot.Pt(sun.X+x*size, sun.Y+y*size) }
	light := f.Tint(f.Rejected, 0.55)
	p.Draw(f.Dot(light, size/f.Weight), sun)
	for ray := range 10 {
		y, x := math.Sincos(math.Pi * float64(ray) / 5)
		p.Draw(f.Stroke(light, 2), at(1.3*x, 1.3*y), at(1.65*x, 1.65*y))
	}
	if cover := min(f.now.Cloud/0.7, 1); cover > 0 {
		grey, x := f.Tint(f.Rival, 0.6*math.Sqrt(cover)), 3.4*(1-cover)
		p.Draw(f.Dot(grey, 1.15*size/f.Weight), at(x, 0))
		p.Draw(f.Dot(grey, 0.75*size/f.Weight), at(x-1.3, 0.45), at(x-0.6, 0.45), at(x+0.6, 0.45), at(x+1.3, 0.45))
	}
}
