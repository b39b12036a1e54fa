// Package sim runs a controller of package esc in closed loop with a simulated
// plant, and audits what it does against the truth.
//
// A run is a pure function of its [Scenario], perturbations included, and its
// record is a [Trace]. [Run] makes the whole run; a [Loop] makes it one update
// at a time and can look back at any of them.
package sim

import (
	"fmt"
	"math"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/internal/terse"
)

// Run runs a scenario to its end. It returns an error only for an invalid
// scenario: a run that blows up keeps its trace, and says so in Trace.End.
func Run(s Scenario) (Trace, error) {
	loop, err := Start(s)
	if err != nil {
		return Trace{}, err
	}
	for loop.Step() {
	}
	loop.Result()
	loop.Advice()
	return loop.Trace(), nil
}

// A Loop is a run in progress. Neither it nor the moments that it returns are
// safe for concurrent use.
type Loop struct {
	scenario   Scenario
	setup      *setup
	controller *esc.Controller
	rig        *rig      // nil for a manual plant
	auditor    *auditor  // likewise
	unread     []Reading // of a manual plant
	due        []int     // indices of the events to come, in order
	dueAt      []float64 // the plant time of each event, beside the sinusoid

	updates  []Update
	history  []snapshot   // one more than updates
	readings []esc.Sample // only appended to or replaced, as the history shares it
	activity Activity     // since the last update
	end      *End
	advised  bool // the wait has been judged for that end

	wobbler wobbler
	wobbles int // updates of the sinusoid

	unmeasured int  // updates since the last measurement
	unasked    int  // readings in a row that answered no request
	foresaw    bool // the controller has been one that is told of events to come
	overshot   bool // a standard step left the range of numbers
}

// Start validates a scenario and prepares its run. The caller must not change
// the scenario's slices afterwards.
func Start(s Scenario) (*Loop, error) { return start(s, false) }

func start(s Scenario, besideSinusoid bool) (*Loop, error) {
	first, err := s.check()
	if err != nil {
		return nil, err
	}
	controller, err := first.newController(s.Data)
	if err != nil {
		return nil, err
	}
	l := &Loop{
		scenario:   s,
		setup:      first,
		controller: controller,
		unread:     s.Plant.Readings,
		due:        s.eventOrder(),
		updates:    []Update{},
		readings:   controller.Samples(),
	}
	if first.built != nil {
		l.rig = newRig(first)
		l.auditor = newAuditor(l.rig, s.Data)
	}
	if besideSinusoid {
		l.dueAt = s.wobblingTimes(first)
	}
	l.beginUpdate()
	return l, nil
}

// Step makes one update and reports whether it did. Once it returns false the
// run has ended.
func (l *Loop) Step() bool {
	if l.end == nil && l.setup.wobbles() {
		if err := l.wobble(); err != nil {
			l.fail(err)
			return false
		}
		l.beginUpdate()
		return true
	}
	for l.end == nil {
		request := l.controller.Ask()
		update, err := request.Update, error(nil)
		switch {
		case request.Stop != nil && len(l.unread) > 0:
			err = l.addUnasked()
		case request.Stop != nil:
			l.finish(End{Reason: Stopped, Message: request.Stop.Message, Established: request.Stop})
		case request.Measure != nil && l.rig == nil:
			update, err = l.answerFromReadings(request)
		case request.Measure != nil:
			update, err = l.answerFromRig(request.Measure)
		}
		if err != nil {
			l.fail(err)
		} else if update != nil {
			l.record(update)
			l.beginUpdate()
			return true
		}
	}
	return false
}

// Trace returns the record so far. It copies nothing, and later steps do not
// change it.
func (l *Loop) Trace() Trace {
	done := len(l.updates)
	return Trace{Version: Version, Scenario: l.scenario, Updates: l.updates[:done:done], End: l.end}
}

// beginUpdate applies the events that are due, and ends the run if it is over.
func (l *Loop) beginUpdate() {
	l.history = append(l.history, snapshot{})
	l.prepareUpdate()
}

// prepareUpdate may be called again before the update, for events that have been added.
func (l *Loop) prepareUpdate() {
	end := l.limitReached()
	l.pace()
	err := l.applyEvents()
	l.takeSnapshot()
	l.foresaw = l.foresaw || l.setup.foresees()
	if l.mayChange() {
		l.controller.Watch()
	}
	if err != nil {
		l.fail(err)
	} else if end != nil {
		l.finish(*end)
	}
}

func (l *Loop) limitReached() *End {
	s, done, measured := &l.scenario, len(l.updates), l.controller.Measurements()
	switch {
	case done == s.Updates && done > 0:
		return &End{Reason: UpdatesReached, Message: fmt.Sprintf("Finished after update %d.", done)}
	case l.wobbles > 0 && measured+l.wobbles >= s.Measurements && s.Measurements > 0:
		return &End{Reason: MeasurementsReached, Message: fmt.Sprintf("Finished after the plant time of %d measurements.", measured+l.wobbles)}
	case measured >= s.Measurements && s.Measurements > 0:
		return &End{Reason: MeasurementsReached, Message: fmt.Sprintf("Finished after measurement %d.", measured)}
	case done == maxUpdates:
		return &End{Reason: UpdatesReached, Message: fmt.Sprintf("Ended at the limit of %d updates.", done)}
	case measured >= MaxMeasurements:
		return &End{Reason: MeasurementsReached, Message: fmt.Sprintf("Ended at the limit of %d measurements.", MaxMeasurements)}
	case l.unmeasured == maxUnmeasured && s.Updates == 0:
		return &End{Reason: UpdatesReached, Message: fmt.Sprintf("Ended at the limit of %d updates in a row without a measurement.", maxUnmeasured)}
	}
	return nil
}

// mayChange reports whether a probing controller has reason to keep watch.
func (l *Loop) mayChange() bool {
	eventAhead := len(l.due) > 0 &&
		(l.scenario.Updates == 0 || l.scenario.Events[l.due[0]].AfterUpdate < l.scenario.Updates)
	return eventAhead || l.setup.plant.Moves()
}

func (l *Loop) record(u *esc.Update) {
	update := Update{
		Update: len(l.updates) + 1, Kind: u.Kind, From: u.From, Theta: u.Theta, Measurements: u.Measurements,
		Time: l.controller.Time(), Activity: l.activity, Decision: u.Decision,
	}
	if l.auditor != nil {
		update.Audit = l.auditor.audit(u, l.history[len(l.history)-1].plant, l.controller)
	}
	l.updates, l.activity = append(l.updates, update), Activity{}
	l.wobbler = wobbler{} // its filters would be stale
	l.unmeasured++
	if len(u.Samples) > 0 {
		l.unmeasured, l.unasked = 0, 0
	}
}

func (l *Loop) fail(err error) {
	l.finish(End{Reason: Failed, Message: fmt.Sprintf("Update %d failed: %v.", len(l.updates)+1, err)})
}

func (l *Loop) finish(end End) {
	end.Activity = l.activity
	if !terse.Is(&l.scenario.Controller) {
		end.Advice = l.advise(&end)
	}
	l.end, l.advised = &end, false
}

// finite returns nil for what JSON cannot express.
func finite(x float64) *float64 {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return &x
}
