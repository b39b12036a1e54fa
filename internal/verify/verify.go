// Package verify rechecks a trace from its samples and multipliers alone.
//
// It follows the events to learn which samples and settings stood at each
// update, evaluates every certificate in math/big, and checks that each step is
// the one that its certificate or its samples call for. It solves nothing,
// simulates nothing, and imports no code that took part in the run.
package verify

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// unit is the unit roundoff of float64.
const unit = 0x1p-53

// A Report counts what was checked.
type Report struct {
	Updates        int
	CertifiedSteps int
	// Tracked are the updates of the tracker, which claim nothing.
	Tracked int
	// Wobbles are the updates of the sinusoidal controller, which claim nothing.
	Wobbles int
	// Certificates include those of rejected steps and the proofs of conflicts.
	Certificates int
	// OnEstimates counts the certified steps that rest on an estimated Γ.
	OnEstimates int
	// Probable counts the moves that rest on a fitted model, and Fitted the updates that keep
	// a limit on one. They have nothing to check.
	Probable, Fitted int
	// Risk is the greatest under which a certificate rests on random errors, or 0.
	Risk float64
	// SafetyProofs are the certificates that a point keeps a constraint, and
	// SafetyEstimated says that some rest on an estimated Γ. Unproved counts the
	// updates that rightly lack one: standard steps, the start and the way back.
	SafetyProofs, Unproved int
	SafetyEstimated        bool
}

// A Failure is the first check that a trace does not pass.
type Failure struct {
	Update int
	Reason string
}

func (f *Failure) Error() string { return fmt.Sprintf("update %d: %s", f.Update, f.Reason) }

// Trace checks a trace in JSON. The error is a [*Failure] if a check fails; any
// other means that the text is not a trace.
func Trace(text []byte) (Report, error) { return Watched(text, func(int, int) {}) }

// Watched is [Trace], and calls watch as it comes to each update.
func Watched(text []byte, watch func(update, of int)) (Report, error) {
	t, given, err := parse(text)
	if err != nil {
		return Report{}, err
	}
	r := newReplay(t.Scenario, given)
	for i := range t.Updates {
		watch(i+1, len(t.Updates))
		if err := r.check(&t.Updates[i]); err != nil {
			return *r.report, &Failure{i + 1, err.Error()}
		}
	}
	report := *r.report // counts what the updates claim
	if err := r.checkEnd(t.End); err != nil {
		return report, &Failure{len(t.Updates) + 1, "at the end, " + err.Error()}
	}
	return report, nil
}

func parse(text []byte) (t *trace, given settings, err error) {
	t = new(trace)
	if err := json.Unmarshal(text, t); err != nil {
		return nil, given, explain(err, text)
	}
	switch {
	case t.Scenario == nil || t.Scenario.Controller == nil || t.Updates == nil:
		return nil, given, errNoTrace
	case t.Version != 1:
		return nil, given, fmt.Errorf("version: is %v, but only 1 is known", t.Version)
	}
	given.Scatter, given.Risk = 0.001, 0.05 // a trace leaves these defaults out until they are used
	if err := given.change(t.Scenario.Controller); err != nil {
		return nil, given, explainWithin("scenario.controller", err)
	}
	inputs := len(given.Start)
	if err := given.validate(inputs); err != nil {
		return nil, given, fmt.Errorf("scenario.controller: %w", err)
	}
	for i, s := range t.Scenario.Data {
		if len(s.Theta) != inputs {
			return nil, given, fmt.Errorf("scenario.data[%d].theta: needs %d numbers", i, inputs)
		}
	}
	for i, e := range t.Scenario.Events {
		if e.Shove != nil && len(e.Shove) != inputs || e.Measure != nil && len(e.Measure) != inputs {
			return nil, given, fmt.Errorf("scenario.events[%d]: a point needs %d numbers", i, inputs)
		}
	}
	if slices.Contains(given.Logarithmic, true) {
		given.takeIntoDecades(reflect.ValueOf(t))
		given.takeIntoDecades(reflect.ValueOf(&given))
	}
	return t, given, nil
}

var errNoTrace = errors.New(`not a trace: it needs "scenario" and a list of "updates", as "kbesc run --json" writes them`)

// explain words an error of encoding/json by line and field, not by Go type.
func explain(err error, text []byte) error {
	line := func(offset int64) int { return 1 + bytes.Count(text[:min(int(offset), len(text))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: %w", line(syntax.Offset), err)
	}
	mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case !ok:
		return err
	case mismatch.Field == "" || strings.EqualFold(mismatch.Field, "updates"):
		return errNoTrace // most likely a scenario, whose updates are a count
	}
	return explainMismatch("", mismatch)
}

// explainWithin words an error in a part of the trace that was decoded by itself.
func explainWithin(part string, err error) error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
		return explainMismatch(part+".", mismatch)
	}
	return fmt.Errorf("%s: %w", part, err)
}

func explainMismatch(prefix string, mismatch *json.UnmarshalTypeError) error {
	path := strings.Split(mismatch.Field, ".")
	for i, name := range path {
		path[i] = strings.ToLower(name[:1]) + name[1:]
	}
	return fmt.Errorf("%s%s: unexpected %s", prefix, strings.Join(path, "."), mismatch.Value)
}
