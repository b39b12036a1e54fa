package engine

import (
	"maps"
	"reflect"
	"slices"

	"github.com/kbesc/kbesc/esc"
	"github.com/kbesc/kbesc/sim"
)

// adopt takes over an earlier race's standard rival, if that has finished and would only do the same
// again. This saves half of the work when a slider of the certificate moves.
func (r *race) adopt(earlier *race) {
	if earlier == nil || len(earlier.rivals) == 0 || len(r.rivals) == 0 || earlier.rivals[0].Trace().End == nil {
		return
	}
	if r.timed() || earlier.timed() { // there a rival's events are placed only as it runs
		return
	}
	was, plain := withoutCertificate(earlier.rivals[0].Trace().Scenario)
	is, stillPlain := withoutCertificate(r.rivals[0].Trace().Scenario)
	if plain && stillPlain && reflect.DeepEqual(was, is) {
		r.rivals[0] = earlier.rivals[0]
	}
}

// withoutCertificate clears the settings that only certificates use, and the events that change
// nothing else. It reports whether this is a standard controller that never looks at them.
func withoutCertificate(s sim.Scenario) (_ sim.Scenario, plain bool) {
	c := &s.Controller
	plain = c.Kind == esc.Standard && !c.Auto && !c.VariableWait
	c.Gamma, c.Delta, c.Kernel, c.C, c.MuMin, c.MuMax, c.Rho = 0, 0, esc.KernelSettings{}, 0, 0, 0, 0
	var events []sim.Event
	for _, event := range s.Events {
		if event.Set != nil {
			others := maps.Clone(event.Set.Controller)
			maps.DeleteFunc(others, func(name string, _ any) bool {
				return slices.Contains([]string{"gamma", "delta", "kernel", "c", "muMin", "muMax", "rho"}, name)
			})
			if plain = plain && len(others) == 0; len(event.Set.Plant) > 0 {
				event.Set = &sim.Changes{Plant: event.Set.Plant}
			} else if len(others) == 0 {
				event.Set = nil
			}
		}
		if !reflect.DeepEqual(event, sim.Event{AfterUpdate: event.AfterUpdate}) {
			events = append(events, event)
		}
	}
	s.Events = events
	return s, plain
}
