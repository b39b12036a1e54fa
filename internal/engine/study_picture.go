package engine

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/kbesc/kbesc/internal/csvfile"
	"github.com/kbesc/kbesc/internal/study"
	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/render/scene"
	"github.com/kbesc/kbesc/render/studyplot"
	"github.com/kbesc/kbesc/render/svg"
	"github.com/kbesc/kbesc/sim"
)

// A delivery brings the drawing engine the results that the workers have made since the last.
type delivery struct {
	Study studyRequest
	// Known is the number delivered before. If the engine holds another number, it is lost.
	Known   int
	Results []rowResult
}

type rowResult struct {
	Row    int
	Result study.Result
}

func (e *Engine) receive(d delivery) (*heldStudy, error) {
	held, err := e.holdStudy(d.Study)
	switch {
	case err != nil:
		return nil, err
	case d.Known == 0:
		held.Table, held.known, held.drawn = study.NewTable(held.Study), 0, drawnStudy{}
	case d.Known != held.known:
		return nil, errLost
	}
	for _, r := range d.Results {
		if err := held.checkRow(r.Row); err != nil {
			return nil, err
		}
		held.Set(r.Row, r.Result)
		held.known++
	}
	return held, nil
}

// studyCSV is what kbesc sweep --csv prints.
func (e *Engine) studyCSV(d delivery) (string, error) {
	held, err := e.receive(d)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	err = held.WriteCSV(&text, held.Base().Plant.Kind)
	return csvfile.ForExcel(text.String()), err
}

type cellRequest struct {
	Study studyRequest
	Row   int
}

// studyScenario returns the one that a row runs.
func (e *Engine) studyScenario(c cellRequest) (sim.Scenario, error) {
	held, err := e.holdStudy(c.Study)
	if err == nil {
		err = held.checkRow(c.Row)
	}
	if err != nil {
		return sim.Scenario{}, err
	}
	return held.Scenario(c.Row), nil
}

type studySceneRequest struct {
	Delivery delivery
	View     studyplot.View
	// Pointer is the place, along each axis, and the controller whose middle run is to fill the slots.
	Pointer *pointer      `json:",omitempty"`
	Slots   []render.Slot `json:",omitempty"`
	// SVG asks for an image of this size, instead of shapes for the stage.
	SVG *struct{ Width, Height float64 } `json:",omitempty"`
}

type pointer struct {
	At         []int `json:"at"`
	Controller int   `json:"controller"`
}

type studySceneReply struct {
	Layout studyplot.Layout `json:"layout"`
	// Totals has one for each controller.
	Totals  []tally     `json:"totals"`
	Pointed *pointedRun `json:"pointed,omitempty"`
	SVG     string      `json:"svg,omitempty"`
	shapes  []byte
}

// Bytes makes it a [Carrier].
func (r studySceneReply) Bytes() []byte { return r.shapes }

// A tally counts runs. A median is absent if it is a miss, or there is none.
type tally struct {
	Known        int      `json:"known"`
	Reached      int      `json:"reached"`
	Falsified    int      `json:"falsified"`
	Violated     int      `json:"violated"`
	Measurements *float64 `json:"measurements,omitempty"`
	PlantTime    *float64 `json:"plantTime,omitempty"`
}

func tallyOf(t *study.Table, rows []int) tally {
	s := t.Spread(rows, study.Measurements)
	return tally{s.Known, s.Reached, s.Falsified, s.Violated, ifFinite(s.Median), ifFinite(t.Spread(rows, study.PlantTime).Median)}
}

// A pointedRun is the one nearest to the pointer of those that have been made.
type pointedRun struct {
	Pointer pointer      `json:"pointer"`
	Row     int          `json:"row"`
	Record  study.Record `json:"record"`
	// Standard is the standard controller's run of the same problem, and Seeds all runs at the place.
	Standard *study.Result `json:"standard,omitempty"`
	Seeds    tally         `json:"seeds"`
	// Unfinished says that its picture lacks some updates. Asking again adds more.
	Unfinished bool `json:"unfinished,omitempty"`
}

// A drawnStudy is kept while only the pointer moves.
type drawnStudy struct {
	key    string
	scene  scene.Scene
	layout studyplot.Layout
	totals []tally
}

