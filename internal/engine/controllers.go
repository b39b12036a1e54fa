package engine

import (
	"encoding/json"
	"errors"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/lablog"
	"github.com/kbesc/kbesc/sim"
)

// controllers are the ask-and-tell controllers of the JavaScript API, by ID.
type controllers map[int]*controller

// A controller also keeps the scenario that would make it again.
type controller struct {
	*esc.Controller
	scenario sim.Scenario
	asked    []float64
}

// note adds the reading that has just been taken to the scenario.
func (c *controller) note(theta []float64, r esc.Reading, wait float64) {
	reading := sim.Reading{Theta: theta, Y: r.Y, Constrained: r.Constrained, Failed: r.Failed, Time: new(c.Time()), Wait: &wait}
	c.scenario.Plant.Readings = append(c.scenario.Plant.Readings, reading)
}

type controllerRequest struct{ Controller int }

func (c controllerRequest) id() int { return c.Controller }

// onController makes a call of a function of the controller that its request names.
func onController[Request interface{ id() int }, Reply any](f func(*controller, Request) (Reply, error)) func(*Engine, Request) (Reply, error) {
	return func(e *Engine, request Request) (reply Reply, err error) {
		c := e.controllers[request.id()]
		if c == nil {
			return reply, errors.New("this controller has been disposed of")
		}
		return f(c, request)
	}
}

type createRequest struct {
	controllerRequest
	Scenario json.RawMessage `jsonschema_extras:"tsType=Scenario"`
}

type createReply struct {
	Warning string `json:"warning,omitempty"`
}

func (e *Engine) createController(r createRequest) (reply createReply, err error) {
	s, err := sim.Parse(r.Scenario)
	if err != nil {
		return reply, err
	}
	if s.Controller.VariableWait {
		return reply, &esc.FieldError{Field: "controller.variableWait", Message: "needs a simulated plant; here you wait yourself, and may give the time taken to tell"}
	}
	resumed, err := sim.Resume(s)
	if err != nil {
		return reply, err
	}
	if e.controllers == nil {
		e.controllers = controllers{}
	}
	e.controllers[r.Controller] = &controller{Controller: resumed, scenario: s}
	return createReply{lablog.StartWarning(s, r.Scenario)}, nil
}

func (e *Engine) disposeController(r controllerRequest) (nothing, error) {
	delete(e.controllers, r.Controller)
	return nothing{}, nil
}

// An askReply is an [esc.Request] in JSON.
type askReply struct {
	Measure  []float64       `json:"measure,omitempty"`
	Decision *esc.Decision   `json:"decision,omitempty"`
	Update   *esc.Update     `json:"update,omitempty"`
	Stop     *esc.Conclusion `json:"stop,omitempty"`
}

func ask(c *controller, _ controllerRequest) (askReply, error) {
	r := c.Ask()
	c.asked = r.Measure
	return askReply{r.Measure, r.Decision, r.Update, r.Stop}, nil
}

type tellRequest struct {
	controllerRequest
	Y           float64   `json:",omitempty"`
	Constrained []float64 `json:",omitempty"`
	Failed      bool      `json:",omitempty"`
	Wait        *float64  `json:",omitempty"`
}

func (r tellRequest) reading(c *controller) (_ esc.Reading, wait float64) {
	if r.Wait == nil {
		r.Wait = new(c.InForce().Wait)
	}
	return esc.Reading{Y: r.Y, Constrained: r.Constrained, Failed: r.Failed}, *r.Wait
}

func tell(c *controller, r tellRequest) (*esc.Update, error) {
	before := c.Measurements()
	reading, wait := r.reading(c)
	update, err := c.TellReading(reading, wait)
	if c.Measurements() > before { // a valid reading is taken even if the step then fails
		c.note(c.asked, reading, wait)
	}
	// A step of several points may be told the next without being asked for it.
	if update == nil && err == nil {
		c.asked = c.Ask().Measure
	}
	return update, err
}

type addRequest struct {
	tellRequest
	Theta []float64
}

func add(c *controller, r addRequest) (nothing, error) {
	reading, wait := r.reading(c)
	err := c.AddReading(r.Theta, reading, wait)
	if err == nil {
		c.note(r.Theta, reading, wait)
	}
	return nothing{}, err
}

type correctRequest struct {
	controllerRequest
	Sample int
	Y      float64
}

func correct(c *controller, r correctRequest) (nothing, error) {
	err := c.Correct(r.Sample, r.Y)
	switch earlier := len(c.scenario.Data); {
	case err != nil:
	case r.Sample <= earlier:
		c.scenario.Data[r.Sample-1].Y = r.Y
	default:
		c.scenario.Plant.Readings[r.Sample-earlier-1].Y = r.Y
	}
	return nothing{}, err
}

type stateRequest struct {
	controllerRequest
	// Whole also asks for the scenario that would make the controller again.
	Whole bool `json:",omitempty"`
}

type stateReply struct {
	Theta        []float64     `json:"theta"`
	Measurements int           `json:"measurements"`
	Samples      []esc.Sample  `json:"samples"`
	Failures     []esc.Sample  `json:"failures"`
	Scenario     *sim.Scenario `json:"scenario,omitempty"`
}

func state(c *controller, r stateRequest) (stateReply, error) {
	reply := stateReply{c.Theta(), c.Measurements(), append([]esc.Sample{}, c.Samples()...), append([]esc.Sample{}, c.Failures()...), nil}
	if r.Whole {
		reply.Scenario = &c.scenario
	}
	return reply, nil
}

func result(c *controller, _ controllerRequest) (*esc.Result, error) { return c.Result(), nil }

// settings returns those in force, with auto's present estimates.
func settings(c *controller, _ controllerRequest) (esc.Settings, error) { return c.InForce(), nil }
