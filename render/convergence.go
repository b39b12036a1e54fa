package render

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/kbesc/kbesc/internal/score"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// A convergenceFigure plots each controller's gap to the best, the tolerance by which they are
// scored, and what each needed to stay within it.
type convergenceFigure struct {
	seriesFigure
	tolerance float64
	courses   []score.Course
	reached   []int // for each series, the update from which it stays within; −1 if there is none
	lanes     int   // how many of the series go beyond a limit
}

func newConvergence(r *replay) figure {
	first := r.moment(1)
	if first.Cost == nil && first.Wobbles() {
		return newWobblingOutput(r)
	}
	if first.Cost == nil {
		return newReadings(r)
	}
	goal := r.goal()
	if math.IsNaN(goal.Best) {
		return newSeriesFigure(r, playback.Titled(r.plant.Output), r.race(func(run *sim.Loop) func(int) float64 {
			return audited(run, first.Cost(first.Theta), func(a *sim.Audit) *float64 { return a.Cost })
		}))
	}
	f := convergenceFigure{tolerance: r.view.Tolerance}
	if !(f.tolerance > 0) {
		f.tolerance = score.Tolerance(first.Moment, goal)
	}
	all := r.race(func(run *sim.Loop) func(int) float64 {
		type key struct {
			run     *sim.Loop
			updates int
			over    bool
		}
		t := run.Trace()
		course := playback.Remember(r.memo, key{run, len(t.Updates), t.End != nil}, func() score.Course { return score.Follow(run, goal) })
		update, reached := course.Needed(f.tolerance)
		if !reached || t.End == nil {
			update = -1
		}
		f.reached, f.courses = append(f.reached, update), append(f.courses, course)
		return func(update int) float64 {
			if course.Points[update].Unsafe { // however good its cost, it has come no closer
				return math.NaN()
			}
			return course.Points[update].Gap
		}
	})
	for i := range all {
		if f.firstUnsafe(i) >= 0 {
			for _, at := range f.courses[i].Points {
				all[i].beyond = append(all[i].beyond, at.Unsafe)
			}
			all[i].lane, f.lanes = f.lanes, f.lanes+1
		}
	}
	f.seriesFigure = newSeriesFigure(r, playback.Titled(sim.Quantity{Name: "gap to the best", Unit: r.plant.Output.Unit}), all)
	f.y.Span, f.y.Log = plot.Spanning(f.tolerance/2), true
	f.xEnd = f.raceEnd()
	return f
}

// raceEnd returns how much of the x axis is worth showing. A rival's long stay at the best, or beyond
// a limit, would squeeze the rest.
func (f convergenceFigure) raceEnd() (end float64) {
	for i, s := range f.all {
		last := len(s.updates)
		if s.own || (f.reached[i] < 0 && !f.courses[i].Points[last].Unsafe) {
			end = max(end, f.abscissa(s, last))
		}
		end = max(end, 2*f.abscissa(s, max(f.reached[i], f.firstUnsafe(i), 0)))
	}
	return end
}

// firstUnsafe returns the first update after which a series is beyond a limit, or −1.
func (f convergenceFigure) firstUnsafe(series int) int {
	return slices.IndexFunc(f.courses[series].Points, func(at score.Point) bool { return at.Unsafe })
}

// goal returns the best that the run can be asked for at its start.
func (r *replay) goal() score.Goal {
	type key struct{ plantID, problem string }
	first := r.run.Moment(1)
	s := &first.Controller
	limits, _ := json.Marshal(s.Constraints) // for what their pointers hold
	problem := fmt.Sprint(first.Theta, s.Lower, s.Upper, s.Resolution, s.Scale, s.Reach, s.Maximize, limits)
	return playback.Remember(r.memo, key{first.PlantID, problem}, func() score.Goal { return score.Find(first) })
}

func (f convergenceFigure) draw(on sheet) []*plot.Plot {
	legend := f.legend(on.Theme)
	if f.lanes > 0 {
		legend = append(legend, on.ForbiddenFill().Means("beyond a limit"))
	}
	p := on.newPlot(legend...)
	if f.lanes > 0 {
		p.Headroom = min((float64(f.lanes)+0.4)*laneHeight*p.Em, p.Plot.H/2)
		lanes, _ := plot.Rows(p.Plot, p.Headroom)
		p.Draw(p.ForbiddenFill(), plot.Corners(lanes)...)
	}
	p.Axes(f.axes())
	p.Shade(plot.Fill(plot.Faded(p.Muted, 0.07)), p.X.Span, plot.Between(p.Y.Lo, f.tolerance))
	p.Level(p.Hairline(p.Tint(p.Muted, 0.55)), f.tolerance)
	f.drawSeries(p)
	cued := func(pen plot.Pen, update int) plot.Pen {
		if update == f.update {
			return pen.Cued(plot.From(f.Moving.Hi))
		}
		return pen
	}
	for i, s := range f.all {
		if k := f.firstUnsafe(i); k > 0 && k <= s.shown {
			p.Draw(cued(p.ViolationRing(), k), f.point(p, s, k))
		}
	}
	for i, s := range slices.Backward(f.all) {
		if k := f.reached[i]; k > 0 && k <= s.shown {
			at := p.At(f.abscissa(s, k), f.tolerance)
			p.Draw(cued(p.Ring(s.pen(p.Theme).Color, 4.5), k), at)
			p.AnnotateMark(cued(p.Label(p.Ink, plot.Digits(f.abscissa(s, k), 6), 0.5), k), at, 2, 1)
		}
	}
	within := "within " + playback.Amount(f.captions.Plant.Output, plot.Digits(f.tolerance, 2))
	p.AnnotateLevel(p.Label(p.Muted, within, 0.5), p.At(p.X.Hi, f.tolerance), -1)
	return []*plot.Plot{p}
}

// A readingsFigure stands in for the convergence plot when the truth is hidden or unknown.
type readingsFigure struct {
	playback.Timing
	output sim.Quantity
	values []float64
}

func newReadings(r *replay) figure {
	f := readingsFigure{Timing: r.shown.Timing, output: r.plant.Output}
	for _, sample := range r.readings(r.view.Update) {
		f.values = append(f.values, playback.ValueOf(sample))
	}
	if len(f.values) == 0 {
		return excuse("Nothing has been read yet")
	}
	return f
}

func (f readingsFigure) draw(on sheet) []*plot.Plot {
	p := on.newPlot(on.SampleDot().Means("reading"))
	p.Axes(measurementAxis(len(f.values)), plot.Axis{Span: plot.Spanning(f.values...).Padded(0.1), Title: playback.Titled(f.output)})
	drawEach(p, f.Timing, p.SampleDot(), f.values)
	for i, value := range f.values {
		if phases, _ := f.OwnHold(i, len(f.values)); math.IsNaN(value) {
			p.MarkFailed(plot.Pt(p.At(float64(i+1), 0).X, p.Plot.Y+p.Plot.H-0.6*p.Em), plot.From(phases.Hi))
		}
	}
	return []*plot.Plot{p}
}
