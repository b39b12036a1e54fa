package render

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/render/scene"
)

// A Pick is a sample, a step or a label that someone points at.
type Pick struct {
	X     float64  `json:"x"`
	Y     float64  `json:"y"`
	Lines []string `json:"lines"`
	// Sample is the ID of a kept sample, and Trial the number of a trial, from 1.
	Sample int `json:"sample,omitempty"`
	Trial  int `json:"trial,omitempty"`
	// Label is the text under the pointer, if no sample or step is. There are then no lines.
	Label string `json:"label,omitempty"`
}

// Pick returns the mark of the last scene that is nearest to a pixel and within a radius, or nil.
// A sample wins over a step that passes through it.
func (c *Composer) Pick(x, y, radius float64) *Pick {
	var best *plot.Mark
	var where scene.Point
	least := math.Inf(1)
	for i := range c.marks {
		m := &c.marks[i]
		nearest := plot.NearestOnSegment(plot.Pt(x, y), m.A, m.B)
		distance := plot.Distance(nearest, plot.Pt(x, y))
		rank := distance
		if m.Sample == 0 {
			rank += 3
		}
		if m.A != m.B {
			rank += 2
		}
		if distance <= radius && rank <= least {
			best, where, least = m, nearest, rank
		}
	}
	if best != nil {
		return &Pick{X: where.X, Y: where.Y, Lines: best.Lines(), Sample: best.Sample, Trial: best.Trial}
	}
	for _, word := range c.words {
		if plot.Contains(word.Room, plot.Pt(x, y)) {
			return &Pick{X: word.Room.X + word.Room.W/2, Y: word.Room.Y + word.Room.H/2, Lines: []string{}, Label: word.Text}
		}
	}
	return nil
}

func (r *replay) captioner() playback.Captioner {
	c := playback.Captioner{Plant: r.plant, Truth: r.present.Cost, Output: plot.Spanning()}
	for input := range r.plant.Inputs {
		span, log := home(r, input), r.shown.Decades()
		c.Inputs = append(c.Inputs, plot.Between(log.Out(input, span.Lo), log.Out(input, span.Hi)))
	}
	c.Constrained = slices.Repeat([]plot.Span{plot.Spanning()}, len(r.plant.Constrained))
	for i, constraint := range r.present.Controller.Constraints {
		if i < len(c.Constrained) {
			c.Constrained[i] = plot.Spanning(playback.Limit{Constraint: constraint}.Level())
		}
	}
	note := func(y float64, constrained []float64) {
		c.Output = c.Output.With(y)
		for i := range c.Constrained {
			c.Constrained[i] = c.Constrained[i].With(playback.Element(constrained, i))
		}
	}
	for _, sample := range r.readings(len(r.trace.Updates)) {
		note(playback.ValueOf(sample), sample.Constrained)
	}
	for _, sample := range r.present.Samples {
		note(sample.Y, sample.Constrained)
	}
	return c
}
