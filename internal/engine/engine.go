// Package engine answers the calls of the page and of the JavaScript API. It is all of the engine
// program but the bridge to JavaScript, so that it runs and is tested natively too.
package engine

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"reflect"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/chase"
	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/sim"
)

// An Engine holds runs by the IDs that its caller chose. The zero value is ready to use.
type Engine struct {
	runs        map[int]*race
	composer    render.Composer
	composed    composition
	controllers controllers
	study       *heldStudy
	chase       *chase.Chase
	// studyComposer draws the run that is pointed at in a study.
	studyComposer render.Composer
}

// errLost tells the caller to load the run again.
var errLost = errors.New("the engine does not hold this run")

// A Carrier is a reply with bytes beside its JSON.
type Carrier interface{ Bytes() []byte }

// A receiver is a request with the bytes of a file beside its JSON.
type receiver interface{ receive(content []byte) }

// A Method is one call. The page's declarations of its types are generated: see ./declare.
type Method struct {
	Request, Reply reflect.Type
	answer         func(e *Engine, parameters, attachment []byte) (any, error)
}

// with makes a method of a function that takes its request decoded.
func with[Request, Reply any](f func(*Engine, Request) (Reply, error)) Method {
	return Method{reflect.TypeFor[Request](), reflect.TypeFor[Reply](), func(e *Engine, parameters, attachment []byte) (any, error) {
		var request Request
		if err := json.Unmarshal(parameters, &request); err != nil {
			return nil, err
		}
		if r, ok := any(&request).(receiver); ok {
			r.receive(attachment)
		}
		return f(e, request)
	}}
}

// Methods returns the calls, by name.
func Methods() map[string]Method {
	all := maps.Clone(pictureMethods)
	maps.Copy(all, runMethods)
	maps.Copy(all, studyMethods)
	return all
}

var methods = Methods()

var runMethods = map[string]Method{
	"run":     with(runWhole),
	"load":    with((*Engine).load),
	"advance": with((*Engine).advance),
	"trace":   with((*Engine).trace),
	"csv":     with((*Engine).csv),
	"samples": with((*Engine).samples),
	"suggest": with((*Engine).suggest),

	"inputs":         with(formulaInputs),
	"size":           with(checkSize),
	"read":           with((*Engine).readFile),
	"log.readings":   with(logReadings),
	"log.experiment": with(logExperiment),
	"qr":             with(qrCode),

	"controller.create":   with((*Engine).createController),
	"controller.dispose":  with((*Engine).disposeController),
	"controller.ask":      with(onController(ask)),
	"controller.tell":     with(onController(tell)),
	"controller.add":      with(onController(add)),
	"controller.correct":  with(onController(correct)),
	"controller.result":   with(onController(result)),
	"controller.settings": with(onController(settings)),
	"controller.state":    with(onController(state)),
}

// nothing is the reply of a call that only acts.
type nothing struct{}

// An envelope is the JSON of every answer.
type envelope struct {
	Value any      `json:"value"`
	Error *Failure `json:"error,omitempty"`
}

// A Failure says why a call was refused.
type Failure struct {
	Message  string `json:"message"`
	Field    string `json:"field,omitempty"`
	Position int    `json:"position,omitempty"`
	Lost     bool   `json:"lost,omitempty"`
}

// Call runs a method on JSON parameters and the bytes of a file, if any. The answer is the JSON
// object {"value": …} or {"error": …}.
func (e *Engine) Call(name string, parameters, attachment []byte) (answer, bytes []byte) {
	value, err := any(nil), fmt.Errorf("unknown method %q", name)
	if m, ok := methods[name]; ok {
		value, err = m.answer(e, parameters, attachment)
	}
	if c, ok := value.(Carrier); ok {
		bytes = c.Bytes()
	}
	if err == nil {
		if answer, err = json.Marshal(envelope{Value: value}); err == nil {
			return answer, bytes
		}
	}
	f := Failure{Message: err.Error(), Lost: errors.Is(err, errLost)}
	if mistake, ok := errors.AsType[*sim.Error](err); ok {
		f.Field, f.Position = mistake.Field, mistake.Position
	} else if mistake, ok := errors.AsType[*esc.FieldError](err); ok {
		f.Field = mistake.Field
	}
	answer, _ = json.Marshal(envelope{Error: &f})
	return answer, nil
}
