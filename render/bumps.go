package render

import (
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/kernel"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/internal/profile"
	"github.com/kbesc/kbesc/render/scene"
)

// A bumpsFigure explains kernel and norm on one input: a bump of the kernel stands at each sample,
// their sum is the model, and other functions fit too while the norm may be as large as Γ.
type bumpsFigure struct {
	playback.Moment
	captions playback.Captioner
	x        plot.Span
	y        plot.Span // empty: fit the samples
}

func newBumps(r *replay) figure {
	if len(r.present.Theta) != 1 {
		return excuse("This figure needs a plant with one input")
	}
	if r.present.Fitted() {
		return excuse("This model is fitted to scatter, and has no bound on its norm")
	}
	f := bumpsFigure{r.present, r.captioner(), wholeRun(r, 0), plot.Spanning()}
	if x, ok := chosenRange(r.view.Extent, 0); ok {
		f.x = x
	}
	if y, ok := chosenRange(r.view.Extent, 1); ok {
		f.y = y
	}
	f.captions.Truth = nil
	return f
}

// leastNorm fits the samples with no bound on the norm, so that there is a model to show when Γ is
// too small. It returns nil if even then there is none. Bumps add to the offset in either sign.
func (f bumpsFigure) leastNorm() (*kernel.Model, kernel.Kernel) {
	s := &f.Controller
	k := kernel.Kernel{Kind: kernel.Kind(s.Kernel.Kind), Sigma: s.LengthScales(), Alpha: s.Kernel.Alpha}
	var samples []kernel.Sample
	for _, sample := range f.Samples {
		samples = append(samples, kernel.Sample{Theta: f.Decades().Inward(sample.Theta), Y: sample.Y - s.Offset, Delta: playback.ErrorBound(s, sample.ID)})
	}
	model, err := kernel.Fit(k, samples, min(1e4*s.Gamma, kernel.MaxMagnitude))
	if err != nil || model.Status() != kernel.Solved {
		return nil, k
	}
	return model, k
}

func (f bumpsFigure) draw(on sheet) []*plot.Plot {
	s, line := &f.Controller, profile.WholeInput(f.Units, f.x.Padded(0))
	bump, other, sum := on.Stroke(on.Tint(on.Model, 0.55), 1), on.Stroke(plot.Faded(on.Rejected, 0.75), 1.1), on.Stroke(on.Model, 2.4)
	total := "their sum: the model"
	if s.Errors == esc.ErrorsRandom { // the controller's own also pools its samples
		total = "their sum: a fit"
	}
	meter, box := plot.Rows(on.box, 1.8*on.Em)
	p := on.within(box).newPlot(plot.Fill(on.Tint(on.Model, 0.25)).Means("bumps"), sum.Means(total), other.Means("others that fit"))
	if f.y.Empty() {
		for _, sample := range f.Samples {
			f.y = f.y.With(sample.Y)
		}
		f.y = f.y.With(s.Offset).Padded(0.6)
	}
	p.Axes(f.Axis(f.captions.Plant, 0, line.Extent), plot.Axis{Span: f.y, Title: playback.Titled(f.captions.Plant.Output)})

	log := f.Decades()
	layout := &KernelLayout{Plot: p.Plot, Extent: extentOf(p), Logarithmic: log, Samples: []SampleHandle{}}
	on.layout.Kernel = layout
	model, k := f.leastNorm()
	if model != nil {
		layout.Norm, layout.Fits = model.Norm(), model.Norm() <= s.Gamma
	}
	if belief := f.Belief(); layout.Fits && belief != nil {
		// Each is the function that fits and changes most between two points, so its norm is Γ.
		for _, ends := range [][2]float64{{0.05, 0.6}, {0.6, 0.05}, {0.3, 0.95}, {0.95, 0.3}} {
			if b := belief.Decrease(line.Point(f.x.At(ends[0])), line.Point(f.x.At(ends[1]))); b.Solved {
				p.Draw(other, line.Curve(p, line.Sample(b.Worst))...)
			}
		}
	}
	p.Level(p.Hairline(p.Tint(p.Muted, 0.4)), s.Offset)
	if model != nil {
		for _, weight := range model.Weights() {
			curve := line.Curve(p, line.Sample(func(theta []float64) float64 {
				return s.Offset + weight.Value*k.At(log.Inward(theta), log.Inward(f.Samples[weight.Index].Theta))
			}))
			var under []scene.Point
			for _, q := range curve {
				under = append(under, q, plot.Pt(q.X, p.At(0, s.Offset).Y))
			}
			p.Draw(plot.Fill(plot.Faded(p.Model, 0.12)), under...)
			p.Draw(bump, curve...)
		}
		p.Draw(sum, line.Curve(p, line.Sample(func(theta []float64) float64 { return s.Offset + model.At(log.Inward(theta)) }))...)
	}
	for _, sample := range f.Samples {
		x := log.In(0, sample.Theta[0])
		at, off := p.At(x, sample.Y), playback.ErrorBound(s, sample.ID)
		p.Draw(p.Stroke(p.Ink, 1.4), p.At(x, sample.Y-off), p.At(x, sample.Y+off))
		p.Draw(p.Dot(p.Ground, 5.2), at)
		p.Draw(p.Dot(p.Ink, 3.8), at)
		if plot.Contains(plot.Grown(p.Plot, 1), at) {
			layout.Samples = append(layout.Samples, SampleHandle{at.X, at.Y, sample.ID})
		}
	}
	norm := math.Inf(1)
	if model != nil {
		norm = model.Norm()
	}
	meter.X, meter.W = p.Plot.X, p.Plot.W
	return []*plot.Plot{drawNormMeter(on.within(meter), norm, s.Gamma), p}
}

// drawNormMeter shows how much of Γ the model uses up.
func drawNormMeter(on sheet, norm, gamma float64) *plot.Plot {
	p, color := plot.Blank(on.Theme, on.box), on.Model
	written := "norm " + plot.Spanning(norm, gamma).Digits(norm, 2)
	text := written + " of Γ = " + plot.Spanning(norm, gamma).Digits(gamma, 3)
	if norm > gamma {
		color, text = on.Rejected, written+" > Γ: nothing fits"
	}
	if !plot.Finite(norm) {
		text = "no function fits"
	}
	y := on.box.Y + on.box.H/2
	track := scene.Rect{X: on.box.X, Y: math.Round(y - 0.3*on.Em), W: math.Round(0.3 * on.box.W), H: math.Round(0.6 * on.Em)}
	p.Write(p.Label(color, text, 0).Fitted(on.box.W-track.W-8), plot.Pt(track.X+track.W+8, y))
	p.Free(plot.Fill(p.Rule), plot.Corners(track)...)
	track.W *= min(norm/gamma, 1)
	p.Free(plot.Fill(color), plot.Corners(track)...)
	return p
}
