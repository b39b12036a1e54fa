package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/stable"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/internal/summary"
	"github.com/kbesc/kbesc/sim"
)

// A resultFigure is the result at the end of a run, or of as much as has been run, whichever update is on show.
type resultFigure summary.Report

func newResult(r *replay) figure {
	type key struct {
		run     *sim.Loop
		updates int
		over    bool
	}
	result := playback.Remember(r.memo, key{r.run, len(r.trace.Updates), r.trace.End != nil}, r.run.Result)
	if result == nil {
		return excuse("There is no result without readings")
	}
	end, captions := r.moment(len(r.trace.Updates)+1), r.captioner()
	captions.Plant.Inputs = slices.Clone(r.plant.Inputs)
	f := resultFigure{
		Output: r.plant.Output, Best: summary.Interval(result.Output), Gain: summary.Interval(result.Gain),
		Maximize: end.Controller.Maximize, Wordless: r.view.Plain, Near: result.Near, Unsafe: result.Unsafe, Limits: end.BareLimits(r.plant),
		Readings: stable.Sorted(slices.Values(slices.Concat(r.run.Readings(), end.Failures)), func(a, b esc.Sample) int { return a.ID - b.ID }),
		Kept:     end.Samples[max(len(end.Samples)-result.Readings, 0):], Count: result.Readings, Captions: captions, Logarithmic: end.Decades(),
	}
	for _, output := range result.Constrained {
		f.Limited = append(f.Limited, summary.Interval(output))
	}
	for i, effect := range result.Inputs {
		name := &captions.Plant.Inputs[i]
		if strings.HasPrefix(name.Name, "θ") { // it has none of its own
			name.Name = fmt.Sprint("input ", i+1)
		}
		f.Inputs = append(f.Inputs, summary.Input{
			Quantity: *name, Index: i, Setting: result.Theta[i], Stepped: len(end.Controller.Resolution) > 0 && end.Controller.Resolution[i] > 0,
			Good: plot.Between(effect.Span[0], effect.Span[1]), Effect: effect.Effect, Idle: effect.Idle,
			At: effect.Slice.At, Estimate: effect.Slice.Estimate, Low: effect.Slice.Low, High: effect.Slice.High, Barred: effect.Slice.Barred,
		})
	}
	// The head must not say that nothing was found, above a sure gain or a span that ends.
	f.Alike = result.Alike && f.Gain.Low <= 0 && !slices.ContainsFunc(f.Inputs, func(in summary.Input) bool { return in.Good.Size() > 0 })
	return f
}

func (f resultFigure) draw(on sheet) []*plot.Plot {
	on.layout.Height = summary.Height(summary.Report(f), on.Theme, on.box.W)
	drawn := summary.Draw(summary.Report(f), on.Theme, on.box)
	if drawn.Omitted > 0 {
		on.layout.Lacking = fmt.Sprintf("At this size there is no room for %d of the inputs", drawn.Omitted)
	}
	return drawn.Plots
}
