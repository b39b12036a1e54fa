package sim

import "slices"

// StartBeside is [Start] for a rival of the sinusoidal controller, whose scenario this was. An
// update of that lasts one wait, so each event comes once its number of waits has passed: at the
// same plant time. The trace's scenario says after which updates that turned out to be.
func StartBeside(s Scenario) (*Loop, error) { return start(s, true) }

// pace moves each event of a loop that runs beside the sinusoid to after the present update if
// its time has come, and else to a later one.
func (l *Loop) pace() {
	if len(l.due) == 0 || l.dueAt == nil {
		return
	}
	l.scenario.Events = slices.Clone(l.scenario.Events) // earlier traces share them
	for _, i := range l.due {
		if l.scenario.Events[i].AfterUpdate = len(l.updates); l.dueAt[i] > l.controller.Time()*(1+1e-9) {
			l.scenario.Events[i].AfterUpdate++
		}
	}
}

// wobblingTimes returns the plant time at which the sinusoidal controller meets each event.
func (s *Scenario) wobblingTimes(current *setup) []float64 {
	times, now, done := make([]float64, len(s.Events)), 0.0, 0
	for _, i := range s.eventOrder() {
		event := s.Events[i]
		now, done = now+float64(event.AfterUpdate-done)*current.controller.Wait, event.AfterUpdate
		if times[i] = now; event.Set != nil {
			current, _ = current.changed(*event.Set) // the events have been checked
		}
	}
	return times
}