func (e *Engine) studyScene(c studySceneRequest) (reply studySceneReply, err error) {
	held, err := e.receive(c.Delivery)
	if err != nil {
		return reply, err
	}
	if key := fmt.Sprint(held.known, c.View); key != held.drawn.key {
		drawn := drawnStudy{key: key}
		if drawn.scene, drawn.layout, err = studyplot.Draw(held.Table, c.View); err != nil {
			return reply, err
		}
		for controller := range held.Controllers {
			drawn.totals = append(drawn.totals, tallyOf(held.Table, held.RowsOf(controller)))
		}
		held.drawn = drawn
	}
	whole := held.drawn.scene
	reply.Layout, reply.Totals = held.drawn.layout, held.drawn.totals
	if c.Pointer != nil {
		if reply.Pointed, err = held.point(*c.Pointer, c.View.Measure); err != nil {
			return reply, err
		}
	}
	if reply.Pointed != nil && len(c.Slots) > 0 {
		beside, err := e.drawPointed(reply.Pointed, render.View{Slots: c.Slots, Theme: c.View.Theme})
		if err != nil {
			return reply, err
		}
		whole.Panels = slices.Concat(whole.Panels, beside.Panels)
	}
	if c.SVG != nil {
		reply.SVG = svg.Write(&whole, 1, c.SVG.Width, c.SVG.Height, held.Title())
		return reply, nil
	}
	reply.shapes, err = whole.MarshalBinary()
	return reply, err
}

func (h *heldStudy) point(p pointer, measure study.Measure) (*pointedRun, error) {
	outside := len(p.At) != len(h.Axes) || p.Controller < 0 || p.Controller >= len(h.Controllers)
	for i := 0; i < len(p.At) && !outside; i++ {
		outside = p.At[i] < 0 || p.At[i] >= len(h.Axes[i].Values)
	}
	if outside {
		return nil, errors.New("the pointer lies outside the study")
	}
	spread := func(at []int) study.Spread { return h.Spread(h.RowsOf(p.Controller, at...), measure) }
	at, found := h.StandIns(func(at []int) bool { return spread(at).Known > 0 })(p.At)
	row := spread(at).Middle
	if !found || h.Result(row) == nil {
		return nil, nil
	}
	run := &pointedRun{Pointer: pointer{at, p.Controller}, Row: row, Record: h.Record(row, *h.Result(row)), Seeds: tallyOf(h.Table, h.RowsOf(p.Controller, at...))}
	if standard := h.Standard(); standard >= 0 && standard != p.Controller {
		run.Standard = h.Result(row - p.Controller + standard)
	}
	return run, nil
}

// drawPointed makes a row's run again, with its records. One that cannot start has no picture.
func (e *Engine) drawPointed(pointed *pointedRun, view render.View) (scene.Scene, error) {
	const slice = 40 * time.Millisecond
	held := e.study
	if held.race == nil || held.raceRow != pointed.Row {
		r, err := startRace(held.Scenario(pointed.Row), false)
		if err != nil {
			return scene.Scene{}, nil
		}
		r.adopt(held.race)
		held.race, held.raceRow = r, pointed.Row
	}
	pointed.Unfinished = !held.race.stepFor(slice)
	view.Update, view.Resting, view.Plain, view.HideProvable = len(held.race.run.Trace().Updates), true, true, true
	view.Axes, view.Extent = mapOfStarts(held.Axes)
	drawn, _, err := held.race.compose(&e.studyComposer, view)
	return drawn, err
}

// mapOfStarts holds a run's map still while the pointer moves over a study of the start.
func mapOfStarts(axes []study.Axis) (inputs [2]int, extent *[4]float64) {
	extent = new([4]float64)
	for i := range inputs {
		if i >= len(axes) || axes[i].Input("controller.start") < 0 || axes[i].Log {
			return [2]int{0, 1}, nil
		}
		least, most := slices.Min(axes[i].Values), slices.Max(axes[i].Values)
		margin := math.Abs(most-least) / 20
		inputs[i], extent[2*i], extent[2*i+1] = axes[i].Input("controller.start"), least-margin, most+margin
	}
	return inputs, extent
}
