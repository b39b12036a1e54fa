package sim

import (
	"errors"
	"slices"

	"github.com/kbesc/kbesc/esc"
)

// ErrCannotExtend says that a run must be computed again from its start to take a change.
var ErrCannotExtend = errors.New("this run cannot be extended; start it again with the new scenario")

// Extend lets a run go on until so many updates, even if it had reached its count, and adds events
// that are not in its past. It costs nothing for the updates already made. The trace's scenario
// follows, and still gives the very same run.
//
// It returns [ErrCannotExtend] for a manual plant, a run that failed, a rival from [StartBeside], an
// event in the past, and a probing controller that does not track, since that is told of events to
// come. After any error the run is as it was.
func (l *Loop) Extend(updates int, events ...Event) error {
	done := len(l.updates)
	ended := l.end != nil && l.end.Reason != UpdatesReached && l.end.Reason != MeasurementsReached
	if l.rig == nil || l.dueAt != nil || l.foresaw || ended || updates < done ||
		slices.ContainsFunc(events, func(e Event) bool { return e.AfterUpdate < done }) {
		return ErrCannotExtend
	}
	if err := parameter("updates").Check(updates, 0); err != nil {
		return within("", err)
	}
	if total := len(l.scenario.Events) + len(events); total > maxEvents {
		return errorf("events", "has %d events; the limit is %d", total, maxEvents)
	}
	var future Scenario
	for _, index := range l.due {
		future.Events = append(future.Events, l.scenario.Events[index])
	}
	future.Events = append(future.Events, events...)
	if err := future.checkEvents(l.setup); err != nil {
		return err
	}
	if future.comesToForesee(l.setup) {
		return ErrCannotExtend
	}

	indices := slices.Clone(l.due)
	for _, event := range future.Events[len(l.due):] {
		indices, l.scenario.Events = append(indices, len(l.scenario.Events)), append(l.scenario.Events, event)
	}
	l.due = future.eventOrder()
	for i, place := range l.due {
		l.due[i] = indices[place]
	}
	l.scenario.Updates, l.scenario.Measurements, l.end = updates, 0, nil
	l.prepareUpdate()
	return nil
}

// foresees reports whether what the controller does depends on events that are still to come.
func (s *setup) foresees() bool { return s.controller.Kind == esc.Probing && !s.controller.Tracks() }

func (s *Scenario) comesToForesee(current *setup) bool {
	for _, i := range s.eventOrder() {
		if set := s.Events[i].Set; set != nil && len(set.Controller) > 0 {
			next, err := current.changed(Changes{Controller: set.Controller})
			if err != nil || next.foresees() {
				return true
			}
			current = next
		}
	}
	return false
}
