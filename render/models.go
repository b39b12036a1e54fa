package render

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/internal/profile"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// mostModels is how many models can be told apart in one plot.
const mostModels = 5

// A modelsFigure is the paper's Figure 5: the models of several updates in one cut, which runs from
// the start through θ, each with the step that its update took.
type modelsFigure struct {
	profile.Line
	title  string
	output sim.Quantity
	truth  func(theta []float64) float64
	models []updateModel
}

type updateModel struct {
	*sim.Update
	belief *esc.Belief
}

func newModels(r *replay) figure {
	if !r.shown.Controller.Kind.Certifies() {
		return excuse("This controller proves no step on a model")
	}
	f := modelsFigure{title: r.distanceTitle("distance from the start"), output: r.plant.Output, truth: r.present.Cost}
	chosen := r.view.Models
	if len(chosen) == 0 {
		chosen = tellingUpdates(r.trace.Updates[:r.view.Update])
	} else if len(chosen) > mostModels {
		return excuse(fmt.Sprintf("At most %d models can be told apart", mostModels))
	}
	for _, k := range chosen {
		if k < 1 || k > len(r.trace.Updates) {
			return excuse(fmt.Sprintf("There is no update %d: the run has %d", k, len(r.trace.Updates)))
		}
		if m := r.moment(k); m.Belief() != nil {
			f.models = append(f.models, updateModel{&r.trace.Updates[k-1], m.Belief()})
		} else if len(r.view.Models) > 0 {
			return excuse(fmt.Sprintf("Update %d has no model", k))
		}
	}
	if len(f.models) == 0 {
		return excuse("No update has had a model yet")
	}
	units, start := r.shown.Units, r.trace.Scenario.Controller.Start
	f.Line = profile.Toward(units, start, r.present.Theta)
	length := max(units.Distance(start, r.present.Theta), 0.25*units.Sigma(0))
	f.Extent = plot.Between(-0.25*length, 1.35*length)
	return f
}

// tellingUpdates returns the first certified steps, as the paper does, or else some spread over the run.
func tellingUpdates(updates []sim.Update) (chosen []int) {
	const count = 3
	for _, u := range updates {
		if u.Kind == esc.KernelUpdate && len(chosen) < count {
			chosen = append(chosen, u.Update)
		}
	}
	if len(chosen) == 0 && len(updates) > 0 {
		for i := range count {
			chosen = append(chosen, int(math.Ceil(float64((i+1)*len(updates))/count)))
		}
	}
	return slices.Compact(chosen)
}

func (f modelsFigure) draw(on sheet) []*plot.Plot {
	colors := [mostModels]color.NRGBA{on.Model, on.Accepted, on.Safe, on.Probing, on.Measured}
	pen := func(i int) plot.Pen {
		return on.Stroke(colors[i], 1.8).Dashed([mostModels]float64{0.1, 3, 8, 1.5, 14}[i])
	}
	truth := profile.New(f.Cut, f.truth, nil)
	legend, heights := truth.Legend(on.Theme, playback.Words{}), truth.Heights()
	curves := make([][]float64, len(f.models))
	for i, m := range f.models {
		curves[i] = f.Sample(m.belief.At)
		legend, heights = append(legend, pen(i).Means(fmt.Sprint("model at ", m.Update.Update))), heights.With(curves[i]...)
	}
	steps := f.stepsInCut()
	if len(steps) > 0 {
		legend = append(legend, on.Ring(on.Muted, 4).Means("step from"), plot.Fill(on.Muted).Means("to"))
	}
	p := on.newPlot(legend...)
	p.Axes(plot.Axis{Span: f.Extent, Title: f.title}, plot.Axis{Span: heights.Padded(0.1), Title: playback.Titled(f.output)})
	truth.DrawCurves(p)
	for i := range f.models {
		p.Draw(pen(i), f.Curve(p, curves[i])...)
	}
	for _, step := range steps {
		model, color := f.models[step.model].belief, colors[step.model]
		a, b, r := p.At(step.from, model.At(f.Point(step.from))), p.At(step.to, model.At(f.Point(step.to))), 3.6*p.Weight
		p.Draw(p.Dot(p.Ground, 4), a)
		p.Draw(p.Ring(color, 4), a)
		p.Draw(plot.Fill(color), plot.Corners(scene.Rect{X: b.X - r, Y: b.Y - r, W: 2 * r, H: 2 * r})...)
	}
	return []*plot.Plot{p}
}

type stepInCut struct {
	model    int
	from, to float64
}

// stepsInCut leaves out a step that runs beside the cut, where the curves say nothing of it.
func (f modelsFigure) stepsInCut() (steps []stepInCut) {
	for i, m := range f.models {
		from, near := f.Project(m.From)
		if to, nearToo := f.Project(m.Theta); near && nearToo && from != to {
			steps = append(steps, stepInCut{i, from, to})
		}
	}
	return steps
}
