// Package engine answers the calls of the page and of the JavaScript API. It is all of the engine
// program but the bridge to JavaScript, so that it runs and is tested natively too.
package engine

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/render"
	"github.com/kbesc/kbesc/sim"
)

// An Engine holds runs by the IDs that its caller chose. The zero value is ready to use.
type Engine struct {
	runs        map[int]*race
	composer    render.Composer
	composed    composition
	controllers controllers
}

// errLost tells the caller to load the run again.
var errLost = errors.New("the engine does not hold this run")

// A packed answer has bytes beside its JSON.
type packed struct {
	value any
	bytes []byte
}

type method func(e *Engine, parameters, attachment []byte) (any, error)

// with makes a method of a function that takes its parameters decoded.
func with[P any](f func(*Engine, P) (any, error)) method {
	return func(e *Engine, parameters, _ []byte) (any, error) {
		var p P
		if err := json.Unmarshal(parameters, &p); err != nil {
			return nil, err
		}
		return f(e, p)
	}
}

var methods = map[string]method{
	"run": with(runWhole), "load": with((*Engine).load), "advance": with((*Engine).advance), "trace": with((*Engine).trace),
	"samples": with((*Engine).samples), "suggest": with((*Engine).suggest),
	"scene": with((*Engine).scene), "figure": with((*Engine).figure), "pick": with((*Engine).pick),
	"read": readFile, "qr": with(qrCode), "controller": with((*Engine).controller),
}

type failure struct {
	Message  string `json:"message"`
	Field    string `json:"field,omitempty"`
	Position int    `json:"position,omitempty"`
	Lost     bool   `json:"lost,omitempty"`
}

// Call runs a method on JSON parameters and the bytes of a file, if any. The answer is the JSON
// object {"value": …} or {"error": …}.
func (e *Engine) Call(name string, parameters, attachment []byte) (answer, bytes []byte) {
	value, err := any(nil), fmt.Errorf("unknown method %q", name)
	if m := methods[name]; m != nil {
		value, err = m(e, parameters, attachment)
	}
	if p, ok := value.(packed); ok {
		value, bytes = p.value, p.bytes
	}
	if err == nil {
		if answer, err = json.Marshal(map[string]any{"value": value}); err == nil {
			return answer, bytes
		}
	}
	f := failure{Message: err.Error(), Lost: errors.Is(err, errLost)}
	if mistake, ok := errors.AsType[*sim.Error](err); ok {
		f.Field, f.Position = mistake.Field, mistake.Position
	} else if mistake, ok := errors.AsType[*esc.FieldError](err); ok {
		f.Field = mistake.Field
	}
	answer, _ = json.Marshal(map[string]any{"error": f})
	return answer, nil
}
