package render

import (
	"math"

	"github.com/kbesc/kbesc/render/internal/chart"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

func newCamera(r *replay) chart.Camera {
	axes := r.axes()
	var ranges []plot.Span
	zoomed := false
	for i, input := range axes {
		span, ok := chosenRange(r.view.Extent, i)
		if ok {
			zoomed = true
		} else {
			span = wholeRun(r, input)
		}
		ranges = append(ranges, span)
	}
	if k := r.view.Update; r.view.Follow && k > 0 {
		now, before := following(r, ranges, axes, &r.trace.Updates[k-1], zoomed), following(r, ranges, axes, &r.trace.Updates[max(k-2, 0)], zoomed)
		lag := scene.Ease(r.view.Lag)
		for i := range ranges {
			ranges[i] = plot.Between(now[i].Lo+lag*(before[i].Lo-now[i].Lo), now[i].Hi+lag*(before[i].Hi-now[i].Hi))
		}
	}
	first := r.moment(1)
	alike := len(axes) == 2 && r.plant.Inputs[axes[0]].Unit == r.plant.Inputs[axes[1]].Unit && first.Scale(axes[0]) == first.Scale(axes[1]) &&
		first.Decades().Has(axes[0]) == first.Decades().Has(axes[1])
	return chart.Camera{Ranges: ranges, Round: alike && !r.view.Exact && (!framesRanges(r) || r.view.Game != nil)}
}

// chosenRange returns the ends that a view gives to its first or second axis, if they make a range.
func chosenRange(extent *[4]float64, axis int) (span plot.Span, ok bool) {
	if extent != nil {
		span = plot.Between(extent[2*axis], extent[2*axis+1])
	}
	return span, span.Size() > 0 && span.Size() < 1e40
}

// framesRanges reports whether the map shows just the inputs' ranges, as it does for a user's own problem.
func framesRanges(r *replay) bool {
	s := &r.trace.Scenario.Controller
	return len(s.Lower) > 0 && len(s.Upper) > 0 && (s.Auto || r.plant.View == nil)
}

// home returns the stretch of an input that is worth drawing whatever the run does.
func home(r *replay, input int) plot.Span {
	s, in := &r.trace.Scenario.Controller, r.coordinate(input)
	switch {
	case framesRanges(r) || r.shown.Decades().Has(input):
		return plot.Between(in(s.Lower), in(s.Upper))
	case r.plant.View != nil:
		return plot.Between(r.plant.View[input][0], r.plant.View[input][1])
	}
	return plot.Around(s.Start[input], r.run.Moment(1).Controller.LengthScales()[input])
}

// wholeRun holds an input's home, the data and the path, unless that runs far away.
func wholeRun(r *replay, input int) plot.Span {
	in := r.coordinate(input)
	near, start := home(r, input), in(r.trace.Scenario.Controller.Start)
	seen := plot.Spanning(start, in(r.present.Theta))
	for _, sample := range r.trace.Scenario.Data {
		seen = seen.With(in(sample.Theta))
	}
	if end := r.trace.End; end != nil && end.Next != nil {
		seen = seen.With(in(end.Next))
	}
	for i := range r.trace.Updates {
		if theta := in(r.trace.Updates[i].Theta); math.Abs(theta-start) < 8*near.Size() {
			seen = seen.With(theta)
		}
	}
	if framesRanges(r) || r.shown.Decades().Has(input) {
		return near.With(seen.Lo, seen.Hi).Padded(0.025)
	}
	if r.present.Optimum != nil {
		seen = seen.With(in(r.present.Optimum))
	}
	margin := 0.06 * max(seen.Size(), near.Size())
	if r.plant.View == nil {
		margin *= 5
	}
	return near.With(seen.Lo-margin, seen.Hi+margin)
}

// following centres on an update. Unless the size was chosen, it closes in on the step and its samples.
func following(r *replay, ranges []plot.Span, axes []int, u *sim.Update, keepSize bool) (moved []plot.Span) {
	part := 0.0
	for i, input := range axes {
		in := r.coordinate(input)
		reach := math.Abs(in(u.Theta) - in(u.From))
		for _, sample := range u.Samples {
			reach = max(reach, 2*math.Abs(in(sample.Theta)-in(u.From)))
		}
		part = max(part, 2.4*reach/ranges[i].Size())
	}
	if keepSize || !(part > 0) {
		part = 1
	}
	for i, input := range axes {
		moved = append(moved, plot.Around(r.coordinate(input)(u.From), part*ranges[i].Size()))
	}
	return moved
}
