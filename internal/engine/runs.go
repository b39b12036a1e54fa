package engine

import (
	"encoding/json"
	"time"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

type runRequest struct {
	Scenario json.RawMessage `jsonschema_extras:"tsType=Scenario"`
}

func runWhole(_ *Engine, c runRequest) (sim.Trace, error) {
	s, err := sim.Parse(c.Scenario)
	if err != nil {
		return sim.Trace{}, err
	}
	return sim.Run(s)
}

type loadRequest struct {
	ID              int
	Keep            int             `json:",omitempty"`
	Scenario        json.RawMessage `jsonschema_extras:"tsType=Scenario"`
	EveryController bool
	// A run that was lost is replayed at once: for this many updates, or Whole.
	Replay int  `json:",omitempty"`
	Whole  bool `json:",omitempty"`
	// Milliseconds asks for the first slice too, which spares a short run a second call.
	Milliseconds int `json:",omitempty"`
}

type loadReply struct {
	// Scenario has every default filled in. Defaults is the same plant with nothing else chosen.
	Scenario sim.Scenario  `json:"scenario"`
	Defaults sim.Scenario  `json:"defaults"`
	Plant    sim.PlantInfo `json:"plant"`
	advanceReply
}

// load starts a race, and drops every other but the one to keep.
func (e *Engine) load(c loadRequest) (loadReply, error) {
	s, err := sim.Parse(c.Scenario)
	if err != nil {
		return loadReply{}, err
	}
	r, err := startRace(s, c.EveryController)
	if err != nil {
		return loadReply{}, err
	}
	r.adopt(e.runs[c.Keep])
	for range c.Replay {
		r.step()
	}
	for c.Whole && r.step() {
	}
	e.runs = map[int]*race{c.Keep: e.runs[c.Keep], c.ID: r}
	defaults, err := plantDefaults(s)
	reply := loadReply{Scenario: s, Defaults: defaults, Plant: sim.Describe(s)}
	if err == nil && c.Milliseconds > 0 {
		reply.advanceReply, err = e.advance(advanceRequest{ID: c.ID, Milliseconds: c.Milliseconds})
	}
	return reply, err
}

// plantDefaults returns the scenario that names the same kind of plant and nothing else, but for
// auto and the ranges that it needs.
func plantDefaults(s sim.Scenario) (sim.Scenario, error) {
	plant := map[string]any{"kind": s.Plant.Kind}
	if s.Plant.Inputs > 0 {
		plant["inputs"] = s.Plant.Inputs
	}
	if s.Plant.Output != "" {
		plant["output"] = "0"
	}
	bare := map[string]any{"plant": plant}
	if c := s.Controller; c.Auto {
		bare["controller"] = map[string]any{"auto": true, "lower": c.Lower, "upper": c.Upper}
	}
	text, err := json.Marshal(bare)
	if err != nil {
		return s, err
	}
	return sim.Parse(text)
}

type inputsRequest struct{ Plant sim.PlantSettings }

// formulaInputs names the inputs that a typed plant uses.
func formulaInputs(_ *Engine, c inputsRequest) ([]string, error) { return sim.FormulaInputs(c.Plant) }

func (e *Engine) race(id int) (*race, error) {
	if e.runs[id] == nil {
		return nil, errLost
	}
	return e.runs[id], nil
}

type advanceRequest struct {
	ID, Known, Milliseconds int
}

type advanceReply struct {
	Updates []sim.Update `json:"updates"`
	Race    []standing   `json:"race"`
	End     *sim.End     `json:"end,omitempty"`
}

// advance computes for a while, and returns the updates that the caller does not know yet.
func (e *Engine) advance(c advanceRequest) (advanceReply, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return advanceReply{}, err
	}
	over := r.stepFor(time.Duration(c.Milliseconds) * time.Millisecond)
	t := r.run.Trace()
	reply := advanceReply{Updates: append([]sim.Update{}, t.Updates[min(c.Known, len(t.Updates)):]...)}
	if over {
		// The result is the headline under auto and of an experiment. Other runs are spared its time.
		if r.run.Moment(len(t.Updates)).Controller.Auto || t.Scenario.Controller.Auto || t.Scenario.Plant.Kind == "manual" {
			r.run.Result()
		}
		r.run.Advice()
		reply.End = r.run.Trace().End
	}
	reply.Race = r.standings(over) // which judge the result too
	return reply, nil
}

type traceRequest struct{ ID int }

func (e *Engine) trace(c traceRequest) (sim.Trace, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return sim.Trace{}, err
	}
	if r.run.Trace().End != nil {
		r.run.Result()
		r.run.Advice()
	}
	return r.run.Trace(), nil
}

// A momentRequest names the moment of a run after an update and its events.
type momentRequest struct{ ID, Update int }

// samples returns those kept.
func (e *Engine) samples(c momentRequest) ([]esc.Sample, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return nil, err
	}
	return append([]esc.Sample{}, r.run.Moment(c.Update+1).Samples...), nil
}

// suggest sees every reading, forgotten ones too.
func (e *Engine) suggest(c momentRequest) (esc.Suggestion, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return esc.Suggestion{}, err
	}
	m := r.run.Moment(c.Update + 1)
	return esc.Suggest(m.Controller, m.Readings)
}
