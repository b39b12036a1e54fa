package render

import (
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/sim"
)

// A series is one quantity along a run: its value at the start, then after each update.
type series struct {
	name    string
	pen     func(*plot.Theme) plot.Pen
	updates []sim.Update
	values  []float64
	shown   int  // how many of the updates are on show
	own     bool // it belongs to the run on show, so its certified steps are marked
	// Where beyond is set, the run is beyond a limit, and the series lies in its own lane above the y axis.
	beyond []bool
	lane   int
}

const laneHeight = 0.8 // ems

func (s series) isBeyond(update int) bool { return s.beyond != nil && s.beyond[update] }

func (r *replay) series(run *sim.Loop, name string, pen func(*plot.Theme) plot.Pen, after func(update int) float64) series {
	updates := run.Trace().Updates
	s := series{name: name, pen: pen, updates: updates, shown: r.progressOf(updates), values: make([]float64, len(updates)+1)}
	for k := range s.values {
		s.values[k] = after(k)
	}
	return s
}

// race returns one series for each controller, the one on show last.
func (r *replay) race(of func(*sim.Loop) func(update int) float64) (all []series) {
	for _, run := range append(r.rivals[:len(r.rivals):len(r.rivals)], r.run) {
		kind, own := run.Trace().Scenario.Controller.Kind, run == r.run
		s := r.series(run, string(kind), func(t *plot.Theme) plot.Pen {
			if own {
				return t.Stroke(playback.ColorOf(t, kind), 2)
			}
			return t.Stroke(playback.ColorOf(t, kind), 1.5).Dashed(map[esc.Kind]float64{esc.Standard: 5, esc.Kernel: 2}[kind])
		}, of(run))
		s.own = own
		all = append(all, s)
	}
	return all
}

// A seriesFigure plots series up to the update on show, on axes that hold the whole run.
type seriesFigure struct {
	playback.Timing
	all       []series
	y         plot.Axis // its span holds what must show besides the series
	xEnd      float64   // if positive, the x axis goes no further
	update    int
	byUpdates bool
	byTime    bool // unless byUpdates
	preview   bool
	captions  playback.Captioner
}

func newSeriesFigure(r *replay, title string, all []series) seriesFigure {
	return seriesFigure{
		Timing: r.shown.Timing, all: all, y: plot.Axis{Span: plot.Spanning(), Title: title}, update: r.view.Update,
		byUpdates: r.view.Against == "updates", byTime: r.timed, preview: r.view.Preview && r.view.Resting, captions: r.captioner(),
	}
}

func (f seriesFigure) abscissa(s series, update int) float64 {
	if f.byUpdates || update == 0 {
		return float64(update)
	}
	if f.byTime {
		return s.updates[update-1].Time
	}
	return float64(s.updates[update-1].Measurements)
}

func (f seriesFigure) legend(t *plot.Theme) (keys []plot.Key) {
	for _, s := range f.all {
		keys = append(keys, s.pen(t).Means(s.name))
	}
	return keys
}

func (f seriesFigure) axes() (x, y plot.Axis) {
	x, y = plot.Axis{Span: plot.Between(0, 1), Title: "measurements", Whole: true}, f.y
	if f.byUpdates {
		x.Title = "updates"
	} else if f.byTime {
		x = plot.Axis{Span: plot.Between(0, 1e-100), Title: playback.Titled(sim.Quantity{Name: "plant time", Unit: f.captions.Plant.TimeUnit})}
	}
	for _, s := range f.all {
		x.Span, y.Span = x.With(f.abscissa(s, len(s.updates))), y.With(s.values...)
	}
	if f.xEnd > 0 {
		x.Hi = min(x.Hi, f.xEnd)
	}
	if y.Log && y.Hi > 0 {
		// A floor keeps an exact hit from flattening all the rest.
		floor := 1e-9 * y.Hi
		if f.y.Lo > 0 && !f.y.Empty() {
			floor = 1e-3 * f.y.Lo
		}
		y.Span = plot.Between(min(max(y.Lo, floor), y.Hi/10)/1.5, 1.5*min(y.Hi, 1e300))
	} else {
		y.Span, y.Log = y.Padded(0.08), false
	}
	return x, y
}

func (f seriesFigure) draw(on sheet) []*plot.Plot {
	p := on.newPlot(f.legend(on.Theme)...)
	p.Axes(f.axes())
	f.drawSeries(p)
	return []*plot.Plot{p}
}

func (f seriesFigure) point(p *plot.Plot, s series, update int) scene.Point {
	at := p.At(f.abscissa(s, update), max(s.values[update], p.Y.Lo))
	if s.isBeyond(update) {
		at.Y = p.Plot.Y + (float64(s.lane)+0.7)*laneHeight*p.Em
	}
	return at
}

func (f seriesFigure) drawSeries(p *plot.Plot) {
	for _, s := range f.all {
		pen, k := s.pen(p.Theme), s.shown
		points := make([]scene.Point, len(s.values))
		for i, v := range s.values {
			if points[i] = f.point(p, s, i); i > 0 && !plot.Finite(v) && !s.isBeyond(i) {
				points[i] = points[i-1]
			}
		}
		if f.preview {
			pale := pen
			pale.Color = p.Tint(pen.Color, 0.3)
			p.Draw(pale, points[k:]...)
		}
		if k > 0 {
			var cue scene.Cue
			if k == f.update {
				cue = f.Moving.Cue(scene.Grow)
			}
			p.Draw(pen, points[:k]...)
			p.Draw(pen.Cued(cue), points[k-1:k+1]...)
		}
		for i := max(k-playback.DetailedSteps, 0); i < k && s.own; i++ {
			p.Mark(f.captions.Step(points[i+1], points[i+1], &s.updates[i]))
			if dot := p.Dot(pen.Color, 2.8); s.updates[i].Kind == esc.KernelUpdate {
				if i == k-1 {
					dot = dot.Cued(plot.From(f.Moving.Hi))
				}
				p.Draw(dot, points[i+1])
			}
		}
	}
}

// audited returns a field of the audit after each update, and a given value at the start.
func audited(run *sim.Loop, start float64, field func(*sim.Audit) *float64) func(update int) float64 {
	updates := run.Trace().Updates
	return func(update int) float64 {
		switch {
		case update == 0:
			return start
		case updates[update-1].Audit == nil:
			return math.NaN()
		}
		return orNaN(field(updates[update-1].Audit))
	}
}
