package render

import (
	"math"
	"slices"

	"github.com/kbesc/kbesc/render/internal/chart"
	"github.com/kbesc/kbesc/render/internal/playback"
	"github.com/kbesc/kbesc/render/internal/plot"
	"github.com/kbesc/kbesc/sim"
)

// A mapFigure hands package chart what it draws, and tells the page where that lies.
type mapFigure chart.Map

func newMap(r *replay) figure {
	view, k := r.view, r.view.Update
	m := chart.Map{
		Inputs: r.axes(), Camera: newCamera(r), Captions: r.captioner(), Memo: r.memo,
		Layer: chart.NewLayer(view.Layer, r.present, r.plant.Output.Name, view.Game != nil),
		Shown: r.shown, Present: r.present, Deciding: r.deciding(),
		Path:     chart.Path{Start: r.trace.Scenario.Controller.Start, Updates: r.trace.Updates, Shown: k},
		Readings: r.readings(k),
		Violations: chart.Violations{
			Points: r.violations(k), Earlier: len(r.violations(max(k-1, 0))), Ever: len(r.violations(len(r.trace.Updates))) > 0,
			Read: r.present.Cost == nil,
		},
		Resting: view.Resting, Plain: view.Plain, HideProvable: view.HideProvable,
		BesideSection: slices.ContainsFunc(view.Slots, func(s Slot) bool { return s.Name == "section" }),
		Deletes:       slices.ContainsFunc(r.trace.Scenario.Events, func(e sim.Event) bool { return e.Delete != 0 }),
	}
	// An experiment has no future to show.
	m.Path.Preview = view.Preview && !view.Plain && r.run.Moment(1).Cost != nil
	if !view.Resting {
		m.Readings = m.Readings[:len(m.Readings)-r.shown.Holds]
	}
	if signals := r.signals(k); len(signals) > 0 {
		m.Wobble = &chart.Wobble{Signals: signals}
		if len(m.Inputs) == 1 {
			m.Wobble.Before = r.latestSignals(k-1, 4*math.Pi/r.shown.Controller.Sinusoid.Frequency[0])
		}
	}
	if pointed, ok := r.pointed(); ok {
		m.Pointed = &pointed
	}
	if end := r.trace.End; end != nil && k == len(r.trace.Updates) {
		m.Awaited = end.Next
	}
	if !view.Plain && len(m.Inputs) == 2 {
		m.Rivals = rivalPaths(r)
	}
	if view.Game != nil {
		m.Game = &chart.Game{Revealed: view.Game.Revealed}
		for _, turn := range r.trace.Scenario.Events {
			if turn.Shove != nil {
				m.Game.Moves = append(m.Game.Moves, turn.Shove)
			}
		}
		if view.Game.Revealed {
			m.Present.Optimum = r.goal().Theta
		}
	}
	return mapFigure(m)
}

func (f mapFigure) draw(on sheet) []*plot.Plot {
	drawn := chart.Draw(chart.Map(f), on.Theme, on.box)
	on.layout.Map = &MapLayout{
		Plot: drawn.Plot.Plot, Extent: extentOf(drawn.Plot), Axes: f.Inputs, Logarithmic: f.Present.Decades(), Slice: f.Present.Theta,
		Handles: map[string]Handle{}, Provable: drawn.Provable,
	}
	for _, h := range drawn.Handles {
		on.layout.Map.Handles[h.Name] = Handle{h.At.X, h.At.Y, h.Theta}
	}
	return []*plot.Plot{drawn.Plot}
}

func rivalPaths(r *replay) (paths []chart.Rival) {
	for _, rival := range r.rivals {
		t := rival.Trace()
		if k := r.progressOf(t.Updates); k > 0 {
			paths = append(paths, chart.Rival{Kind: t.Scenario.Controller.Kind, Updates: t.Updates[:k]})
		}
	}
	return paths
}

// violations returns where a limit has been broken up to an update: by the audit if the truth is on
// show, and otherwise by the readings.
func (r *replay) violations(update int) (points [][]float64) {
	for _, u := range r.trace.Updates[:update] {
		if u.Audit != nil && !r.view.HideTruth {
			for _, v := range u.Audit.Violations {
				points = append(points, v.Theta)
			}
			continue
		}
		constraints := r.run.Moment(u.Update).Controller.Constraints
		for _, sample := range slices.Concat(u.Extra, u.Samples) {
			for i, constraint := range constraints {
				if constraint.Excess(playback.Element(sample.Constrained, i)) > 0 {
					points = append(points, sample.Theta)
				}
			}
		}
	}
	return points
}
