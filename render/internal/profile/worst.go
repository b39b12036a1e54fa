package profile

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// A Worst is the function that fits the data and does worst on one attempt.
type Worst struct {
	Values        []float64
	Before, After float64 // its outputs at θ and at x
	X             float64 // where the attempt ends; 0 for a direction
	Proved        bool    // even this function improves
	Cue           scene.Cue
	Lasts         bool // it stays when the update has been played
}

func NewWorst(b esc.Bound, along Cut, x float64, proved bool) Worst {
	return Worst{Values: along.Sample(b.Worst), Before: b.Worst(along.Point(0)), After: b.Worst(along.Point(x)), X: x, Proved: proved}
}

func WorstPen(t *plot.Theme, proved bool) plot.Pen {
	if proved {
		return t.Stroke(t.Accepted, 2.2)
	}
	return t.Stroke(t.Rejected, 2.2).Dashed(5)
}

// Verdict words what the function does. A line search takes the longest step that it can prove, on
// which the worst function ends almost level, so the amount is given.
func (w Worst) Verdict(maximize bool, words playback.Words) string {
	rises, falls, lower := "rises", "falls", "lower"
	if maximize {
		rises, falls, lower = falls, rises, "higher"
	}
	switch {
	case w.Proved:
		return words.EvenWorst + "\nends " + plot.Digits(math.Abs(w.After-w.Before), 2) + " " + lower
	case w.X == 0:
		return "this one " + rises + " here"
	case (w.After < w.Before) != maximize:
		return "this one " + falls + "\ntoo little"
	}
	return "this one " + rises
}

// ending is the cue of the marks at the function's end, which wait for a sweep to reach them.
func (w Worst) ending() scene.Cue {
	if w.Cue.Motion == scene.Sweep {
		return plot.From(plot.Between(w.Cue.Start, w.Cue.End).At(0.6))
	}
	return w.Cue
}

// DrawOn draws the function, the level at which it starts, and where it ends against that level.
func (w Worst) DrawOn(p *plot.Plot, along Cut) {
	line, curve := WorstPen(p.Theme, w.Proved), along.Curve(p, w.Values)
	color, start, end := line.Color, p.At(0, w.Before), p.At(w.X, w.After)
	if !w.Lasts {
		line = p.Stroke(plot.Faded(color, 0.6), 1.2)
	}
	if w.Proved { // bold over the step alone, or it would hide the refusal beside it
		p.Draw(p.Stroke(plot.Faded(color, 0.45), 1).Cued(w.Cue), curve...)
		over := slices.DeleteFunc(curve, func(q scene.Point) bool { return q.X <= start.X || q.X >= end.X })
		curve = slices.Concat([]scene.Point{start}, over, []scene.Point{end})
	}
	p.Draw(line.Cued(w.Cue), curve...)
	if w.X != 0 {
		rule, corner := p.Hairline(plot.Faded(color, 0.7)).Cued(w.ending()), plot.Pt(end.X, start.Y)
		p.Draw(rule, start, corner)
		p.Draw(rule, corner, end)
		p.Draw(p.Dot(color, 3.4).Cued(w.ending()), end)
	}
	p.Draw(p.Ring(color, 4).Cued(w.ending()), start)
}

func (w Worst) Label(p *plot.Plot, maximize bool, words playback.Words) {
	if w.Lasts {
		p.Annotate(p.Label(WorstPen(p.Theme, w.Proved).Color, w.Verdict(maximize, words), 0.5).Cued(w.ending()), p.At(w.X, w.After))
	}
}
