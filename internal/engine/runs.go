package engine

import (
	"encoding/json"
	"time"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

func runWhole(_ *Engine, scenario json.RawMessage) (any, error) {
	s, err := sim.Parse(scenario)
	if err != nil {
		return nil, err
	}
	return sim.Run(s)
}

type loadCall struct {
	ID, Keep        int
	Scenario        json.RawMessage
	EveryController bool
	// A run that was lost is replayed at once: for this many updates, or Whole.
	Replay int
	Whole  bool
}

// load starts a race, and drops every other but the one to keep.
func (e *Engine) load(c loadCall) (any, error) {
	s, err := sim.Parse(c.Scenario)
	if err != nil {
		return nil, err
	}
	r, err := startRace(s, c.EveryController)
	if err != nil {
		return nil, err
	}
	for range c.Replay {
		r.step()
	}
	for c.Whole && r.step() {
	}
	e.runs = map[int]*race{c.Keep: e.runs[c.Keep], c.ID: r}
	defaults, err := plantDefaults(s)
	return map[string]any{"scenario": s, "defaults": defaults, "plant": sim.Describe(s)}, err
}

// plantDefaults returns the scenario that names the same kind of plant and nothing else.
func plantDefaults(s sim.Scenario) (sim.Scenario, error) {
	plant := map[string]any{"kind": s.Plant.Kind}
	if s.Plant.Inputs > 0 {
		plant["inputs"] = s.Plant.Inputs
	}
	if s.Plant.Output != "" {
		plant["output"] = "0"
	}
	text, err := json.Marshal(map[string]any{"plant": plant})
	if err != nil {
		return s, err
	}
	return sim.Parse(text)
}

// A runCall names a run, and holds what the methods on one may need.
type runCall struct {
	ID, Update, Known, Milliseconds int
}

func (e *Engine) race(id int) (*race, error) {
	if e.runs[id] == nil {
		return nil, errLost
	}
	return e.runs[id], nil
}

// advance computes for a while, and returns the updates that the caller does not know yet.
func (e *Engine) advance(c runCall) (any, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return nil, err
	}
	over := r.stepFor(time.Duration(c.Milliseconds) * time.Millisecond)
	t := r.run.Trace()
	answer := map[string]any{"updates": append([]sim.Update{}, t.Updates[min(c.Known, len(t.Updates)):]...), "race": r.standings(over)}
	if over {
		answer["end"] = t.End
	}
	return answer, nil
}

func (e *Engine) trace(c runCall) (any, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return nil, err
	}
	return r.run.Trace(), nil
}

// samples returns those held after an update and its events.
func (e *Engine) samples(c runCall) (any, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return nil, err
	}
	return append([]esc.Sample{}, r.run.Moment(c.Update+1).Samples...), nil
}

func (e *Engine) suggest(c runCall) (any, error) {
	r, err := e.race(c.ID)
	if err != nil {
		return nil, err
	}
	m := r.run.Moment(c.Update + 1)
	return esc.Suggest(m.Controller, m.Samples)
}
