package engine

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// controllers are the ask-and-tell controllers of the JavaScript API, by ID.
type controllers map[int]*esc.Controller

type controllerCall struct {
	ID       int
	Do       string
	Scenario json.RawMessage
	Theta    []float64
	Y        float64
	Wait     *float64
	Sample   int
}

func (e *Engine) controller(call controllerCall) (any, error) {
	if call.Do == "create" {
		return nil, e.createController(call)
	}
	if call.Do == "dispose" {
		delete(e.controllers, call.ID)
		return nil, nil
	}
	c := e.controllers[call.ID]
	if c == nil {
		return nil, errors.New("this controller has been disposed of")
	}
	switch call.Do {
	case "ask":
		return c.Ask(), nil
	case "tell":
		if call.Wait != nil {
			return c.TellAfter(call.Y, *call.Wait)
		}
		return c.Tell(call.Y)
	case "correct":
		return nil, c.Correct(call.Sample, call.Y)
	case "state":
		return map[string]any{"theta": c.Theta(), "measurements": c.Measurements()}, nil
	case "samples":
		return append([]esc.Sample{}, c.Samples()...), nil
	}
	return nil, fmt.Errorf("a controller cannot %q", call.Do)
}

func (e *Engine) createController(call controllerCall) error {
	s, err := sim.Parse(call.Scenario)
	if err != nil {
		return err
	}
	var data []esc.Sample
	for _, reading := range s.Data {
		data = append(data, esc.Sample{Theta: reading.Theta, Y: reading.Y})
	}
	if e.controllers == nil {
		e.controllers = controllers{}
	}
	e.controllers[call.ID], err = esc.New(s.Controller, data)
	return err
}
